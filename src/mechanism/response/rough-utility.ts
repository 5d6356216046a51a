/** A formula in doubles, for the search, and what is known of it near zero. */
import { doubles } from "../../arithmetic/double.js";
import { differentiateInDoubles } from "../../arithmetic/double-jet.js";
import type { Expression } from "../../arithmetic/expression.js";
import { type Float, floatingPoint } from "../../arithmetic/floating-point.js";
import type { Derivatives, Differentiated } from "../../arithmetic/jet.js";
import { differentiateWithLimits } from "../../arithmetic/limit.js";
import { isSmooth } from "./ascent.js";

export interface RoughUtility {
  readonly derivatives: Differentiated<number>;
  /** Whether U lacks a second derivative at zero, or where a single good is zero. */
  readonly steep: boolean;
}

const wide = floatingPoint(80);
/** Within this share of the range from a hidden 0/0, doubles lose too much to cancellation. */
const NEAR_ZERO = 1e-2;

export function roughUtility(expression: Expression, capacities: readonly number[]): RoughUtility {
  const plain = differentiateInDoubles(expression, capacities.length);
  let careful: Differentiated<Float> | undefined;

  /** For a limit on the boundary, and for parts such as y⁻⁹ that overflow though the whole does not. */
  function carefully(at: readonly number[], frozen?: (index: number) => boolean): Derivatives<number> {
    careful ??= differentiateWithLimits(wide, expression, 2);
    const { value, gradient, hessian } = careful(at.map(wide.ofNumber), frozen);
    const rough = (row: typeof gradient): number[] => row.map(wide.toNumber);
    return { value: wide.toNumber(value), gradient: rough(gradient), hessian: hessian.map(rough) };
  }

  const isAbsent = (index: number): boolean => capacities[index] === 0;
  function isRough(at: readonly number[]): boolean {
    const found = plain(at, isAbsent);
    if (isSmooth(doubles, found)) return false;
    // 0/0 may hide a smooth function, which rounding would spoil just beside zero.
    return !Number.isNaN(found.value) || !isSmooth(doubles, carefully(at, isAbsent));
  }
  const middle = capacities.map((capacity) => capacity / 2);
  const origin = capacities.map(() => 0);
  const steep = isRough(origin) || middle.some((_, i) => isRough(middle.with(i, 0)));
  const hidesZero = !steep && Number.isNaN(plain(origin, isAbsent).value);
  return {
    steep,
    derivatives: (at, frozen) => {
      if (hidesZero && at.every((y, i) => y <= NEAR_ZERO * capacities[i])) return carefully(at, frozen);
      const found = plain(at, frozen);
      if (isSmooth(doubles, found)) return found;
      return !steep || at.every((y, i) => y > 0 || frozen?.(i)) ? carefully(at, frozen) : found;
    },
  };
}
