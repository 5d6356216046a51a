import { formatBriefly } from "../arithmetic/number-text.js";
import { isNegative, isPositive, isZero, type Rational, toDouble } from "../arithmetic/rational.js";
import type { WorkTable } from "../claims/claim.js";
import { taxTables } from "../claims/support/work.js";
import type { Market } from "../market/market.js";
import { type Case, excessDemand } from "../market/state.js";
import { type Mechanism, taxesOf } from "../mechanism/mechanism.js";
import { hasSubsidy, payeesOf } from "../mechanism/taxes.js";
import { type Allowance, DOUBLE_SLACK, epsilonOf, lastPlace, slackOf } from "./allowance.js";
import type { Fault } from "./fault.js";
import type { Judging } from "./reference.js";
import { type Size, sizesOfCase } from "./sizes.js";

/** Tables of terms are only for goods that a person could follow. */
export const isSmall = ({ goods }: Market): boolean => goods.every(({ members }) => members.length <= 20);

/** For each good, the size of its tax, and of its penalty if that is due. */
const partsOf = (subject: Case, mechanism: Mechanism): Size[][] =>
  sizesOfCase(mechanism, subject).map(({ tax, penalty }, good) =>
    isPositive(excessDemand(subject.market, subject.state.x, good)) ? [tax(), penalty()] : [tax()],
  );

/** Whether this arithmetic may round a divisor to zero, as singles do 1 − (1 − ε)² at a small ε. */
export const mayDivideByZero = (subject: Case, mechanism: Mechanism, allowance: Allowance): boolean =>
  partsOf(subject, mechanism).some((parts) =>
    parts.some(({ terms, rounding }) => 2 * rounding * epsilonOf(allowance) > terms),
  );

/** How far a formula's value may be off. Where an arithmetic keeps no digit of it, a finite value came from a finer one. */
export function allowedFor(
  { terms, rounding }: Size,
  allowance: Allowance,
  share: number = slackOf(allowance),
): number {
  const spacing = rounding * epsilonOf(allowance) > 16 * terms ? Number.EPSILON : epsilonOf(allowance);
  return Math.max(share * terms, 2 * spacing * rounding);
}

/** The size of a tax, and how far it may be off. */
interface Leeway {
  size: number;
  allowed: number;
}

/** For each good, the leeway of one of its taxes. */
export const goodLeeways = (subject: Case, mechanism: Mechanism, allowance: Allowance): Leeway[] =>
  partsOf(subject, mechanism).map(([tax, penalty], good) => {
    const N = subject.market.goods[good].members.length;
    // A sum over triples, taken one term at a time, rounds N³ times.
    const share = Math.max(slackOf(allowance), DOUBLE_SLACK * N, (epsilonOf(allowance) * N ** 3) / 16);
    return {
      size: tax.terms + (penalty?.terms ?? 0),
      allowed: allowedFor(tax, allowance, share) + (penalty ? allowedFor(penalty, allowance) : 0),
    };
  });

export function agentLeeways(subject: Case, mechanism: Mechanism, allowance: Allowance): Leeway[] {
  const { market } = subject;
  const leeways = market.agents.map(() => ({ size: 0, allowed: 0 }));
  goodLeeways(subject, mechanism, allowance).forEach(({ size, allowed }, good) => {
    const payees = hasSubsidy(mechanism.definition, market, good) ? payeesOf(mechanism.definition, market, good) : [];
    for (const agent of new Set([...market.goods[good].members, ...payees])) {
      leeways[agent].size += size;
      leeways[agent].allowed += allowed;
    }
  });
  return leeways;
}

/** How far each of these taxes may be off. */
export const taxTolerances = (
  subject: Case,
  mechanism: Mechanism,
  allowance: Allowance,
  taxes: readonly Rational[],
): number[] =>
  agentLeeways(subject, mechanism, allowance).map(
    ({ allowed }, agent) =>
      Math.max(allowed, slackOf(allowance) * Math.abs(toDouble(taxes[agent]))) + lastPlace(taxes[agent], allowance),
  );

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
  { reference, allowance }: Judging,
  actual: readonly Rational[],
): Fault | undefined {
  const { mechanism, literal } = reference;
  const { market, state } = subject;
  const expected = taxesOf(mechanism, market, state);
  const errors = actual.map((tax, agent) => tax.sub(expected[agent]));
  const tolerances = taxTolerances(subject, mechanism, allowance, actual);
  const beyond = [...errors.keys()].filter(
    (agent) => !isZero(errors[agent]) && Math.abs(toDouble(errors[agent])) >= tolerances[agent],
  );
  const agent = beyond[0] ?? (allowance.exact ? errors.findIndex((error) => !isZero(error)) : -1);
  if (agent < 0) return undefined;

  const full = market.goods.findIndex((_, good) => !isNegative(excessDemand(market, state.x, good)));
  const fine = sizesOfCase(mechanism, subject)[full]?.penalty();
  const byWholePenalties = (at: number): boolean => {
    if (!fine) return false;
    const error = Math.abs(toDouble(errors[at]));
    const count = Math.round(error / fine.terms);
    const isWhole = Math.abs(error - count * fine.terms) <= tolerances[at] + count * allowedFor(fine, allowance);
    return isWhole && count >= 1 && count <= market.agents[at].goods.length;
  };
  const [kind, title] =
    beyond.length === 0
      ? ["inexact", "the taxes are right only up to rounding"]
      : beyond.every(byWholePenalties)
        ? ["wrong-penalty", "the taxes are off by whole penalties"]
        : ["wrong-taxes", "the taxes are wrong"];
  const leeways = agentLeeways(subject, mechanism, allowance);
  const relative = Math.max(
    ...[agent, ...beyond].map((at) => {
      const error = Math.abs(toDouble(errors[at]));
      return error / Math.max(leeways[at].size, error);
    }),
  );
  const rows = market.agents.map(({ name }, at) => [name, expected[at], actual[at]] as const);
  return {
    kind,
    title,
    observed: `The tax of ${market.agents[agent].name} should be ${formatBriefly(expected[agent])}, and is ${formatBriefly(actual[agent])}.`,
    amount: errors[agent].abs(),
    error: { relative, needs: relative, tooLarge: errors[agent].s === expected[agent].s },
    work: () => [
      comparison("Each agent's tax", "agent", rows, agent),
      ...(isSmall(market) ? taxTables(subject, literal) : []).map(({ marked: _, ...table }) => table),
    ],
  };
}
