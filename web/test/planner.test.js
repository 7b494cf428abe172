// A planner's morning in headless Chromium: attention, what-if and the work list.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { strFromU8, unzipSync } from "fflate";
import { expectAccessible, settled, workbench } from "./support.js";
import { DEPOT, EXAMPLE, ITEM, MILL } from "./tables.js";

describe("the planner", () => {
  const { save, visit } = workbench();

  it("previews a late receipt, applies it, and takes the offer when it comes early after all", async (test) => {
    const { page, get, see, press, follow, tile } = await visit(test, save("depot.xlsx", DEPOT), "/what-if");
    const promised = async () => (await get("/v1/orders")).orders[0].promised;
    await page.getByLabel("period, row 1").fill("soon");
    await page.keyboard.press("Control+Enter");
    await page.locator("[aria-invalid=true]").waitFor();
    await expectAccessible(page);
    await page.getByLabel("period, row 1").fill("6");
    await follow("Work list");
    await follow("What if"); // the edit is still there
    await see("was 4");
    await press("Preview");
    await tile("Orders that slip 1");
    await tile("Rows removed 0");
    await see("10 by period 5, 2 by period 7");
    await expectAccessible(page);
    assert.equal(await promised(), 5);
    await press("Apply");
    await see("What changed");
    assert.equal(await promised(), 7);

    await page.locator("input:not(.edited)[aria-label='period, row 1']").fill("2");
    await press("Preview");
    await page.getByLabel("Give those orders their earlier dates").uncheck();
    await press("Apply");
    await see("What changed");
    await follow("Attention");
    await tile("Slipped since promised 1");
    await page.getByRole("row", { name: /period 7.* was period 5 Depot .* 12 by period 5/ }).waitFor();
    await expectAccessible(page);
    await press("Take it");
    await tile("Late orders 0");
    assert.equal(await promised(), 5);
  });

  it("adds a Saturday shift, which brings an order forward", async (test) => {
    const { page, get, post, press, follow, tile } = await visit(test, save("mill.xlsx", MILL), "/");
    await post("/v1/orders", { order: "O", site: "Yard", item: "Plank", quantity: 48, due: "2027-03-06" });
    await follow("Attention");
    await page
      .getByRole("row", { name: /O Yard 48 × Plank .* Mon 8 Mar 2027 .* No shipment from Mill .* none/ })
      .waitFor();
    await tile("Bottleneck, next 7 days 100% Saw, Mill");
    await follow("What if");
    await press("Calendars");
    await press("Add a row");
    await page.locator(".added input:focus").waitFor();
    for (const cell of ["day", "2027-03-06", "08:00-16:00"]) {
      await page.keyboard.type(cell);
      await page.keyboard.press("Tab");
    }
    await page.keyboard.press("Control+Enter");
    await tile("Orders that could come earlier 1");
    await page.getByRole("row", { name: /48 by Mon 8 Mar 2027 48 by Sat 6 Mar 2027/ }).waitFor();
    assert.equal((await get("/v1/orders/O")).promised_date, "2027-03-08");
    await press("Apply");
    await tile("Orders brought forward 1");
    assert.equal((await get("/v1/orders/O")).promised_date, "2027-03-06");

    await follow("Attention");
    await press("Saw, Mill, Sat 6 Mar 08:00–16:00: 8h of 8h");
    await page.getByRole("row", { name: /08:00 Make 8 Plank \(sawn\) Mill Saw .* O 8/ }).waitFor();
  });

  it("gets a new preview, and not a surprise, where an order has come since the last", async (test) => {
    const { page, get, post, see, press, tile } = await visit(test, save("depot.xlsx", DEPOT), "/what-if?table=stock");
    await page.getByLabel("on_hand, row 1").fill("2");
    await press("Preview");
    await tile("Orders that slip 0");
    await post("/v1/orders", { order: "new", site: "Depot", item: ITEM, quantity: 8, due: 1 });
    await press("Apply");
    await see("nothing was applied");
    await tile("Orders that slip 1");
    assert.equal((await get("/v1/tables/stock")).rows[0].on_hand, "10");
    await press("Apply");
    await see("What changed");
    assert.ok(await page.locator("#impact").evaluate((card) => card.contains(document.activeElement)));
  });

  it("pastes rows from a spreadsheet, removes one, and throws it all away", async (test) => {
    const { page, get, see, press, tile } = await visit(test, EXAMPLE, "/what-if");
    await press("Add a row");
    await page.locator(".added input:focus").evaluate((input) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", "Lille DC\tTourer\t3\t5\r\nLille DC\tE-bike\t4\t6\r\n");
      input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
    });
    await press("Remove row 4");
    await see("Rows edited: 3");
    await press("Preview");
    await tile("Rows removed 1");
    await press("Throw it away");
    await press("Yes, throw them away");
    await see("Rows edited: 0");
    assert.equal((await get("/v1/book")).sequence, 1);
  });

  it("releases this week's work, exports it, and prints a shift's list", async (test) => {
    const { page, get, see, press, download } = await visit(test, EXAMPLE, "/work");
    const week = (await get("/v1/moves?from=2027-03-01&to=2027-03-07&limit=1000")).moves;
    await see("Mon 1 Mar – Sun 7 Mar");
    await page
      .getByRole("row", { name: /Ship 36 City bike/ })
      .getByRole("link", { name: "SO-2401" })
      .click();
    await page.getByRole("dialog", { name: "SO-2401" }).getByText("Paris").waitFor();
    await page.keyboard.press("Escape");
    await page
      .getByRole("checkbox", { name: /Ship City bike, Lille DC → Paris/ })
      .first()
      .check();
    await press("Release the 1 chosen");
    await press("Yes, release");
    await see("Rows released: 1");
    await press("Release all");
    await see(`Release ${week.length - 1} rows?`);
    await expectAccessible(page);
    await press("Yes, release");
    await see(`Rows released: ${week.length - 1}`);
    const released = (await get("/v1/moves?status=released&limit=1000")).moves;
    assert.deepEqual(
      released.map((move) => move.id),
      week.map((move) => move.id),
    );

    const parts = unzipSync(readFileSync(await (await download("Export")).path()));
    const text = Object.values(parts)
      .map((part) => strFromU8(part))
      .join("");
    assert.deepEqual(text.match(/\bM[0-9A-Z]{12}\b/g).sort(), week.map((move) => move.id).sort());

    await page.getByLabel("Site").selectOption("Ghent Works");
    await page.getByLabel("Shift").selectOption({ label: "Wed 3 Mar 06:00–14:00" });
    await page.getByLabel("Resource").selectOption("Paint booth");
    await settled(page);
    await page.emulateMedia({ media: "screen" });
    await page.evaluate(() => (window.print = () => document.body.classList.add("printed")));
    await press("Print");
    await page.locator(".printed").waitFor();
    await page.emulateMedia({ media: "print" });
    const paper = await page.locator("body").innerText();
    const jobs = week.filter((move) => move.work === "make" && move.start === "2027-03-03T06:00");
    assert.match(paper, /^(Work list\n)?Wed 3 Mar 06:00–14:00 · Ghent Works · Paint booth/);
    assert.ok(jobs.length > 0);
    assert.deepEqual(
      paper.match(/\bM[0-9A-Z]{12}\b/g),
      jobs.map((move) => move.id),
    );
  });

  it("sees the progress of long work, and stops it", async (test) => {
    const { page, get, see, press } = await visit(test, EXAMPLE, "/what-if");
    // The server's side of this is tested without a browser; here the work is held on its way.
    let held;
    await page.route(/\/v1\/tables\?/, (route) => (held = route));
    await page.route("**/v1/tasks/*", async (route) => {
      assert.ok(route.request().url().endsWith(held.request().headers()["troth-task"]));
      if (route.request().method() === "DELETE") await held.fulfill({ status: 409, json: {} });
      await route.fulfill({ json: { stage: "planning", done: 3, total: 10 } });
    });
    await page.getByLabel("quantity, row 1").fill("1");
    await press("Preview");
    await page.locator("progress[aria-label=Planning][value='3']").waitFor();
    await press("Stop");
    await see("Stopped before it had finished.");
    await see("Rows edited: 1");
    assert.equal((await get("/v1/book")).sequence, 1);
  });

  it("has every view on a phone, in Korean", async (test) => {
    const phone = { viewport: { width: 375, height: 720 }, locale: "ko-KR" };
    const { page, server, post } = await visit(test, save("mill.xlsx", MILL), "/", phone);
    await post("/v1/orders", { order: "O", site: "Yard", item: "Plank", quantity: 48, due: "2027-03-06" });
    await post("/v1/orders/O/ship", { quantity: 2, shipment: "1" });
    const views = [
      "/?site=Yard&item=Plank&quantity=9",
      "/?site=Yard&item=Plonk&quantity=9",
      "/orders",
      "/orders?order=O",
    ];
    for (const path of [...views, "/attention", "/work", "/what-if?table=calendars", "/supply", "/data", "/planning"]) {
      await page.goto(server.url + path);
      await page.locator(".card").first().waitFor();
      await expectAccessible(page);
      const text = await page.locator("main").innerText();
      assert.doesNotMatch(text, /\b(the|is|at|by|of|has|unknown|shipped)\b/i, path);
      const offScreen = await page.evaluate(() =>
        [document.body, ...document.querySelectorAll(".cards td, dialog *")].some(
          (part) => part.getBoundingClientRect().left + part.scrollWidth > innerWidth + 1,
        ),
      );
      assert.ok(!offScreen, path);
    }
  });
});
