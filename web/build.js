// Bundles the page and the stand-alone report into the folder named, from where the binary takes them in.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const source = (name) => fileURLToPath(new URL(`src/${name}`, import.meta.url));
const example = source("../../examples/cycle-works");
const exampleFiles = readdirSync(example)
  .filter((name) => name.endsWith(".csv"))
  .map((name) => [name, readFileSync(join(example, name), "utf8")]);
const bundle = (name) =>
  buildSync({
    entryPoints: [source(name)],
    bundle: true,
    minify: true,
    write: false,
    target: "es2022",
    charset: "utf8",
    define: { EXAMPLE_FILES: JSON.stringify(Object.fromEntries(exampleFiles)) },
  }).outputFiles[0].text;
const hash = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

const style = bundle("style.css");
const report = bundle("report.tsx");
const files = {
  "index.html": readFileSync(source("index.html")),
  "icon.svg": readFileSync(source("icon.svg")),
  "app.css": style,
  "app.js": bundle("app.tsx"),
  // The plan goes into the empty JSON element.
  "report.html": `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${hash(report)}; style-src ${hash(style)}">
<title>Troth</title><style>${style}</style></head>
<body><noscript>This report needs JavaScript.</noscript><div id="root"></div>
<script id="plan" type="application/json"></script>
<script>${report}</script></body></html>
`,
};
mkdirSync(process.argv[2], { recursive: true });
for (const [name, content] of Object.entries(files)) writeFileSync(join(process.argv[2], name), content);
