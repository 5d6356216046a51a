/** From the worst departure of a step to the fault that a report shows. */
import { decimals } from "../arithmetic/decimal.js";
import { doubles } from "../arithmetic/double.js";
import { compileWithLimits } from "../arithmetic/limit.js";
import { formatBriefly, roundToDigits } from "../arithmetic/number-text.js";
import { type Rational, rationals, toDouble, total } from "../arithmetic/rational.js";
import type { WorkTable } from "../claims/claim.js";
import { memberName } from "../claims/support/work.js";
import type { Market } from "../market/market.js";
import { type Case, type Profile, tableNamed, tablesOf } from "../market/state.js";
import { definitionOf } from "../mechanism/definition/definition.js";
import { partsOf } from "../mechanism/definition/syntax.js";
import { maximisedBlocks, preciseStep } from "../mechanism/dynamics.js";
import { evaluatorOf, statementOf } from "../mechanism/statement.js";
import { viewOf } from "../mechanism/view.js";
import { comparison, isSmall } from "./compare-taxes.js";
import { type Departure, departureFinder } from "./departure.js";
import type { Fault } from "./fault.js";
import { summandsOf, withoutPlus } from "./mistakes/edits.js";
import type { Judging, Reference } from "./reference.js";
import { stepCost } from "./step-cost.js";

const SHOWN_DIGITS = 20;

const shownRoughly = (value: number): string =>
  Number.isFinite(value) ? `${Number(value.toPrecision(12))}` : "no value";

/** The payoff that was judged, at the right message and at the implementation's. */
function payoffTable(
  { market, state }: Case,
  { mechanism }: Reference,
  profiles: readonly Profile[],
  { good, slot }: Departure,
): WorkTable {
  const { definition } = mechanism;
  const { step, document } = definition;
  const [placed] = maximisedBlocks(mechanism, market).filter(({ cells }) =>
    cells.some((cell) => cell.good === good && cell.slot === slot),
  );
  const view = viewOf(rationals, market, state, good);
  const evaluate = evaluatorOf(definition);
  const used = (step ? partsOf(step.syntax) : []).flatMap((part) => (part.kind === "let" ? part.name : []));
  const lets = [...definition.lets.values()].filter(({ name }) => used.includes(name));
  const summands = step ? summandsOf(step.text).map(withoutPlus) : [undefined];
  const statements = summands.map((summand) => statementOf(definitionOf({ ...document, step: summand })));
  const columns = profiles.map(({ x, p }) => {
    const costs = (cell: { good: number; slot: number }): Rational[] => {
      const [own, three] = [viewOf(rationals, market, state, cell.good), market.goods[cell.good].members.length === 3];
      return statements.map((statement) =>
        stepCost(statement, own, cell.slot, { y: x[cell.good][cell.slot], q: p[cell.good][cell.slot] }, three),
      );
    };
    const utility = compileWithLimits(
      doubles,
      placed.block.expression,
    )(placed.cells.map((cell) => toDouble(x[cell.good][cell.slot])));
    const values = [
      ...lets.map(({ syntax }) => evaluate(syntax, view, slot)),
      x[good][slot],
      p[good][slot],
      ...costs({ good, slot }),
    ];
    return [
      ...values.map(formatBriefly),
      ...[utility, utility - toDouble(total(placed.cells.flatMap(costs)))].map(shownRoughly),
    ];
  });
  const labels = [
    ...lets.map(({ path }) => path[1]),
    "demand, y",
    "bid, q",
    ...summands.map((summand) => summand ?? "tax"),
    "utility",
    placed.cells.length > 1 ? "payoff, on all the goods that it couples" : "payoff",
  ];
  return {
    title: `The payoff of ${memberName(market, good, slot)}, term by term`,
    columns: ["term", "expected", "actual"],
    rows: labels.map((label, at) => [label, ...columns.map((column) => column[at])]),
  };
}

function stepWork(subject: Case, reference: Reference, actual: Profile, departure: Departure): WorkTable[] {
  const { market, state } = subject;
  const { name, good, slot } = departure;
  const precise = preciseStep(reference.mechanism, market, state, SHOWN_DIGITS);
  const slots = isSmall(market) ? [...market.goods[good].members.keys()] : [slot];
  const rows = tablesOf(precise).flatMap(([key, table]) =>
    slots.map((at) => {
      const expected = key === name && at === slot ? departure.expected : table[good][at];
      return [`${key} of ${memberName(market, good, at)}`, expected, tableNamed(actual, key)[good][at]] as const;
    }),
  );
  const wrong = reference.mechanism.definition.variables.indexOf(name) * slots.length + slots.indexOf(slot);
  return [
    comparison(`Step ${state.n + 1} on ${market.goods[good].name}`, "quantity", rows, wrong),
    ...(departure.error.chosen && isSmall(market)
      ? [payoffTable(subject, reference, [precise, actual], departure)]
      : []),
  ];
}

export const memoryFault = ({ cited, memoryFailure }: Reference, name: string): Pick<Fault, "kind" | "title"> => ({
  kind: memoryFailure,
  title: `${name} does not follow ${cited.memory}`,
});

/** Doubles clear most steps; whatever they doubt is judged at 50 digits. */
export function stepComparer(judging: Judging, market: Market): (subject: Case, actual: Profile) => Fault | undefined {
  const { reference } = judging;
  const quick = departureFinder(doubles, judging, market);
  let careful: typeof quick | undefined;
  return (subject, actual) => {
    if (quick(subject, actual).length === 0) return undefined;
    careful ??= departureFinder(decimals(), judging, market);
    const [found] = careful(subject, actual).sort((a, b) => b.error.needs - a.error.needs);
    if (!found) return undefined;
    const departure = { ...found, expected: roundToDigits(found.expected, SHOWN_DIGITS) };
    const { name, good, slot, expected, error, shortfall = 0 } = departure;
    const { noun, ...named } =
      name === "x"
        ? { noun: "demand", kind: "wrong-demand", title: `the demand is not a maximiser of ${reference.cited.payoff}` }
        : name === "p"
          ? { noun: "bid", kind: "wrong-bid", title: "the bid is not the best for its demand" }
          : { noun: name, ...memoryFault(reference, name) };
    const value = tableNamed(actual, name)[good][slot];
    const loss = shortfall > 0 ? ` Its payoff is ${Number(shortfall.toPrecision(3))} below the best.` : "";
    return {
      ...named,
      observed: `The next ${noun} of ${memberName(market, good, slot)} for ${market.goods[good].name} should be ${formatBriefly(expected)}, and is ${formatBriefly(value)}.${loss}`,
      amount: value.sub(expected).abs(),
      error,
      work: () => stepWork(subject, reference, actual, departure),
    };
  };
}
