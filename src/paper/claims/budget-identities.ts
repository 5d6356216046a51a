/** The lines of the proof of Theorem 3. The Ψ's of (43) are written out here, apart from φ, so that (44) is a test. */

import { sumOf } from "../../arithmetic/field.js";
import { formatBriefly } from "../../arithmetic/number-text.js";
import { isZero } from "../../arithmetic/rational.js";
import { type Claim, HOLDS, OUTSIDE, violated } from "../../claims/claim.js";
import { SINGLE_GOODS } from "../../claims/support/sources.js";
import { derivation, memberName } from "../../claims/support/work.js";
import {
  type Equations,
  othersExcess,
  othersMeanBid,
  productIn,
  scaledExcess,
  sizeLess,
  sumOverPairs,
  sumOverTriples,
  unitPrice,
} from "../equations.js";
import type { GoodView } from "../good-view.js";
import { exactView } from "../good-view.js";
import type { PaperMechanism } from "../mechanism.js";
import { proveSidesEqual } from "../proofs/identity.js";

/** (43): Ψ1(i) to Ψ5(i), each computed on demand. */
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

type Side = <T, I>(g: GoodView<T, I>, i: I, equations: Equations) => T;

interface Identity {
  readonly equation: number;
  readonly statement: string;
  readonly tex: string;
  /** Whether the sides are equal only once summed over the agents. */
  readonly summed: boolean;
  readonly left: Side;
  readonly right: Side;
  /** The two sides for agent i of good l, in Python. */
  readonly python: readonly [string, string];
}

function identityClaim({ equation, statement, tex, summed, left, right, python }: Identity): Claim<PaperMechanism> {
  const sides = <T, I>(g: GoodView<T, I>, i: I, equations: Equations): T[] =>
    [left, right].map((side) => (summed ? g.sum([], (j) => side(g, j, equations)) : side(g, i, equations)));
  return {
    id: `equation-${equation}`,
    source: `(${equation}), in the proof of Theorem 3`,
    statement,
    tex,
    hypotheses: "Any legal profile of a good with at least four agents; with three, (43) has no value.",
    role: "step",
    failures: { "sides-differ": "the two sides differ" },
    cases: SINGLE_GOODS,
    check: (subject, mechanism) => {
      const { goods } = subject.market;
      if (goods.some(({ members }) => members.length < 4)) return OUTSIDE;
      for (const [good, { name, members }] of goods.entries()) {
        for (const slot of summed ? [0] : members.keys()) {
          const [first, second] = sides(exactView(subject, mechanism, good), slot, mechanism.equations);
          if (isZero(first.sub(second))) continue;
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
      return HOLDS;
    },
    prove: (mechanism) =>
      proveSidesEqual(mechanism, "Every N ≥ 4; any real x, p, w and c", (g) => sides(g, "i", mechanism.equations)),
  };
}

const overGamma = <T, I>(g: GoodView<T, I>, ...factors: T[]): T => g.field.div(productIn(g.field)(...factors), g.gamma);

function sumIdentity(index: number, what: string, tex: string, python: string, left: Side): Claim<PaperMechanism> {
  return identityClaim({
    equation: 37 + index,
    statement: `the Ψ${index}'s add up to ${what}`,
    tex: String.raw`\sum_i ${tex} = \sum_i \Psi_${index}(i)`,
    summed: true,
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
    (g, i, { ownTerms }) => ownTerms(g, i)[1],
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
    summed: false,
    left: (g, i, { rebateTerms }) => sumOf(g.field, rebateTerms(g, i)),
    right: (g, i) =>
      g.field.neg(
        sumOf(g.field, [
          ...psi(g, i).map((term) => term()),
          overGamma(g, unitPrice(g, i), othersMeanBid(g, i), othersExcess(g, i)),
        ]),
      ),
    python: [
      "sum(rebate_terms(s, l, i))",
      "-sum(psi(s, l, i)) - unit_price(s, l, i) * others_bid(s, l, i) * others_excess(s, l, i) / gamma",
    ],
  }),
];
