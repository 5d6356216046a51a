/** The candidate for a stationary profile at a probe's numbers. */

import { type Rational, toDouble } from "../arithmetic/rational.js";
import { NO_UTILITY } from "../market/families.js";
import { buildRoster, type Roster } from "../market/market.js";
import { type Case, harmonicSchedule } from "../market/state.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import type { Draw } from "./draw.js";
import { marketOf } from "./markets.js";
import { QUIET } from "./openings.js";
import { openingOf, type Probe } from "./probes.js";
import type { Freedom } from "./stationary-bids.js";
import { caseOfPlans, drawNeeds, openingMessages, planGood, type Setting } from "./stationary-good.js";
import { flattestTerm } from "./stationary-utilities.js";

const FREEDOMS: readonly Freedom[] = [["p"], ["x", "p"], ["p", "x"], ["parameters"]];

/** With the flattest utilities. A subsidy's recipient is an outsider, and so needs a second good, which is quiet. */
export function drawCandidateAt(draw: Draw, mechanism: Mechanism, probe: Probe): Case {
  const { N, c, M, gamma, epsilon, theta, steps, fall } = probe;
  const size = toDouble(N);
  const sizes = size === 3 && mechanism.definition.subsidy ? [3, 4] : [size];
  const rosterWith = (termOf: (good: number, agent: number) => typeof NO_UTILITY): Roster =>
    buildRoster(
      sizes.map((_, good) => ({ name: `g${good + 1}`, capacity: c })),
      Array.from({ length: Math.max(...sizes) }, (_, agent) => {
        const goods = [...sizes.keys()].filter((good) => agent < sizes[good]);
        const terms = goods.map((good) => termOf(good, agent));
        return { name: `a${agent + 1}`, goods, utility: { kind: "families", terms } };
      }),
    );
  const blank = rosterWith(() => NO_UTILITY);
  const market = marketOf(blank, { gamma, epsilon, maxPrice: M, theta: harmonicSchedule() });
  const moment =
    mechanism.definition.schedule === "constant"
      ? { earlier: new Array<Rational>(toDouble(steps) - 1).fill(theta), theta, nextTheta: theta }
      : { earlier: steps.gt(2) ? [theta.mul(steps.sub(1))] : [], theta, nextTheta: theta.mul(fall) };
  const freedoms = draw.shuffled(FREEDOMS.slice(0, sizes.length > 1 ? -1 : undefined)).slice(0, 2);
  const plans = sizes.map((length, good) => {
    const opening = good === 0 ? openingOf(probe) : QUIET;
    const kinds = Array.from({ length }, (_, slot) => Math.min(slot, opening.shares.length));
    const setting: Setting = { mechanism, market, good, kinds, moment };
    return planGood(setting, openingMessages(setting, opening), freedoms);
  });
  const needs = plans.map((plan) => drawNeeds(draw, plan, true));
  const roster = rosterWith((good, agent) => flattestTerm(needs[good][agent]));
  return caseOfPlans(mechanism, roster, plans);
}
