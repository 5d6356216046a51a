import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { exact } from "./support/cases.js";
import {
  CLI,
  interrupted,
  mechcheck,
  pythonProgram,
  readJson,
  scratch,
  scratchFile,
  witnessesOf,
} from "./support/cli.js";

const EXAMPLE = ["python3", "fixtures/implementations/mechanism.py"];
/** .ci/run installs R; elsewhere its example is tried only if R is there. */
const HAS_R = spawnSync("Rscript", ["-e", "library(jsonlite)"]).status === 0;

function check(command, ...flags) {
  const out = scratch();
  const result = mechcheck([
    "check",
    "--out",
    out,
    "--max-size",
    18,
    ...flags,
    ...(command.length > 0 ? ["--", ...command] : []),
  ]);
  return { ...result, out, report: existsSync(join(out, "report.json")) ? readJson(out, "report.json") : undefined };
}

/** The example, offering taxes only, with this body for its handler. */
const withTaxes = (body) =>
  pythonProgram(
    `def taxes(r):\n${body.replace(/^/gm, "    ")}\nm.serve({"hello": lambda r: {**m.hello(r), "ops": ["taxes"]}, "taxes": taxes})`,
  );

function isRunning(pid) {
  const stat = existsSync(`/proc/${pid}/stat`) && readFileSync(`/proc/${pid}/stat`, "utf8");
  return Boolean(stat) && !/\) Z /.test(stat);
}

test.each([
  ["Python", "intended", 300, EXAMPLE],
  ["Python", "printed", 60, EXAMPLE],
  ["Python", "repaired", 60, EXAMPLE],
  ...(HAS_R ? [["R", "intended", 80, ["Rscript", "fixtures/implementations/mechanism.R"]]] : []),
])("the %s example conforms under %s", (_, reading, cases, command) => {
  const { status, report } = check(command, "--reading", reading, "--runs", cases);
  expect(status).toBe(0);
  expect(report.results).toMatchObject([
    { claim: "conforms-taxes", verdict: "unrefuted", cases },
    { claim: "conforms-step", verdict: "unrefuted", cases },
  ]);
});

test("the oracle conforms exactly, and answers bad requests with errors", () => {
  expect(check([process.execPath, CLI, "oracle"], "--exact", "--runs", 30).status).toBe(0);
  const [vector] = mechcheck(["vectors", "--runs", 1]).stdout.split("\n");
  const { request, reply } = JSON.parse(vector);
  const three = { ...request, reading: "printed", market: readJson("fixtures/published/dispatch.json") };
  const input = [
    { id: 1, ...request },
    { id: 2, ...three },
    { id: 3, op: "dance" },
  ]
    .map((line) => JSON.stringify(line))
    .join("\r\n");
  const replies = mechcheck(["oracle"], { input: `${input}\nnonsense\n` })
    .stdout.trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(replies).toEqual([
    { id: 1, ...reply },
    { id: 2, error: expect.stringContaining("0/0") },
    { id: 3, error: expect.stringContaining("dance") },
    { id: null, error: expect.any(String) },
  ]);
});

test("the adapter in docs/implementers.md passes as it stands", () => {
  const [, code] = /```python\n(.*?)```/s.exec(readFileSync("docs/implementers.md", "utf8"));
  expect(check(["python3", scratchFile("mine.py", code)], "--runs", 100).status).toBe(0);
});

test("a wrong program is exit 1; its case replays, stays in the corpus, and shows as fixed", () => {
  const wrong = withTaxes('return m.taxes({**r, "reading": "repaired"})');
  const corpus = scratch();
  const { status, stdout, out, report } = check(wrong, "--runs", 60, "--corpus", corpus);
  expect([status, report.results.length]).toEqual([1, 1]);
  expect(stdout).toContain('the reading is "repaired"');
  const file = join(out, report.results[0].counterexample.file);
  expect([wrong, EXAMPLE].map((command) => mechcheck(["replay", file, "--", ...command]).status)).toEqual([1, 0]);
  expect(mechcheck(["replay", file])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("about an implementation"),
  });
  expect(check(EXAMPLE, "--runs", 20, "--corpus", corpus)).toMatchObject({
    status: 0,
    report: { corpus: [{ file: readdirSync(corpus)[0], status: "fixed" }] },
  });
});

