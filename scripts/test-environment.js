// The environment of the tests' workers, and of the hundreds of processes that they start.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";

export default function setUp() {
  const temporary = mkdtempSync(join(tmpdir(), "mechcheck-test-"));
  process.env.TMPDIR = temporary;

  // A version manager's python3 is a shell script, which takes several times as long to start as Python does.
  const python = spawnSync("python3", ["-c", "import sys; print(sys.executable)"], { encoding: "utf8" });
  if (python.status === 0 && process.platform !== "win32") {
    const programs = join(temporary, "bin");
    mkdirSync(programs);
    symlinkSync(python.stdout.trim(), join(programs, "python3"));
    process.env.PATH = `${programs}${delimiter}${process.env.PATH}`;
  }

  // With this set, Node parses all its certificates at every start. No test uses the network.
  delete process.env.NODE_EXTRA_CA_CERTS;

  return () => rmSync(temporary, { recursive: true, force: true });
}
