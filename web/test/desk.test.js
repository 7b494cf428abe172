// The sales desk in headless Chromium, against the real server.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { describe, it } from "node:test";
import { expectAccessible, program, workbench } from "./support.js";
import { DEPOT, EXAMPLE, ITEM, MILL, SHOP } from "./tables.js";

describe("the desk", () => {
  const { folder, save, visit } = workbench();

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
    await page.getByRole("searchbox").fill("tourer t-1");
    await see("Orders: 1");
    await expectAccessible(page);
    const [saved] = await Promise.all([page.waitForEvent("download"), press("Download as a workbook")]);
    await saved.saveAs(join(folder, "orders.xlsx"));
    const again = execFileSync(program, ["replay", EXAMPLE, join(folder, "orders.xlsx"), "--json"], { stdio: "pipe" });
    assert.equal(JSON.parse(again).order, "T-1");
    await page.getByRole("link", { name: "T-1" }).click();
    await page.reload(); // the order has an address of its own
    await press("Cancel the order");
    await see("Cancel this order?");
    await expectAccessible(page);
    await press("Yes, cancel it");
    await page.getByRole("dialog").getByText("Cancelled").first().waitFor();
    assert.equal((await get("/v1/orders/T-1")).state, "cancelled");
    assert.equal(await page.getByRole("dialog").getByText("On time").count(), 0);
    assert.ok(await page.getByRole("dialog").evaluate((dialog) => dialog.contains(document.activeElement)));

    await page.goto(new URL("/?site=Lyon&item=Tourer&quantity=5", page.url()).href);
    await page.getByLabel("Order number").fill("T-1");
    await see("The book has an order T-1 already.");
    assert.ok(await page.getByRole("button", { name: "Promise" }).isDisabled());
  });

  it("takes an order of several lines as one: one date, one row, one cancellation", async (test) => {
    const { page, get, see, press, follow } = await visit(test, EXAMPLE, "/?site=Paris&item=Tourer&quantity=4");
    await page.getByLabel("Order number").fill("G");
    await press("Add a line");
    await page.locator(".line + .line [role=combobox]:focus").waitFor();
    await pick(page, "city", "City bike");
    await page.keyboard.type("3");
    await see(/Yes: the whole order by Friday,? 5 March/);
    await follow("Supply");
    await follow("Promise");
    await page.reload(); // neither loses what has been typed
    await see("Yes: the whole order by");
    await expectAccessible(page);
    await page.keyboard.press("F2");
    await see("is held for a day: 2 lines, complete by Fri 5 Mar 2027.");
    const states = async () => (await get("/v1/orders?group=G")).orders.map((order) => order.state);
    assert.deepEqual(await states(), ["held", "held"]);

    await follow("Order book");
    await page.getByRole("searchbox").fill("city G-");
    await page.getByRole("row", { name: "G Paris 2 lines: Tourer, City bike 7" }).getByRole("link").click();
    await press("Confirm the hold");
    await page.getByLabel("Quantity shipped").waitFor();
    await press("Cancel the order");
    await see("Cancel all 2 open lines?");
    await expectAccessible(page);
    assert.deepEqual(await states(), ["promised", "promised"]);
    await press("Yes, cancel it");
    await page.locator(".whole-order", { hasText: "Cancelled" }).waitFor();
    assert.deepEqual(await states(), ["cancelled", "cancelled"]);
  });

  it("ships once on a double click, never on an empty field, and voids the shipment", async (test) => {
    const { page, get, see, press } = await visit(test, EXAMPLE, "/orders?order=SO-2411");
    const shipped = async () => (await get("/v1/orders/SO-2411")).shipped;
    await page.getByLabel("Quantity shipped").press("Enter");
    await page.getByLabel("Quantity shipped").fill("5");
    await page.getByRole("button", { name: "Record a shipment" }).dblclick();
    await see("Record 5 as shipped? That leaves 55 to come.");
    await page.keyboard.press("Enter"); // a key that is pressed once too often agrees to nothing
    await expectAccessible(page);
    assert.equal(await shipped(), 0);
    await page.getByRole("button", { name: "Yes, ship 5" }).dblclick();
    await see("5 recorded as shipped.");
    assert.ok(await page.getByRole("button", { name: "Record a shipment" }).isDisabled());
    assert.equal((await get("/v1/orders/SO-2411/shipments")).shipments.length, 1);
    assert.equal(await shipped(), 5);
    await press(/^Void/);
    await see("The order is then owed 60 by Fri 12 Mar 2027.");
    await press("Yes, void it");
    await see("The shipment is void.");
    assert.equal(await shipped(), 0);
  });

  it("ships once where the reply is lost and the user tries again", async (test) => {
    const { page, get, see, press } = await visit(test, EXAMPLE, "/orders?order=SO-2411");
    await page.getByLabel("Quantity shipped").fill("5");
    await press("Record a shipment");
    await page.route(/\/ship$/, (route) => route.fetch().then(() => route.abort()), { times: 1 });
    await press("Yes, ship 5");
    await see("The server does not answer.");
    await press("Yes, ship 5");
    await see("5 recorded as shipped.");
    assert.equal((await get("/v1/orders/SO-2411")).shipped, 5);
  });

  it("shows an amendment before it makes it, and keeps a late order's reasons", async (test) => {
    const { page, server, get, post, see, press } = await visit(test, save("mill.xlsx", MILL), "/orders");
    await post("/v1/orders", { order: "O", site: "Yard", item: "Plank", quantity: 5, due: "2027-03-02" });
    await page.goto(`${server.url}/orders?order=O`);
    await page.getByLabel("New quantity").fill("20");
    await press("Amend");
    await see("16 by Tue 2 Mar 2027, 4 by Wed 3 Mar 2027");
    assert.equal((await get("/v1/orders/O")).quantity, 5);
    await press("Yes, amend it");
    await see("The order is amended.");
    await page.reload();
    await see("Saw at Mill is full until Wednesday's shift");
    assert.equal((await get("/v1/orders/O")).quantity, 20);
  });

  it("suggests names while a quote is still on its way", async (test) => {
    const { page, press } = await visit(test, EXAMPLE, "/");
    await page.route("**/v1/quotes/batch", () => undefined); // it never comes
    await page.getByLabel("Customer").fill("Lyon");
    await page.getByRole("combobox", { name: "Item" }).fill("Tourer");
    await Promise.all([page.waitForRequest("**/v1/quotes/batch"), page.getByLabel("Quantity").fill("5")]);
    await press("Add a line");
    await page.locator(".line + .line [role=combobox]:focus").waitFor();
    await pick(page, "carg", "Cargo bike");
    assert.equal(await page.locator(".line + .line [role=combobox]").inputValue(), "Cargo bike");
  });

  it("says why an order is late, in either language, and keeps names as text", async (test) => {
    const query = new URLSearchParams({ site: SHOP, item: ITEM, quantity: 8, due: 2 });
    const { page, server, see, press } = await visit(test, save("depot.xlsx", DEPOT), `/?${query}`, {
      colorScheme: "dark",
    });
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
    await page.locator(".verdict li", { hasText: ITEM }).filter({ hasText: "재고" }).waitFor();
    await press("English");

    await page.getByRole("link", { name: "Supply" }).click();
    await press(SHOP);
    await press("100 · Ship: Depot, period 5: 12 of 12");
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
    const { page, see, press } = await visit(
      test,
      save("mill.xlsx", MILL),
      "/?site=Mill&item=Plank&quantity=12&due=2027-03-01",
    );
    await see("Saw at Mill is full until Tuesday's shift");
    await page.getByText("Each step").first().click();
    await page.getByRole("row", { name: "Make 8 Plank (sawn) Mill Mon 1 Mar 08:00" }).waitFor();
    await press("한국어");
    await see("안전재고");
    assert.doesNotMatch(await page.locator(".verdict").innerText(), /\b(is|at|has|the)\b/i);
    await press("English");
    await page.getByLabel("Use safety stock").check();
    await see("Yes: all 12 by");
    await expectAccessible(page);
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
});
