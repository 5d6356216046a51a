# convergence (repaired). The paper claims that from any feasible start, demands tend to the optimum and prices
# to its multipliers. From step 2 on nothing moves, for any later κ: the demands for g1 stay at (1, 1, 0) and the
# price at 0. That is 2 units of a capacity of 1.
#
# The equations are those of "Market Mechanisms with Non-Price-Taking Agents". This script exits with status 1
# unless the violation is really there.
from fractions import Fraction as F

AVERAGE, UTILITY, THREE, WEIGHT, PENALTY = "others", "chosen", "subsidy", "theta", "waived"  # the reading
gamma, epsilon, M = F(1), F("1/2"), F(1)
agents = 3
c = [F(1)]  # each good's capacity
members = [[0, 1, 2]]  # its agents; the lists below follow this one
recipient = [0]  # of its Q, if it has three agents
a = [[F(1), F(1), F(0)]]  # utilities a*x - b*x^2/2
b = [[F(1), F(1), F(1)]]
thetas = [F("1"), F("0.5"), F("1/3"), F("0.25"), F("0.2")]
start = state = {
    "n": 1, "theta": F(1), "kappa": F(1),
    "x": [[F(0), F(0), F(0)]],
    "p": [[F(0), F(0), F(0)]],
    "w": [[F(0), F(0), F(0)]],
}

def require(holds, fact):
    print("confirmed:" if holds else "NOT TRUE:", fact)
    if not holds:
        raise SystemExit(1)

def others(l, *excluded):
    return [j for j in range(len(members[l])) if j not in excluded]

def weight(s):  # of the squared price gap
    return 1 / s[WEIGHT]

def excess(s, l):  # X - c
    return sum(s["x"][l]) - c[l]

def mean_bid(s, l):  # (5)
    return sum(s["p"][l]) / len(members[l])

def others_bid(s, l, i):  # (6)
    return sum(s["p"][l][j] for j in others(l, i)) / (len(members[l]) - 1)

def unit_price(s, l, i):  # (8)
    return sum(s["w"][l][i if AVERAGE == "own" else j] for j in others(l, i)) / (len(members[l]) - 1)

def others_excess(s, l, i):  # (9)
    return sum(s["x"][l][j] for j in others(l, i)) - c[l]

def message_terms(s, l, i, x, p):  # the first three terms of (16), for the message (x, p)
    w = unit_price(s, l, i)
    cross = -w * (p - others_bid(s, l, i)) * (x + others_excess(s, l, i)) / gamma
    return [w * x, weight(s) * (p - mean_bid(s, l)) ** 2, cross]

def utility(l, i, x):
    return a[l][i] * x - b[l][i] * x**2 / 2

def candidates(f, low, high):
    """The points at which a quadratic f(x, p) can be largest on [low, high] x [0, M], the least x first:
    the corners, the vertex along each edge, and the point where both derivatives vanish."""
    def vertex(g):
        bend = g(F(1)) + g(F(-1)) - 2 * g(F(0))
        return [(g(F(-1)) - g(F(1))) / (2 * bend)] if bend else []
    points = [(x, p) for p in (F(0), M) for x in [low, high] + vertex(lambda x: f(x, p))]
    best_bid = lambda x: vertex(lambda p: f(x, p))
    if best_bid(low):
        points += [(x, best_bid(x)[0]) for x in [low, high] + vertex(lambda x: f(x, best_bid(x)[0]))]
    return sorted((x, p) for x, p in points if low <= x <= high and 0 <= p <= M)

def step(s):  # (15), (16), (4)
    n, theta = s["n"] + 1, thetas[s["n"]]
    after = {"n": n, "theta": theta, "kappa": s["kappa"] + theta, "x": [], "p": [], "w": []}
    for l in range(len(c)):
        messages = []
        for i in others(l):
            f = lambda x, p: (utility(l, i, x) if UTILITY == "chosen" else 0) - sum(message_terms(s, l, i, x, p))
            messages.append(max(candidates(f, F(0), c[l]), key=lambda message: f(*message)))
        after["x"].append([x for x, _ in messages])
        after["p"].append([p for _, p in messages])
        after["w"].append([(s["kappa"] * w + theta * p) / after["kappa"] for w, (_, p) in zip(s["w"][l], messages)])
    return after

def run_to(n):
    s = start
    while s["n"] < n:
        s = step(s)
        print("step", s["n"], *(f"{key} = {[[str(value) for value in column] for column in s[key]]}" for key in "xp"))
    return s

def require_at_rest(s):
    after = step(s)
    require(all(after[key] == s[key] for key in "xpw"), "the next step changes nothing")
    # The price gap costs nothing at the present message, and something at any other bid. So a message that is
    # best when the gap is free is best under every weight.
    gains = []
    for l in range(len(c)):
        for i in others(l):
            free = lambda x, p: utility(l, i, x) - sum(message_terms(s, l, i, x, p)[::2])
            gains.append(max(free(*point) for point in candidates(free, F(0), c[l])) - free(s["x"][l][i], s["p"][l][i]))
    require(max(gains) == 0 and all(len(set(bids)) == 1 for bids in s["p"]), "nor does any later step, whatever kappa becomes")

state = run_to(2)
require_at_rest(state)
require(excess(state, 0) > 0, "demand exceeds capacity for ever")
