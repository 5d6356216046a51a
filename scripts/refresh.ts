/** Regenerates what the repository keeps of its own output: reports/, schemas/ and the README's table. With --check, fails if any is stale. */
import { execFileSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { z } from "zod";
import { marketSchema } from "../src/input/market-schema.js";
import { definitionSchema } from "../src/mechanism/definition/schema.js";
import { jsonText } from "../src/report/files.js";
import { verdictGrid } from "../src/report/markdown.js";
import { counterexampleSchema, type Report, reportSchema } from "../src/search/result.js";

const HEADLINE_CLAIMS = [
  "budget-balance",
  "budget-balance-every-step",
  "individual-rationality",
  "limit-kkt",
  "allocation-converges",
];

const checking = process.argv.includes("--check");
const fresh = mkdtempSync(join(tmpdir(), "mechcheck-refresh-"));
process.on("exit", () => rmSync(fresh, { recursive: true }));

const baseline = checking ? ["--baseline", "reports/report.json"] : [];
execFileSync(process.execPath, ["dist/cli.js", "audit", "--out", join(fresh, "reports"), ...baseline], {
  stdio: "inherit",
});

mkdirSync(join(fresh, "schemas"));
for (const [name, schema] of Object.entries({
  market: marketSchema,
  mechanism: definitionSchema,
  report: reportSchema,
  counterexample: counterexampleSchema,
})) {
  // As input, so that fields added by a later release are allowed in saved files.
  const document = z.toJSONSchema(schema as z.ZodType, { io: "input" });
  writeFileSync(join(fresh, "schemas", `${name}.schema.json`), jsonText({ title: `A mechcheck ${name}`, ...document }));
}

const report: Report = JSON.parse(readFileSync(join(fresh, "reports", "report.json"), "utf8"));
const table = verdictGrid(
  report,
  report.claims.filter(({ id }) => HEADLINE_CLAIMS.includes(id)),
);
const readme = readFileSync("README.md", "utf8").replace(
  /(?<=<!-- verdicts -->\n).*(?=\n<!-- \/verdicts -->)/s,
  () => table,
);
// The linter aligns Markdown tables, so an unformatted README would be either stale or unclean.
writeFileSync(
  join(fresh, "README.md"),
  execFileSync("npx", ["biome", "format", "--stdin-file-path", "README.md"], { input: readme }),
);

function contentsOf(path: string): string {
  // Under --baseline the summary gains a line about the comparison. The rest of it comes from report.json.
  if (!existsSync(path) || (checking && path.endsWith("summary.md"))) return "";
  return statSync(path).isFile()
    ? readFileSync(path, "utf8")
    : readdirSync(path)
        .sort()
        .map((name) => `${name}\n${contentsOf(join(path, name))}`)
        .join("\n");
}

const stale = ["reports", "schemas", "README.md"].filter((path) => contentsOf(path) !== contentsOf(join(fresh, path)));
if (checking && stale.length > 0) {
  console.error(`Stale: ${stale.join(", ")}. Run "npm run refresh", and commit the result.`);
  process.exit(1);
}
for (const path of stale) {
  rmSync(path, { recursive: true, force: true });
  cpSync(join(fresh, path), path, { recursive: true });
}
