/**
 * Long runs in doubles, updated in place. They show trends; no refutation rests on them. Each good's step is one
 * generated loop, which solves a concave quadratic problem itself. A property holds it equal to `stepperFor`.
 */

import { doubles } from "../arithmetic/double.js";
import { onceEach } from "../arithmetic/once.js";
import { toDouble } from "../arithmetic/rational.js";
import { asQuadratic, type FamilyTerm, type Quadratic } from "../market/families.js";
import { type Market, type Table, tabulate } from "../market/market.js";
import { summandsOf } from "../market/recognise.js";
import { mapMemory, type State, scheduleOf, tableNamed } from "../market/state.js";
import type { Expansion } from "./algebra/expansion.js";
import { quotientWriter, writeGuards } from "./algebra/kernel.js";
import { functionOf, Program, STAGE } from "./algebra/program.js";
import { type Decision, decisionFor, firstState, maximisedBlocks, offersAt } from "./dynamics.js";
import type { Derived } from "./mechanism.js";
import { UncertifiedError } from "./response/formula-response.js";
import { COST_KEYS, type Message, type Offer } from "./response/offer.js";
import { quickResponder, Scratch } from "./response/quick-response.js";
import { type Constants, constantsOf } from "./view.js";

export interface Scout {
  /** The current state. Its tables are overwritten by the next step. */
  readonly state: () => State<number>;
  readonly advance: (steps: number) => void;
}

/** A run in which coupled utilities need more branch-and-bound boxes than this is given up as uncertified. */
const BOXES_PER_RUN = 400;

/** One good's part of a run. */
interface GoodRun {
  /** x, p and the memory. */
  readonly values: readonly number[][];
  /** a·x − b·x²/2; NaN for any other utility. */
  readonly a: Float64Array;
  readonly b: Float64Array;
  /** Solves the problem of an agent that the loop cannot: it finds the cost in the scratch, and leaves the message there. */
  readonly respond: (slot: number) => void;
}

type Loop = (
  numbers: number[],
  constants: Constants<number>,
  column: GoodRun,
  sizes: Scratch,
  requireValue: (divisor: number) => void,
) => () => void;

function loopOf(step: Expansion, next: Expansion, variables: readonly string[]) {
  const program = new Program(true);
  const { add, mul, div, neg } = program.field;
  const write = quotientWriter(program, variables);
  for (const expansion of [step, next]) writeGuards(program, expansion, write);
  const cost = step.values.slice(0, COST_KEYS.length).map(write);
  const [yy, yq, qq, linear, q] = cost;
  const bow = add(yy, yy);
  const [rate, free] = [yq, q].map((top) => div(top, neg(add(qq, qq))));
  const [rise, base] = [add(bow, mul(yq, rate)), add(linear, mul(yq, free))];
  const memory = next.values.map(write);
  // Read from a closure, these would be boxed, and so would every sum that starts at one or choice that ends at one.
  const fixed = ["c", "M", ...(program.source(STAGE.fixed).match(/(?<=const )\w+/g) ?? [])];
  const loop = functionOf<Loop>(
    "numbers, constants, { values, a, b, respond }, sizes, requireValue",
    `const { c, M } = constants;
    ${program.source(STAGE.fixed)}
    const fixed = Float64Array.of(${fixed});
    return () => {
      const ${fixed.map((name, at) => `${name} = fixed[${at}]`)};
      const ${variables.map((_, at) => `column${at} = values[${at}]`)}, size = column0.length;
      ${program.source(STAGE.step)}
      for (let i = 0; i < size; i++) {
        ${program.source(STAGE.agent)}
        const bend = b[i] + ${rise.name};
        let y = 0, q = 0;
        if (bend > 0 && ${qq.name} > 0) {
          // The payoff is concave: if the free maximiser's bid is not legal, the best bid is the nearest that is.
          y = (a[i] - ${base.name}) / bend;
          y = y < 0 ? 0 : y > c ? c : y;
          q = ${free.name} + ${rate.name} * y;
          if (q < 0 || q > M) {
            y = (a[i] - ${linear.name} - ${yq.name} * (q < 0 ? 0 : M)) / (b[i] + ${bow.name});
            y = y < 0 ? 0 : y > c ? c : y;
            q = ${free.name} + ${rate.name} * y;
            q = q < 0 ? 0 : q > M ? M : q;
          }
        } else {
          ${COST_KEYS.map((key, at) => `sizes.${key} = ${cost[at].name};`).join(" ")}
          sizes.capacity = c;
          sizes.demand = column0[i];
          respond(i);
          y = sizes.demand;
          q = sizes.bid;
        }
        ${program.source(STAGE.chosen)}
        ${["y", "q", ...memory.map(({ name }) => name)].map((name, at) => `column${at}[i] = ${name};`).join(" ")}
      }
    };`,
  );
  return { loop, numbers: program.numbers.map(toDouble) };
}

