// The catalogues in src/messages against the C++ source, against themselves, and against a real server.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, test } from "node:test";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { inProject, program, serve } from "./support.js";

const scratch = mkdtempSync(join(tmpdir(), "troth-messages-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

buildSync({
  stdin: {
    contents: `export * from "./messages"; export * from "./messages/catalogues"; export * from "./messages/pattern";
      export { outside } from "./messages/ko/outside"; export { setLanguage } from "./words";`,
    resolveDir: inProject("web/src"),
  },
  bundle: true,
  format: "esm",
  outfile: join(scratch, "messages.mjs"),
});
globalThis.document = { documentElement: {} };
const { told, toldProblem, catalogues, outside, patternsOf, setLanguage, KEPT, PLACEHOLDER } = await import(
  pathToFileURL(join(scratch, "messages.mjs"))
);
setLanguage("ko");
const patterns = catalogues.flatMap(patternsOf);

/** Fails with a line for each fault. */
const expectNone = (faults, what) => assert.ok(faults.length === 0, `${what}:\n${[...new Set(faults)].join("\n")}`);

describe("the source", () => {
  const SOURCES = [
    ...["io", "model", "book", "server", "quote", "promise", "prove", "check", "plan"].map((name) => `${name}/`),
    ...["report/safety_stock.cpp", "solver/range.hpp", "solver/workers.cpp"],
  ];
  /** Files with no text for the page. */
  const OTHER_FILES = [
    // Only the command line shows these.
    "book/views/replan_output.cpp",
    "book/views/work_output.cpp",
    "io/output/sheet.cpp",
    "io/plans/",
    // For programs: the API's description, metrics, the page's headers, and the names of stored fields.
    "server/openapi.cpp",
    "server/schemas.cpp",
    "server/metrics.cpp",
    "server/page_routes.cpp",
    "book/storage/format_1.cpp",
    // Words that are read, not written.
    "io/tables/known_titles.cpp",
    "io/tables/synonyms.cpp",
  ];
  /** Code with no text for the page. Each is left out up to the bracket that closes its last "{". */
  const OTHER_CODE = [
    /\{(?="(?:GET|POST|PUT|PATCH|DELETE)", "\/)/g, // a route, as /openapi.json describes it
    /const (?:Parameter|std::pair<const int, std::string>) \w+\{/g, // and its parameters and replies
    /(?:query_fields|\w+_parameters)\([^()]*\) \{\n/g,
    /std::string (?:(?:order|page|feed|history|redatings|brief|lines|shortfalls?)_text)\([^(){};]*\) \{\n/g, // the command line's
  ];
  /** Single texts that are not for the page. */
  const OTHER_TEXTS = [
    /\b(?:SELECT|INSERT|UPDATE|DELETE|PRAGMA|LISTEN|COMMIT|ORDER BY)\b|^in memory$/,
    /\r\n|charset=|filename=|^bearer $|^Date: $|^Not Modified$|^\{"status"/, // HTTP
    /\w\|\w|^ (?:thru|bis) $|^yyyy-mm-dd/, // words that are read, and a cell's format
    /^(?:following the database|the last snapshot|--set )$|\n$/, // the server's log, and the command line
    /^no such (?:site|item)$|^there is no chain$|\w\(\)\.$/, // for programmers who use the library
    /TOKEN\.$|^a token needs|urandom|^the line can't be read$|holds no token|not loopback|listen on|--port/, // the server does not start
  ];

  const TOKEN =
    /\/\/.*|\/\*[^]*?\*\/|#include.*|(?<![\da-fA-F])'(?:\\.[^']*|[^'\\])'|R"\([^]*?\)"|"(?:\\.|[^"\\\n])*"(?:\s*"(?:\\.|[^"\\\n])*")*|[{}]/g;
  const ESCAPES = { n: "\n", r: "\r", t: "\t" };

  function textOf(token) {
    if (token.startsWith("R")) return token.slice(3, -2);
    return [...token.matchAll(/"((?:\\.|[^"\\])*)"/g)]
      .map(([, part]) => part.replace(/\\(.)/g, (_, sign) => ESCAPES[sign] ?? sign))
      .join("");
  }

  /** A file's string literals, with those that stand side by side joined, as the compiler does. */
  function literalsOf(file) {
    const code = readFileSync(inProject(`src/${file}`), "utf8");
    const otherCode = OTHER_CODE.flatMap((start) =>
      [...code.matchAll(start)].map(({ 0: found, index }) => index + found.lastIndexOf("{")),
    );
    const literals = [];
    let depth = 0;
    for (const { 0: token, index } of code.matchAll(TOKEN)) {
      if (token === "{" && (depth > 0 || otherCode.includes(index))) ++depth;
      if (token === "}" && depth > 0) --depth;
      const isOnlyCompared = /(?:_with\(|== )$/.test(code.slice(Math.max(0, index - 6), index));
      if (/^R?"/.test(token)) literals.push({ file, text: textOf(token), isInOtherCode: depth > 0 || isOnlyCompared });
    }
    return literals;
  }

  const isAmong = (file, starts) => starts.some((start) => file.startsWith(start));
  const literals = readdirSync(inProject("src"), { recursive: true })
    .filter((file) => /\.[ch]pp$/.test(file) && isAmong(file, SOURCES))
    .flatMap(literalsOf);

  /** What stands between a format string's arguments, sentence by sentence, without the signs at its ends. */
  const piecesOf = (text) =>
    text
      .split(/\{\d?(?::[^{}"]*)?\}|(?<=[^.]\.) /)
      .map((piece) => piece.replace(/^[\s.,;:()]+|[\s.,;:()]+$/g, ""))
      .filter((piece) => /[a-z]/i.test(piece));

  test("has no sentence that the catalogues lack", () => {
    // The source may spell out in one literal what a pattern leaves to a placeholder.
    const known = patterns
      .flatMap(({ english, placeholders }) => [
        english,
        ...placeholders.flatMap(({ name, kind }) =>
          patterns.filter((part) => part.kind === kind).map((part) => english.replace(`{${name}}`, part.english)),
        ),
      ])
      .flatMap((english) => english.split(/\{\w+\}/));
    const whole = new Set(known.flatMap(piecesOf));
    const inOne = known.join("\n");
    const faults = [];
    for (const { file, text, isInOtherCode } of literals) {
      if (isInOtherCode || isAmong(file, OTHER_FILES) || OTHER_TEXTS.some((other) => other.test(text))) continue;
      if (!/[a-z]{2}/.test(text) || !text.includes(" ")) continue;
      // A text that is complete in itself must be all of a pattern, and not happen to be the start of a longer one.
      const isComplete = /^[A-Z][^{]*[.?]$|^[a-z]+(?: [^ {]+){3,}$/.test(text);
      const isKnown = (piece) => (isComplete ? whole.has(piece) : inOne.includes(piece));
      if (!piecesOf(text).every(isKnown)) faults.push(`src/${file}: ${JSON.stringify(text)}`);
    }
    expectNone(faults, "Add these to a catalogue in web/src/messages/ko, or to this test's exclusions");
  });

  test("still has the English of every pattern", () => {
    const lettersOf = (text) => text.toLowerCase().replace(/[^a-z]/g, "");
    const pieces = new Set(literals.flatMap(({ text }) => piecesOf(text).map(lettersOf)));
    const all = [...pieces];
    /** Whether the source's pieces, put end to end, give this. It may begin and end inside one. */
    function isInSource(letters) {
      if (all.some((piece) => piece.includes(letters))) return true;
      const reached = [0];
      for (let at = 1; at < letters.length; ++at) {
        const start = letters.slice(0, at);
        if (reached.some((from) => pieces.has(letters.slice(from, at))) || all.some((piece) => piece.endsWith(start)))
          reached.push(at);
      }
      return reached.some((from) => all.some((piece) => piece.startsWith(letters.slice(from))));
    }
    const stale = catalogues
      .filter((catalogue) => catalogue !== outside)
      .flatMap(patternsOf)
      .filter((pattern) => !pattern.literals.map(lettersOf).every(isInSource));
    expectNone(
      stale.map((pattern) => pattern.english),
      "Remove these, or move them to outside.ts if books may still hold them",
    );
  });
});

describe("each pattern", () => {
  const namesIn = (text) => [...text.matchAll(PLACEHOLDER)].map(([, name]) => name).sort();

  test("has the same arguments in Korean, but for the year", () => {
    for (const { english, korean } of patterns) {
      const names = namesIn(english).filter((name) => name !== "year");
      assert.deepEqual(namesIn(korean), [...new Set(names)], english);
      assert.equal(new Set(names).size, names.length, english);
    }
  });

  test("is there once, and has placeholders of known kinds with text between them", () => {
    const kinds = new Set(patterns.map(({ kind }) => kind));
    const seen = new Set();
    for (const { kind, english, literals, placeholders } of patterns) {
      assert.ok(!KEPT.has(kind), `${kind} is both a kind of phrase and a kind of name`);
      assert.ok(!seen.has(`${kind} ${english}`), `twice: ${english}`);
      seen.add(`${kind} ${english}`);
      assert.ok(!literals.slice(1, -1).includes(""), english);
      for (const own of placeholders) assert.ok(kinds.has(own.kind) || KEPT.has(own.kind), `${own.name} in ${english}`);
    }
  });

  test("is found in a text that is made from it", () => {
    const SAMPLES = { quoted: '"Q 1"', n: "12", numbers: "3, 4", clock: "08:30", year: "2027", iso: "2027-03-05" };
    const filled = (pattern, chosen = {}) =>
      pattern.english.replace(PLACEHOLDER, (_, name) => {
        const kind = name.replace(/\d$/, "");
        if (kind in chosen) return chosen[kind];
        return KEPT.has(kind) ? (SAMPLES[kind] ?? "X9") : filled(simplest(kind));
      });
    const simplest = (kind) =>
      patterns.find((own) => own.kind === kind && own.placeholders.every((part) => part.kind !== kind));
    // For each kind of phrase, a way to make a whole text around one.
    const around = new Map([["text", (phrase) => phrase]]);
    for (const [kind, wrap] of around) {
      for (const pattern of patterns.filter((own) => own.kind === kind)) {
        for (const part of pattern.placeholders) {
          if (!around.has(part.kind)) around.set(part.kind, (phrase) => wrap(filled(pattern, { [part.kind]: phrase })));
        }
      }
    }
    const faults = [];
    for (const pattern of patterns) {
      assert.ok(around.has(pattern.kind), `nothing uses the kind ${pattern.kind}`);
      const korean = told(around.get(pattern.kind)(filled(pattern)));
      // A particle may have changed, so the first word after a placeholder is not looked for.
      const parts = pattern.korean.split(/\{\w+\}[가-힣]*/);
      if (!/[가-힣]/.test(korean) || !parts.every((part) => korean.includes(part)))
        faults.push(`${pattern.english} gives ${korean}`);
    }
    expectNone(faults, "Another pattern wins over these, or none matches");
  });
});

describe("a text", () => {
  test("has its phrases translated in turn, and its names kept", () => {
    for (const [english, korean] of [
      [
        "Paint booth at Ghent Works is full until Thursday's late shift (2027-03-04, 14:00).",
        "Ghent Works의 Paint booth에는 3월 4일(목) 오후조(14:00 시작) 전까지 여유가 없습니다.",
      ],
      [
        "The ship limit from make to store for stock is used up for Mon 2027-03-01 to Tue 2027-03-02.",
        "make → store 구간의 stock 운송 한도가 3월 1일(월)부터 3월 2일(화)까지 모두 찼습니다.",
      ],
      [
        "Making Stand at Ease at St. Gallen takes 1d 2h, so Mon can't have it that way before period 3.",
        "St. Gallen의 Stand at Ease 생산은 1일 2시간이 걸립니다. 이 경로로는 3기 전에 Mon에 공급할 수 없습니다.",
      ],
      [
        "5 shipped as {n} $& <b>. The last count had left them out already.",
        "5개를 출하했습니다(출하 번호 {n} $& <b>). 최근 재고 실사에서 이미 빠진 수량입니다.",
      ],
      [
        'the book\'s stock, row 3, column on_hand: "it is 0" is negative. Give 0 or more. (2 more in problems)',
        '장부의 stock 표, 3행 on_hand 열: "it is 0" 값은 음수입니다. 0 이상을 입력하세요. (그 밖의 문제 2건)',
      ],
      ["stock", "stock"],
    ])
      assert.equal(told(english), korean);
  });

  test("gets the particles that its words need", () => {
    assert.equal(told("2.5 is not a whole number"), "2.5는 정수가 아닙니다");
    assert.equal(told("2.6 is not a whole number"), "2.6은 정수가 아닙니다");
    assert.match(told('"1,007" is read as 1007'), / 1007로 /);
    assert.match(told('"1,200" is read as 1200'), / 1200으로 /);
    assert.match(told("Name its mode as the table lanes does."), /^운송 수단을 /);
    assert.match(told("Name its recipe as the table production does."), /^레시피를 /);
  });

  test("stays English, whole, if any of it is unknown", () => {
    for (const text of [
      "The moon is full.",
      "It was ordered. The moon is full.",
      "The moon is full. Lyon has no free Tourer in stock.",
      "Lyon has no free Tourer in stock until the moon is full.",
      "no route brings Tourer to Lyon, as the moon is full",
      '"a" next to "b" is negative',
      "To keep them, list them all.",
      "",
    ])
      assert.equal(told(text), text);
  });

  test("that is long and has many readings is given up soon", () => {
    const started = process.cpuUsage();
    for (const part of [" at ", " to ", ". ", ": ", ", ", " needs ", " (row 1)", "1 a at b, ", " has no free "]) {
      for (const times of [50, 500, 50_000]) {
        const long = `a${part}`.repeat(times);
        told(`The ship limit from ${long} is zero for period 1.`);
        told(`These stocks and receipts are used up: ${long}.`);
        told(`the bill of materials has a cycle: ${long}`);
      }
    }
    // Backtracking without a bound would take years.
    assert.ok(process.cpuUsage(started).user < 20e6);
  });

  test("in English has only its dates spelt out, and a problem is two sentences", (t) => {
    const problem = { message: "the cell is blank", mend: "Give 0 or more." };
    assert.equal(toldProblem(problem), "셀이 비어 있습니다. 0 이상을 입력하세요.");
    setLanguage("en");
    t.after(() => setLanguage("ko"));
    assert.equal(toldProblem(problem), "The cell is blank. Give 0 or more.");
    assert.equal(toldProblem({ message: "max_open_dc does nothing", mend: "" }), "max_open_dc does nothing.");
    assert.equal(told("Lyon is closed on Fri 2027-03-05."), "Lyon is closed on Fri\u00a05\u00a0Mar.");
    assert.equal(told('"Tue 2027-03-05" is not a date'), '"Tue 2027-03-05" is not a date');
  });
});

describe("what troth really says", () => {
  /** Names that are also the server's own words. */
  const NAMES = ["stock", "truck", "Late shift", "Monday", "가방", "closed"];
  const FACTORY = {
    settings: "setting,value\nperiods,21\nstart,2027-03-01",
    calendars: "calendar,day,hours\nweek,Mon-Fri,06:00-14:00 14:00-22:00\nnoon,Mon-Fri,12:00",
    sites: "site,kind,calendar\nLate shift,plant,week\nMonday,dc,week",
    stock: "site,item,on_hand,safety_stock\nLate shift,가방,150,\nMonday,stock,12,5",
    receipts: "site,item,period,quantity\nLate shift,가방,2027-03-10,100",
    production: "site,item,min_lot\nLate shift,stock,10",
    bom: "item,component,quantity\nstock,가방,1",
    resources: "site,resource\nLate shift,closed",
    routings: "site,item,resource,time\nLate shift,stock,closed,20m",
    lanes: "from,to,lead_time,calendar\nLate shift,Monday,1d,noon",
    limits: "activity,site,limit\nship,Late shift,60",
  };

  function folderOf(tables) {
    const folder = mkdtempSync(join(scratch, "tables-"));
    for (const [name, text] of Object.entries(tables)) writeFileSync(join(folder, `${name}.csv`), `${text}\n`);
    return folder;
  }

  /** The texts for people in a reply. */
  function textsIn(value, key = "") {
    if (typeof value === "string")
      return value && ["message", "mend", "reasons", "note", "detail", "summary", "error"].includes(key) ? [value] : [];
    if (Array.isArray(value)) return value.flatMap((element) => textsIn(element, key));
    return Object.entries(value ?? {}).flatMap(([name, member]) => textsIn(member, name));
  }

  /** Each text must come out as Korean, with its quoted cells and names, and with no run of English words. */
  function expectKorean(replies, least, names = []) {
    const texts = new Set(textsIn(replies));
    assert.ok(texts.size >= least, `only ${texts.size} texts:\n${[...texts].join("\n")}`);
    const faults = [];
    for (const text of texts) {
      const korean = told(text);
      const own = [...(text.match(/"[^"]*"/g) ?? []), ...names.filter((name) => text.includes(name))];
      const rest = own.reduce((left, name) => left.replaceAll(name, "_"), korean);
      const isKorean = /[가-힣]/.test(rest) && !/\b[a-z]{2,} [a-z]{2,} [a-z]{2,}\b/i.test(rest);
      if (!isKorean || !own.every((name) => korean.includes(name))) faults.push(`${text}\n  ${korean}`);
    }
    expectNone(faults, "These are not all Korean, or have lost a name");
  }

  async function validate(tables) {
    const child = spawn(program, ["validate", folderOf({ ...FACTORY, ...tables }), "--json"]);
    const [output] = await Promise.all([child.stdout.toArray(), once(child, "exit")]);
    return JSON.parse(Buffer.concat(output));
  }

  test("about bad tables", async () => {
    const replies = [];
    for (const tables of [
      { settings: "setting,value\nperiod,fortnight\nstart,soon\nperoids,3" },
      { calendars: "calendar,day,hours\nweek,Someday,8\nnoon,2027-03-09..2027-03-02,late" },
      { stock: "site,item,on_hand\nMondy,stock,many\n,stock,#REF!\nMonday,,1\nMonday,Stock,-4" },
      { stock: "Stock list\n\nsite,item,qty,status,colour\nMonday,stock,5,blocked,red\nMonday,stock,5,odd,red" },
      { stock: 'site,item,on_hand\n"Monday,stock,5' },
      { stock: "site,site\nMonday,Monday" },
      { receipts: "site,item,period,quantity\nMonday,stock,2026-01-01,1\nMonday,stock,2026-01-02,1\nMonday,stock,,1" },
      { bom: "item,component,quantity\nstock,가방,1\n가방,stock,1" },
      { production: "site,item,min_lot,yield\nLate shift,stock,1,300%\nMonday,stock,,\nMonday,stock,," },
      { production: "site,item,min_lot\nLate shift,stock,500" },
      { routings: "site,item,resource,time\nLate shift,stock,closet,20\nMonday,stock,closed,1:30" },
      { lanes: "from,to,lead_time,calendar\nMonday,Monday,long,never\nLate shift,Monday,900," },
      { limits: "activity,site,to,period,limit\nmake,Monday,,,5\nstore,Monday,,,1\nship,Monday,Late shift,,1" },
      { demand: "order,site,item,quantity,due\nA,Monday,stock,1.5,2026-01-01\nB,Monday,truck,1,2030-01-01" },
    ])
      replies.push(await validate(tables));
    expectKorean(replies, 50, ["Late shift", "가방"]);
  });

  test("about late orders, slips, history, plans and requests that it refuses", async (t) => {
    const server = await serve(folderOf(FACTORY));
    t.after(server.stop);
    const replies = [];
    async function call(method, path, body) {
      const response = await fetch(server.url + path, {
        method,
        body: typeof body === "string" ? body : JSON.stringify(body),
        headers: { "Content-Type": typeof body === "string" ? "application/octet-stream" : "application/json" },
      });
      replies.push(await response.json());
      return replies.at(-1);
    }
    const order = { site: "Monday", item: "stock", quantity: 100, due: "2027-03-05" };
    for (const due of ["2027-03-01", "2027-03-02", "2027-03-04", "2027-03-06", "2027-03-09"]) {
      for (const quantity of [9, 70, 200, 5000]) await call("POST", "/v1/quotes", { ...order, quantity, due });
    }
    const reasons = textsIn(replies);
    for (const wrong of [{ site: "Sunday" }, { quantity: -1 }, { due: "2031-01-01" }, { colour: "red" }])
      await call("POST", "/v1/quotes", { ...order, ...wrong });
    await call("POST", "/v1/orders", { ...order, order: "truck" });
    await call("POST", "/v1/orders", { ...order, order: "truck", quantity: 1 });
    await call("PATCH", "/v1/orders/truck", { quantity: 120, due: "2027-03-08", max_late: 9 });
    await call("POST", "/v1/orders/truck/ship", { quantity: 2, shipment: "DN 7" });
    await call("POST", "/v1/orders/truck/ship", { quantity: 900 });
    await call("POST", "/v1/orders/truck/void", { shipment: "DN 7" });
    const update = await call("POST", "/v1/update?name=stock.csv", "site,item,on_hand\nLate shift,가방,20\n");
    assert.ok(update.changes.length > 0, "no promise has slipped");
    await call("DELETE", "/v1/orders/truck");
    await call("POST", "/v1/orders/truck/confirm");
    await call("POST", "/v1/clock", { to: "2031-01-01T08:00" });
    await call("POST", "/v1/update?name=x.pdf", "%PDF-1.4");
    await call("POST", "/v1/jobs", { method: "guess" });
    for (const path of ["orders/truck/history", "orders/none", "changes?after=0", "methods", "jobs/none", "nothing"])
      await call("GET", `/v1/${path}`);
    expectKorean(replies, 40, ["Late shift", "가방", "DN 7"]);

    // Each of these words is a name in some of the reasons, and must come through there.
    const korean = reasons.map(told).join("\n");
    for (const name of NAMES.filter((name) => name !== "truck")) assert.ok(korean.includes(name), name);
  });
});