test("a module may log, and one that cannot load is untestable", () => {
  const module = scratchFile(
    "zero.mjs",
    'export function taxes({ market }) { console.log("hi"); return { taxes: Object.fromEntries(market.agents.map((a) => [a.name, 0])) }; }',
  );
  expect(check([], "--module", module, "--claim", "budget-balance", "--runs", 30).status).toBe(0);
  expect(check([], "--module", module, "--runs", 30).status).toBe(1);
  expect(check([], "--module", scratchFile("broken.mjs", "export function ("))).toMatchObject({
    status: 3,
    stderr: expect.stringContaining("could not be loaded"),
  });
});

describe("on a valid request, it is a finding if the program", () => {
  test.each([
    [
      "crashes",
      'if len(r["market"]["agents"]) > 5: raise KeyError("too many")\nreturn m.taxes(r)',
      "crash",
      "KeyError",
      6,
    ],
    ["answers an error", 'return {"error": "no idea"}', "error-no-idea", "no idea", 3],
    [
      "answers NaN",
      'return {"taxes": {a["name"]: float("nan") for a in r["market"]["agents"]}}',
      "not-a-number",
      "is NaN",
      3,
    ],
    [
      "leaves out an agent",
      'reply = m.taxes(r)\nreply["taxes"].popitem()\nreturn reply',
      "incomplete",
      "no tax for agent a3",
      3,
    ],
  ])("%s", (_, body, failure, words, agents) => {
    const { status, report } = check(withTaxes(body), "--runs", 30);
    expect(status).toBe(1);
    expect(
      witnessesOf(report).map((witness) => [witness.failure, witness.observed, witness.market.agents.length]),
    ).toEqual([[failure, expect.stringContaining(words), agents]]);
  });
});

describe("it is exit 3, with the cause, if the program", () => {
  test.each([
    ["is not there", ["no-such-program; echo"], /would not start.*without a shell/],
    ["has a path that runs through a file", ["package.json/mine"], /would not start: a part of the path is a file/],
    [
      "exits after one reply",
      pythonProgram('input()\nprint(json.dumps({"id": 1, **m.hello(0)}))'),
      /after one reply.*in a loop/,
    ],
    [
      "dies at once",
      pythonProgram('sys.exit("cannot find the licence")'),
      /before it answered "hello".*cannot find the licence/s,
    ],
    [
      "hangs",
      withTaxes('print("thinking", file=sys.stderr, flush=True)\ntime.sleep(99)'),
      /did not answer "taxes".*--timeout.*thinking/s,
    ],
    ["logs on standard output", withTaxes('print("working…")\nreturn m.taxes(r)'), /"working…".*standard error/],
    [
      "never flushes",
      pythonProgram(
        'out = open(1, "w", 1 << 16)\nfor line in sys.stdin: print(json.dumps({"id": 1, **m.hello(0)}), file=out)\nout.close()',
      ),
      /flush standard output/,
    ],
    ["floods the pipe", withTaxes('while True: sys.stdout.write("x" * 65536)'), /floods/],
    ["answers another request", withTaxes('return {"id": 0}'), /echoes its "id"/],
    ["speaks another protocol", pythonProgram('m.serve({"hello": lambda r: {"protocol": 2}})'), /"protocol" is 2/],
  ])("%s", (_, command, cause) => {
    const { status, stderr, report } = check(command, "--timeout", 2);
    expect([status, report.partial]).toEqual([3, true]);
    expect(stderr).toMatch(cause);
  });
});

