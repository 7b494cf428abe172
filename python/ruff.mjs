// node ruff.mjs [--format] FILE...: Ruff's linter and formatter, with the settings in pyproject.toml.
// Debian 12 has no Ruff, so this runs its authors' WebAssembly build. `ruff check` and `ruff format` do the same.
import { readFileSync, writeFileSync } from "node:fs";
import { PositionEncoding, Workspace } from "@astral-sh/ruff-wasm-nodejs";
import { parse } from "smol-toml";

const settings = parse(readFileSync(new URL("pyproject.toml", import.meta.url), "utf8")).tool.ruff;
const ruff = new Workspace(JSON.parse(JSON.stringify(settings)), PositionEncoding.Utf32);
const formats = process.argv[2] === "--format";

function fail(text) {
  console.error(text);
  process.exitCode = 1;
}

for (const file of process.argv.slice(formats ? 3 : 2)) {
  if (formats) writeFileSync(file, ruff.format(readFileSync(file, "utf8")));
  const source = readFileSync(file, "utf8");
  for (const { code, message, start_location: start } of ruff.check(source)) {
    fail(`${file}:${start.row}:${start.column}: ${code} ${message}`);
  }
  if (ruff.format(source) !== source) fail(`${file}: not formatted; run node python/ruff.mjs --format ${file}`);
}
