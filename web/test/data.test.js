// Files on their way into a book, in headless Chromium.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { expectAccessible, inProject, settled, workbench, workbook } from "./support.js";
import { csv, DEPOT, EXAMPLE, ITEM, rows } from "./tables.js";

/** Made up, under ERPNext's titles. TROTH_ERPNEXT names a folder of other such files, with D1 among their items. */
const EXPORTS = process.env.TROTH_ERPNEXT
  ? ["orders", "receipts", "stock", "settings"].map((name) => join(process.env.TROTH_ERPNEXT, `${name}.csv`))
  : [
      csv(
        "orders.csv",
        "Date,Sales Order,Status,Customer,Item Code,Qty,Delivered Qty,Qty to Deliver,Delivery Date,Warehouse",
        "2027-02-08,SO-7,To Deliver and Bill,Hart,D1,9,2,7,2027-03-04,Stores - K",
        "2027-02-09,SO-8,To Bill,Moss,D1,3,3,0,2027-03-02,Stores - K",
      ),
      csv(
        "receipts.csv",
        "Date,Required By,Purchase Order,Status,Item Code,Qty,Received Qty,Pending Qty,Warehouse",
        "2027-02-01,2027-02-22,PO-3,To Receive and Bill,D1,40,0,40,Stores - K",
      ),
      csv("stock.csv", "Item Code,Warehouse,UOM,Actual Qty,Projected Qty", "D1,Stores - K,Nos,7,40", "Total,,,7,40"),
      csv("settings.csv", "setting,value", "start,2027-03-01", "periods,30"),
    ];

