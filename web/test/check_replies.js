// node web/test/check_replies.js FOLDER
// Holds the replies that the tests have recorded to the server's OpenAPI document, and that to the OpenAPI standard.
//
// Each line of the folder's files is one exchange: method, target, status, headers (named in lower case), and the texts
// of a JSON body and, optionally, of a JSON request.
import { createReadStream, readdirSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { Validator } from "@seriousme/openapi-schema-validator";
import Ajv from "ajv";
import { inProject, serve } from "./support.js";

/** These are for HTTP itself and for browsers, so the document leaves them out. */
const GENERAL_HEADERS = [
  "cache-control",
  "connection",
  "content-length",
  "content-security-policy",
  "content-type",
  "date",
  "referrer-policy",
  "x-content-type-options",
];

/** With its references resolved. */
async function validDocument() {
  delete process.env.TROTH_TEST_REPLIES; // This reply must not pass for a test's.
  const server = await serve(inProject("examples/bicycles"));
  const document = await fetch(`${server.url}/openapi.json`)
    .then((response) => response.json())
    .finally(server.stop);
  const validator = new Validator();
  const { valid, errors } = await validator.validate(document);
  if (!valid) throw new Error(`/openapi.json is not valid OpenAPI: ${JSON.stringify(errors, null, 1)}`);
  return validator.resolveRefs();
}

/** Those without a parameter in the path come first, as OpenAPI matches them first. */
function operationsOf(document) {
  return Object.entries(document.paths)
    .sort(([a], [b]) => a.includes("{") - b.includes("{"))
    .flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, operation]) => ({
        ...operation,
        method: method.toUpperCase(),
        pattern: new RegExp(`^${path.replaceAll(".", "\\.").replace(/{\w+}/, "[^/]+")}(\\?|$)`),
      })),
    );
}

const document = await validDocument();
const operations = operationsOf(document);
// The document leaves room for later members; today's server must give none that it lacks.
for (const schema of Object.values(document.components.schemas)) schema.additionalProperties = false;
const ajv = new Ajv({ allErrors: true, strict: true });

function* faultsOfJson(what, schema, text) {
  let value;
  try {
    value = JSON.parse(text);
  } catch {
    return yield `the ${what} is not JSON`;
  }
  if (!schema || ajv.validate(schema, value)) return;
  for (const { instancePath, message, params } of ajv.errors)
    yield `${what}${instancePath.replace(/\/\d+/g, "/N")} ${message} ${params.additionalProperty ?? ""}`.trim();
}

/** Where no operation matches, the reply must be a refusal like any other. */
function responseFor(operation, status) {
  if (operation) return operation.responses[status];
  const headers = status === 405 ? { Allow: { required: true } } : {};
  return status >= 400 && status < 500 && { ...document.components.responses.BadInput, headers };
}

function* faultsOf(exchange, operation) {
  // The response `default` is for the server's own faults, so it excuses no status.
  const response = responseFor(operation, exchange.status);
  if (!response) return yield "the status is not documented";

  const documented = Object.entries(response.headers).map(([name, header]) => [name.toLowerCase(), header]);
  for (const [name, header] of documented)
    if (header.required && !(name in exchange.headers)) yield `the header ${name} is missing`;
  for (const name of Object.keys(exchange.headers))
    if (!GENERAL_HEADERS.includes(name) && !documented.some(([own]) => own === name))
      yield `the header ${name} is not documented`;

  const type = exchange.headers["content-type"]?.split(";")[0];
  if (!response.content[type]) return yield `the content type ${type} is not documented`;
  if (type.endsWith("json")) yield* faultsOfJson("body", response.content[type].schema, exchange.body);

  // What the server has taken, the document must allow. A batch is taken even with bad lines in it.
  const takes = operation?.requestBody?.content["application/json"]?.schema;
  if (takes && exchange.request && exchange.status < 300 && !exchange.body?.includes('"outcome": "error"'))
    yield* faultsOfJson("request", takes, exchange.request);
}

const folder = process.argv[2];
const faults = new Map(); // each with its first example
const unseen = new Set(operations);
let replies = 0;
for (const file of readdirSync(folder)) {
  for await (const line of createInterface(createReadStream(join(folder, file)))) {
    const exchange = JSON.parse(line);
    const operation = operations.find((own) => own.method === exchange.method && own.pattern.test(exchange.target));
    replies += 1;
    if (exchange.status < 300) unseen.delete(operation);
    for (const fault of faultsOf(exchange, operation)) {
      const text = `${operation?.operationId ?? "no operation"} ${exchange.status}: ${fault}`;
      if (!faults.has(text)) faults.set(text, line.slice(0, 400));
    }
  }
}

for (const [fault, example] of faults) console.error(`${fault}\n  ${example}`);
const seen = operations.length - unseen.size;
console.log(`${replies} replies checked against /openapi.json, with ${faults.size} kinds of fault.`);
console.log(`${seen} of its ${operations.length} operations were seen to succeed.`);
if (replies === 0) console.error(`No reply is recorded in ${folder}. Set TROTH_TEST_REPLIES to it, and run the tests.`);
else if (unseen.size > 0) console.log(`Not seen: ${[...unseen].map((own) => own.operationId).join(", ")}`);
process.exitCode = replies === 0 || faults.size > 0 ? 1 : 0;
