/** The command line's grammar. Each command is loaded only when it runs, so that --help is instant. */

import { isMainThread } from "node:worker_threads";
import { Command, CommanderError, Option } from "commander";
import { DEFAULT_PRECISION, MAX_PRECISION } from "../arithmetic/precision.js";
import { InputError } from "../market/input-error.js";
import { forLog } from "../report/escape.js";
import { VERSION } from "../search/version.js";
import { repeated, seconds, seed, shard, share, wholeNumber } from "./arguments.js";
import { EXIT } from "./exit.js";
import { guardStreams } from "./streams.js";
import { tuneEngine } from "./tuning.js";

if (isMainThread) tuneEngine();

const DEFAULT_OUT = "mechcheck-out";
const READING_HELP = "printed, intended, repaired or redesigned; set single switches as in intended+penalty=waived";

// What follows "--" is another program's command line, and none of ours.
const words = process.argv.slice(2);
const dashes = words.includes("--") ? words.indexOf("--") : words.length;
const theirCommand = words.slice(dashes + 1);

const examples = (...lines: string[]): string =>
  `\nExamples:\n${lines.map((line) => `  mechcheck ${line}`).join("\n")}`;

const program = new Command("mechcheck")
  .description(
    'Verifies the mechanism of Kakhbod\'s "Market Mechanisms with Non-Price-Taking Agents", and implementations of it.',
  )
  .version(VERSION)
  .exitOverride()
  .configureOutput({ outputError: (text, write) => write(forLog(`mechcheck: ${text.replace(/^error: /, "")}`)) })
  .addHelpText("after", examples("audit", "run market.yaml --steps 5000", "check -- python3 mine.py", "help check"))
  .addHelpText(
    "after",
    "\nExit codes: 0 done, 1 a finding, 2 bad usage or input, 3 the implementation could not be tested.",
  );

function finish(code: number): void {
  process.exitCode = code;
}

async function finishOnThread(out: string | undefined, command: () => Promise<number>): Promise<void> {
  finish(await (await import("./thread.js")).onOwnThread(import.meta.url, out, command));
}

const searching = (command: Command): Command =>
  command
    .option("--seed <number>", 'the same seed gives the same report; or "random"', seed, 1)
    .option("--runs <count>", "cases for each claim and reading (default: each claim's own)", wholeNumber(1))
    .option("--time-budget <seconds>", "search for this long; without --runs, go on past the default cases", seconds)
    .option("--out <folder>", "where the report goes", DEFAULT_OUT)
    .option("--corpus <folder>", "replay the counterexamples there first, and add new ones")
    .option("--observations <file>", "write a JSON line for each case, for Tyche");

const onMarket = (command: Command): Command =>
  command
    .argument("<market>", "a JSON, YAML or CSV file")
    .option("--precision <digits>", "significant digits", wholeNumber(1, MAX_PRECISION), DEFAULT_PRECISION)
    .option("--encoding <name>", "the code page of a file that is not Unicode, such as windows-1251")
    .option("--json", "print the result as JSON");

const mechanismOption = (help = "a mechanism file, in place of a reading"): Option =>
  new Option("--mechanism <file>", help).conflicts("reading");
const mechanismsOption = (): Option =>
  mechanismOption("a mechanism file, in place of the readings; may be repeated").argParser(repeated);

const onImplementation = (command: Command): Command =>
  command
    .option("--module <file>", "a JavaScript module that exports taxes, step or both")
    .option("--timeout <seconds>", "how long one reply may take", seconds, 10);

searching(
  program.command("audit").description("test the claims of the paper, or of your own mechanism, on generated markets"),
)
  .option("--claim <id>", "only this claim; may be repeated", repeated)
  .option("--reading <name>", `only this reading; may be repeated: ${READING_HELP}`, repeated)
  .addOption(mechanismsOption())
  .option("--baseline <report>", "exit 1 if a verdict differs from this report.json")
  .option("--shard <i/n>", "do the I-th of N parts of the search, to be joined by merge", shard)
  .option("--jobs <count>", "threads (default: one for each core, at most 8)", wholeNumber(1, 256))
  .addHelpText(
    "after",
    examples(
      "audit --claim budget-balance --reading printed",
      "audit --mechanism mine.yaml",
      "audit --baseline reports/report.json",
      "audit --seed random --time-budget 3600 --corpus corpus",
    ),
  )
  .action(async (options) => {
    const { withThreads } = await import("./pool.js");
    finish(
      await withThreads(options.jobs, async (workers) => (await import("./audit.js")).auditCommand(options, workers)),
    );
  });

onMarket(program.command("run").description("run the mechanism on one market, and check every step"))
  .option("--reading <name>", READING_HELP, "intended")
  .addOption(mechanismOption())
  .option("--steps <count>", "steps to take after the start", wholeNumber(0), 1000)
  .option("--theta <formula>", "the step size, as a formula in n")
  .option("--out <folder>", "write trajectory.csv, report.html, run.json and market-used.json there")
  .addHelpText(
    "after",
    examples("run market.yaml", 'run market.csv --reading repaired --theta "n^(-1/10)" --steps 10000 --out results'),
  )
  .action((file, options) =>
    finishOnThread(options.out, async () => (await import("./run.js")).runCommand(file, options)),
  );

onMarket(program.command("solve").description("solve the central problem (1)"))
  .addHelpText("after", examples("solve market.yaml", "solve market.json --precision 200 --json"))
  .action(async (file, options) => finish(await (await import("./solve.js")).solveCommand(file, options)));

