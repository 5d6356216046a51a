/** A formula such as N − 200 or 1 − N/200 changes its sign at a size that no usual market has. Its numbers say which. */

import { onceEach } from "../arithmetic/once.js";
import { isPositive, toDouble } from "../arithmetic/rational.js";
import { type Definition, termsOfDefinition } from "../mechanism/definition/definition.js";
import { partsOf } from "../mechanism/definition/syntax.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import type { Draw } from "./draw.js";
import type { MarketOptions } from "./markets.js";

/** Usual markets have every size below this. */
const LEAST = 12;

/** One more than each number, or its reciprocal, in a formula that has N. */
const namedSizes = onceEach((definition: Definition): number[] =>
  termsOfDefinition(definition)
    .map(({ syntax }) => partsOf(syntax))
    .filter((parts) => parts.some((part) => part.kind === "parameter" && part.name === "N"))
    .flatMap((parts) => parts.flatMap((part) => (part.kind === "number" && isPositive(part.value) ? [part.value] : [])))
    .map((value) => toDouble((value.lt(1) ? value.inverse() : value).floor()) + 1)
    .filter((size) => size >= LEAST),
);

/** One time in `rarity`, a single good of such a size, up to `most`. A definition that names none draws nothing. */
export function drawNamedSize(
  draw: Draw,
  { definition }: Mechanism,
  { rarity, most }: { readonly rarity: number; readonly most: number },
): Partial<MarketOptions> {
  const sizes = namedSizes(definition).filter((size) => size <= most);
  if (sizes.length === 0 || !draw.oneIn(rarity)) return {};
  const size = draw.pick(sizes);
  return { agents: [size, size], goods: [1, 1] };
}
