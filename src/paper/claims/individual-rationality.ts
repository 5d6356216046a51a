import { ifExact } from "../../arithmetic/field.js";
import { formatInterval, intervals, point } from "../../arithmetic/interval.js";
import { formatBriefly } from "../../arithmetic/number-text.js";
import { isNegative } from "../../arithmetic/rational.js";
import { type Claim, HOLDS, undecided, violated } from "../../claims/claim.js";
import { largestBy } from "../../claims/support/pairs.js";
import { atStationaryProfiles, STATIONARY_HYPOTHESES } from "../../claims/support/stationary.js";
import { derivation, taxTables } from "../../claims/support/work.js";
import { bundleOf } from "../../market/market.js";
import { utilityFunction } from "../../market/utility.js";
import { taxesOf } from "../../mechanism/mechanism.js";
import { STATIONARY_CANDIDATES } from "../generators/sources.js";
import { allLevel, EFFICIENT } from "../hypotheses.js";
import type { PaperMechanism } from "../mechanism.js";
import { proveOptOut } from "../proofs/opt-out.js";

export const individualRationality: Claim<PaperMechanism> = {
  id: "individual-rationality",
  source: "Definition 3",
  statement: "when nobody wants to change their message, nobody is worse off than by staying out",
  tex: String.raw`U_i(\mathbf x^*_i) - t_i(\mathbf m^*) \ge 0`,
  hypotheses: `${STATIONARY_HYPOTHESES} Definition 3 asks this of every stationary profile, so all count; Theorem 2 speaks only of those where the w's agree.`,
  role: "main",
  failures: { "worse-off": "an agent would rather stay out" },
  restsOn: ["equal-prices", "equation-34", "equation-33"],
  amendments: [EFFICIENT],
  cases: STATIONARY_CANDIDATES,
  check: atStationaryProfiles((subject, mechanism) => {
    const { market, state } = subject;
    const taxes = taxesOf(mechanism, market, state);
    const payoffs = market.agents.flatMap((agent, index) => {
      const utility = ifExact(() => utilityFunction(intervals, agent.utility)(bundleOf(agent, state.x).map(point)));
      return utility ? [{ index, utility, payoff: intervals.sub(utility, point(taxes[index])) }] : [];
    });
    const worst = largestBy(
      payoffs.filter(({ payoff }) => isNegative(payoff.high)).map((entry) => ({ ...entry, amount: entry.payoff.high })),
    );
    if (!worst) {
      const certain = payoffs.length === market.agents.length && payoffs.every(({ payoff }) => !isNegative(payoff.low));
      return certain ? HOLDS : undecided("a payoff could not be told from zero");
    }
    const { index, utility, payoff, amount } = worst;
    const { name } = market.agents[index];
    const fairness = allLevel(state.memory.w)
      ? ""
      : " The w's differ here, so this is outside Theorem 2 as stated, though within Definition 3.";
    return violated("worse-off", amount, () => ({
      sentence: `Nobody gains by deviating, yet ${name} gets utility ${formatInterval(utility)} and pays ${formatBriefly(taxes[index])}.${fairness}`,
      work: [
        derivation(`The payoff of ${name}`, [
          ["utility", formatInterval(utility)],
          ["tax", taxes[index]],
          ["utility − tax", formatInterval(payoff)],
        ]),
        ...taxTables(subject, mechanism).map(({ marked: _, ...table }) => table),
      ],
      python: `require(payoff(state, ${index}) < 0, "this agent is worse off than outside")`,
    }));
  }),
  prove: proveOptOut,
};
