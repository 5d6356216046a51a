/** The lines of the proofs of Theorems 2 and 3 that equate two polynomials: (34), and (38) to (44). */

import { sumOf } from "../../arithmetic/field.js";
import { formatBriefly } from "../../arithmetic/number-text.js";
import { type Claim, HOLDS, OUTSIDE, violated } from "../../claims/claim.js";
import { levelled, viewOfSize } from "../../claims/proofs/goods.js";
import { decisive, identity, proofOf } from "../../claims/proofs/steps.js";
import { derivation, memberName } from "../../claims/support/work.js";
import { tableNamed } from "../../market/state.js";
import {
  othersExcess,
  othersMeanBid,
  productIn,
  scaledExcess,
  sizeLess,
  sumOverPairs,
  sumOverTriples,
  unitPrice,
} from "../equations.js";
import { SINGLE_GOODS, STATIONARY_CANDIDATES } from "../generators/sources.js";
import { exactView, type GoodView, inPaperLetters, rebatesOf } from "../good-view.js";
import { isLevel } from "../hypotheses.js";
import type { PaperMechanism } from "../mechanism.js";

/** (43): Ψ1(i) to Ψ5(i), each computed on demand. They are written out apart from φ, so that (44) is a test. */
function psi<T, I>(g: GoodView<T, I>, i: I): (() => T)[] {
  const { add, sub, div, neg, integer } = g.field;
  const { N, gamma, weight, x, p, w } = g;
  const product = productIn(g.field);
  const [N1, N2, N3] = [sizeLess(g, 1), sizeLess(g, 2), sizeLess(g, 3)];
  const E = (j: I): T => scaledExcess(g, j);
  const pairs = (summand: (j: I, k: I) => T): T => sumOverPairs(g, i, summand);
  const triples = (summand: (j: I, k: I, r: I) => T): T => sumOverTriples(g, i, summand);
  // biome-ignore format: one line for each term of the equation
  return [
    () => div(pairs((j, k) => product(x(j), w(k))), product(N2, N1)),
    () => product(div(weight, product(N, N)), sub(
      add(product(N1, g.sum([i], (j) => product(p(j), p(j)))), product(g.sum([i], p), g.sum([i], p))),
      div(product(integer(2), N1, pairs((j, k) => product(p(j), p(k)))), N2))),
    () => neg(div(pairs((j, k) => product(p(j), x(j), w(k))), product(gamma, N2, N1))),
    () => neg(add(
      div(triples((j, k, r) => product(p(r), E(j), w(k))), product(N1, N1, gamma, N3)),
      div(pairs((j, k) => product(p(k), E(j), w(j))), product(N1, N1, gamma, N2)))),
    () => add(
      div(triples((j, k, r) => product(p(k), x(j), w(r))), product(N1, N1, gamma, N3)),
      div(pairs((j, k) => product(p(k), x(j), w(k))), product(N1, N1, gamma, N2))),
  ];
}

/** The parts of agent i's tax that a line may name. */
interface Parts<T> {
  readonly own: () => T[];
  readonly rebate: () => T;
}

type Side = <T, I>(g: GoodView<T, I>, i: I, parts: Parts<T>) => T;

interface Identity extends Partial<Claim<PaperMechanism>> {
  readonly equation: number;
  readonly statement: string;
  readonly tex: string;
  /** Where the sides are equal: for each agent; only once summed over the agents; or for each, if the bids and the w's agree. */
  readonly holds: "each" | "summed" | "level";
  readonly left: Side;
  readonly right: Side;
  /** The two sides for agent i of good l, in Python. */
  readonly python: readonly [string, string];
}

function identityClaim({ equation, holds, left, right, python, ...described }: Identity): Claim<PaperMechanism> {
  const summed = holds === "summed";
  const level = holds === "level" ? ["p", "w"] : [];
  function sides<T, I>(g: GoodView<T, I>, i: I, { equations }: PaperMechanism, rebateOf: (j: I) => T): T[] {
    const at = (side: Side, j: I): T => side(g, j, { own: () => equations.ownTerms(g, j), rebate: () => rebateOf(j) });
    return [left, right].map((side) => (summed ? g.sum([], (j) => at(side, j)) : at(side, i)));
  }
  return {
    id: `equation-${equation}`,
    source: `(${equation}), in the proof of Theorem 3`,
    hypotheses: "Any legal profile of a good with at least four agents; with three, (43) has no value.",
    role: "step",
    failures: { "sides-differ": "the two sides differ" },
    cases: SINGLE_GOODS,
    ...described,
    check: (subject, mechanism) => {
      let outcome = OUTSIDE;
      for (const [good, { name, members }] of subject.market.goods.entries()) {
        if (members.length < 4 || !level.every((each) => isLevel(tableNamed(subject.state, each)[good]))) continue;
        outcome = HOLDS;
        const [g, rebateOf] = [exactView(subject, mechanism, good), rebatesOf(subject, mechanism, good)];
        for (const slot of summed ? [0] : members.keys()) {
          const [first, second] = sides(g, slot, mechanism, rebateOf);
          if (first.equals(second)) continue;
          const agents = summed ? `range(len(members[${good}]))` : `[${slot}]`;
          return violated("sides-differ", first.sub(second), () => ({
            sentence: `On ${name}${summed ? "" : `, for ${memberName(subject.market, good, slot)},`} the left side of (${equation}) is ${formatBriefly(first)} and the right side ${formatBriefly(second)}.`,
            work: [
              derivation(`The two sides of (${equation})`, [
                ["left", first],
                ["right", second],
                ["difference", first.sub(second)],
              ]),
            ],
            python: `s, l = state, ${good}\nleft = sum(${python[0]} for i in ${agents})\nright = sum(${python[1]} for i in ${agents})\nrequire(left != right, f"the sides are {left} and {right}")`,
          }));
        }
      }
      return outcome;
    },
    prove: (mechanism) =>
      proofOf(`Every N ≥ 4${holds === "level" ? ", at equal bids and equal w's" : "; any real x, p, w and c"}`, () => {
        const g = inPaperLetters(mechanism.reading, levelled(viewOfSize(mechanism.definition, "any", false), ...level));
        const [first, second] = sides(g, "i", mechanism, (j) => sumOf(g.field, mechanism.equations.rebateTerms(g, j)));
        return [decisive(identity("With N a symbol, the two sides are the same polynomial", first, second))];
      }),
  };
}

