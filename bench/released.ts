/** The released version, built from this repository's history, as a baseline. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const RELEASED_COMMIT = "ef3d2cf";

let built: string | undefined;

/** The folder of the released version, with its `dist/`. It is built on first use, and removed at exit. */
export function releasedFolder(): string {
  if (built !== undefined) return built;
  const folder = mkdtempSync(join(tmpdir(), "mechcheck-released-"));
  process.on("exit", () => rmSync(folder, { recursive: true }));
  const archive = join(folder, "released.tar");
  execFileSync("git", ["archive", "--output", archive, RELEASED_COMMIT]);
  execFileSync("tar", ["-xf", archive, "-C", folder]);
  symlinkSync(resolve("node_modules"), join(folder, "node_modules"));
  execFileSync(process.execPath, ["scripts/build.js"], { cwd: folder });
  built = folder;
  return folder;
}

export const releasedCli = (): string => join(releasedFolder(), "dist", "cli.js");
