/** The certificates again, in Python, over the functions of a witness's script. They share no code with the TypeScript. */

import type { Rational } from "../../arithmetic/rational.js";
import type { Derived } from "../../mechanism/mechanism.js";
import type { Orbit } from "./orbit.js";

const SYMBOLIC = `class Symbolic:  # a quotient of two polynomials, each as {monomial: coefficient}
    def __init__(self, top, bottom=None):
        self.top, self.bottom = {m: v for m, v in top.items() if v}, bottom or {(): F(1)}
    def __add__(self, other):
        other = lift(other)
        if self.bottom == other.bottom:
            return Symbolic(gather([*self.top.items(), *other.top.items()]), self.bottom)
        tops = [*times(self.top, other.bottom).items(), *times(other.top, self.bottom).items()]
        return Symbolic(gather(tops), times(self.bottom, other.bottom))
    def __mul__(self, other):
        return Symbolic(times(self.top, lift(other).top), times(self.bottom, lift(other).bottom))
    def __truediv__(self, other):
        top, bottom = lift(other).top, lift(other).bottom
        if () not in top or any(v / top[()] < 0 for v in top.values()):
            require(False, "no divisor can become zero")
        return self * Symbolic(*({m: v / top[()] for m, v in part.items()} for part in (bottom, top)))
    __radd__, __rmul__ = __add__, __mul__
    __neg__ = lambda self: self * -1
    __sub__ = lambda self, other: self + -other
    __rsub__ = lambda self, other: -self + other
    __rtruediv__ = lambda self, other: lift(other) / self
    __pow__ = lambda self, n: self * self ** (n - 1) if n else lift(1)

def gather(terms):
    sums = {}
    for m, v in terms:
        sums[m] = sums.get(m, 0) + v
    return sums

times = lambda f, g: gather((tuple(sorted(m + n)), v * w) for m, v in f.items() for n, w in g.items())
lift = lambda value: value if isinstance(value, Symbolic) else Symbolic({(): F(value)})
unknown = lambda name: Symbolic({(name,): F(1)})
PAIRS = [(l, i) for l in range(len(c)) for i in others(l)]
GRID = [(F(y), F(q)) for y in range(3) for q in range(3)]  # a quadratic that is zero at these is zero`;

const RECURRENCES = `from itertools import product
from math import lcm, prod

dot = lambda u, v: sum(f * g for f, g in zip(u, v))
degree = lambda value: max(map(len, lift(value).top), default=0)

def stages(taps):  # of Schur-Cohn: none is zero unless a root may be on the unit circle, and all are positive if all are inside
    kept = 1 - taps[-1] ** 2
    if len(taps) == 1 or kept == 0:
        return [F(len(taps) == 1)]
    return [kept] + stages([(f - taps[-1] * g) / kept for f, g in zip(taps[:-1], taps[::-1])])`;

const FOR_EVER = `def require_repeats(s, after):
    # Every later payoff is a positive multiple of the present one, plus multiples of these parts. So a message
    # that is chosen now, and maximises each part, is chosen at every later step.
    facts = []
    for l, i in PAIRS:
        y, q = after["x"][l][i], after["p"][l][i]
        parts = once(lambda s, y, q: lift(-loss(adrift(s), l, i, y, q)).top)
        for m in {m for point in GRID for m in parts(s, *point)}:
            part = lambda y, q: parts(s, y, q).get(m, F(0))
            facts.append(max(part(*point) for point in candidates(part, F(0), c[l])) == part(y, q))
        memory = next_memory(adrift(s), l, i, y, q)
        facts += [not lift(memory[name] - after[name][l][i]).top for name in NAMES[2:]]
    require(all(facts), f"step {s['n']} would be the same under all later step sizes")

def require_orbit(first, period):
    run = [run_to(first)]
    for _ in range(period):
        run.append(step(run[-1]))
        require_repeats(*run[-2:])
    require(all(run[0][name] == run[-1][name] for name in NAMES), f"step {first + period} is as step {first}")
    return run[:-1]`;

