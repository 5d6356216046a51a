# A counterexample, worked out again in exact fractions from the mechanism's formulas.
# This script exits with status 1 unless the violation is really there.
#
# convergence (redesigned). The claim is that from any feasible start, demands tend to the optimum and prices to
# its multipliers. From step 1 on the run stays in a state at rest, whatever the later step sizes are. There the
# price of g1 for a1 is 0, but at the demands (1, 0, 0) the multiplier must be 1, the marginal utility of a1.
from fractions import Fraction as F

VARIABLES, SCHEDULE, UTILITY = ["x","p","w","last"], "constant", "chosen"
gamma, epsilon, M = F(1), F("1/2"), F(1)
agents = 3
c = [F(1)]  # each good's capacity
members = [[0, 1, 2]]  # its agents; the lists below follow this one
N = [F(len(group)) for group in members]
recipient = [0]  # of its subsidy, if it has one
a = [[F(1), F(0), F(0)]]  # utilities a*x - b*x^2/2
b = [[F(0), F(0), F(0)]]
thetas = [F("1"), F("1"), F("1"), F("1")]
past = []  # the earlier steps
start = state = {
    "n": 1, "theta": F(1), "kappa": F(1), "nextTheta": F(1),
    "x": [[F(1), F(0), F(0)]],
    "p": [[F(0), F(0), F(0)]],
    "w": [[F(0), F(0), F(0)]],
    "last": [[F(1), F(0), F(0)]],
}

def require(holds, fact):
    print("confirmed:" if holds else "NOT TRUE:", fact)
    if not holds:
        raise SystemExit(1)

def shown(value):  # Python refuses to print a very long number
    return str(value) if max(abs(value.numerator), value.denominator) < 10**1000 else "(a long fraction)"

def once(f):  # computes f once for each state
    known = {}
    def remembered(s, *rest):
        if (id(s), rest) not in known:
            known[id(s), rest] = f(s, *rest), s  # keeping s keeps its id from being used again
        return known[id(s), rest][0]
    return remembered

def others(l, *excluded):
    return [j for j in range(len(members[l])) if j not in excluded]

def excess(s, l):  # X - c
    return sum(s["x"][l]) - c[l]

def feasible(s):
    return all(excess(s, l) <= 0 for l in range(len(c)))

def utility(l, i, x):
    return a[l][i] * x - b[l][i] * x**2 / 2

def slope(l, i, x):
    return a[l][i] - b[l][i] * x

def quadratic(f):  # the same function, from six of its values
    level, right, left, up, down, both = (f(F(x), F(p)) for x, p in [(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1), (1, 1)])
    along = lambda t, plus, minus: t * (plus - minus) / 2 + t * t * (plus + minus - 2 * level) / 2
    fitted = lambda x, p: level + along(x, right, left) + along(p, up, down) + x * p * (both - right - up + level)
    if fitted(F(3), F(7)) != f(F(3), F(7)):
        require(False, "the payoff is quadratic in the agent's message")
    return fitted

def candidates(f, low, high):
    """The points at which a quadratic f(x, p) can be largest on [low, high] x [0, M], by least x and then least p:
    the corners, the vertex along each edge, and the point where both derivatives vanish."""
    def vertex(g):
        bend = g(F(1)) + g(F(-1)) - 2 * g(F(0))
        return [(g(F(-1)) - g(F(1))) / (2 * bend)] if bend else []
    points = [(x, p) for p in (F(0), M) for x in [low, high] + vertex(lambda x: f(x, p))]
    best_bid = lambda x: vertex(lambda p: f(x, p))
    if best_bid(low):
        points += [(x, best_bid(x)[0]) for x in [low, high] + vertex(lambda x: f(x, best_bid(x)[0]))]
    return sorted((x, p) for x, p in points if low <= x <= high and 0 <= p <= M)

def with_memory(s, memory_of):
    values = [[memory_of(l, i) for i in others(l)] for l in range(len(c))]
    return {**s, **{name: [[own[name] for own in good] for good in values] for name in VARIABLES[2:]}}

def successor(s, x, p, next_theta):  # the next state, if these are its messages
    after = {"n": s["n"] + 1, "theta": s["nextTheta"], "kappa": s["kappa"] + s["nextTheta"], "nextTheta": next_theta, "x": x, "p": p}
    return with_memory(after, lambda l, i: next_memory(s, l, i, x[l][i], p[l][i]))

