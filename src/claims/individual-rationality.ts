import { ifExact } from "../arithmetic/field.js";
import { formatInterval, intervals, point } from "../arithmetic/interval.js";
import { formatBriefly } from "../arithmetic/number-text.js";
import { isNegative } from "../arithmetic/rational.js";
import { bundleOf } from "../market/market.js";
import type { Case } from "../market/state.js";
import { utilityFunction } from "../market/utility.js";
import { taxesOf } from "../mechanism/mechanism.js";
import { type Claim, HOLDS, undecided, violated } from "./claim.js";
import { proveRationality } from "./proofs/stationary.js";
import { largestBy } from "./support/pairs.js";
import { AT_REST, atRest, atStationaryProfiles } from "./support/stationary.js";
import { derivation, taxTables } from "./support/work.js";

/** At every stationary profile, at rest or not. `remark` ends the sentence of a violation. */
export const checkPayoffs = (remark: (subject: Case) => string = () => ""): Claim["check"] =>
  atStationaryProfiles((subject, mechanism) => {
    const { market, state } = subject;
    const taxes = taxesOf(mechanism, market, state);
    const payoffs = market.agents.flatMap((agent, index) => {
      const bundle = bundleOf(agent, state.x).map(point);
      // Staying out is worth U(0), which a user's formula need not make zero.
      const utility = ifExact(() => {
        const worth = utilityFunction(intervals, agent.utility);
        return agent.utility.kind === "families"
          ? worth(bundle)
          : intervals.sub(worth(bundle), worth(bundle.map(() => intervals.zero)));
      });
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
    return violated("worse-off", amount, () => ({
      sentence: `Nobody gains by deviating, yet ${name} gets utility ${formatInterval(utility)} and pays ${formatBriefly(taxes[index])}.${remark(subject)}`,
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
  });

export const individualRationality: Claim = {
  ...AT_REST,
  id: "individual-rationality",
  statement: "when nobody wants to change their message, nobody is worse off than by staying out",
  tex: String.raw`U_i(\mathbf x^*_i) - t_i(\mathbf m^*) \ge 0`,
  failures: { "worse-off": "an agent would rather stay out" },
  check: atRest(checkPayoffs()),
  prove: proveRationality,
};
