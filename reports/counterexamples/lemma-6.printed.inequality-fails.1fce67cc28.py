# A counterexample, worked out again in exact fractions from the mechanism's formulas.
# This script exits with status 1 unless the violation is really there.
#
# lemma-6 (printed). The paper claims that each new bid satisfies the inequality that marks the best bid of (15).
# At t = 2, for a2 and p = 0, the left side of (47) is 1/288 below the right.
from fractions import Fraction as F

VARIABLES, SCHEDULE, UTILITY = ["x","p","w"], "falling", "old"
gamma, epsilon, M = F(1), F("1/2"), F(1)
agents = 4
c = [F(1)]  # each good's capacity
members = [[0, 1, 2, 3]]  # its agents; the lists below follow this one
N = [F(len(group)) for group in members]
recipient = [0]  # of its subsidy, if it has one
a = [[F(0), F(0), F(0), F(0)]]  # utilities a*x - b*x^2/2
b = [[F(0), F(0), F(0), F(0)]]
thetas = [F("1"), F("0.5"), F("1/3"), F("0.25"), F("0.2")]
past = []  # the earlier steps
start = state = {
    "n": 1, "theta": F(1), "kappa": F(1), "nextTheta": F("1/2"),
    "x": [[F(0), F(0), F(0), F(0)]],
    "p": [[F(1), F(0), F(0), F(0)]],
    "w": [[F(1), F(0), F(0), F(0)]],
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

def utility(l, i, x):
    return a[l][i] * x - b[l][i] * x**2 / 2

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
def let_meanBid(s, l):  # meanBid: all(j, p[j]) / N
    return sum(s["p"][l][j] for j in others(l)) / N[l]

@once
def let_othersBid(s, l, i):  # othersBid: others(j, p[j]) / (N - 1)
    return sum(s["p"][l][j] for j in others(l, i)) / (N[l] - F(1))

@once
def let_unitPrice(s, l, i):  # unitPrice: others(j, w[i]) / (N - 1)
    return sum(s["w"][l][i] for j in others(l, i)) / (N[l] - F(1))

@once
def let_othersExcess(s, l, i):  # othersExcess: others(j, x[j]) - c
    return sum(s["x"][l][j] for j in others(l, i)) - c[l]

def step_terms(s, l, i, y, q):  # step: unitPrice[i]*y + (q - meanBid)^2 / kappa - unitPrice[i]*(q - othersBid[i])*(y + othersExcess[i]) / gamma
    return [
        let_unitPrice(s, l, i) * y,
        (q - let_meanBid(s, l)) ** 2 / s["kappa"],
        -(let_unitPrice(s, l, i) * (q - let_othersBid(s, l, i)) * (y + let_othersExcess(s, l, i)) / gamma),
    ]

def step_cost(s, l, i, y, q):
    return sum(step_terms(s, l, i, y, q))

def start_memory(s, l, i):
    return {"w": s["p"][l][i]}

def next_memory(s, l, i, y, q):
    return {"w": (s["kappa"] * s["w"][l][i] + s["nextTheta"] * q) / (s["kappa"] + s["nextTheta"])}

# Numbers in brackets are equations of "Market Mechanisms with Non-Price-Taking Agents".
WEIGHT = "kappa"  # what the formulas divide the squared price gap by

def mean_bid(s, l):  # (5)
    return let_meanBid(s, l)

def message_terms(s, l, i, x, p):  # the three terms of (16), for the message (x, p)
    return step_terms(s, l, i, x, p)

require_history(state, past)
l, i, p = 0, 1, F("0")
now = run_to(2)
after = step(now)
y, chosen, mean = after["x"][l][i], after["p"][l][i], mean_bid(now, l)
factor = (after["kappa"] if WEIGHT == "kappa" else now["theta"])
left = -factor * message_terms(now, l, i, y, chosen)[2] - (chosen - p) ** 2 + (mean - p) ** 2 - (chosen - mean) ** 2
right = -factor * message_terms(now, l, i, y, p)[2]
require(left < right, f"the left side {left} is below the right side {right}")