const overGamma = <T, I>(g: GoodView<T, I>, ...factors: T[]): T => g.field.div(productIn(g.field)(...factors), g.gamma);

function sumIdentity(index: number, what: string, tex: string, python: string, left: Side): Claim<PaperMechanism> {
  return identityClaim({
    equation: 37 + index,
    statement: `the Ψ${index}'s add up to ${what}`,
    tex: String.raw`\sum_i ${tex} = \sum_i \Psi_${index}(i)`,
    holds: "summed",
    left,
    right: (g, i) => psi(g, i)[index - 1](),
    python: [python, `psi(s, l, i)[${index - 1}]`],
  });
}

export const BUDGET_IDENTITIES: readonly Claim<PaperMechanism>[] = [
  sumIdentity(1, "the payments", "w_{-i} x_i", 'unit_price(s, l, i) * s["x"][l][i]', (g, i) =>
    g.field.mul(unitPrice(g, i), g.x(i)),
  ),
  sumIdentity(
    2,
    "the squared price gaps",
    String.raw`\tfrac1\kappa |p_i - \bar p|^2`,
    "own_terms(s, l, i)[1]",
    (_g, _i, { own }) => own()[1],
  ),
  sumIdentity(
    3,
    "the cross terms in an agent's own bid and demand",
    String.raw`-w_{-i} p_i \tfrac{x_i}{\gamma}`,
    '-unit_price(s, l, i) * s["p"][l][i] * s["x"][l][i] / gamma',
    (g, i) => g.field.neg(overGamma(g, unitPrice(g, i), g.p(i), g.x(i))),
  ),
  sumIdentity(
    4,
    "the cross terms in an agent's bid and the others' demand",
    String.raw`-w_{-i} p_i \tfrac{\mathcal E_{-i}}{\gamma}`,
    '-unit_price(s, l, i) * s["p"][l][i] * others_excess(s, l, i) / gamma',
    (g, i) => g.field.neg(overGamma(g, unitPrice(g, i), g.p(i), othersExcess(g, i))),
  ),
  sumIdentity(
    5,
    "the cross terms in the others' bid and an agent's demand",
    String.raw`w_{-i} p_{-i} \tfrac{x_i}{\gamma}`,
    'unit_price(s, l, i) * others_bid(s, l, i) * s["x"][l][i] / gamma',
    (g, i) => overGamma(g, unitPrice(g, i), othersMeanBid(g, i), g.x(i)),
  ),
  identityClaim({
    equation: 44,
    statement: "the rebate φ is minus the sum of the Ψ's and one further term",
    tex: String.raw`\phi_i = -\Big\{\sum_{k=1}^5 \Psi_k(i) + \frac{w_{-i}\, p_{-i}\, \mathcal E_{-i}}{\gamma}\Big\}`,
    holds: "each",
    left: (_g, _i, { rebate }) => rebate(),
    right: (g, i) => {
      const further = overGamma(g, unitPrice(g, i), othersMeanBid(g, i), othersExcess(g, i));
      return g.field.neg(sumOf(g.field, [...psi(g, i).map((term) => term()), further]));
    },
    python: [
      "sum(rebate_terms(s, l, i))",
      "-sum(psi(s, l, i)) - unit_price(s, l, i) * others_bid(s, l, i) * others_excess(s, l, i) / gamma",
    ],
  }),
];

export const equation34 = identityClaim({
  equation: 34,
  source: "(34), in the proof of Theorem 2",
  statement: "when bids and their averages agree, the rebate is the price times the others' mean demand",
  tex: String.raw`\phi^*_{i,l} = -w^*_l\, x^*_{-i,l}`,
  hypotheses: "Any good with at least four agents, equal bids and equal w's, as at an efficient stationary profile.",
  cases: STATIONARY_CANDIDATES,
  holds: "level",
  left: (_g, _i, { rebate }) => rebate(),
  right: (g, i) => g.field.neg(g.field.mul(g.w(i), g.field.div(g.sum([i], g.x), sizeLess(g, 1)))),
  python: ["sum(rebate_terms(s, l, i))", '-s["w"][l][i] * (sum(s["x"][l]) - s["x"][l][i]) / (len(members[l]) - 1)'],
});
