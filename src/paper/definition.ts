/** Each reading of the paper as a definition, which the general engine runs like any user's file. */

import type { DefinitionDocument } from "../mechanism/definition/document.js";
import { type Reading, readingName, type SwitchName } from "./reading.js";

const SUBSIDISED = { tax: "own[i]", subsidy: "-all(j, own[j])" };

/** What each value of each switch puts into the definition. A value that is left out here does not type-check. */
const CHOICES = {
  average: { own: "w[i]", others: "w[j]" },
  utility: { old: { utility: "old" }, chosen: {} },
  three: {
    rebate: {},
    subsidy: { three: SUBSIDISED },
    shared: { three: { ...SUBSIDISED, to: "outsiders" } },
  },
  weight: { kappa: "kappa", theta: "theta" },
  penalty: { charged: { penalty: "(1 - epsilon)^2 / (1 - (1 - epsilon)^2)" }, waived: {} },
} as const satisfies { [Name in SwitchName]: Record<Reading[Name], unknown> };

export function definitionOfReading(reading: Reading): DefinitionDocument {
  const divisor = CHOICES.weight[reading.weight];
  return {
    name: readingName(reading),
    schedule: "falling",
    ...CHOICES.utility[reading.utility],
    price: "w",
    memory: { w: { start: "p[i]", next: "(kappa*w[i] + nextTheta*q) / (kappa + nextTheta)" } },
    let: {
      X: "all(j, x[j])",
      meanBid: "all(j, p[j]) / N",
      "othersBid[i]": "others(j, p[j]) / (N - 1)",
      "unitPrice[i]": `others(j, ${CHOICES.average[reading.average]}) / (N - 1)`,
      "othersExcess[i]": "others(j, x[j]) - c",
      "E[i]": "(N - 1)*x[i] - c",
      "own[i]": `unitPrice[i]*x[i] + (p[i] - meanBid)^2 / ${divisor} - unitPrice[i]*(p[i] - othersBid[i])*(X - c) / gamma`,
    },
    tax: {
      payment: "unitPrice[i]*x[i]",
      "price gap": `(p[i] - meanBid)^2 / ${divisor}`,
      "cross term": "-unitPrice[i]*(p[i] - othersBid[i])*(X - c) / gamma",
      φ1: `-((N - 1)*others(j, p[j]^2) + others(j, p[j])^2) / (${divisor}*N^2)`,
      φ2: `2*(N - 1)*others(j, others(k, p[j]*p[k])) / (${divisor}*N^2*(N - 2))`,
      φ3: "-others(j, others(k, x[j]*w[k])) / ((N - 2)*(N - 1))",
      φ4: "others(j, others(k, p[j]*x[j]*w[k])) / (gamma*(N - 2)*(N - 1))",
      φ5: "-others(j, others(k, others(r, p[k]*x[j]*w[r]))) / ((N - 1)^2*gamma*(N - 3))",
      φ6: "-unitPrice[i]*othersBid[i]*othersExcess[i] / gamma",
      φ7: "others(j, others(k, p[k]*E[j]*w[j])) / ((N - 1)^2*gamma*(N - 2))",
      φ8: "-others(j, others(k, p[k]*x[j]*w[k])) / ((N - 1)^2*gamma*(N - 2))",
      φ9: "others(j, others(k, others(r, p[r]*E[j]*w[k]))) / ((N - 1)^2*gamma*(N - 3))",
    },
    ...CHOICES.penalty[reading.penalty],
    ...CHOICES.three[reading.three],
    step: `unitPrice[i]*y + (q - meanBid)^2 / ${divisor} - unitPrice[i]*(q - othersBid[i])*(y + othersExcess[i]) / gamma`,
  };
}

/** Where the paper states each entry, by its keys. `show` prints these as comments. */
export const EQUATION_NUMBERS: Readonly<Record<string, string>> = {
  schedule: "(3)",
  utility: "(15), as printed",
  "memory.w.next": "(4)",
  "let.meanBid": "(5)",
  "let.othersBid[i]": "(6)",
  "let.unitPrice[i]": "(8)",
  "let.othersExcess[i]": "(9)",
  "let.E[i]": "(10)",
  tax: "(2), with the nine terms of (11)",
  "three.subsidy": "(12)",
  "three.to": "Remark 2",
  step: "(16)",
};
