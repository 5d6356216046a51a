/** Markets written as formulas, through the command line, against the released version. */
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { releasedCli } from "./released.js";

export interface Comparison {
  readonly work: string;
  /** Processor seconds, on all threads. */
  readonly ours: number;
  readonly released: number;
  readonly target: number;
}

const PRINT_SECONDS = `data:text/javascript,import {isMainThread} from "node:worker_threads";
if (isMainThread) process.on("exit", () => console.error(process.cpuUsage().user / 1e6));`;

type Table = Record<string, Record<string, string>>;

/** The time of a command, and the demands that it ends with. */
function timed(cli: string, words: readonly string[]): { seconds: number; demands: number[] } {
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--import", PRINT_SECONDS, cli, ...words, "--json"], {
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  if (status !== 0) throw new Error(`${cli} ${words.join(" ")} failed: ${stderr}`);
  const { state, allocation }: { state?: { x: Table }; allocation: Table } = JSON.parse(stdout);
  return {
    seconds: Number(stderr.trim().split("\n").at(-1)),
    demands: Object.values(state?.x ?? allocation).flatMap((bundle) => Object.values(bundle).map(Number)),
  };
}

/** A ratio means nothing unless both sides did the same work. */
function both(...words: string[]): { ours: number; released: number } {
  const [ours, released] = ["dist/cli.js", releasedCli()].map((cli) => timed(cli, words));
  if (!released.demands.every((demand, at) => Math.abs(demand - ours.demands[at]) < 1e-9))
    throw new Error(`The released version ends ${words.join(" ")} at other demands.`);
  return { ours: ours.seconds, released: released.seconds };
}

export function* formulaComparisons(scratch: string): Generator<Comparison> {
  let seed = 1;
  /** From 1 to 10, by Park and Miller's generator. */
  const weight = (): string => {
    seed = (seed * 48_271) % 2_147_483_647;
    return (1 + (9 * seed) / 2_147_483_647).toFixed(2);
  };
  function market(agents: number, goodCount: number, capacity: number, utility: (goods: string[]) => string): string {
    const goods = Array.from({ length: goodCount }, (_, at) => `g${at}`);
    const file = join(scratch, `formulas-${agents}.json`);
    const document = {
      goods: goods.map((name) => ({ name, capacity })),
      agents: Array.from({ length: agents }, (_, at) => ({ name: `a${at}`, goods, utility: utility(goods) })),
    };
    writeFileSync(file, JSON.stringify(document));
    return file;
  }
  const weighted = (goods: string[], power = ""): string =>
    goods.map((good) => `${weight()}*${good}${power}`).join(" + ");

  const logs = market(70, 1, 100, ([good]) => `${weight()}*log(${good})`);
  yield { work: "`run`, 70 agents with `a*log(x)`, 1,000 steps", ...both("run", logs), target: 10 };

  const ces = market(50, 10, 1, (goods) => `${weight()}*log((${weighted(goods, "^0.5")})^2)`);
  // With fewer, the steps are lost in the noise of the time that it takes to start.
  const steps = 20;
  const [none, some] = [0, steps].map((count) => both("run", ces, "--steps", `${count}`));
  yield {
    work: "a step of `run`, 50 agents with CES utilities of 10 goods",
    ours: (some.ours - none.ours) / steps,
    released: (some.released - none.released) / steps,
    target: 10,
  };

  const sums = market(1000, 4, 100, (goods) => `${weight()}*log(${weighted(goods)})`);
  yield { work: "`solve`, 1,000 agents with the log of a weighted sum of 4 goods", ...both("solve", sums), target: 5 };
}
