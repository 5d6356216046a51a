/** The first terms of a function of t as t falls to zero, in powers of t and of L = ln(1/t). */
import { type Analytic, NoValueError } from "./field.js";
import { constantsBy, isPositive, ONE, type Rational, ratio, toDouble, ZERO } from "./rational.js";

/** t^power·L^logs */
interface Order {
  readonly power: Rational;
  readonly logs: number;
}

interface Term<T> extends Order {
  readonly factor: T;
}

/** The terms, largest first, and the order of all that is left out. */
export interface Series<T> {
  readonly terms: readonly Term<T>[];
  readonly rest?: Order;
}

export interface SeriesArithmetic<T> extends Analytic<Series<T>> {
  /** start + slope·t */
  readonly line: (start: T, slope: T) => Series<T>;
  /** An infinite limit is the arithmetic's 1/0. Throws NoValueError where the terms kept do not settle it. */
  readonly limit: (a: Series<T>) => T;
}

const TERMS = 4;
const LEVEL: Order = { power: ZERO, logs: 0 };
const LOGARITHM: Order = { power: ZERO, logs: 1 };

/** Negative if `a` is the larger as t falls. */
const byOrder = (a: Order, b: Order): number => a.power.compare(b.power) || b.logs - a.logs;
const together = (a?: Order, b?: Order): Order | undefined =>
  a && b && { power: a.power.add(b.power), logs: a.logs + b.logs };
const raised = ({ power, logs }: Order, exponent: Rational): Order => ({
  power: power.mul(exponent),
  logs: logs * toDouble(exponent),
});
const orderOf = <T>(a: Series<T>): Order | undefined => a.terms[0] ?? a.rest;

function undecided(): never {
  throw new NoValueError("the formula has no limit that could be found");
}

