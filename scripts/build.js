// Bundles the command line and the library into dist/. Loading a few bundled files takes a tenth of the time that
// Node needs for mathjs alone, and splitting them lets each command load only what it uses.
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { thirdPartyLicences } from "./licences.js";

const { dependencies, peerDependencies } = JSON.parse(readFileSync("package.json", "utf8"));

/** `import { z }` would keep zod's messages in sixty languages, for every command to parse. English is imported apart. */
const withoutLocales = {
  name: "without-locales",
  setup: (bundler) => bundler.onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({ contents: "export {};" })),
};

const bundle = (options) =>
  build({
    outdir: "dist",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    mainFields: ["module", "main"],
    plugins: [withoutLocales],
    legalComments: "eof",
    metafile: true,
    logLevel: "warning",
    // The CommonJS dependencies call require() for Node's own modules.
    banner: {
      js: '#!/usr/bin/env node\nimport { createRequire as requireFrom } from "node:module";\nconst require = requireFrom(import.meta.url);',
    },
    ...options,
  });

// The command line has its own fast-check, so that a seed means the same in every project.
const commandLine = bundle({
  entryPoints: {
    cli: "src/cli/main.ts",
    worker: "src/cli/worker.ts",
    "module-host": "src/conformance/module-host.ts",
  },
  // tinypool starts its threads from its own files.
  external: ["tinypool"],
});
// The library's arbitraries and fractions must be instances of the user's own classes.
const library = bundle({
  entryPoints: { index: "src/index.ts" },
  chunkNames: "library-[name]-[hash]",
  external: Object.keys({ ...dependencies, ...peerDependencies }),
});

const metafiles = (await Promise.all([commandLine, library])).map(({ metafile }) => metafile);
chmodSync("dist/cli.js", 0o755);
writeFileSync("dist/THIRD-PARTY-LICENSES.txt", thirdPartyLicences(metafiles));

for (const name of readdirSync("dist")) {
  if (name.endsWith(".js") && !metafiles.some(({ outputs }) => outputs[`dist/${name}`])) rmSync(`dist/${name}`);
}
