/** The files that the docs' commands name. A clone has them in place; an installed project copies them out. */
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, normalize } from "node:path";
import { fileURLToPath } from "node:url";
import { note, print } from "./console.js";
import { EXIT } from "./exit.js";

/** This code runs from dist/. */
const PACKAGE = fileURLToPath(new URL("..", import.meta.url));
const EXAMPLES = ["fixtures", "reports/report.json", "reports/counterexamples"].map(normalize);
const NOT_EXAMPLES = /^fixtures.saved$|__pycache__/;

function filesUnder(path: string): string[] {
  if (NOT_EXAMPLES.test(path)) return [];
  const source = join(PACKAGE, path);
  return statSync(source).isFile() ? [path] : readdirSync(source).flatMap((name) => filesUnder(join(path, name)));
}

export async function examplesCommand(folder: string): Promise<number> {
  const { writeAtomically } = await import("../report/files.js");
  const files = EXAMPLES.flatMap(filesUnder);
  let copied = 0;
  for (const path of files) {
    const [text, target] = [readFileSync(join(PACKAGE, path), "utf8"), join(folder, path)];
    if (!existsSync(target)) {
      writeAtomically(target, text);
      copied++;
    } else if (!statSync(target).isFile() || readFileSync(target, "utf8") !== text)
      note(`${target} differs from the example, and is left as it is.`);
  }
  const places = `${join(folder, "fixtures")} and ${join(folder, "reports")}`;
  print([`Copied ${copied} of the ${files.length} example files to ${places}.`]);
  return EXIT.done;
}

/** After a failure. The package's copy never stands in for a missing file: the user may have meant their own. */
export function pointToExamples(words: readonly string[]): void {
  const missing = words.find((word) => {
    // A pattern that matched nothing reaches us as it was written.
    const path = normalize(word.replace(/^--[\w-]+=/, "").replace(/[^/\\]*\*.*/, ""));
    return EXAMPLES.some((root) => path.startsWith(root)) && !existsSync(path) && existsSync(join(PACKAGE, path));
  });
  if (missing) note(`${missing} is among the examples, which "npx mechcheck examples" copies here.`);
}