const APPROACH = `${RECURRENCES}

def require_approach(first, period, weights):
    k, run = len(weights), [run_to(first)]
    while len(run) <= (k + 2) * period:
        run.append(step(run[-1]))
    taps = [F(1)] + [-each for each in reversed(weights)]
    limit = lambda terms: dot(taps, terms[k::-1]) / sum(taps)
    turns = lambda phase, name, l, i: [s[name][l][i] for s in run[phase::period]]
    sequences = [turns(phase, name, *pair) for phase in range(period + 1) for name in NAMES for pair in PAIRS]
    require(all(limit(terms) == limit(terms[1:]) for terms in sequences), "these steps obey the recurrence")
    swings = period == 1 and k > 1 and taps[2] == 1 and abs(taps[1]) < 2 and not any(taps[3:])  # its roots are on the unit circle
    damping = (1 - taps[1] ** 2 / 4) / k if swings else prod(stages(taps))
    require(swings or min(stages(taps)) > 0, "the recurrence is stable, or a pure swing")

    def stays_positive(terms, strictly):  # for ever, by Cauchy-Schwarz
        end, allowed = limit(terms), lambda value: value > 0 or (value == 0 and not strictly)
        errors = [term - end for term in terms[:k]]
        for _ in range(100):
            inputs = [dot(errors[j::-1], taps) for j in range(k)]
            if not any(errors) or dot(inputs, inputs) < end * end * damping:
                return allowed(end)
            if not allowed(end + errors[0]):
                return False
            errors = errors[1:] + [dot(weights, errors)]
        return False

    # Every later turn is an affine mix of the first k + 1, so an affine step treats it as it does those.
    mix = lambda terms: terms[0] + sum(unknown(str(j)) * (terms[j + 1] - terms[0]) for j in range(k))
    mixed = lambda phase: {**run[phase], **{name: [[mix(turns(phase, name, l, i)) for i in others(l)] for l in range(len(c))] for name in NAMES}}
    terms_of = lambda value: [lift(value).top.get((), F(0)) + lift(value).top.get((str(j),), 0) for j in range(-1, k)]
    facts = []
    for phase in range(period):
        s, after = mixed(phase), mixed(phase + 1)
        for l, i in PAIRS:
            y, q = after["x"][l][i], after["p"][l][i]
            f = lambda y, q, at=s: loss(at, l, i, F(y), F(q)) - loss(at, l, i, F(0), F(0))
            bend_y, bend_q, cross = f(1, 0) + f(-1, 0), f(0, 1) + f(0, -1), f(1, 1) - f(1, 0) - f(0, 1)
            slopes = [f(1, 0) + bend_y * (y - F(1, 2)) + cross * q, f(0, 1) + bend_q * (q - F(1, 2)) + cross * y]
            memory = next_memory(adrift(s), l, i, y, q)
            facts += [not lift(memory[name] - after[name][l][i]).top for name in NAMES[2:]]
            facts += [not lift(f(*point, adrift(s)) - f(*point)).top for point in GRID]
            facts += [max(map(degree, (bend_y, bend_q, cross))) == 0, max(map(degree, slopes)) <= 1]
            bend_y, bend_q, cross = (terms_of(value)[0] for value in (bend_y, bend_q, cross))
            facts.append(min(bend_y, bend_q) >= 0 and (cross == 0 or bend_y * bend_q > cross**2))
            for value, rate, high, bend in zip((y, q), slopes, (c[l], M), (bend_y, bend_q)):
                low, room = terms_of(value), terms_of(high - value)
                free = bend > 0 and not any(terms_of(rate)) and stays_positive(low, False) and stays_positive(room, False)
                held = [not any(gap) and stays_positive(terms_of(sign * rate), bend == 0) for gap, sign in ((low, 1), (room, -1))]
                facts.append(high == 0 or free or any(held))
    require(all(facts), "the step is affine, and each message that the recurrence gives is the one best, for ever")
    if swings:  # what varies over these three steps keeps its amplitude for ever
        return run[k - 2 : k + 1]
    return [{name: [[limit(turns(phase, name, l, i)) for i in others(l)] for l in range(len(c))] for name in NAMES} for phase in range(period)]`;

