/** The step sizes of a recorded run: as recorded, else from the market's schedule and the neighbouring steps. */
import { doubles } from "../arithmetic/double.js";
import { ifExact } from "../arithmetic/field.js";
import { roundToDigits } from "../arithmetic/number-text.js";
import { fromDouble, type Rational, rationals, toDouble, ZERO } from "../arithmetic/rational.js";
import type { RecordedStep } from "../input/trace.js";
import type { Market } from "../market/market.js";
import { type Definition, holdsParameter } from "../mechanism/definition/definition.js";
import { stepSizesOf } from "../mechanism/dynamics.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { slackOf } from "./allowance.js";
import type { Judging } from "./reference.js";

export interface SizingOptions extends Judging {
  readonly market: Market;
  /** Told, once, that the trace leaves θ to the market's schedule. */
  readonly onSchedule?: () => void;
}

export interface SizedStep {
  readonly recorded: RecordedStep;
  readonly theta: Rational;
  readonly kappa: Rational;
  readonly nextTheta: Rational;
  /** False if the step's own row depends on θ′ and nothing says what it is, so that `nextTheta` is only a legal stand-in. */
  readonly isDetermined: boolean;
}

const SIZE_DIGITS = 30;
const LONG_DENOMINATOR = 10n ** BigInt(SIZE_DIGITS);
/** κ before a trace that starts later than this is not summed. */
const LATEST_START = 10 ** 7;

function exactWherePossible(mechanism: Mechanism, market: Market): (n: number) => Rational {
  let exact = ifExact(() => stepSizesOf(rationals, mechanism, market));
  const rough = stepSizesOf(doubles, mechanism, market);
  return (n) => {
    const theta = ifExact(() => exact?.(n));
    if (!theta) exact = undefined;
    return theta ?? fromDouble(rough(n));
  };
}

function sumBefore({ n, first }: RecordedStep, { reference, market }: SizingOptions): Rational {
  if (n > LATEST_START) first.fail(`a trace that starts after step ${LATEST_START} needs a column "kappa"`);
  const rough = stepSizesOf(doubles, reference.mechanism, market);
  let sum = 0;
  for (let step = n - 1; step >= 1; step--) sum += rough(step);
  return n === 1 ? ZERO : fromDouble(sum);
}

/** Whether a step's own row, its taxes or its first memory, depends on a size that only the next row gives. */
function looksAhead(definition: Definition): boolean {
  const { schedule, tax, threeTax, subsidy, penalty, memory } = definition;
  const terms = [...tax, ...threeTax, subsidy, penalty, ...memory.map(({ start }) => start)];
  return schedule === "falling" && holdsParameter(definition, terms, "nextTheta");
}

export async function* withSizes(
  steps: AsyncIterable<RecordedStep>,
  options: SizingOptions,
): AsyncGenerator<SizedStep> {
  const { mechanism } = options.reference;
  const [scheduled, waits] = [exactWherePossible(mechanism, options.market), looksAhead(mechanism.definition)];
  let last: SizedStep | undefined;
  for await (const recorded of steps) {
    if (!recorded.theta && !last) options.onSchedule?.();
    const theta = recorded.theta?.positive("theta") ?? scheduled(recorded.n);
    const sum = recorded.kappa?.positive("kappa") ?? (last?.kappa ?? sumBefore(recorded, options)).add(theta);
    const kappa = recorded.kappa || sum.d < LONG_DENOMINATOR ? sum : roundToDigits(sum, SIZE_DIGITS);
    if (waits && last) yield { ...last, nextTheta: theta, isDetermined: true };
    const nextTheta = mechanism.definition.schedule === "constant" ? theta : theta.div(2);
    last = { recorded, theta, kappa, nextTheta, isDetermined: !waits };
    if (!waits) yield last;
  }
  if (!waits || !last) return;
  const { n } = last.recorded;
  const keepsToSchedule = Math.abs(toDouble(last.theta.div(scheduled(n))) - 1) <= slackOf(options.allowance);
  yield keepsToSchedule ? { ...last, nextTheta: scheduled(n + 1), isDetermined: true } : last;
}
