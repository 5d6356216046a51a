# convergence (printed). The paper claims that from any feasible start, demands tend to the optimum and prices to
# its multipliers. The multiplier of g1 is 2, but w averages bids that never exceed M = 1.
#
# The equations are those of "Market Mechanisms with Non-Price-Taking Agents". This script exits with status 1
# unless the violation is really there.
from fractions import Fraction as F

AVERAGE, UTILITY, THREE, WEIGHT, PENALTY = "own", "old", "rebate", "kappa", "charged"  # the reading
gamma, epsilon, M = F(1), F("1/2"), F(1)
agents = 4
c = [F(1)]  # each good's capacity
members = [[0, 1, 2, 3]]  # its agents; the lists below follow this one
recipient = [0]  # of its Q, if it has three agents
a = [[F(3), F(0), F(0), F(0)]]  # utilities a*x - b*x^2/2
b = [[F(1), F(1), F(1), F(1)]]
thetas = [F("1"), F("0.5"), F("1/3"), F("0.25")]
start = state = {
    "n": 1, "theta": F(1), "kappa": F(1),
    "x": [[F(0), F(0), F(0), F(0)]],
    "p": [[F(0), F(0), F(0), F(0)]],
    "w": [[F(0), F(0), F(0), F(0)]],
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

def require_optimum(l, x, price):  # (75), (76), with the corner x = 0
    require(feasible(state), "the start is feasible")
    require(sum(x) == c[l] > 0 and min(x) >= 0 and price > 0, "this split uses the whole capacity")
    margins = [(slope(l, i, x[i]) - price, x[i]) for i in others(l)]
    require(all(gap == 0 or (gap < 0 and demand == 0) for gap, demand in margins), f"it is optimal, with the multiplier {price} and no other")

optimum, price = [F("1"), F("0"), F("0"), F("0")], F("2")
require_optimum(0, optimum, price)
require(price > M, "no average of legal bids reaches the multiplier")
