// The page in headless Chromium, against the real server.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { pathToFileURL } from "node:url";
import { expectAccessible, inProject, launch, openPage, program, serve, workbook } from "./support.js";

const EXAMPLE = inProject("examples/cycle-works");
const SHOP = `</script><img src=x onerror=alert(1)>`;
const ITEM = `<b>=1+1 & "A"</b>`;

describe("the page", () => {
  let browser;
  const folder = mkdtempSync(join(tmpdir(), "troth-page-"));
  // Ten in stock, ten more in period 4, and five promised for period 5.
  const tables = {
    settings: [
      ["setting", "value"],
      ["periods", 8],
    ],
    sites: [
      ["site", "kind"],
      ["Depot", "dc"],
      [SHOP, "customer"],
    ],
    stock: [
      ["site", "item", "on_hand", "holding_cost"],
      ["Depot", ITEM, 10, 1],
    ],
    receipts: [
      ["site", "item", "period", "quantity"],
      ["Depot", ITEM, 4, 10],
    ],
    lanes: [
      ["from", "to", "lead_time"],
      ["Depot", SHOP, "6h"],
    ],
    limits: [
      ["activity", "site", "limit"],
      ["ship", "Depot", 12],
    ],
    demand: [
      ["order", "site", "item", "quantity", "due"],
      ["<i>/1?", SHOP, ITEM, 12, 5],
    ],
  };
  const small = join(folder, "small.xlsx");
  writeFileSync(small, workbook("small.xlsx", tables).buffer);
  before(async () => (browser = await launch()));
  after(async () => {
    await browser.close();
    rmSync(folder, { recursive: true });
  });

  async function visit(test, data, path, { environment, ...options } = {}) {
    const server = await serve(data, environment);
    test.after(server.stop);
    const page = await openPage(test, browser, server.url + path, options);
    const get = async (route) => (await fetch(server.url + route)).json();
    return {
      page,
      server,
      get,
      see: (text) => page.getByText(text).first().waitFor(),
      press: (name) => page.getByRole("button", { name }).first().click(),
    };
  }

  async function pick(page, typed, name) {
    await page.keyboard.type(typed);
    await page.getByRole("option", { name, selected: true }).waitFor();
    await page.locator("[role=listbox]:visible [role=option]:only-child").waitFor();
    await page.keyboard.press("Tab");
  }

  it("quotes and promises from the keyboard; the order is in the book, and is cancelled", async (test) => {
    const { page, get, see, press } = await visit(test, EXAMPLE, "/");
    await page.locator("[role=combobox]:focus").waitFor();
    await pick(page, "lyo", "Lyon");
    await page.keyboard.type("T-1");
    await page.keyboard.press("Tab");
    await pick(page, "tour", "Tourer");
    await page.keyboard.type("5");
    await see(/Yes: all 5 by Friday,? 5 March/);
    await page.getByRole("img", { name: /^Available to promise/ }).waitFor();
    await expectAccessible(page);
    await page.keyboard.press("Enter");
    await see("is promised: 5 by Fri 5 Mar 2027");
    assert.equal((await get("/v1/orders/T-1")).state, "promised");

    await page.getByRole("link", { name: "Order book" }).click();
    await page.getByRole("searchbox").fill("t-1");
    await see("Orders: 1");
    await expectAccessible(page);
    const [saved] = await Promise.all([page.waitForEvent("download"), press("Download as a workbook")]);
    await saved.saveAs(join(folder, "orders.xlsx"));
    const again = execFileSync(program, ["replay", EXAMPLE, join(folder, "orders.xlsx"), "--json"], { stdio: "pipe" });
    assert.equal(JSON.parse(again).order, "T-1");
    await page.getByRole("link", { name: "T-1" }).click();
    await page.reload(); // the order has an address of its own
    await press("Cancel the order");
    await expectAccessible(page);
    await press("Yes, cancel it");
    await page.getByRole("dialog").getByText("Cancelled").first().waitFor();
    assert.equal((await get("/v1/orders/T-1")).state, "cancelled");
  });

  it("holds several lines with one key, then confirms, amends and ships", async (test) => {
    const { page, get, see, press } = await visit(test, EXAMPLE, "/?site=Paris&item=Tourer&quantity=4");
    await page.getByLabel("Order number").fill("G");
    await press("Add a line");
    await page.locator(".line + .line [role=combobox]:focus").waitFor();
    await pick(page, "city", "City bike");
    await page.keyboard.type("3");
    await see("Yes: all 3 by");
    await expectAccessible(page);
    await page.keyboard.press("F2");
    await see("is held for a day");
    assert.deepEqual(
      (await get("/v1/orders?group=G")).orders.map((order) => order.state),
      ["held", "held"],
    );
    await page.getByRole("link", { name: "G-1" }).first().click();
    await press("Confirm the hold");
    await page.getByLabel("Quantity shipped").waitFor();
    await page.getByLabel("New quantity").fill("6");
    await press("Amend");
    await see("Yes: all 6 by");
    await page.getByLabel("Quantity shipped").fill("2");
    await press("Record a shipment");
    await page.locator("dt", { hasText: "Shipped" }).waitFor();
    const order = await get("/v1/orders/G-1");
    assert.deepEqual([order.state, order.quantity, order.shipped], ["promised", 6, 2]);
  });

  it("says why an order is late, in either language, and keeps names as text", async (test) => {
    const query = new URLSearchParams({ site: SHOP, item: ITEM, quantity: 8, due: 2 });
    const { page, server, see, press } = await visit(test, small, `/?${query}`, { colorScheme: "dark" });
    assert.match(
      (await fetch(server.url)).headers.get("content-security-policy"),
      /^default-src 'none'; script-src 'self'; style-src 'self';/,
    );
    await see("Yes: all 8 by period 2.");
    await page.getByLabel("Quantity").fill("11");
    await see("8 could come on time.");
    await see(`Depot has no more free ${ITEM} in stock`);
    assert.ok(await page.getByRole("button", { name: "Promise" }).isDisabled());
    await expectAccessible(page);
    await press("한국어");
    await see(`Depot에 ${ITEM} 가용 재고가 더 없습니다.`);
    await press("English");

    await page.getByRole("link", { name: "Supply" }).click();
    await press(SHOP);
    await press("100% Ship: Depot, period 5: 12 of 12");
    await page.getByRole("row", { name: `<i>/1? ${SHOP} ${ITEM} 12` }).waitFor();
    await page.getByRole("combobox", { name: "Item" }).fill(ITEM);
    await page.getByRole("combobox", { name: "Site" }).fill("Depot");
    await page.getByText("The figures").click();
    await page.getByRole("row", { name: "period 4 10 0 20 8" }).waitFor();
    await expectAccessible(page);
    assert.equal(await page.locator("main img, main b, main i").count(), 0);
    await page.getByRole("link", { name: "<i>/1?" }).click();
    await page.getByRole("dialog", { name: "<i>/1?" }).getByText(SHOP).waitFor();
  });

  it("tells a factory's reasons, names recipes, and lets an order use safety stock", async (test) => {
    const factory = join(folder, "factory.xlsx");
    const rows = (...lines) => lines.map((line) => line.split(","));
    const sheets = {
      settings: rows("setting,value", "periods,10", "start,2027-03-01"),
      calendars: rows("calendar,day,hours", "day,Mon-Fri,08:00-16:00"),
      sites: rows("site,kind,calendar", "Mill,plant,day"),
      resources: rows("site,resource", "Mill,Saw"),
      routings: rows("site,item,recipe,resource,time", "Mill,Plank,sawn,Saw,1h"),
      production: rows("site,item,recipe,lead_time", "Mill,Plank,sawn,8h"),
      stock: rows("site,item,on_hand,safety_stock", "Mill,Plank,5,5"),
    };
    writeFileSync(factory, workbook("factory.xlsx", sheets).buffer);
    const { page, see, press } = await visit(test, factory, "/?site=Mill&item=Plank&quantity=12&due=2027-03-01");
    await see("Saw at Mill is full until Tuesday's shift");
    await page.getByText("Each step").first().click();
    await page.getByRole("row", { name: "Make 8 Plank (sawn) Mill Mon 1 Mar 08:00" }).waitFor();
    await press("한국어");
    await see("08:00에 시작하는 근무조 전까지 여유가 없습니다.");
    await see("Mill에 남은 Plank 재고는 안전재고입니다.");
    await press("English");
    await page.getByLabel("Use safety stock").check();
    await see("Yes: all 12 by");
    await expectAccessible(page);
  });

  it("shows a faulty workbook's problems, then who a good one makes slip, and applies it", async (test) => {
    const { page, get, see, press } = await visit(test, small, "/data");
    const upload = (name, row) =>
      page
        .locator("input[type=file]")
        .setInputFiles(workbook(name, { ...tables, receipts: [tables.receipts[0], row] }));
    await upload("faulty.xlsx", ["Depto", ITEM, 6, "ten"]);
    await page.getByRole("row", { name: /receipts.* 2 site unknown site "Depto" Did you mean "Depot"/ }).waitFor();
    await page.getByRole("row", { name: /receipts.* 2 quantity "ten"/ }).waitFor();
    assert.equal(await page.getByRole("button", { name: "Apply", exact: true }).count(), 0);
    await expectAccessible(page);
    await upload("good.xlsx", ["Depot", ITEM, 6, 10]);
    await see("Would slip: 1.");
    await see("10 by period 5, 2 by period 7");
    await expectAccessible(page);
    assert.equal((await get("/v1/orders")).orders[0].promised, 5);
    await press(/^Apply/);
    await see("good.xlsx is applied.");
    assert.equal((await get("/v1/orders")).orders[0].promised, 7);
    const [saved] = await Promise.all([page.waitForEvent("download"), press("Download the present tables")]);
    await page
      .locator("input[type=file]")
      .setInputFiles({ name: "same.xlsx", mimeType: "application/zip", buffer: readFileSync(await saved.path()) });
    await see("same.xlsx is sound. Promises kept: 1. Would slip: 0.");
  });

  it("runs two methods side by side, and each lead-time rule", async (test) => {
    const { page, see, press } = await visit(test, inProject("examples/lim2003"), "/planning");
    await page.getByLabel("Compare with").selectOption("exact");
    await press("Plan");
    await page.getByRole("row", { name: "Total cost 249,850.00 249,850.00" }).waitFor();
    await page.getByRole("img", { name: "Moves" }).waitFor();
    await see("○ Closed");
    await expectAccessible(page);
    await page.getByLabel("Compare with").selectOption("rules");
    await press("Plan");
    await page.getByRole("row", { name: "Run exact proportional round_up nearest" }).waitFor();
    await page.getByRole("row", { name: `Total cost${" 249,850.00".repeat(4)}` }).waitFor();
  });

  it("stops a run, which keeps its best plan", async (test) => {
    const hard = join(folder, "hard"); // no proof of its best plan comes in time to end the run
    execFileSync(program, ["generate", "lot-sizing", hard, "items=20", "periods=24"], { stdio: "pipe" });
    const { page, get, press } = await visit(test, hard, "/planning");
    await page.getByLabel("Seconds at most").fill("600");
    await press("Plan");
    await page.getByRole("row", { name: /Total cost \d/ }).waitFor({ timeout: 120_000 });
    await press("Stop");
    await page.getByRole("group", { name: "Container fill" }).waitFor();
    assert.equal((await get("/v1/jobs")).jobs[0].state, "cancelled");
  });

  it("asks for a token, and says when the server has gone", async (test) => {
    const token = "a-token-that-may-only-read-0123456789";
    const { page, server, see, press } = await visit(test, EXAMPLE, "/?site=Paris&item=Tourer&quantity=4", {
      environment: { TROTH_READ_TOKEN: token },
      viewport: { width: 768, height: 1024 },
    });
    await page.getByLabel("Token").fill("wrong");
    await press("Sign in");
    await see("The server does not know that token.");
    await expectAccessible(page);
    await page.getByLabel("Token").fill(token);
    await press("Sign in");
    await see("Yes: all 4 by");
    assert.ok(await page.getByRole("button", { name: "Promise" }).isDisabled());
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), "it fits a tablet");
    await server.stop();
    await page.getByLabel("Quantity").fill("5");
    await see("The server does not answer.");
  });

  it("is also a report in one file", async (test) => {
    const file = join(folder, "report.html");
    execFileSync(program, ["plan", small, "--report", file], { stdio: "pipe" });
    const page = await openPage(test, browser, pathToFileURL(file).href);
    await page.getByRole("row", { name: "Total cost 82.00" }).waitFor(); // 10, 10, 10, 20, then 8 for four periods
    await page.getByRole("img", { name: "Moves" }).waitFor();
    await expectAccessible(page);
  });
});