onImplementation(searching(program.command("check").description("test another implementation against the equations")))
  .usage("[options] (-- COMMAND… | --module FILE | --trace FILE --market MARKET)")
  .option("--reading <name>", READING_HELP, "intended")
  .addOption(mechanismOption())
  .option("--exact", "allow no tolerance on taxes")
  .option("--claim <id>", "test this instead of conformance: budget-balance or budget-balance-every-step", repeated)
  .option("--trace <file>", "a recorded run, as CSV or JSON Lines")
  .option("--market <file>", "the market of the trace")
  .option("--tolerance <rel>", "allow this relative error, as for float32 or an optimiser; such as 1e-4", share)
  .option("--digits <count>", "the digits, significant or decimal, to which numbers were rounded", wholeNumber(1, 1000))
  .option(
    "--max-size <count>",
    "grow markets to this many agents and goods (default: --runs, as speed allows)",
    wholeNumber(18, 12_500),
  )
  .option("--encoding <name>", "the code page of a trace or market that is not Unicode")
  .addHelpText(
    "after",
    examples(
      "check -- python3 mine.py",
      "check --module mine.js --reading repaired",
      "check --mechanism mine.yaml -- python3 mine.py",
      "check --tolerance 1e-4 -- Rscript mine.R",
      "check --trace steps.csv --market market.yaml",
      "check --claim budget-balance -- ./my-variant",
    ),
  )
  .action(async (options, command: Command) => {
    const isGiven = (option: string): boolean => command.getOptionValueSource(option) === "cli";
    const check = async (): Promise<number> =>
      (await import("./check.js")).checkCommand(theirCommand, options, isGiven);
    if (options.trace === undefined) finish(await check());
    else await finishOnThread(options.out, check);
  });

onImplementation(program.command("replay").description("check saved counterexamples again"))
  .usage("[options] FILE… [-- COMMAND…]")
  .argument("<files...>", "counterexample files, or folders of them")
  .option("--python", "print one counterexample as a Python script that stands alone")
  .addHelpText(
    "after",
    examples("replay reports/counterexamples", "replay corpus/conforms-taxes.*.json -- python3 mine.py"),
  )
  .action(async (files, options) =>
    finish(await (await import("./replay.js")).replayCommand(files, theirCommand, options)),
  );

program
  .command("show")
  .description("print a reading as a mechanism file, to start from")
  .option("--reading <name>", READING_HELP, "intended")
  .addOption(mechanismOption("check this mechanism file, and print it as it is read"))
  .option("--json", "print JSON, not YAML")
  .addHelpText("after", examples("show --reading repaired > mine.yaml"))
  .action(async (options) => finish(await (await import("./show.js")).showCommand(options)));

program
  .command("oracle")
  .description("answer the line protocol with the reference implementation")
  .option("--reading <name>", "for requests that name none", "intended")
  .addOption(mechanismOption("answer every request by this mechanism file, whatever reading it names"))
  .addHelpText("after", examples("oracle < requests.jsonl", "check -- mechcheck oracle"))
  .action(async (options) => finish(await (await import("./oracle.js")).oracleCommand(options)));

program
  .command("vectors")
  .description("print requests with their right replies, as JSON Lines")
  .option("--reading <name>", `may be repeated (default: intended): ${READING_HELP}`, repeated)
  .addOption(mechanismsOption())
  .option("--family <name>", "only this utility family, or formula; may be repeated", repeated)
  .option("--seed <number>", "the same seed gives the same vectors", seed, 1)
  .option("--runs <count>", "vectors for each op and reading", wholeNumber(1), 100)
  .addHelpText("after", examples("vectors > vectors.jsonl", "vectors --family quadratic --reading repaired --runs 20"))
  .action(async (options) => finish(await (await import("./vectors.js")).vectorsCommand(options)));

program
  .command("merge")
  .description("join the reports of an audit's shards")
  .argument("<reports...>", "each shard's report.json, or its folder")
  .requiredOption("--out <folder>", "where the joined report goes")
  .option("--baseline <report>", "exit 1 if a verdict differs from this report.json")
  .addHelpText("after", examples("merge shard-1 shard-2 --out joined --baseline reports/report.json"))
  .action(async (files, options) => finish(await (await import("./merge.js")).mergeCommand(files, options)));

program
  .command("examples")
  .description("copy out the markets, mechanisms, adapters and baseline that the docs use")
  .argument("[folder]", "where fixtures/ and reports/ go; no file is overwritten", ".")
  .action(async (folder) => finish(await (await import("./examples.js")).examplesCommand(folder)));

guardStreams();

try {
  const takesCommand = ["check", "replay"].includes(words[0]);
  await program.parseAsync(takesCommand ? words.slice(0, dashes) : words, { from: "user" });
} catch (error) {
  if (error instanceof CommanderError) finish(error.exitCode === 0 ? EXIT.done : EXIT.badInput);
  else {
    const { complain } = await import("./console.js");
    const { name, message, stack } = error as Error;
    const code =
      error instanceof InputError ? EXIT.badInput : name === "UntestableError" ? EXIT.untestable : EXIT.internalError;
    complain(
      code === EXIT.internalError ? `this is a fault in mechcheck itself; please report it.\n${stack}` : message,
    );
    finish(code);
  }
}
if (process.exitCode && isMainThread) (await import("./examples.js")).pointToExamples(words);