describe("uploads", () => {
  const { folder, save, visit } = workbench();

  it("take an empty server to a first promise", async (test) => {
    const book = join(folder, "first.book");
    const { page, get, see, press, follow, upload } = await visit(test, book, "/");
    await see("Welcome to Troth");
    await expectAccessible(page);
    await upload(EXPORTS);
    await page.getByRole("row", { name: /receipts.csv.* the receipt was due before the start/ }).waitFor();
    assert.equal(await page.getByRole("combobox", { name: "orders.csv" }).inputValue(), "demand");
    await see("Qty to Deliver → open");
    await expectAccessible(page);
    assert.ok(!existsSync(book));
    await press("Make the book");

    // All that there is has been sold, so the planner adds what is on its way.
    await follow("Attention");
    await page
      .getByRole("row", { name: /Not counted on/ })
      .getByRole("link", { name: "Give it a new date" })
      .click();
    await page.getByLabel("item, row 1").fill("D1");
    await page.getByLabel("period, row 1").fill("2027-03-08");
    await page.getByLabel("quantity, row 1").fill("100");
    await press("Preview");
    await press("Apply");
    await see("What changed");
    await follow("Promise");
    await page.getByRole("textbox", { name: "Customer" }).fill("Nord");
    await page.getByLabel("Order number").fill("FIRST");
    await page.getByRole("combobox", { name: "Item" }).fill("D1");
    await page.getByLabel("Quantity").fill("10");
    await see(/Not on time: all 10 by Monday,? 8 March/);
    await press(/^Promise/);
    await see("is promised: 10 by Mon 8 Mar 2027");
    const { customer, state } = await get("/v1/orders/FIRST");
    assert.deepEqual([customer, state, (await get("/v1/book")).store], ["Nord", "promised", "sqlite"]);
  });

  it("are corrected with menus, which the next upload remembers", async (test) => {
    const { page, get, see, press, follow, upload } = await visit(test, join(folder, "menus.book"), "/");
    await press("Try the example");
    await page.getByRole("link", { name: "SO-2415" }).waitFor();
    await follow("Start with your own tables");
    const stock = (free) => csv("export.csv", "Thing,Counted,Sellable", `Anvil,30,${free}`);
    await upload(stock(20));
    await page.getByRole("combobox", { name: "export.csv" }).selectOption("stock");
    await page.getByLabel("Thing is read as").selectOption("item");
    await settled(page);
    await page.getByLabel("Counted is read as").selectOption("on_hand");
    await see("Counted → on_hand");
    await page.getByLabel("Sellable is read as").selectOption("on_hand");
    await see("Sellable → on_hand");
    await press("Make the book");
    await see("The book has no orders yet.");
    const available = async () => (await get("/v1/atp?site=Main&item=Anvil")).periods[0].available;
    assert.equal(await available(), 20);

    await follow("Data");
    await upload(stock(12));
    await see("Thing → item, Sellable → on_hand");
    await press(/^Apply/);
    await see("What changed");
    assert.equal(await available(), 12);
  });

  it("show their problems, then who would slip, and are applied", async (test) => {
    const { page, get, see, press, upload, tile, download } = await visit(test, save("depot.xlsx", DEPOT), "/data");
    const withReceipt = (name, row) => workbook(name, { ...DEPOT, receipts: [DEPOT.receipts[0], row] });
    await upload(withReceipt("faulty.xlsx", ["Depto", ITEM, 6, "ten"]));
    await page.getByRole("row", { name: /receipts, row 2, site unknown site "Depto" Did you mean "Depot"/ }).waitFor();
    await page.getByRole("row", { name: /receipts, row 2, quantity "ten"/ }).waitFor();
    assert.equal(await page.getByRole("button", { name: "Apply", exact: true }).count(), 0);
    await expectAccessible(page);
    await upload(withReceipt("good.xlsx", ["Depot", ITEM, 6, 10]));
    await tile("Orders that slip 1");
    await see("10 by period 5, 2 by period 7");
    await expectAccessible(page);
    assert.equal((await get("/v1/orders")).orders[0].promised, 5);
    await press(/^Apply/);
    await see("What changed");
    assert.equal((await get("/v1/orders")).orders[0].promised, 7);
    const saved = await download("Download the present tables");
    await upload({ name: "same.xlsx", mimeType: "application/zip", buffer: readFileSync(await saved.path()) });
    await see("What would change");
    await tile("Promises kept 1");
  });

  it("of a new count ask when it was taken, and show dates from the new start", async (test) => {
    const shop = save("shop.xlsx", {
      settings: rows("setting,value", "periods,20", "start,2027-03-01"),
      stock: rows("item,on_hand", "A,10"),
      receipts: rows("item,period,quantity", "A,2027-03-12,10"),
      demand: rows("order,item,quantity,due", "S,A,10,2027-03-08"),
    });
    const { page, post, see, upload } = await visit(test, shop, "/data");
    await post("/v1/clock", { to: "2027-03-03" });
    await page.reload();
    await upload([csv("stock.csv", "item,on_hand", "A,4"), csv("more.csv", "what,ever", "1,2")]);
    await see("When was this stock counted?");
    assert.equal(await page.getByRole("button", { name: "Apply", exact: true }).count(), 0);
    await page.getByLabel("Start").fill("2027-03-03");
    await page.getByRole("row", { name: "10 by Mon 8 Mar 2027 4 by Mon 8 Mar 2027, 6 by Fri 12 Mar 2027" }).waitFor();
    await see("Not read: more.csv.");
  });

  it("remove no limit unless the user says so", async (test) => {
    const limits = rows("activity,site,period,limit", "ship,Depot,,12", "ship,Depot,2,3");
    const { page, get, see, press, upload, tile } = await visit(
      test,
      save("limits.xlsx", { ...DEPOT, limits }),
      "/data",
    );
    await upload(csv("limits.csv", "activity,site,period,limit", "ship,Depot,1,0"));
    await tile("Rows removed 2");
    assert.ok(await page.getByRole("button", { name: "Apply", exact: true }).isDisabled());
    await page.locator(".notice").getByRole("button", { name: "Change only these rows" }).click();
    await tile("Rows removed 0");
    await press(/^Apply/);
    await see("What changed");
    assert.equal((await get("/v1/tables/limits")).total, 3);
  });

  it("of another company start a new book, in place of the example", async (test) => {
    const { page, get, see, press, upload, download } = await visit(test, EXAMPLE, "/data");
    const template = await download("Download the template");
    await upload({ name: "mine.xlsx", mimeType: "application/zip", buffer: readFileSync(await template.path()) });
    await see("How your files are understood");
    await upload(["settings", "sites", "stock", "lanes"].map((name) => inProject(`examples/kim2009/${name}.csv`)));
    await see("These tables do not fit those that the book would keep.");
    await page.getByRole("alert").getByRole("button", { name: "Start a new book" }).click();
    await press("Make the book");
    await see("The book has no orders yet.");
    assert.equal((await get("/v1/names?kind=site&search=Ghent")).total, 0);
  });
});
