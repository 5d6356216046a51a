import { doubles } from "../arithmetic/double.js";
import { sumOf } from "../arithmetic/field.js";
import { formatBriefly } from "../arithmetic/number-text.js";
import { isNegative, isZero, type Rational, rationals, toDouble } from "../arithmetic/rational.js";
import type { WorkTable } from "../claims/claim.js";
import { taxTables } from "../claims/support/work.js";
import { recipientOf } from "../market/market.js";
import { type Case, excessDemand } from "../market/state.js";
import { taxesOf } from "../mechanism/mechanism.js";
import { penalty } from "../paper/equations.js";
import { gapDivisor } from "../paper/good-view.js";
import { literalMechanism, paperMechanism } from "../paper/mechanism.js";
import type { Reading } from "../paper/reading.js";
import type { Fault } from "./fault.js";

/** The error allowed, as a share of the terms that cancel: some 10⁴ roundings of a double, in any order of summing. */
export const DOUBLE_SLACK = 1e-12;

const largest = (values: readonly Rational[]): number =>
  values.reduce((most, value) => Math.max(most, Math.abs(toDouble(value))), 0);

export const fineOf = ({ market }: Case): Rational => penalty(rationals, market.parameters.epsilon, true, true);

/** 1 − (1 − ε)² keeps only the digits of ε that survive beside 1, so the penalty's relative error is about 2⁻⁵³/ε. */
export const fineTolerance = (subject: Case, slack: number): number =>
  toDouble(fineOf(subject)) * (slack + (4 * Number.EPSILON) / toDouble(subject.market.parameters.epsilon));

/** For each good, how far rounding may move one of its taxes. */
export function goodTolerances(subject: Case, reading: Reading, slack: number): number[] {
  const { market, state } = subject;
  const gamma = toDouble(market.parameters.gamma);
  return market.goods.map(({ capacity, members }, good) => {
    const demand = sumOf(doubles, state.x[good].map(toDouble));
    const [c, p, w] = [toDouble(capacity), largest(state.p[good]), largest(state.memory.w[good])];
    const terms = w * demand + (p * p) / toDouble(gapDivisor(reading, state)) + (w * p * (demand + c)) / gamma;
    const fine = reading.penalty === "charged" && demand > c ? fineTolerance(subject, slack) : 0;
    return slack * members.length * terms + fine;
  });
}

export function agentTolerances(subject: Case, reading: Reading): number[] {
  const { market } = subject;
  const tolerances = market.agents.map(() => 0);
  goodTolerances(subject, reading, DOUBLE_SLACK).forEach((tolerance, good) => {
    const { members } = market.goods[good];
    for (const agent of members.length === 3 ? [...members, recipientOf(market, good)] : members)
      tolerances[agent] += tolerance;
  });
  return tolerances;
}

/** Rows of [what, expected, actual], with their difference. */
export function comparison(
  title: string,
  heading: string,
  rows: readonly (readonly [string, Rational, Rational])[],
  wrong: number,
): WorkTable {
  return {
    title,
    columns: [heading, "expected", "actual", "difference"],
    rows: rows.map(([what, expected, actual]) => [
      what,
      ...[expected, actual, actual.sub(expected)].map(formatBriefly),
    ]),
    marked: [wrong, 2],
  };
}

export function compareTaxes(
  subject: Case,
  reading: Reading,
  actual: readonly Rational[],
  exact: boolean,
): Fault | undefined {
  const { market, state } = subject;
  const expected = taxesOf(paperMechanism(reading), market, state);
  const errors = actual.map((tax, agent) => tax.sub(expected[agent]));
  const tolerances = agentTolerances(subject, reading);
  const beyond = [...errors.keys()].filter(
    (agent) => !isZero(errors[agent]) && Math.abs(toDouble(errors[agent])) >= tolerances[agent],
  );
  const agent = beyond[0] ?? (exact ? errors.findIndex((error) => !isZero(error)) : -1);
  if (agent < 0) return undefined;

  const fine = toDouble(fineOf(subject));
  const anyFull = market.goods.some((_, good) => !isNegative(excessDemand(market, state.x, good)));
  const byWholePenalties = (at: number): boolean => {
    const error = Math.abs(toDouble(errors[at]));
    const count = Math.round(error / fine);
    return (
      anyFull &&
      count >= 1 &&
      count <= market.agents[at].goods.length &&
      Math.abs(error - count * fine) <= tolerances[at] + count * fineTolerance(subject, DOUBLE_SLACK)
    );
  };
  const [kind, title] =
    beyond.length === 0
      ? ["inexact", "the taxes are right only up to rounding"]
      : beyond.every(byWholePenalties)
        ? ["wrong-penalty", "the taxes are off by whole penalties"]
        : ["wrong-taxes", "the taxes are wrong"];
  const rows = market.agents.map(({ name }, at) => [name, expected[at], actual[at]] as const);
  return {
    kind,
    title,
    observed: `The tax of ${market.agents[agent].name} should be ${formatBriefly(expected[agent])}, and is ${formatBriefly(actual[agent])}.`,
    amount: errors[agent].abs(),
    work: () => [
      comparison("Taxes, (13) and (14)", "agent", rows, agent),
      ...taxTables(subject, literalMechanism(reading)).map(({ marked: _, ...table }) => table),
    ],
  };
}
