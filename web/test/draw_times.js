// For bench/page: the time from a click to the finished picture, on two books. It changes neither.
import { launch, serve } from "./support.js";

const RUNS = 7;
const VIEWS = ["Promise", "Order book", "Attention", "Work list", "What if", "Supply", "Data", "Planning"];

/** In the page: clicks, and waits until no request is open and a frame has been drawn since the last change. */
async function timeClick(element) {
  const plainFetch = window.fetch;
  let open = 0;
  let changed = performance.now();
  const note = () => (changed = performance.now());
  window.fetch = async (...request) => {
    open += 1;
    try {
      const response = await plainFetch(...request);
      await response.clone().arrayBuffer();
      return response;
    } finally {
      open -= 1;
      note();
    }
  };
  const watcher = new MutationObserver(note);
  watcher.observe(document.querySelector("main"), { childList: true, subtree: true, attributes: true });
  const began = performance.now();
  element.click();
  let drawn = began;
  while (open > 0 || performance.now() - drawn < 200 || drawn < changed) {
    const framed = await new Promise((resume) =>
      requestAnimationFrame(() => {
        const at = performance.now();
        setTimeout(() => resume(at));
      }),
    );
    if (drawn < changed && changed <= framed) drawn = performance.now();
  }
  watcher.disconnect();
  window.fetch = plainFetch;
  if (document.querySelector(".notice.bad")) throw new Error(document.querySelector(".notice.bad").textContent);
  return drawn - began;
}

const median = (times) => times.sort((a, b) => a - b)[Math.floor(times.length / 2)];

async function measure(browser, book) {
  const server = await serve(book);
  const times = new Map();
  const add = (name, time) => times.set(name, [...(times.get(name) ?? []), time]);
  try {
    await new Promise((resume) => setTimeout(resume, 10_000)); // while it builds its copies of the plan
    const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, locale: "en-GB" });
    await page.goto(`${server.url}/planning`);
    const link = (name) => page.getByRole("navigation").getByRole("link", { name });
    const button = (name) => page.getByRole("button", { name }).first();
    for (let run = 0; run < RUNS; ++run) {
      for (const view of VIEWS) add(view, await link(view).evaluate(timeClick));
    }
    const rowsOf = async (table, offset = 0) =>
      (await (await fetch(`${server.url}/v1/tables/${table}?limit=1000&offset=${offset}`)).json()).rows;
    const firstAboveZero = async (table, column, offset = 0) => {
      const rows = await rowsOf(table, offset);
      if (rows.length === 0) throw new Error(`no row of ${table} has any ${column}`);
      const found = rows.findIndex((row) => Number(row[column]) > 0);
      return found < 0 ? firstAboveZero(table, column, offset + rows.length) : offset + found;
    };
    // Each run edits another row, where the table has several.
    const edit = async (name, table, column, change) => {
      await page.goto(`${server.url}/what-if?table=${table}&offset=${await firstAboveZero(table, column)}`);
      const cells = page.locator(`input[aria-label^="${column}, row"]`);
      await cells.first().waitFor();
      const values = await cells.evaluateAll((all) => all.map((cell) => Number(cell.value)));
      const rows = [...values.keys()].filter((row) => values[row] > 0);
      for (let run = 0; run < RUNS; ++run) {
        const row = rows[run % rows.length];
        await cells.nth(row).fill(String(change(values[row])));
        add(name, await button("Preview").evaluate(timeClick));
        await page.getByText("What would change").waitFor();
        await button("Throw it away").click();
      }
    };
    const hasLimits = (await rowsOf("limits")).length > 0;
    const [table, column] = hasLimits ? ["limits", "limit"] : ["resources", "count"];
    await edit("What if: one row of stock is doubled", "stock", "on_hand", (units) => 2 * units);
    await edit("What if: one row of stock is halved", "stock", "on_hand", (units) => Math.floor(units / 2));
    await edit("What if: a limit or resource is doubled", table, column, (most) => 2 * most);
    await page.close();
  } finally {
    await server.stop();
  }
  return times;
}

const browser = await launch();
try {
  const small = await measure(browser, process.argv[2]);
  const large = await measure(browser, process.argv[3]);
  console.log("| | cycle-works | The large book | Ratio | Its slowest |\n|---|---|---|---|---|");
  for (const [name, times] of small) {
    const [a, b] = [median(times), median(large.get(name))];
    const slowest = Math.max(...large.get(name));
    console.log(
      `| ${name} | ${a.toFixed(0)} ms | ${b.toFixed(0)} ms | ${(b / a).toFixed(1)} | ${slowest.toFixed(0)} ms |`,
    );
  }
} finally {
  await browser.close();
}
