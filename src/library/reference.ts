/** The reference implementation and the judges, on plain values. */

import { formatRational } from "../arithmetic/number-text.js";
import { MAX_PRECISION } from "../arithmetic/precision.js";
import { referenceReply } from "../conformance/reference.js";
import { requireTaxable } from "../input/defaults.js";
import { readMarket } from "../input/market.js";
import { caseAt } from "../input/saved.js";
import { FAMILY_NAMES } from "../market/families.js";
import type { Market } from "../market/market.js";
import { solveOptimum } from "../market/optimum/optimum.js";
import type { Case } from "../market/state.js";
import type { Deviation } from "../mechanism/judge/deviation.js";
import { bestDeviations } from "../mechanism/judge/stationarity.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { type OptimumDocument, optimumDocument } from "../report/optimum.js";
import type { DeviationDocument, ExactReference, MarketState, SolveOptions } from "./types.js";
import { requireKnown, requireWhole, spotOf } from "./values.js";

export function referenceOf(mechanism: Mechanism): ExactReference {
  function onCase<R>(answer: (subject: Case) => R): (profile: MarketState) => R {
    return (profile) => {
      const subject = caseAt(spotOf("the profile", { market: profile?.market, state: profile?.state }), mechanism);
      requireTaxable("the profile", subject.market, mechanism);
      return answer(subject);
    };
  }
  const named = (
    { agents, goods }: Market,
    { gain, mostGain, messages }: Deviation,
    agent: number,
  ): [string, DeviationDocument] => {
    const message = messages.map(({ demand, bid }, at) => [
      goods[agents[agent].goods[at]].name,
      { x: formatRational(demand), p: formatRational(bid) },
    ]);
    return [
      agents[agent].name,
      { gain: formatRational(gain), certified: mostGain !== undefined, message: Object.fromEntries(message) },
    ];
  };
  return {
    name: mechanism.name,
    families: [...FAMILY_NAMES, "formula"],
    taxes: onCase((subject) => referenceReply("taxes", mechanism, subject)) as ExactReference["taxes"],
    step: onCase((subject) => referenceReply("step", mechanism, subject)) as ExactReference["step"],
    deviations: onCase((subject) => ({
      deviations: Object.fromEntries(
        bestDeviations(subject, mechanism).map((best, agent) => named(subject.market, best, agent)),
      ),
    })),
  };
}

export function solveDocument(market: object, options: SolveOptions): OptimumDocument {
  requireKnown(options, ["precision"]);
  requireWhole("precision", options.precision, 1, MAX_PRECISION);
  const written = readMarket(spotOf("the market", market));
  return optimumDocument(written, solveOptimum(written, options.precision));
}
