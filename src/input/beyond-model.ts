/** What people ask of a market that problem (1) does not have, each with the nearest way to state it. */

export const LACKS = {
  minimum:
    "The model needs differentiable utilities, so it has no minimum of goods, and no route that needs several links at once. The nearest is a smooth minimum: (a^-8 + b^-8)^(-1/8) for min(a, b)",
  kink: "The model needs differentiable utilities, so it has no kinks, steps or cases. The nearest is one smooth concave curve: -sqrt((x - 3)^2 + 0.01) for -abs(x - 3), or 5*(1 - exp(-x/5)) for a utility that levels off at 5",
  route:
    "The model has no route over several links: an agent's demands for its goods are independent. The nearest is to request each link as a good, with a smooth minimum such as (a^-8 + b^-8)^(-1/8) in the utility",
  bounds:
    "The model has no bounds of an agent's own: a demand lies between 0 and its good's capacity. For a lower bound m, write the utility in x + m and take m off the capacity; the nearest to an upper bound M is to subtract a steep cost, such as exp(x - M)",
  demand:
    "The model has no demand that must be met: a capacity is only an upper limit. To have all of it taken, add P*x to each utility, with P above every marginal cost; the marginal cost is then P less the multiplier",
  budget:
    "The model has no budgets, endowments or weights: it maximises the plain sum of utilities. Multiply a utility by its weight; for a Fisher market, write budget*log(utility)",
  cost: "The model has no costs or further coefficients beside a utility. Write them into its formula, as in 10*x - 0.5*x^2",
  constraints:
    "The model has no constraints but each good's capacity. The nearest is to subtract a steep convex cost from a utility",
} as const;

const BOUNDED = "(?:bound|bnd|limit|lim|cap|capacity|alloc|allocation|amount|quantity|share|value|val|gen)";

/** What a key or a column asks for. The patterns see its words in lower case, with single spaces between them. */
const REQUESTS = [
  [
    "lower",
    /\b(?:[pqx]?min(?:imum|imal)?|min[pqx]|min(?:demand|rate|power|output|load|flow|qty)|lower|lb|floor|at least)\b|^low?$/,
  ],
  [
    "upper",
    /\b(?:[pqx]?max(?:imum|imal)?|max[pqx]|max(?:demand|rate|power|output|load|flow|qty)|upper|ub|ceiling|cap|quota|at most)\b|^hi(?:gh)?$/,
  ],
  // Run together, or in the languages of the code pages that are read.
  [
    "lower",
    new RegExp(
      `\\b(?:min|lower|l)${BOUNDED}\\b|^mindest|untergrenze|\\bm[ií]nim[oa]\\b|^мин(?:имум)?$|下限|最小|최소|하한`,
    ),
  ],
  [
    "upper",
    new RegExp(
      `\\b(?:max|upper|u)${BOUNDED}\\b|^höchst|obergrenze|\\bm[aá]xim[oa]\\b|^макс(?:имум)?$|上限|最大|최대|상한`,
    ),
  ],
  ["upper", /\b(?:bounds?|limits?)\b|^range$|^(?:agent|own|individual) capacity$/],
  ["route", /^(?:routes?|paths?|links|hops)$/],
  ["demand", /\b(?:demands?|required|requirements?)\b|^(?:load|need|target)$/],
  ["budget", /\b(?:budgets?|endowments?|weights?)\b|^(?:income|wealth)$/],
  ["cost", /^(?:(?:unit|marginal|variable|linear|quadratic) )?costs?$|^[cd]$/],
  ["constraints", /^(?:constraints?|subject to)$/],
] as const;

export type Request = (typeof REQUESTS)[number][0];

export function requestIn(name: string): Request | undefined {
  const words = name
    .replace(/\(.*\)|\[.*\]/g, "")
    .replace(/(?<=[a-z])(?=[A-Z])/g, " ")
    .toLowerCase()
    .replace(/<=|≤/, " max ")
    .replace(/>=|≥/, " min ")
    .replace(/\bper[ _]\w+/, "")
    .replace(/[^\p{L}]+/gu, " ")
    .trim();
  // A limit on one of these is no bound on a demand.
  if (/\b(?:price|bid|date|year|time|steps|iterations|id|code)\b/.test(words)) return undefined;
  return REQUESTS.find(([, pattern]) => pattern.test(words))?.[0];
}

export const adviceOn = (request: Request): string =>
  LACKS[request === "lower" || request === "upper" ? "bounds" : request];
