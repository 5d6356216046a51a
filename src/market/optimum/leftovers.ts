/**
 * Beside an agent who is sated or priced out, a curve that has gone flat is below any tolerance, and its good seems to
 * have capacity to spare. Such curves share what is left in a problem of their own, at their own scale.
 */
import { compile, constant, expressions, variable } from "../../arithmetic/expression.js";
import { floatingPoint } from "../../arithmetic/floating-point.js";
import { total } from "../../arithmetic/rational.js";
import { interiorPoint, type LinkedOptimum } from "./interior-point.js";
import type { LinkedProblem } from "./stage.js";

export function linkedOptimum(problem: LinkedProblem, digits: number): LinkedOptimum | undefined {
  const found = interiorPoint(problem, digits);
  if (!found || found.hungry.length === 0 || found.hungry.length === problem.goodOf.length) return found;
  const places = new Map(found.hungry.map((j, place) => [j, place]));
  const held = found.x.map(floatingPoint(digits).toRational);
  const goods = [...new Set(found.hungry.map((j) => problem.goodOf[j]))];
  const blocks = problem.blocks.flatMap(({ expression, variables }) => {
    const own = variables.filter((j) => places.has(j));
    const values = variables.map((j) => (places.has(j) ? variable(own.indexOf(j)) : constant(held[j] ?? 0)));
    const renumbered = own.flatMap((j) => places.get(j) ?? []);
    return own.length > 0 ? [{ expression: compile(expressions, expression)(values), variables: renumbered }] : [];
  });
  const capacities = goods.map((good) =>
    problem.capacities[good].sub(total(held.filter((_, j) => problem.goodOf[j] === good && !places.has(j)))),
  );
  const goodOf = found.hungry.map((j) => goods.indexOf(problem.goodOf[j]));
  const rest = linkedOptimum({ capacities, goodOf, blocks }, digits);
  if (!rest) return found;
  return {
    ...found,
    x: found.x.map((demand, j) => rest.x[places.get(j) ?? -1] ?? demand),
    multipliers: found.multipliers.map((price, good) => rest.multipliers[goods.indexOf(good)] ?? price),
  };
}
