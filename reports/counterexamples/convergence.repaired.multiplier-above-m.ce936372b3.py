# A counterexample, worked out again in exact fractions from the mechanism's formulas.
# This script exits with status 1 unless the violation is really there.
#
# convergence (repaired). The paper claims that from any feasible start, demands tend to the optimum and prices
# to its multipliers. The multiplier of g1 is 2, but w averages bids that never exceed M = 1.
from fractions import Fraction as F

VARIABLES, SCHEDULE, UTILITY = ["x","p","w"], "falling", "chosen"
gamma, epsilon, M = F(1), F("1/2"), F(1)
agents = 3
c = [F(1)]  # each good's capacity
members = [[0, 1, 2]]  # its agents; the lists below follow this one
N = [F(len(group)) for group in members]
recipient = [0]  # of its subsidy, if it has one
a = [[F(3), F(0), F(0)]]  # utilities a*x - b*x^2/2
b = [[F(1), F(1), F(1)]]
thetas = [F("1"), F("0.5"), F("1/3"), F("0.25")]
past = []  # the earlier steps
start = state = {
    "n": 1, "theta": F(1), "kappa": F(1), "nextTheta": F("1/2"),
    "x": [[F(0), F(0), F(0)]],
    "p": [[F(1), F(0), F(0)]],
    "w": [[F(1), F(0), F(0)]],
}

def require(holds, fact):
    print("confirmed:" if holds else "NOT TRUE:", fact)
    if not holds:
        raise SystemExit(1)

def others(l, *excluded):
    return [j for j in range(len(members[l])) if j not in excluded]

def excess(s, l):  # X - c
    return sum(s["x"][l]) - c[l]

def feasible(s):
    return all(excess(s, l) <= 0 for l in range(len(c)))

def slope(l, i, x):
    return a[l][i] - b[l][i] * x

def with_memory(s, memory_of):
    values = [[memory_of(l, i) for i in others(l)] for l in range(len(c))]
    return {**s, **{name: [[own[name] for own in good] for good in values] for name in VARIABLES[2:]}}

def successor(s, x, p, next_theta):  # the next state, if these are its messages
    after = {"n": s["n"] + 1, "theta": s["nextTheta"], "kappa": s["kappa"] + s["nextTheta"], "nextTheta": next_theta, "x": x, "p": p}
    return with_memory(after, lambda l, i: next_memory(s, l, i, x[l][i], p[l][i]))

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

def start_memory(s, l, i):
    return {"w": s["p"][l][i]}

def next_memory(s, l, i, y, q):
    return {"w": (s["kappa"] * s["w"][l][i] + s["nextTheta"] * q) / (s["kappa"] + s["nextTheta"])}

# Numbers in brackets are equations of "Market Mechanisms with Non-Price-Taking Agents".
WEIGHT = "theta"  # what the formulas divide the squared price gap by

def require_optimum(l, x, price):  # (75), (76), with the corner x = 0
    require(feasible(state), "the start is feasible")
    require(sum(x) == c[l] > 0 and min(x) >= 0 and price > 0, "this split uses the whole capacity")
    margins = [(slope(l, i, x[i]) - price, x[i]) for i in others(l)]
    require(all(gap == 0 or (gap < 0 and demand == 0) for gap, demand in margins), f"it is optimal, with the multiplier {price} and no other")

require_history(state, past)
optimum, price = [F("1"), F("0"), F("0")], F("2")
require_optimum(0, optimum, price)
require(price > M, "no average of legal bids reaches the multiplier")
