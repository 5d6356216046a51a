/** What can be wrong with one step of a trace, apart from how it follows from the step before. */
import { formatBriefly } from "../arithmetic/number-text.js";
import { isNegative, isPositive, isZero, rationals, toDouble, ZERO } from "../arithmetic/rational.js";
import { pairsOf } from "../claims/support/pairs.js";
import { memberName, taxTable } from "../claims/support/work.js";
import type { Spot } from "../input/spot.js";
import type { Market, Table } from "../market/market.js";
import { type Case, excessDemand, type State } from "../market/state.js";
import { memoryBy } from "../mechanism/dynamics.js";
import { quickTaxes } from "../mechanism/taxes.js";
import { viewOf } from "../mechanism/view.js";
import { epsilonOf, lastPlace, slackOf } from "./allowance.js";
import { memoryFault } from "./compare-step.js";
import { allowedFor, goodLeeways, isSmall } from "./compare-taxes.js";
import type { Fault } from "./fault.js";
import { isOnEdge } from "./questions.js";
import type { Judging } from "./reference.js";
import { rangesOf, sizesOfCase } from "./sizes.js";

const NOT_FINITE = /^\s*[+-]?(?:nan|inf|infinity)\s*$/i;

const plainFault = (kind: string, title: string, observed: string, relative?: number): Fault => ({
  error: relative === undefined ? undefined : { relative, needs: relative, tooLarge: false },
  kind,
  title,
  observed,
  work: () => [],
});

export function firstNotFinite(market: Market, tables: Record<string, Table<Spot | undefined>>): Fault | undefined {
  for (const [name, table] of Object.entries(tables)) {
    const pair = pairsOf(market).find(({ good, slot }) => NOT_FINITE.test(table[good][slot]?.text() ?? ""));
    if (!pair) continue;
    const { good, slot } = pair;
    return plainFault(
      "not-a-number",
      "a value is no finite number",
      `The ${name} of ${memberName(market, good, slot)} for ${market.goods[good].name} is ${table[good][slot]?.text()}.`,
    );
  }
  return undefined;
}

export function startFault(subject: Case, { reference, allowance }: Judging, withMemory: boolean): Fault | undefined {
  const { market, state } = subject;
  const { mechanism } = reference;
  const [slack, ranges] = [slackOf(allowance), rangesOf(mechanism, subject)];
  const started =
    withMemory && state.n === 1 ? Object.entries(memoryBy(rationals, mechanism, "start", market)(state)) : [];
  for (const { good, slot } of pairsOf(market)) {
    const message = [state.x[good][slot], state.p[good][slot]];
    const who = `${memberName(market, good, slot)} for ${market.goods[good].name}`;
    if (message.some((value, at) => isNegative(value) || toDouble(value) > ranges[good][at] * (1 + slack))) {
      const [x, p] = message.map(formatBriefly);
      return plainFault(
        "illegal-start",
        "a message is out of bounds",
        `The message of ${who}, x = ${x}, p = ${p}, is outside [0, c] × [0, M].`,
      );
    }
    for (const [at, [name, table]] of started.entries()) {
      const [expected, kept] = [table[good][slot], state.memory[name][good][slot]];
      if (Math.abs(toDouble(kept.sub(expected))) <= slack * ranges[good][at + 2] + lastPlace(kept, allowance)) continue;
      const { kind, title } = memoryFault(reference, name);
      const formula = mechanism.definition.memory[at].start.text;
      return plainFault(
        kind,
        title,
        `The first ${name} of ${who} should be ${formula} = ${formatBriefly(expected)}, and is ${formatBriefly(kept)}.`,
      );
    }
  }
  return undefined;
}

export function sizeFault(
  state: State,
  previous: State | undefined,
  { reference, allowance }: Judging,
): Fault | undefined {
  const slack = slackOf(allowance);
  const expected = previous ? previous.kappa.add(state.theta) : state.n === 1 ? state.theta : state.kappa;
  const relative = Math.abs(toDouble(state.kappa.sub(expected).div(expected)));
  if (relative > slack) {
    return plainFault(
      "wrong-kappa",
      "κ is not the sum of the θ's",
      `κ should be ${formatBriefly(expected)}, and is ${formatBriefly(state.kappa)}.`,
      relative,
    );
  }
  if (!previous) return undefined;
  const rise = toDouble(state.theta.div(previous.theta)) - 1;
  const isConstant = reference.mechanism.definition.schedule === "constant";
  if ((isConstant ? Math.abs(rise) : rise) <= slack) return undefined;
  return plainFault(
    "wrong-theta",
    isConstant ? "θ is not constant" : "θ does not fall",
    `θ goes from ${formatBriefly(previous.theta)} to ${formatBriefly(state.theta)}, and the mechanism's schedule is ${isConstant ? "constant" : "falling"}.`,
  );
}

export function taxFault(
  subject: Case,
  { reference, allowance }: Judging,
  recorded: Table<Spot | undefined>,
): Fault | undefined {
  const { mechanism, literal, cited } = reference;
  const { exact } = allowance;
  const { market, state } = subject;
  const tolerances = goodLeeways(subject, mechanism, allowance);
  for (const [good, cells] of recorded.entries()) {
    const { members } = quickTaxes(mechanism, market, state, good, exact ? undefined : 25);
    for (const [slot, cell] of cells.entries()) {
      const error = cell?.number().sub(members[slot]) ?? ZERO;
      const allowed = tolerances[good].allowed + lastPlace(members[slot].add(error), allowance);
      if (isZero(error) || (!exact && Math.abs(toDouble(error)) < allowed)) continue;
      // On the edge of capacity the program's own rounding decided the penalty, and either way is right.
      if (!exact && !isZero(state.x[good][slot]) && isOnEdge(subject, good, epsilonOf(allowance), slackOf(allowance))) {
        const fine = mechanism.statement.penalty?.(viewOf(rationals, market, state, good), slot) ?? ZERO;
        const left = isPositive(excessDemand(market, state.x, good)) ? error.add(fine) : error.sub(fine);
        if (Math.abs(toDouble(left)) < allowed + allowedFor(sizesOfCase(mechanism, subject)[good].penalty(), allowance))
          continue;
      }
      const relative = Math.min(1, Math.abs(toDouble(error)) / tolerances[good].size);
      return {
        kind: "wrong-taxes",
        title: `a tax is not the value of ${cited.tax}`,
        observed: `The tax of ${memberName(market, good, slot)} on ${market.goods[good].name} should be ${formatBriefly(members[slot])}, and is ${formatBriefly(members[slot].add(error))}.`,
        amount: error.abs(),
        error: { relative, needs: relative, tooLarge: error.s === members[slot].s },
        work: () => (isSmall(market) ? [{ ...taxTable(subject, literal, good), marked: undefined }] : []),
      };
    }
  }
  return undefined;
}