test("a loosened check says so in every output, and its counterexample replays as loosely", () => {
  const rounded = withTaxes('return {"taxes": {name: round(tax, 4) for name, tax in m.taxes(r)["taxes"].items()}}');
  const observations = join(scratch(), "cases.jsonl");
  const { status, stdout, out } = check(rounded, "--runs", 20, "--digits", 4, "--observations", observations);
  const files = ["report.html", "report.md", "report.json", "summary.md", "junit.xml"].map((name) => join(out, name));
  expect(status).toBe(0);
  for (const content of [stdout, ...[...files, observations].map((file) => readFileSync(file, "utf8"))])
    expect(content).toMatch(/LOOSENED.*4 digits/);

  const wrong = check(withTaxes('return m.taxes({**r, "reading": "printed"})'), "--runs", 10, "--digits", 4);
  expect(mechcheck(["replay", join(wrong.out, "counterexamples"), "--", ...rounded])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("passes. LOOSENED"),
  });
});

test("a fault that needs an earlier request says so", () => {
  const program = withTaxes(
    'm.first = getattr(m, "first", r["market"]["parameters"])\nr["market"]["parameters"] = m.first\nreturn m.taxes(r)',
  );
  const causes = witnessesOf(check(program, "--runs", 6).report).map(({ cause }) => cause);
  expect(new Set(causes)).toEqual(new Set(["earlier-request"]));
});

test("a mechanism file serves check, its trace and vectors, and its counterexample replays alone", () => {
  const file = scratchFile(
    "mine.yaml",
    readFileSync("fixtures/mechanisms/redesigned.yaml", "utf8").replace("5*N", "7*N"),
  );
  const oracle = (...flags) => [process.execPath, CLI, "oracle", ...flags];
  const { status, out } = check(oracle(), "--mechanism", file, "--runs", 4);
  const replayed = mechcheck(["replay", join(out, "counterexamples"), "--", ...oracle("--mechanism", file)]);
  expect([status, replayed.status]).toEqual([1, 0]);

  mechcheck(["run", "fixtures/markets/four-agents.yaml", "--mechanism", file, "--steps", 5, "--out", out]);
  const trace = ["--trace", join(out, "trajectory.csv"), "--market", join(out, "market-used.json")];
  expect(check([], ...trace, "--mechanism", file)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/by mechcheck [\d.]+\.$/m),
    stderr: expect.stringContaining("--max-size has no effect"),
  });
  expect(check([], ...trace, "--reading", "redesigned").status).toBe(1);
  const [, step] = mechcheck(["vectors", "--mechanism", file, "--runs", 1]).stdout.split("\n");
  expect(Object.keys(JSON.parse(step).reply)).toEqual(["x", "p", "w", "last"]);
});

test("a trace's taxes and first memory read nextTheta from the next step, and the last from the schedule", () => {
  const file = scratchFile("ahead.json", {
    let: { ahead: "nextTheta" },
    memory: { w: { start: "ahead", next: "w[i]" } },
    tax: "ahead*x[i]",
    step: "(y - 1)^2 + q^2",
    utility: "old",
  });
  const market = scratchFile("market.json", {
    goods: [{ name: "g", capacity: 9 }],
    agents: ["a", "b", "c", "d"].map((name) => ({ name, goods: ["g"], utility: "g" })),
    parameters: { gamma: 10, maxPrice: 10, theta: "1/n" },
  });
  const judged = (thetas, taxes) => {
    const rows = taxes.flatMap((tax, at) =>
      [..."abcd"].map((name) => [at + 1, thetas[at], name, 1, 0, thetas[1], tax]),
    );
    const trace = scratchFile("trace.csv", ["n,theta,agent,x,p,w,tax", ...rows].join("\n"));
    const { status, report } = check([], "--trace", trace, "--market", market, "--mechanism", file);
    return [status, report.results[0].cases];
  };
  const harmonic = ["1", "1/2", "1/3"];
  expect(judged(harmonic, ["1/2", "1/3", "1/4"])).toEqual([0, 3]);
  expect(judged(harmonic, ["1/2", "1/4", "1/4"])).toEqual([1, 2]);
  expect(judged(harmonic, ["1/2", "1/3", "1/6"])).toEqual([1, 3]);
  expect(judged(["9", "8", "7"], ["8", "7", "6"])).toEqual([0, 2]);

  const failuresOfLoneStep = (x) => {
    const rows = [..."abcd"].map((name) => `1,9,${name},${x},0,8`);
    const trace = scratchFile("trace.csv", ["n,theta,agent,x,p,w", ...rows].join("\n"));
    const { report, stderr } = check([], "--trace", trace, "--market", market, "--mechanism", file);
    return report ? witnessesOf(report).map(({ failure }) => failure) : stderr;
  };
  expect([1, 10].map(failuresOfLoneStep)).toEqual([expect.stringContaining("nothing to check"), ["illegal-start"]]);
});

