// Planning runs and their reports in headless Chromium.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { describe, it } from "node:test";
import { pathToFileURL } from "node:url";
import { expectAccessible, inProject, openPage, program, workbench } from "./support.js";
import { DEPOT, rows } from "./tables.js";

describe("planning", () => {
  const bench = workbench();
  const { folder, save, visit } = bench;

  it("runs two methods side by side, and each lead-time rule", async (test) => {
    const { page, see, press } = await visit(test, inProject("examples/lim2003"), "/planning?scope=demand");
    await page.getByLabel("Seconds at most").fill("300"); // so that the costs do not depend on speed
    await page.getByLabel("Compare with").selectOption("exact");
    await press(/^Plan$/);
    await page.getByRole("row", { name: "Total cost 249,850.00 249,850.00" }).waitFor();
    await page.getByRole("img", { name: "Moves" }).waitFor();
    await see("○ Closed");
    await expectAccessible(page);
    await page.getByLabel("Compare with").selectOption("rules");
    await press(/^Plan$/);
    await page.getByRole("row", { name: "Run exact proportional round_up nearest" }).waitFor();
    await page.getByRole("row", { name: `Total cost${" 249,850.00".repeat(4)}` }).waitFor();
  });

  it("stops a run, which keeps its best plan", async (test) => {
    const hard = join(folder, "hard"); // no proof of its best plan comes in time to end the run
    execFileSync(program, ["generate", "lot-sizing", hard, "items=20", "periods=24"], { stdio: "pipe" });
    const { page, get, press } = await visit(test, hard, "/planning?scope=demand");
    await page.getByLabel("Seconds at most").fill("600");
    await press("Plan");
    await page.getByRole("row", { name: /Total cost \d/ }).waitFor({ timeout: 120_000 });
    await press("Stop");
    await page.getByRole("group", { name: "Container fill" }).waitFor();
    assert.equal((await get("/v1/jobs")).jobs[0].state, "cancelled");
  });

  it("adopts a finished plan, after showing what it saves", async (test) => {
    const tables = {
      settings: rows("setting,value", "periods,6"),
      production: rows("site,item,setup_cost", "Works,A,100"),
      stock: rows("site,item,on_hand,holding_cost", "Works,A,0,1"),
    };
    const { page, get, post, press, tile } = await visit(test, save("lots.xlsx", tables), "/planning");
    // Taken in this order, each needs a set-up of its own. One lot saves 100, and holds 10 units for a period.
    for (const due of [3, 2]) await post("/v1/orders", { order: `O${due}`, item: "A", quantity: 10, due });
    const cost = async () => (await get("/v1/plan")).cost.total;
    const before = await cost();
    await press(/^Plan$/);
    await press("Preview");
    await tile(`${before}.00 → 110.00`);
    await expectAccessible(page);
    assert.equal(await cost(), before);
    await press("Apply");
    await page.getByRole("link", { name: "See the new work list" }).waitFor();
    assert.equal(await cost(), 110);
  });

  it("is also a report in one file", async (test) => {
    const file = join(folder, "report.html");
    execFileSync(program, ["plan", save("depot.xlsx", DEPOT), "--report", file], { stdio: "pipe" });
    const page = await openPage(test, bench.browser, pathToFileURL(file).href);
    await page.getByRole("row", { name: "Total cost 82.00" }).waitFor(); // 10, 10, 10, 20, then 8 for four periods
    await page.getByRole("img", { name: "Moves" }).waitFor();
    await expectAccessible(page);
  });
});
