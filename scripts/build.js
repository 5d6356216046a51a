// Bundles the command line and the library into dist/. Loading a few bundled files takes a tenth of the time that
// Node needs for mathjs alone, and splitting them lets each command load only what it uses.
// Rolldown keeps a module's `const`, which V8 can fold. esbuild makes it `var`, and that slows a search by a twelfth.
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "rolldown";
import { thirdPartyLicences } from "./licences.js";

const { dependencies, peerDependencies } = JSON.parse(readFileSync("package.json", "utf8"));

/** `import { z }` would keep zod's messages in sixty languages, for every command to parse. English is imported apart. */
const withoutLocales = {
  name: "without-locales",
  load: { filter: { id: /zod.v4.locales.index\.js$/ }, handler: () => "export {};" },
};

const bundle = (input, external, prefix) =>
  build({
    input,
    external,
    platform: "node",
    resolve: { mainFields: ["module", "main"] },
    plugins: [withoutLocales],
    output: {
      dir: "dist",
      chunkFileNames: `${prefix}-[name]-[hash].js`,
      comments: { legal: true, annotation: false, jsdoc: false },
      banner: ({ name, isEntry }) => (isEntry && name === "cli" ? "#!/usr/bin/env node" : ""),
    },
  });

const bundles = await Promise.all([
  // The command line has its own fast-check, so that a seed means the same in every project. tinypool starts its threads
  // from its own files.
  bundle({ cli: "src/cli/main.ts", "module-host": "src/conformance/module-host.ts" }, ["tinypool"], "cli"),
  // In one piece, since V8 folds no constant across files.
  bundle({ worker: "src/cli/worker.ts" }, [], "worker"),
  // The library's arbitraries and fractions must be instances of the user's own classes.
  bundle({ index: "src/index.ts" }, Object.keys({ ...dependencies, ...peerDependencies }), "library"),
]);

const chunks = bundles.flatMap(({ output }) => output);
chmodSync("dist/cli.js", 0o755);
writeFileSync("dist/THIRD-PARTY-LICENSES.txt", thirdPartyLicences(chunks));

for (const name of readdirSync("dist")) {
  if (name.endsWith(".js") && !chunks.some(({ fileName }) => fileName === name)) rmSync(`dist/${name}`);
}