/** `signOf` gives NaN where the sign is in doubt. */
export function seriesOver<T>(base: Analytic<T>, signOf: (a: T) => number): SeriesArithmetic<T> {
  function tidy(loose: readonly Term<T>[], ...rests: (Order | undefined)[]): Series<T> {
    const merged: Term<T>[] = [];
    for (const term of loose.toSorted(byOrder)) {
      const last = merged.at(-1);
      if (!last || byOrder(last, term) !== 0) merged.push(term);
      else merged[merged.length - 1] = { ...term, factor: base.add(last.factor, term.factor) };
    }
    const terms = merged.filter(({ factor }) => signOf(factor) !== 0);
    const rest = [...rests, terms.at(TERMS)].flatMap((order) => order ?? []).sort(byOrder)[0] as Order | undefined;
    return { terms: rest ? terms.filter((term) => byOrder(term, rest) < 0) : terms, rest };
  }

  const single = (factor: T, { power, logs }: Order = LEVEL): Series<T> => tidy([{ factor, power, logs }]);
  const add = (a: Series<T>, b: Series<T>): Series<T> => tidy([...a.terms, ...b.terms], a.rest, b.rest);
  const neg = (a: Series<T>): Series<T> => ({
    terms: a.terms.map((term) => ({ ...term, factor: base.neg(term.factor) })),
    rest: a.rest,
  });
  const mul = (a: Series<T>, b: Series<T>): Series<T> =>
    tidy(
      a.terms.flatMap((x) =>
        b.terms.map((y) => ({ ...(together(x, y) as Order), factor: base.mul(x.factor, y.factor) })),
      ),
      together(a.rest, orderOf(b)),
      together(b.rest, orderOf(a)),
    );
  const one = single(base.one);

  /** 1 + r(1)·ε·(1 + r(2)·ε·(1 + …)), for an ε that tends to zero. */
  function taylor(small: Series<T>, r: (k: number) => Rational): Series<T> {
    if (!orderOf(small)) return one;
    let sum: Series<T> = { terms: [], rest: LEVEL };
    for (let k = TERMS; k > 0; k--) sum = add(one, mul(single(base.of(r(k))), mul(small, sum)));
    return sum;
  }

  /** a = lead·(1 + small) */
  function factored({ terms: [lead, ...others], rest }: Series<T>): { lead: Term<T>; small: Series<T> } {
    if (!lead || !signOf(lead.factor)) undecided();
    return {
      lead,
      small: mul({ terms: others, rest }, single(base.div(base.one, lead.factor), raised(lead, ratio(-1)))),
    };
  }

  function pow(a: Series<T>, exponent: Rational): Series<T> {
    if (a.terms.length === 0 && isPositive(exponent)) return { terms: [], rest: a.rest && raised(a.rest, exponent) };
    const { lead, small } = factored(a);
    const binomial = taylor(small, (k) => exponent.sub(k - 1).div(k));
    return mul(single(base.pow(lead.factor, exponent), raised(lead, exponent)), binomial);
  }

  function ln(a: Series<T>): Series<T> {
    const { lead, small } = factored(a);
    // ln L has no term of its own here, but it is smaller than any power of L.
    const rest = lead.logs === 0 ? undefined : { power: ZERO, logs: 1e-3 };
    const ofLead = add(single(base.ln(lead.factor)), single(base.of(lead.power.neg()), LOGARITHM));
    const perSmall = taylor(small, (k) => ratio(-k, k + 1));
    const ofRest = mul(small, perSmall);
    return tidy([...ofLead.terms, ...ofRest.terms], ofRest.rest, rest);
  }

  const isUnbounded = (a: Series<T>): boolean => a.terms.length > 0 && byOrder(a.terms[0], LEVEL) < 0;

  function limit(a: Series<T>): T {
    const [lead] = a.terms;
    if (isUnbounded(a)) return signOf(lead.factor) ? base.div(lead.factor, base.zero) : undecided();
    if (a.rest && byOrder(a.rest, LEVEL) <= 0) undecided();
    return lead && byOrder(lead, LEVEL) === 0 ? lead.factor : base.zero;
  }

  function exp(a: Series<T>): Series<T> {
    if (isUnbounded(a)) {
      const [lead] = a.terms;
      if (!(signOf(lead.factor) < 0) || byOrder(lead, LOGARITHM) > 0) undecided();
      // e^(−c/t) is below every power of t, and e^(−c·L) below every power of 1/L.
      return {
        terms: [],
        rest: byOrder(lead, LOGARITHM) < 0 ? { power: ratio(1000), logs: 0 } : { power: ZERO, logs: -1000 },
      };
    }
    const small = { terms: a.terms.filter((term) => byOrder(term, LEVEL) > 0), rest: a.rest };
    const growth = taylor(small, (k) => ratio(1, k));
    return mul(single(base.exp(limit(a))), growth);
  }

  /** atan a = atan a₀ + atan((a − a₀)/(1 + a₀·a)), and ±π/2 + atan(−1/a) where a is unbounded. */
  function atan(a: Series<T>): Series<T> {
    const start = isUnbounded(a) ? base.integer(signOf(a.terms[0].factor) || undecided()) : limit(a);
    const angle = base.atan(start);
    const rise = { terms: a.terms.filter((term) => byOrder(term, LEVEL) > 0), rest: a.rest };
    const small = isUnbounded(a) ? neg(pow(a, ratio(-1))) : mul(rise, pow(add(one, mul(single(start), a)), ratio(-1)));
    const odd = taylor(mul(small, small), (k) => ratio(1 - 2 * k, 1 + 2 * k));
    return add(single(isUnbounded(a) ? base.add(angle, angle) : angle), mul(small, odd));
  }

  return {
    ...constantsBy((value) => single(base.of(value))),
    add,
    sub: (a, b) => add(a, neg(b)),
    mul,
    div: (a, b) => mul(a, pow(b, ratio(-1))),
    neg,
    ln,
    exp,
    atan,
    sqrt: (a) => pow(a, ratio(1, 2)),
    pow,
    line: (start, slope) => add(single(start), single(slope, { power: ONE, logs: 0 })),
    limit,
  };
}
