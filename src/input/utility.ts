import { compile, type Expression, expressions, type Formula, variable } from "../arithmetic/expression.js";
import { type Interval, isPoint, midpoint } from "../arithmetic/interval.js";
import { formatApart, formatBriefly } from "../arithmetic/number-text.js";
import { isPositive, isZero, ONE, ratio, ZERO } from "../arithmetic/rational.js";
import { findFlaw } from "../market/concavity.js";
import { FAMILIES, FAMILY_NAMES, type FamilyTerm } from "../market/families.js";
import type { GoodDraft } from "../market/market.js";
import { degreeOf, summandsOf, sumOfSummands, variablesOf } from "../market/recognise.js";
import { blocksOf, termExpression, type Utility } from "../market/utility.js";
import { adviceOn, LACKS, requestIn } from "./beyond-model.js";
import { parseFormula } from "./formula.js";
import { oddBaseIn } from "./formula-commas.js";
import { MAX_COUPLED_GOODS } from "./limits.js";
import { indexByName, quoted, type Spot } from "./spot.js";

/** As `only`, but a key that asks for what the model lacks is told so. */
export function withKeys(spot: Spot, keys: readonly string[]): Spot {
  const [key, entry] = spot.entries().find(([name]) => !keys.includes(name)) ?? [];
  if (key === undefined) return spot;
  const request = requestIn(key);
  if (request) entry?.fail(`unknown key ${quoted(key)}; there are ${keys.join(", ")}. ${adviceOn(request)}`);
  return spot.only(keys);
}

/** In format version 1, LOG is the natural logarithm. */
export function formulaText(spot: Spot, wanted?: string): string {
  const text = spot.text(wanted);
  const lowered = spot.source.saved && !/[=,;]/.test(text) ? text.replace(/(?<![\p{L}_])LOG(?=\s*\()/gu, "log") : text;
  if (lowered !== text) spot.note("LOG was read as the natural logarithm, as in every market that mechcheck saved");
  return lowered;
}

/** Exponents that are rounded to two places, such as 0.17 for 1/6, can add up to this much over 1. */
const ROUNDING_EXCESS = ratio(1, 50);

function roundingRemark(expression: Expression): string {
  const excess = summandsOf(expression)
    .filter(({ factor }) => isPositive(factor))
    .map(({ part }) => degreeOf(part).sub(1))
    .find((over) => isPositive(over) && over.lte(ROUNDING_EXCESS));
  return excess
    ? `. Its exponents add to 1 + ${formatBriefly(excess)}, and concavity needs at most 1; if they are rounded, write them as fractions, as in x^(1/3)*y^(2/3)`
    : "";
}

/** Says why this part of a utility is not concave, with two points that show it, if a search finds them. */
function flawOf(expression: Expression, goods: readonly GoodDraft[]): string | undefined {
  const capacities = goods.map(({ capacity }) => capacity);
  const flaw = findFlaw(expression, capacities);
  if (!flaw) return undefined;
  const where = (at: readonly string[]): string =>
    `(${goods.map(({ name }, index) => `${name} = ${at[index]}`).join(", ")})`;
  if (flaw.kind === "no-value")
    return `the utility has no value at ${where(flaw.at.map(formatBriefly))}; it needs one for every demand between 0 and the capacity. ${LACKS.bounds}`;
  const ends = flaw.first.map((y, axis) => formatApart(y, flaw.second[axis]));
  const [first, second] = [0, 1].map((side) => where(ends.map((pair) => pair[side])));
  const [middle, chord] = formatApart(midpoint(flaw.middle), midpoint(flaw.chord));
  const marked = (text: string, value: Interval): string => (isPoint(value) ? text : text.replace(/^≈?/, "≈"));
  return `the utility is not concave: halfway between ${first} and ${second} it is ${marked(middle, flaw.middle)}, below ${marked(chord, flaw.chord)}, the mean of its values there${roundingRemark(expression)}`;
}

function readTerm(spot: Spot, good: GoodDraft): FamilyTerm {
  const familySpot = withKeys(spot, ["family", "a", "b"]).field("family");
  const family = familySpot.oneOf(FAMILY_NAMES, "family", familySpot.name().toLowerCase());
  const { hasB, problem, formula } = FAMILIES[family];
  if (!hasB && !isZero(spot.optional("b")?.number() ?? ZERO))
    spot.field("b").fail(`the ${family} family, ${formula}, has no b`);
  const term = { family, a: spot.field("a").number(), b: hasB ? spot.field("b").number() : ZERO };
  const reason = problem(term.a, term.b);
  if (!reason) return term;
  const flaw = isZero(term.b) ? undefined : flawOf(termExpression(term, 0), [good]);
  return spot.fail(`in the ${family} family, ${formula}, ${reason}${flaw ? `; ${flaw}` : ""}`);
}

function readFormula(spot: Spot, goods: readonly GoodDraft[]): Formula {
  const names = indexByName(goods);
  if (goods.length === 1) names.set("x", 0);
  const text = formulaText(spot);
  const formula = spot.attempt(() => parseFormula(text, names, spot.source.mark));
  const base = oddBaseIn(text, spot.source.mark);
  if (base) spot.note(`",${base}" was read as the base of the logarithm; for decimals, write a point`);
  const lookalike = goods.find(
    ({ name }, at) =>
      /^\d+$/.test(name) && text.split(/[^\w.]/).includes(name) && !variablesOf(formula.expression).has(at),
  );
  if (lookalike) spot.note(`${lookalike.name} was read as a number; for the good, write \`${lookalike.name}\``);
  const [literal, letter] = /(?<![\p{L}\d_])[\d.]+([eE])[-+−]\d+/u.exec(text) ?? [];
  if (letter && names.has(letter))
    spot.note(`${literal} was read as one number; for a multiple of the good ${letter}, write *`);
  return formula;
}

function requireConcave(spot: Spot, utility: Utility, goods: readonly GoodDraft[]): Utility {
  for (const { term, expression, positions } of blocksOf(utility, goods.length)) {
    if (positions.length > MAX_COUPLED_GOODS)
      spot.fail(`the formula couples ${positions.length} goods, over the limit of ${MAX_COUPLED_GOODS}`);
    const coupled = positions.map((position) => goods[position]);
    const flaw = term ? undefined : flawOf(expression, coupled);
    if (flaw) spot.fail(flaw);
  }
  return utility;
}

/** A formula in the agent's goods; or, for each of them, a family term or a formula in x. */
export function readUtility(spot: Spot, goods: readonly GoodDraft[]): Utility {
  if (spot.isText) return requireConcave(spot, { kind: "formula", formula: readFormula(spot, goods) }, goods);
  const names = indexByName(goods);
  for (const [name, entry] of spot.entries()) entry.lookUp(name, names, "good for this agent,");
  const parts = goods.map((good): FamilyTerm | Expression => {
    const entry = spot.optional(good.name) ?? spot.fail(`there is no utility for ${quoted(good.name)}`);
    if (!entry.isText) return readTerm(entry, good);
    const formula = readFormula(entry, [good]);
    requireConcave(entry, { kind: "formula", formula }, [good]);
    return formula.expression;
  });
  if (parts.every((part) => "family" in part)) return { kind: "families", terms: parts };
  const summands = parts.map((part, position) => ({
    factor: ONE,
    part: "family" in part ? termExpression(part, position) : compile(expressions, part)([variable(position)]),
  }));
  return { kind: "formula", formula: { expression: sumOfSummands(summands) } };
}
