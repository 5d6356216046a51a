// Writes dist/types. tsc declares every file that the library imports; only those that its own types reach are kept.
import { execSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const clear = () => rmSync("dist/types", { recursive: true, force: true });
clear();
execSync("tsc -p tsconfig.build.json", { stdio: "inherit" });

const reached = new Map();
function reach(path) {
  if (reached.has(path)) return;
  reached.set(path, readFileSync(path, "utf8"));
  for (const [, target] of reached.get(path).matchAll(/(?:from |import[ (])"(\.[^"]*)\.js"/g))
    reach(join(dirname(path), `${target}.d.ts`));
}
reach(join("dist", "types", "index.d.ts"));

clear();
for (const [path, text] of reached) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}