test("a wrong tax in a trace is saved at a state whose θ falls", () => {
  const out = scratch();
  mechcheck(["run", "fixtures/markets/four-agents.yaml", "--steps", 1, "--out", out]);
  const trace = ["--trace", join(out, "trajectory.csv"), "--market", join(out, "market-used.json")];
  const file = scratchFile("fee.json", { memory: { w: { start: "p[i]", next: "q" } }, tax: "12345 + x[i]" });
  const [{ failure, state }] = witnessesOf(check([], ...trace, "--mechanism", file).report);
  expect([failure, exact(state.nextTheta).lt(exact(state.theta))]).toEqual(["wrong-taxes", true]);
});

test("Ctrl-C after a finding is exit 130, and the finding is kept", async () => {
  const [out, mark] = [scratch(), join(scratch(), "mark")];
  const program = withTaxes(
    `if r["id"] > 3:\n    open(${JSON.stringify(mark)}, "w")\n    time.sleep(99)\nreturn {"error": "wrong"}`,
  );
  const status = await interrupted(["check", "--timeout", 90, "--out", out, "--", ...program], "SIGINT", () =>
    existsSync(mark),
  );
  expect([status, readJson(out, "report.json").results[0].verdict]).toEqual([130, "refuted"]);
});

test("findings made before a hang are kept", () => {
  const { status, report } = check(
    withTaxes('if r["id"] > 6: time.sleep(99)\nreturn {"error": "wrong"}'),
    "--timeout",
    2,
  );
  expect([status, report.partial, report.results[0].verdict]).toEqual([1, true, "refuted"]);
});

test.runIf(process.platform === "linux")(
  "no process is left behind, not even a grandchild, not even after a signal",
  async () => {
    for (const signal of [undefined, "SIGTERM"]) {
      const pids = join(scratch(), "pids");
      const program = withTaxes(
        `import subprocess\nchild = subprocess.Popen(["sleep", "99"])\nopen(${JSON.stringify(pids)}, "w").write(f"{os.getpid()} {child.pid}")\ntime.sleep(99)`,
      );
      const hasStarted = () => existsSync(pids) && readFileSync(pids, "utf8") !== "";
      const status = signal
        ? await interrupted(["check", "--timeout", 90, "--out", scratch(), "--", ...program], signal, hasStarted)
        : check(program, "--timeout", 2).status;
      expect(status).toBe(signal ? 143 : 3);
      expect(readFileSync(pids, "utf8").split(" ").filter(isRunning)).toEqual([]);
    }
  },
);

test("a program's name and messages stay text in every format", () => {
  const text = "<script>x</script> ]]> | [a](b) \\u001b[31m\\n::error::x";
  const { stdout, out } = check(
    pythonProgram(
      `m.serve({"hello": lambda r: {**m.hello(r), "ops": ["taxes"], "name": "${text}"}, "taxes": lambda r: {"error": "${text}"}})`,
    ),
    "--runs",
    5,
  );
  for (const content of [
    stdout,
    ...["report.html", "report.md", "summary.md", "junit.xml"].map((name) => readFileSync(join(out, name), "utf8")),
  ]) {
    expect(content).toContain("script");
    expect(content.includes("\u001b") || (content === stdout ? /^\s*::/m : /<script>|]]>/).test(content)).toBe(false);
  }
});