def step(s):  # all agents move at once, each to its first best message
    def best(l, i):
        f = quadratic(lambda y, q: (utility(l, i, y) if UTILITY == "chosen" else 0) - step_cost(s, l, i, y, q))
        return max(candidates(f, F(0), c[l]), key=lambda message: f(*message))
    messages = [[best(l, i) for i in others(l)] for l in range(len(c))]
    x, p = ([[message[part] for message in good] for good in messages] for part in (0, 1))
    return successor(s, x, p, thetas[s["n"] + 1])

def run_to(n):
    s = start
    while s["n"] < n:
        s = step(s)
        print("step", s["n"], *(f"{key} = {[[shown(value) for value in column] for column in s[key]]}" for key in "xp"))
    return s

def require_history(s, past):
    steps = past + [s]
    sizes = [each["theta"] for each in steps] + [s["nextTheta"]]
    fits = all(0 < then and (then == now if SCHEDULE == "constant" else then < now) for now, then in zip(sizes, sizes[1:]))
    legal = all(0 <= each["x"][l][i] <= c[l] and 0 <= each["p"][l][i] <= M for each in steps for l in range(len(c)) for i in others(l))
    first = {"n": 1, "theta": sizes[0], "kappa": sizes[0], "nextTheta": sizes[1], "x": steps[0]["x"], "p": steps[0]["p"]}
    reached = with_memory(first, lambda l, i: start_memory(first, l, i))
    for each, size in zip(steps[1:], sizes[2:]):
        reached = successor(reached, each["x"], each["p"], size)
    require(fits and legal and reached == s, f"legal messages and step sizes give this state of step {len(steps)}")

@once
def let_rho(s, l):  # rho: 5*N*theta / gamma
    return F(5) * N[l] * s["theta"] / gamma

@once
def let_meanBid(s, l):  # meanBid: all(j, p[j]) / N
    return sum(s["p"][l][j] for j in others(l)) / N[l]

@once
def let_othersBid(s, l, i):  # othersBid: others(j, p[j]) / (N - 1)
    return sum(s["p"][l][j] for j in others(l, i)) / (N[l] - F(1))

@once
def let_unitPrice(s, l, i):  # unitPrice: others(j, w[j]) / (N - 1)
    return sum(s["w"][l][j] for j in others(l, i)) / (N[l] - F(1))

def step_terms(s, l, i, y, q):  # step: unitPrice[i]*y + (q - meanBid)^2 / theta - (q - othersBid[i])*(all(j, x[j]) - c) / gamma + rho*(y - x[i])^2 / 2
    return [
        let_unitPrice(s, l, i) * y,
        (q - let_meanBid(s, l)) ** 2 / s["theta"],
        -((q - let_othersBid(s, l, i)) * (sum(s["x"][l][j] for j in others(l)) - c[l]) / gamma),
        let_rho(s, l) * (y - s["x"][l][i]) ** 2 / F(2),
    ]

def step_cost(s, l, i, y, q):
    return sum(step_terms(s, l, i, y, q))

def start_memory(s, l, i):
    return {"w": s["p"][l][i], "last": s["x"][l][i]}

def next_memory(s, l, i, y, q):
    return {"w": F(3) * q - F(2) * s["p"][l][i], "last": s["x"][l][i]}

require_history(state, past)
class Symbolic:  # a quotient of two polynomials, each as {monomial: coefficient}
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
GRID = [(F(y), F(q)) for y in range(3) for q in range(3)]  # a quadratic that is zero at these is zero
later = lambda s: {**s, "kappa": s["kappa"] + unknown("k")}  # the unknowns are not negative
loss = lambda s, l, i, y, q: step_cost(s, l, i, y, q) - utility(l, i, y)
NAMES = ["x","p","w"]

@once
def adrift(s):  # any later step sizes, and any values of the memory that NAMES leaves out
    free = {}
    def value(name, l, i):  # agents who are alike stay so, and share their unknowns
        kind = (name, l, a[l][i], b[l][i], *(s[each][l][i] for each in VARIABLES))
        return free.setdefault(kind, s[name][l][i] + unknown(f"up {len(free)}") - unknown(f"down {len(free)}"))
    return {**later(s), **{name: [[value(name, l, i) for i in others(l)] for l in range(len(c))] for name in VARIABLES if name not in NAMES}}

def require_repeats(s, after):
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
    return run[:-1]

require(feasible(start), "the start is feasible")
orbit = require_orbit(1, 1)
state = orbit[0]
require(state["x"][0][0] > 0 and state["w"][0][0] != slope(0, 0, state["x"][0][0]), "the price is no multiplier")
