// Bundles the command line and the library into dist/. Loading a few bundled files takes a tenth of the time that
// Node needs for mathjs alone, and splitting them lets each command load only what it uses.
import { chmodSync, readdirSync, rmSync } from "node:fs";
import { build } from "esbuild";

const { metafile } = await build({
  entryPoints: {
    cli: "src/cli/main.ts",
    index: "src/index.ts",
    worker: "src/search/tasks.ts",
    "module-host": "src/conformance/module-host.ts",
  },
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  // tinypool starts its threads from its own files.
  external: ["tinypool"],
  legalComments: "eof",
  metafile: true,
  logLevel: "warning",
  // The CommonJS dependencies call require() for Node's own modules.
  banner: {
    js: '#!/usr/bin/env node\nimport { createRequire as requireFrom } from "node:module";\nconst require = requireFrom(import.meta.url);',
  },
});
chmodSync("dist/cli.js", 0o755);

for (const name of readdirSync("dist")) {
  if (name.endsWith(".js") && !metafile.outputs[`dist/${name}`]) rmSync(`dist/${name}`);
}
