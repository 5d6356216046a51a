/** Runs the commands and code of the manual, or of the pages named, in a project that has installed the tarball. */
import { execFileSync, spawn } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { type Step, stepsOf } from "./steps.js";

/** Only to end a hang, or an hour's audit that has no stand-in. */
const LIMIT_SECONDS = 300;
/** These need the sources, so they run in a copy of the repository. */
const OF_A_CLONE = /(^|&& )npm (ci|start|test|run)\b/;
/** .ci/run has just run these itself. */
const DONE_ALREADY = /(?<=^|&& )npm (ci|test)(?=\s*(&&|#|$))/g;

const manual = ["README.md", ...readdirSync("docs").flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : []))];
const pages = process.argv.length > 2 ? process.argv.slice(2) : manual;
const work = mkdtempSync(join(tmpdir(), "mechcheck-docs-"));
process.on("exit", () => rmSync(work, { recursive: true, force: true }));

const output = (cwd: string, program: string, ...words: string[]): string =>
  execFileSync(program, words, { cwd, encoding: "utf8" }).trim();

function write(path: string, text: string, mode?: number): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text, { mode });
}

function install(project: string): string {
  const packed = output(".", "npm", "pack", "--silent", "--ignore-scripts", "--pack-destination", work);
  const tarball = join(work, packed.split("\n").at(-1) as string);
  write(join(project, "package.json"), '{ "private": true, "type": "module" }');
  output(project, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", tarball);
  output(project, "node_modules/.bin/mechcheck", "examples");
  return tarball;
}

/** A reader's own tools, lent from this repository, in a folder above every project. */
function lendTools(): void {
  mkdirSync(join(work, "node_modules/@types"), { recursive: true });
  for (const name of ["vitest", "@types/node"])
    symlinkSync(resolve("node_modules", name), join(work, "node_modules", name));
  const lent = (name: string): string => `"${resolve("node_modules/.bin", name)}"`;
  const tools = {
    // The real npx takes longer to start than most of the commands do. test-package.sh uses it.
    npx: 'exec "$@"',
    vitest: `exec ${lent("vitest")} "$@"`,
    tsc: `exec ${lent("tsc")} "$@"`,
    typecheck: 'exec tsc --noEmit --strict --skipLibCheck --module nodenext --types node,vitest/globals "$@"',
    "node-typescript": `${lent("esbuild")} "$1" --bundle --packages=external --format=esm --log-level=error --outfile="$1.mjs" && exec node "$1.mjs"`,
  };
  for (const [name, text] of Object.entries(tools)) write(join(work, "bin", name), `#!/bin/sh\n${text}\n`, 0o755);
}

function copyOfRepository(folder: string): string {
  if (existsSync(folder)) return folder;
  const files = output(".", "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const path of [...files, "dist"]) if (existsSync(path)) cpSync(path, join(folder, path), { recursive: true });
  symlinkSync(resolve("node_modules"), join(folder, "node_modules"));
  return folder;
}

const installed = join(work, "installed");
const TARBALL = install(installed);
lendTools();
// The pages' findings are no news for this repository's own workflow.
const { GITHUB_ACTIONS: _actions, GITHUB_STEP_SUMMARY: _summary, ...environment } = process.env;
const outerPath = (process.env.PATH ?? "").split(delimiter).filter((path) => path !== resolve("node_modules/.bin"));

function run(text: string, cwd: string): Promise<{ status: number | null; printed: string }> {
  const PATH = [join(cwd, "node_modules/.bin"), join(work, "bin"), ...outerPath].join(delimiter);
  const child = spawn("timeout", ["-k", "5", `${LIMIT_SECONDS}`, "bash", "-o", "pipefail", "-c", text], {
    cwd,
    env: { ...environment, PATH, TARBALL, npm_config_prefix: join(work, "global") },
    stdio: ["ignore", "pipe", "pipe"],
  });
  let printed = "";
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding("utf8").on("data", (piece) => {
      printed = (printed + piece).slice(-2000);
    });
  return new Promise((done) => child.on("close", (status) => done({ status, printed })));
}

function fail(message: string): void {
  console.error(`FAIL ${message}`);
  process.exitCode = 1;
}

async function follow(page: string, steps: readonly Step[]): Promise<void> {
  const project = mkdtempSync(join(work, "page-"));
  if (steps.length > 0) cpSync(installed, project, { recursive: true, verbatimSymlinks: true });
  for (const step of steps) {
    if (step.kind === "file") {
      write(join(project, step.name), step.text);
      continue;
    }
    const inClone = OF_A_CLONE.test(step.text);
    const text = step.text.replace(DONE_ALREADY, "true");
    // The copy borrows this repository's node_modules, which an install would replace.
    if (inClone && /\bnpm (ci|i|install)\b/.test(text)) {
      fail(`${page}:${step.line}: in a clone, only a plain "npm ci" can be followed.`);
      continue;
    }
    const started = performance.now();
    const { status, printed } = await run(text, inClone ? copyOfRepository(`${project}-clone`) : project);
    const what = `${page}:${step.line} (${((performance.now() - started) / 1000).toFixed(1)} s) ${step.text}`;
    const ended = status === 124 ? `ran over ${LIMIT_SECONDS} s, so it needs a stand-in` : `exited ${status}`;
    if (status === step.exit) console.log(`ok   ${what}`);
    else fail(`${what}\nIt should exit ${step.exit}, and ${ended}:\n${printed.replace(/^/gm, "    ")}`);
  }
}

const waiting = [...pages];
await Promise.all(
  Array.from({ length: availableParallelism() }, async () => {
    for (let page = waiting.shift(); page; page = waiting.shift()) {
      try {
        await follow(page, stepsOf(readFileSync(page, "utf8")));
      } catch (error) {
        fail(`${page}: ${(error as Error).message}`);
      }
    }
  }),
);
