/** Serves a JavaScript module over the line protocol, so that one that hangs or exits cannot take `check` with it. */
import { resolve } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { callModule, describeModule } from "./candidate.js";
import { type Implementation, PROTOCOL_VERSION } from "./protocol.js";

const [, , file] = process.argv;
const reply = process.stdout.write.bind(process.stdout);
// What the module logs must not mix with the replies.
process.stdout.write = process.stderr.write.bind(process.stderr);

const exported = await import(pathToFileURL(resolve(file)).href).catch((error: Error) => {
  const hint = /\.[cm]?ts$/.test(file)
    ? "\nThis Node may not load TypeScript: compile the file first, or use assertConforms from a test."
    : "";
  process.stderr.write(`${file} could not be loaded: ${error}${hint}\n`);
  process.exit(1);
});
const module: Implementation = exported.taxes || exported.step ? exported : (exported.default ?? exported);

/** JSON would turn NaN into null, and refuse a BigInt. */
const spelledOut = (_key: string, value: unknown): unknown =>
  typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value)) ? String(value) : value;

for await (const line of createInterface({ input: process.stdin })) {
  const request = JSON.parse(line);
  const body =
    request.op === "hello"
      ? { ...describeModule(module), name: module.name ?? file, protocol: PROTOCOL_VERSION }
      : await callModule(module, request);
  reply(`${JSON.stringify({ ...body, id: request.id }, spelledOut)}\n`);
}
process.exit(0);
