/** A witness as a Python script that needs no trust in this tool: it spells out the arithmetic, and fails if that is wrong. */

import { ifExact } from "../arithmetic/field.js";
import { type Rational, rationals } from "../arithmetic/rational.js";
import type { Target } from "../claims/target.js";
import { caseFromDocuments } from "../input/saved.js";
import { isQuadraticMarket, quadraticOf, recipientOf, type Table, tabulate } from "../market/market.js";
import { type Case, tableNamed } from "../market/state.js";
import type { Definition } from "../mechanism/definition/definition.js";
import { firstState } from "../mechanism/dynamics.js";
import type { Witness } from "../search/result.js";
import { oneLine } from "./escape.js";
import { formulasInPython, fraction } from "./python-formulas.js";
import { PYTHON_LIBRARY } from "./python-library.js";
import { wrapped } from "./text-table.js";

/** Up to so many agents on a good, sums are printed in their plainest form. */
const FEW_AGENTS = 6;

/** Python takes an encoding from a comment in the first two lines, so those hold nothing from a file. */
const OPENING = `# A counterexample, worked out again in exact fractions from the mechanism's formulas.
# This script exits with status 1 unless the violation is really there.`;

const withoutComments = (code: string): string => code.replace(/#.*/g, "");

/** The source without the functions that `check` never reaches. Of two with one name, the later stands. */
function partsUsedBy(check: string, sources: readonly string[]): string[] {
  const parts = sources.flatMap((source) => source.trim().split(/\n\n(?=def |@)/));
  const named = new Map(parts.map((part) => [/^def (\w+)/m.exec(part)?.[1], part]));
  const used = new Set([named.get(undefined)]);
  const visit = (code: string): void => {
    for (const [, decorator, called] of withoutComments(code).matchAll(/@(\w+)|(\w+)\(/g)) {
      const part = named.get(decorator ?? called);
      if (!part || used.has(part)) continue;
      used.add(part);
      visit(part);
    }
  };
  visit(check);
  return parts.filter((part) => used.has(part));
}

const columns = (table: Table<Rational>): string =>
  `[${table.map((column) => `[${column.map(fraction).join(", ")}]`).join(", ")}]`;

function marketLines({ market }: Case, { variables, schedule, utility }: Definition, withUtilities: boolean): string[] {
  const { gamma, epsilon, maxPrice } = market.parameters;
  const factors = (name: "a" | "b"): string => columns(tabulate(market, (l, i) => quadraticOf(market, l, i)[name]));
  return [
    `VARIABLES, SCHEDULE, UTILITY = ${JSON.stringify(variables)}, "${schedule}", "${utility}"`,
    `gamma, epsilon, M = ${[gamma, epsilon, maxPrice].map(fraction).join(", ")}`,
    `agents = ${market.agents.length}`,
    `c = [${market.goods.map(({ capacity }) => fraction(capacity)).join(", ")}]  # each good's capacity`,
    `members = [${market.goods.map(({ members }) => `[${members.join(", ")}]`).join(", ")}]  # its agents; the lists below follow this one`,
    "N = [F(len(group)) for group in members]",
    `recipient = [${market.goods.map((_, good) => recipientOf(market, good)).join(", ")}]  # of its subsidy, if it has one`,
    ...(withUtilities ? [`a = ${factors("a")}  # utilities a*x - b*x^2/2`, `b = ${factors("b")}`] : []),
  ];
}

function stateLines({ state, past }: Case, { variables }: Definition, thetas?: readonly string[]): string[] {
  const earlier = past?.map(
    ({ theta, x, p }) => `\n    {"theta": ${fraction(theta)}, "x": ${columns(x)}, "p": ${columns(p)}},`,
  );
  return [
    ...(thetas ? [`thetas = [${thetas.map((theta) => `F(${JSON.stringify(theta)})`).join(", ")}]`] : []),
    earlier
      ? `past = [${earlier.join("")}${earlier.length > 0 ? "\n" : ""}]  # the earlier steps`
      : "# The witness has no earlier steps on record, so its memory is taken as given.",
    `start = state = {\n    "n": ${state.n}, "theta": ${fraction(state.theta)}, "kappa": ${fraction(state.kappa)}, "nextTheta": ${fraction(state.nextTheta)},`,
    ...variables.map((name) => `    ${JSON.stringify(name)}: ${columns(tableNamed(state, name))},`),
    "}",
  ];
}

/** The script, or why there can be none: it works in fractions, so that it cannot pass on a rounding error. */
export type Script = string | { readonly lack: string };

export function pythonScript(witness: Witness, { mechanism, python: extras = "" }: Target): Script {
  if (!witness.python?.check) return { lack: "it was saved without its check" };
  const { definition } = mechanism;
  const { thetas } = witness.python;
  const saved = caseFromDocuments(witness, mechanism);
  const { market } = saved;
  // A witness of the dynamics is derived again from the start, so the script trusts no saved later state.
  const opening = thetas && ifExact(() => firstState(rationals, mechanism, market));
  const subject = opening ? { market, state: opening, past: [] } : saved;
  const check = `${subject.past ? "require_history(state, past)\n" : ""}${witness.python.check}`;
  const isCrowded = market.goods.some(({ members }) => members.length > FEW_AGENTS);
  const parts = partsUsedBy(check, [PYTHON_LIBRARY, formulasInPython(definition, isCrowded), extras]);
  const code = withoutComments(parts.join("\n"));
  const needsUtilities = /\b[ab]\[l\]/.test(code);
  if (needsUtilities && !isQuadraticMarket(market))
    return { lack: "its check needs the utilities, and fractions can maximise only linear and quadratic ones" };
  if (!thetas && /\bthetas\[/.test(code)) return { lack: "its check takes steps whose sizes are irrational" };
  const title = wrapped(oneLine(`${witness.claim} (${witness.reading}). ${witness.claimed} ${witness.observed}`), 110);
  return `${[
    `${OPENING}\n#\n# ${title.join("\n# ")}\nfrom fractions import Fraction as F`,
    [...marketLines(subject, definition, needsUtilities), ...stateLines(subject, definition, thetas)].join("\n"),
    ...parts.filter(Boolean),
    check,
  ].join("\n\n")}\n`;
}

export const scriptFileOf = ({ file }: Witness): string => file.replace(/\.json$/, ".py");