/** Two mechanisms may share either expansion and differ in the other, so both are keys. */
const compilerFor = onceEach((step: Expansion) =>
  onceEach((next: Expansion, variables: readonly string[]) => loopOf(step, next, variables)),
);

/** A copy that V8 stores as unboxed doubles, whatever the values and wherever they came from. */
function doubleArray(values: readonly number[]): number[] {
  const copy = [0.5];
  for (let at = 0; at < values.length; at++) copy[at] = values[at];
  return copy;
}

/** θ = scale·n^exponent, as nearly every schedule is; otherwise the exponent is NaN. */
function powerLawOf({ definition }: Derived, market: Market): { scale: number; exponent: number } {
  if (definition.schedule === "constant") return { scale: scheduleOf(doubles, market)(1), exponent: 0 };
  const [{ factor, part }, ...others] = summandsOf(market.parameters.theta.expression);
  const isPower = others.length === 0 && part.op === "pow" && part.base.op === "variable";
  return { scale: toDouble(factor), exponent: isPower ? toDouble(part.exponent) : Number.NaN };
}

/** A divisor that is zero in doubles may be so only by rounding, so the run is given up, not called undefined. */
function requireValue(divisor: number): void {
  if (divisor === 0) throw new UncertifiedError("a divisor of the step is zero in doubles");
}

export function scoutOf(mechanism: Derived, market: Market, boxes = BOXES_PER_RUN): Scout {
  const { algebra, definition } = mechanism;
  const first = firstState(doubles, mechanism, market);
  const [x, p] = [first.x, first.p].map((table) => table.map(doubleArray));
  const memory = mapMemory(first.memory, (table) => table.map(doubleArray));
  const { theta, kappa, nextTheta } = first;
  const s = Object.assign(new Scratch(), { theta, kappa, nextTheta, maxPrice: toDouble(market.parameters.maxPrice) });
  let n = 1;
  const state = (): State<number> => ({ n, theta: s.theta, kappa: s.kappa, nextTheta: s.nextTheta, x, p, memory });

  const budget = { left: boxes };
  const blocks = maximisedBlocks(mechanism, market);
  const terms = tabulate<FamilyTerm | undefined>(market, () => undefined);
  for (const { block, cells } of blocks) terms[cells[0].good][cells[0].slot] = block.term;
  // A formula may couple goods, so its messages are chosen before any good's loop has moved on.
  const formulas = blocks
    .filter(({ block }) => !block.term)
    .map((placed) => decisionFor(doubles, market, placed, budget));
  const offersOf = formulas.length > 0 && offersAt(doubles, mechanism, market);
  const chosen = tabulate<Message<number>>(market, () => ({ demand: 0, bid: 0 }));

  const loops = market.goods.map(({ capacity, members: { length } }, good) => {
    const { loop, numbers } = compilerFor(algebra("step", length))(algebra("next", length), definition.variables);
    const coefficients = (key: keyof Quadratic): Float64Array =>
      Float64Array.from(terms[good], (term) => {
        const quadratic = term && asQuadratic(term);
        return quadratic ? toDouble(quadratic[key]) : Number.NaN;
      });
    const responders = terms[good].map((term) => term && quickResponder(term, toDouble(capacity)));
    const column: GoodRun = {
      values: definition.variables.map((name) => tableNamed(state(), name)[good] as number[]),
      a: coefficients("a"),
      b: coefficients("b"),
      respond: (slot) => (responders[slot] ? responders[slot](s) : void Object.assign(s, chosen[good][slot])),
    };
    return loop(numbers, constantsOf(doubles, market, good), column, s, requireValue);
  });

  const schedule = scheduleOf(doubles, market);
  const { scale, exponent } = powerLawOf(mechanism, market);
  return {
    state,
    advance: (steps) => {
      for (let taken = 0; taken < steps; taken++) {
        if (offersOf) chooseByFormulas(formulas, offersOf(state()), chosen);
        for (let good = 0; good < loops.length; good++) loops[good]();
        n++;
        s.theta = s.nextTheta;
        s.kappa += s.theta;
        if (exponent === -1) s.nextTheta = scale / (n + 1);
        else if (exponent !== 0) s.nextTheta = exponent < 0 ? scale * (n + 1) ** exponent : schedule(n + 1);
      }
    },
  };
}

function chooseByFormulas(
  formulas: readonly Decision<number>[],
  offers: Table<Offer<number>>,
  into: Message<number>[][],
): void {
  for (const { cells, respond } of formulas) {
    const messages = respond(cells.map(({ good, slot }) => offers[good][slot]));
    for (const [at, { good, slot }] of cells.entries()) into[good][slot] = messages[at];
  }
}
