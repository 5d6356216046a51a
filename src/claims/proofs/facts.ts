/** All that a proof may take from textbooks. None of it is about any mechanism. */
export const FACTS = {
  extremes: "the least of some numbers is below the mean of the rest, and the greatest above, unless all are equal",
  "first-order": "at a maximum over a box, the slope into the box is not positive; a concave function has no other",
  tangent: "a concave function lies below its tangents",
  "demand-falls": "demand falls with price: best purchases x at p, and x′ at p′, have (p − p′)·(x − x′) ≤ 0",
  nearest: "the point t′ of an interval nearest to t has (t − t′)·(t′ − z) ≥ 0 for each z of the interval",
  kkt: "x is an optimum with the multiplier λ just if it is feasible, is each agent's best purchase at λ, and λ·(c − X) = 0",
  induction: "what holds at the first step, and passes from each step to the next, holds at all",
  monotone: "a falling sequence that is bounded below has a limit",
  "cluster-point": "a bounded sequence has a cluster point",
  toeplitz: "if a sequence tends to zero, so do its weighted means, where the weights are positive and sum to infinity",
  continuity: "a weak inequality between continuous functions holds in the limit",
} as const;

export type Fact = keyof typeof FACTS;
