/** Mistakes that are edits to a definition, and those that can be read off any definition. */

import type { Definition, Term } from "../../mechanism/definition/definition.js";
import type { DefinitionDocument } from "../../mechanism/definition/document.js";
import type { Op } from "../candidate.js";
import { isRecord } from "../habits.js";
import { type Mistake, mistake } from "./variant.js";

export type Rewrite = (formula: string) => string;

function rewritten(part: unknown, path: readonly string[], rewrite: Rewrite): unknown {
  if (typeof part === "string") return rewrite(part);
  if (!isRecord(part)) return part;
  const isOnPath = (key: string): boolean => path.length === 0 || key === path[0];
  return Object.fromEntries(
    Object.entries(part).map(([key, inner]) => [key, isOnPath(key) ? rewritten(inner, path.slice(1), rewrite) : inner]),
  );
}

/** The document with every formula at or under these paths rewritten. */
export const withFormulas = (
  document: DefinitionDocument,
  paths: readonly (readonly string[])[],
  rewrite: Rewrite,
): DefinitionDocument => paths.reduce((next, path) => rewritten(next, path, rewrite) as DefinitionDocument, document);

export const edit = (id: string, says: string, paths: readonly (readonly string[])[], rewrite: Rewrite): Mistake =>
  mistake(id, says, ({ document }) => ({ document: withFormulas(document, paths, rewrite) }));

export const replacing =
  (from: string | RegExp, to: string): Rewrite =>
  (formula) =>
    formula.replaceAll(from, to);
export const negated: Rewrite = (formula) => `-(${formula})`;
export const dropped: Rewrite = () => "0";

/** The parts that a formula adds up, each with its sign. */
export function summandsOf(formula: string): string[] {
  const cuts = [0];
  let depth = 0;
  for (const { 0: mark, index } of formula.matchAll(/[()]|(?<=[\p{L}\p{N})\]]\s*)(?<!\b[\d.]+[eE])[-+−]/gu)) {
    if (mark === "(" || mark === ")") depth += mark === "(" ? 1 : -1;
    else if (depth === 0) cuts.push(index);
  }
  return cuts.map((cut, at) => formula.slice(cut, cuts[at + 1]).trim());
}

export const withoutPlus = (summand: string): string => summand.replace(/^\+\s*/, "");

const SWAPS: readonly (readonly [id: string, from: RegExp, to: string, says: string])[] = [
  ["over-n", /\(\s*N\s*-\s*1\s*\)/g, "N", "has N for N − 1"],
  ["over-all", /\bothers\(/g, "all(", "sums over all agents, and not only the others"],
  ["theta", /\bkappa\b/g, "theta", "has theta for kappa"],
  ["kappa", /\btheta\b/g, "kappa", "has kappa for theta"],
  ["old-theta", /\bnextTheta\b/g, "theta", "has theta for nextTheta"],
  ["old-bid", /\bq\b/g, "p[i]", "takes the old bid for the new"],
  ["old-demand", /\by\b/g, "x[i]", "takes the old demand for the new"],
];

function mistakesIn({ path, text }: Term): Mistake[] {
  const place = path.join(".");
  const summands = summandsOf(text);
  const ofSummands = summands.flatMap((summand, at) => {
    const [id, what] =
      summands.length === 1 ? [place, place] : [`${place}-${at + 1}`, `the term ${withoutPlus(summand)} of ${place}`];
    // Each keeps the number of summands, so that edits to one formula can be combined.
    const changed =
      (rewrite: Rewrite): Rewrite =>
      (formula) =>
        summandsOf(formula)
          .map((part, index) => (index === at ? `${at > 0 ? "+ " : ""}(${rewrite(withoutPlus(part))})` : part))
          .join(" ");
    return [
      edit(`${id}-sign`, `${what} has the wrong sign`, [path], changed(negated)),
      edit(`${id}-omitted`, `${what} is left out`, [path], changed(dropped)),
    ];
  });
  const swaps = SWAPS.filter(([, from]) => text.search(from) >= 0);
  return [
    ...ofSummands,
    ...swaps.map(([id, from, to, says]) => edit(`${place}-${id}`, `${place} ${says}`, [path], replacing(from, to))),
  ];
}

/** For each formula that bears on the op: each term's sign flipped, each term dropped, and the common slips of a name. */
export function editsOf({ tax, threeTax, subsidy, penalty, step, memory, lets }: Definition, op: Op): Mistake[] {
  const taxes = [...tax, ...threeTax];
  const terms =
    op === "taxes" ? [...taxes, subsidy, penalty] : [...(step ? [step] : taxes), ...memory.map(({ next }) => next)];
  const ofMemory = (op === "step" ? memory : []).flatMap(({ name, next }) => [
    edit(`${name}-kept`, `${name} is never updated`, [next.path], () => `${name}[i]`),
    edit(`${name}-from-new`, `${name} takes the new message for the old`, [next.path], (text) =>
      text.replace(/\bx\[i\]/g, "y").replace(/\bp\[i\]/g, "q"),
    ),
  ]);
  return [...[...new Set([...terms, ...lets.values()])].flatMap((term) => (term ? mistakesIn(term) : [])), ...ofMemory];
}