const UNSTABLE = `${RECURRENCES}

def require_unstable(weights, prime, following):
    alike = [start["x"], start["p"], a, b]
    require(len(c) == 1 and all(len(set(table[0])) == 1 for table in alike), "the agents are alike, and so they stay")
    best, d = c[0] / N[0], len(NAMES)
    require(best > 0 and slope(0, 0, best) > 0, f"the only optimum in which they are alike gives each {best}")
    level = lambda z, sizes=start: {**sizes, **{name: [[value] * len(members[0])] for name, value in zip(NAMES, z)}}
    f = lambda s, y, q: lift(loss(s, 0, 0, F(y), F(q)) - loss(s, 0, 0, F(0), F(0)))
    kept = lambda s, y, q: [lift(next_memory(s, 0, 0, y, q)[name]) for name in NAMES[2:]]
    z, y, q = [unknown(f"{name}[i]") for name in NAMES], unknown("y"), unknown("q")
    s, then = level(z), level(z, adrift(start))
    changes = [f(then, *at) - f(s, *at) for at in GRID] + [u - v for u, v in zip(kept(then, y, q), kept(s, y, q))]
    bends = [f(s, 1, 0) + f(s, -1, 0), f(s, 0, 1) + f(s, 0, -1), f(s, 1, 1) - f(s, 1, 0) - f(s, 0, 1)]
    bend_y, bend_q, cross = (each.top.get((), F(0)) for each in bends)
    require(not any(each.top for each in changes) and max(map(degree, bends)) == 0 < bend_y, "every step is the same, and has a constant curvature")
    # A message that is at no bound is as these say. The last takes both to be so.
    demand = lambda s, q: F(1, 2) - (f(s, 1, 0) + cross * q) / bend_y
    bid_at = lambda s, y: F(1, 2) - (f(s, 0, 1) + cross * y) / bend_q if bend_q > 0 else lift(0)
    bid = lambda s: bid_at(s, demand(s, 0)) / (1 - cross**2 / bend_y / bend_q) if bend_q > 0 else lift(0)
    price = slope(0, 0, best) + bend_y * (best - demand(s, q))  # the marginal cost of the optimal demand
    forms = [demand(s, q), bid_at(s, y), bid(s), price, *kept(s, y, q)]
    require(max(map(degree, forms)) <= 1, "the step is affine, but for its bounds")

    def along(bid_of):  # the errors and the bids, while no demand is at a bound
        run = [z]
        for j in range(2 * d + 1):
            s = level(run[-1])
            q = bid_of(s, j)
            run.append([demand(s, q), q, *kept(s, demand(s, q), q)])
        return [each[0] - best for each in run], [each[1] for each in run]

    errors, bids = along(lambda s, j: unknown(f"q({j})"))
    lag = following[2 * d + 3 :]
    follows = following and not (bids[d] - dot(following, [1, *errors, *bids[d - 1 :: -1]])).top
    inside = follows and bend_q > 0 and all(stages([F(1)] + [-each for each in lag])) and 0 < following[0] / (1 - sum(lag)) < M
    require(inside or not any(("q(0)",) in each.top for each in errors), "if the demands tend to the optimum, in time no bound on a bid bears on them")
    errors, taps = along(lambda s, j: bid(s))[0], [F(1)] + [-each for each in weights]
    require(not dot(taps, errors[d + 1 :: -1]).top and min(stages(taps)) <= 0, "then their errors obey an unstable recurrence")

    def divides(tail):  # whether z^k + tail does, modulo the prime
        rest = [each.numerator * pow(each.denominator, -1, prime) for each in taps]
        while len(rest) > len(tail):
            rest = [(u - rest[0] * v) % prime for u, v in zip(rest[1:], [*tail, *[0] * len(rest)])]
        return not any(rest)

    tails = (tail for k in range(1, len(weights) // 2 + 1) for tail in product(range(prime), repeat=k))
    require(not any(map(divides, tails)), "it has no rational factor, so fractions that obey it tend to zero only by becoming zero")
    numbers = [c[0], M, *(start[name][0][0] for name in NAMES), *(v for form in forms for v in form.top.values())]
    common, own = lcm(*(each.denominator for each in numbers)), slope(0, 0, best).denominator
    require(pow(common, own.bit_length(), own) != 0, "that takes a marginal cost with a prime in its denominator that no number of the run has")`;

export const fractionInPython = (value: Rational): string => `F("${value.toFraction()}")`;

/** `Symbolic`, and with it `later`, the step sizes of any later step, and `loss`, what an agent minimises in a step. */
export function symbolsInPython({ definition }: Derived): string {
  const falling =
    definition.schedule === "constant"
      ? ""
      : ', "theta": s["theta"] / (1 + unknown("u")), "nextTheta": s["nextTheta"] / (1 + unknown("v"))';
  return `${SYMBOLIC}
later = lambda s: {**s, "kappa": s["kappa"] + unknown("k")${falling}}  # the unknowns are not negative
loss = lambda s, l, i, y, q: step_cost(s, l, i, y, q)${definition.utility === "chosen" ? " - utility(l, i, y)" : ""}`;
}

const listInPython = (values: readonly Rational[]): string => `[${values.map(fractionInPython).join(", ")}]`;

const ADRIFT = `@once
def adrift(s):  # any later step sizes, and any values of the memory that NAMES leaves out
    free = {}
    def value(name, l, i):  # agents who are alike stay so, and share their unknowns
        kind = (name, l, a[l][i], b[l][i], *(s[each][l][i] for each in VARIABLES))
        return free.setdefault(kind, s[name][l][i] + unknown(f"up {len(free)}") - unknown(f"down {len(free)}"))
    return {**later(s), **{name: [[value(name, l, i) for i in others(l)] for l in range(len(c))] for name in VARIABLES if name not in NAMES}}`;

const scriptOf = (
  mechanism: Derived,
  names: readonly string[],
  functions: string,
): string => `${symbolsInPython(mechanism)}
NAMES = ${JSON.stringify(names)}

${ADRIFT}

${functions}

require(feasible(start), "the start is feasible")`;

/** Leaves one period, or its limit, in `orbit`, and its first state in `state`. */
export function orbitInPython(mechanism: Derived, { kind, names, states, from, weights }: Orbit): string {
  const span = `${from}, ${kind === "swing" ? 1 : states.length}`;
  return `${scriptOf(mechanism, names, weights ? APPROACH : FOR_EVER)}
orbit = ${weights ? `require_approach(${span}, ${listInPython(weights)})` : `require_orbit(${span})`}
state = orbit[0]`;
}

export const unstableInPython = (
  mechanism: Derived,
  names: readonly string[],
  weights: readonly Rational[],
  prime: number,
  following: readonly Rational[],
): string =>
  `${scriptOf(mechanism, names, UNSTABLE)}\nrequire_unstable(${listInPython(weights)}, ${prime}, ${listInPython(following)})`;
