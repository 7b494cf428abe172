// A real server on loopback, a real browser, and workbooks to feed them.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { after, before } from "node:test";
import { fileURLToPath } from "node:url";
import axe from "axe-core";
import { strToU8, zipSync } from "fflate";
import { chromium } from "playwright-core";

export const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const program = process.env.TROTH ?? inProject("build/troth");

/** Keeps a reply for check_replies.js, where TROTH_TEST_REPLIES names a folder. `read` gives its body. */
async function record(method, address, request, status, headers, read) {
  const folder = process.env.TROTH_TEST_REPLIES;
  if (!folder) return;
  const { pathname, search } = new URL(address);
  const exchange = { method, target: pathname + search, status, headers };
  if (typeof request === "string" && request.startsWith("{")) exchange.request = request;
  try {
    if (headers["content-type"]?.endsWith("json")) exchange.body = await read();
  } catch {
    return; // The browser keeps no body once it has left the page.
  }
  appendFileSync(join(folder, `page-${process.pid}.jsonl`), JSON.stringify(exchange) + "\n");
}

async function recordFromBrowser(request) {
  const response = await request.response();
  if (!response?.headers().date) return; // A test has made it up.
  const read = () => response.text();
  await record(request.method(), request.url(), request.postData(), response.status(), response.headers(), read);
}

const plainFetch = fetch;
globalThis.fetch = async (address, options) => {
  const response = await plainFetch(address, options);
  const read = () => response.clone().text();
  const headers = Object.fromEntries(response.headers);
  await record(options?.method ?? "GET", address, options?.body, response.status, headers, read);
  return response;
};

export function launch() {
  const found = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find(existsSync);
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? found, args: ["--disable-gpu", "--disable-quic"] });
}

/** TROTH_TEST_SERVER names another build of the program, such as a sanitized one. */
export async function serve(data, environment = {}) {
  const child = spawn(process.env.TROTH_TEST_SERVER ?? program, ["serve", data, "--port", "0", "--json"], {
    env: { ...process.env, ...environment },
    stdio: ["ignore", "pipe", "ignore"],
  });
  const ended = once(child, "exit");
  const [line] = await Promise.race([once(createInterface(child.stdout), "line"), ended]);
  assert.equal(typeof line, "string", "the server did not start");
  return { url: JSON.parse(line).url, stop: () => (child.kill(), ended) };
}

/** A page whose script errors, policy violations and requests to anywhere else fail the test. */
export async function openPage(test, browser, address, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 900 }, locale: "en-GB", ...options });
  const page = await context.newPage();
  page.setDefaultTimeout(30_000);
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => faults.push(`a script opened a dialog: ${dialog.message()}`));
  page.on("console", (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()));
  page.on(
    "request",
    (request) => new URL(request.url()).origin !== new URL(address).origin && faults.push(request.url()),
  );
  const recordings = [];
  const ignoreIfClosed = (error) => page.isClosed() || faults.push(error.message);
  page.on("requestfinished", (request) => recordings.push(recordFromBrowser(request).catch(ignoreIfClosed)));
  test.after(async () => {
    await Promise.all(recordings);
    await context.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(address);
  return page;
}

/** For a suite: a browser, a folder, and ways to use them. */
export function workbench() {
  const own = { folder: mkdtempSync(join(tmpdir(), "troth-page-")) };
  before(async () => (own.browser = await launch()));
  after(async () => {
    await own.browser.close();
    rmSync(own.folder, { recursive: true });
  });
  /** Writes a workbook, and returns its path. */
  own.save = (name, sheets) => {
    writeFileSync(join(own.folder, name), workbook(name, sheets).buffer);
    return join(own.folder, name);
  };
  own.visit = async (test, data, path, { environment, ...options } = {}) => {
    const server = await serve(data, environment);
    test.after(server.stop);
    const page = await openPage(test, own.browser, server.url + path, options);
    const send = async (route, body) =>
      (await fetch(server.url + route, body && { method: "POST", body: JSON.stringify(body) })).json();
    return {
      page,
      server,
      get: send,
      post: send,
      see: (text) => page.getByText(text).first().waitFor(),
      press: (name) => page.getByRole("button", { name }).first().click(),
      follow: (name) => page.getByRole("link", { name }).first().click(),
      upload: (files) => page.locator("input[type=file]").first().setInputFiles(files),
      tile: (text) => page.locator(".tiles li", { hasText: text }).waitFor(),
      download: async (name) =>
        (await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name }).click()]))[0],
    };
  };
  return own;
}

export const settled = (page) =>
  page.locator(".loading, .working, [aria-busy=true]").first().waitFor({ state: "detached" });

export async function expectAccessible(page) {
  await settled(page);
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run());
  const serious = violations.filter((violation) => ["serious", "critical"].includes(violation.impact));
  assert.deepEqual(
    serious.map((violation) => `${violation.id}: ${violation.nodes[0].html}`),
    [],
  );
}

/** An xlsx file, from each sheet's name and rows. */
export function workbook(name, sheets) {
  const escape = (text) => String(text).replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  const main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
  const office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const links = (all) =>
    `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${all.map(([type, target], n) => `<Relationship Id="r${n}" Type="${office}/${type}" Target="${target}"/>`).join("")}</Relationships>`;
  const cell = (value, column, row) =>
    `<c r="${String.fromCharCode(65 + column)}${row + 1}" t="inlineStr"><is><t>${escape(value)}</t></is></c>`;
  const titles = Object.keys(sheets);
  const parts = {
    "_rels/.rels": links([["officeDocument", "xl/workbook.xml"]]),
    "xl/workbook.xml": `<workbook ${main} xmlns:r="${office}"><sheets>${titles.map((title, n) => `<sheet name="${title}" sheetId="${n + 1}" r:id="r${n}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": links(titles.map((_, n) => ["worksheet", `sheet${n}.xml`])),
  };
  titles.forEach((title, n) => {
    const rows = sheets[title].map(
      (cells, row) => `<row r="${row + 1}">${cells.map((value, column) => cell(value, column, row)).join("")}</row>`,
    );
    parts[`xl/sheet${n}.xml`] = `<worksheet ${main}><sheetData>${rows.join("")}</sheetData></worksheet>`;
  });
  const buffer = Buffer.from(
    zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)]))),
  );
  return { name, mimeType: "application/octet-stream", buffer };
}
