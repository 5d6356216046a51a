/** A witness as a Python script that needs no trust in this tool: it spells out the arithmetic, and fails if that is wrong. */

import { ifExact } from "../arithmetic/field.js";
import { formatRational } from "../arithmetic/number-text.js";
import { type Rational, rationals } from "../arithmetic/rational.js";
import { caseFromDocuments } from "../input/saved.js";
import { asQuadratic, NO_UTILITY } from "../market/families.js";
import { isQuadraticMarket, mapTable, recipientOf, type Table, tabulate, termOf } from "../market/market.js";
import { type Case, tableNamed } from "../market/state.js";
import { parseReading, SWITCH_NAMES } from "../paper/reading.js";
import { openingState } from "../paper/states.js";
import { findTarget, readingOf } from "../paper/targets.js";
import type { Witness } from "../search/result.js";
import { oneLine } from "./escape.js";
import { PYTHON_FUNCTIONS } from "./python-library.js";

const nameOf = (definition: string): string => definition.slice("def ".length, definition.indexOf("("));

/** The library's functions that this code calls, directly or not, in the library's order. */
function functionsUsedBy(code: string): string[] {
  const used = new Set<string>();
  const visit = (text: string): void => {
    for (const definition of PYTHON_FUNCTIONS) {
      if (used.has(definition) || !new RegExp(String.raw`\b${nameOf(definition)}\(`).test(text)) continue;
      used.add(definition);
      visit(definition);
    }
  };
  visit(code);
  return PYTHON_FUNCTIONS.filter((definition) => used.has(definition));
}

const fraction = (value: Rational): string =>
  value.d === 1n ? `F(${formatRational(value)})` : `F("${value.toFraction()}")`;
const columns = (table: Table<Rational>): string =>
  `[${table.map((column) => `[${column.map(fraction).join(", ")}]`).join(", ")}]`;
const comment = (text: string): string =>
  (oneLine(text).match(/\S.{0,110}(?=\s|$)|\S+/g) ?? []).map((line) => `# ${line}`).join("\n");

function dataLines({ market, state: saved }: Case, { reading, python }: Witness, withUtilities: boolean): string[] {
  const { gamma, epsilon, maxPrice } = market.parameters;
  const switches = parseReading(reading);
  const thetas = python?.thetas;
  // A witness of the dynamics is derived again from the start, so the script trusts no saved later state.
  const state = (thetas && ifExact(() => openingState(rationals, market))) || saved;
  const quadratics = tabulate(
    market,
    (good, slot) => asQuadratic(termOf(market, good, slot) ?? NO_UTILITY) ?? NO_UTILITY,
  );
  return [
    `${SWITCH_NAMES.map((name) => name.toUpperCase()).join(", ")} = ${SWITCH_NAMES.map((name) => `"${switches[name]}"`).join(", ")}  # the reading`,
    `gamma, epsilon, M = ${[gamma, epsilon, maxPrice].map(fraction).join(", ")}`,
    `agents = ${market.agents.length}`,
    `c = [${market.goods.map(({ capacity }) => fraction(capacity)).join(", ")}]  # each good's capacity`,
    `members = [${market.goods.map(({ members }) => `[${members.join(", ")}]`).join(", ")}]  # its agents; the lists below follow this one`,
    `recipient = [${market.goods.map((_, good) => recipientOf(market, good)).join(", ")}]  # of its Q, if it has three agents`,
    ...(withUtilities
      ? [
          `a = ${columns(mapTable(quadratics, ({ a }) => a))}  # utilities a*x - b*x^2/2`,
          `b = ${columns(mapTable(quadratics, ({ b }) => b))}`,
        ]
      : []),
    ...(thetas ? [`thetas = [${thetas.map((theta) => `F(${JSON.stringify(theta)})`).join(", ")}]`] : []),
    `start = state = {\n    "n": ${state.n}, "theta": ${fraction(state.theta)}, "kappa": ${fraction(state.kappa)}, "nextTheta": ${fraction(state.nextTheta)},`,
    ...(["x", "p", "w"] as const).map((name) => `    "${name}": ${columns(tableNamed(state, name))},`),
    "}",
  ];
}

const needsUtilities = (functions: readonly string[]): boolean =>
  functions.some((definition) => /\b[ab]\[l\]/.test(definition));

/** Every form of a report asks, and reading the market again is slow. */
const isExpressible = new WeakMap<Witness, boolean>();

/** Where the witness's script goes; nothing if it has none, as when it needs a utility that fractions cannot hold. */
export function scriptFileOf(witness: Witness): string | undefined {
  if (!witness.python || !readingOf(findTarget(witness).mechanism)) return undefined;
  const expressible =
    isExpressible.get(witness) ??
    (!needsUtilities(functionsUsedBy(witness.python.check)) ||
      isQuadraticMarket(caseFromDocuments(witness, findTarget(witness).mechanism).market));
  isExpressible.set(witness, expressible);
  return expressible ? witness.file.replace(/\.json$/, ".py") : undefined;
}

export function pythonScript(witness: Witness): string {
  const check = witness.python?.check ?? "";
  const functions = functionsUsedBy(check);
  return `${[
    [
      comment(`${witness.claim} (${witness.reading}). ${witness.claimed} ${witness.observed}`),
      "#",
      comment(
        'The equations are those of "Market Mechanisms with Non-Price-Taking Agents". This script exits with status 1 unless the violation is really there.',
      ),
      "from fractions import Fraction as F",
    ].join("\n"),
    dataLines(caseFromDocuments(witness, findTarget(witness).mechanism), witness, needsUtilities(functions)).join("\n"),
    ...functions,
    check,
  ].join("\n\n")}\n`;
}
