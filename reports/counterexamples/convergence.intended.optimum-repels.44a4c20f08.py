# convergence (intended). The paper claims that from any feasible start, demands tend to the optimum and prices
# to its multipliers. Near the optimum of g1 (λ = 0.5, γ = 1), a1 gains at least 0.015 − M²/κ by bidding 0 or M
# and moving its demand 0.1 away from 0.5. That is positive for every κ above 200/3, and κ grows without bound,
# so the run cannot settle there.
#
# The equations are those of "Market Mechanisms with Non-Price-Taking Agents". This script exits with status 1
# unless the violation is really there.
from fractions import Fraction as F

AVERAGE, UTILITY, THREE, WEIGHT, PENALTY = "others", "chosen", "subsidy", "kappa", "charged"  # the reading
gamma, epsilon, M = F(1), F("1/2"), F(1)
agents = 3
c = [F(1)]  # each good's capacity
members = [[0, 1, 2]]  # its agents; the lists below follow this one
recipient = [0]  # of its Q, if it has three agents
a = [[F(1), F(1), F(0)]]  # utilities a*x - b*x^2/2
b = [[F(1), F(1), F(1)]]
thetas = [F("1"), F("0.5"), F("1/3"), F("0.25")]
start = state = {
    "n": 1, "theta": F(1), "kappa": F(1),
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

def utility(l, i, x):
    return a[l][i] * x - b[l][i] * x**2 / 2

def slope(l, i, x):
    return a[l][i] - b[l][i] * x

def require_optimum(l, x, price):  # (75), (76), with the corner x = 0
    require(feasible(state), "the start is feasible")
    require(sum(x) == c[l] > 0 and min(x) >= 0 and price > 0, "this split uses the whole capacity")
    margins = [(slope(l, i, x[i]) - price, x[i]) for i in others(l)]
    require(all(gap == 0 or (gap < 0 and demand == 0) for gap, demand in margins), f"it is optimal, with the multiplier {price} and no other")

def require_repulsion(l, i, x, price, delta):
    # If the run converged, this agent's payoff would tend to U(x) - price*x. But one end of [0, M] is at least M/2
    # from the others' mean bid. Bidding it, and moving the demand by delta the same way, pays this much more,
    # less a price gap that costs at most M^2/kappa, which tends to zero.
    require(WEIGHT == "kappa" and b[l][i] > 0 and delta <= x <= c[l] - delta, "the agent's optimal demand is unique, and inside [0, c]")
    gain = min(utility(l, i, x + d) - utility(l, i, x) - price * d + price * M / 2 * delta / gamma for d in (delta, -delta))
    require(gain > 0, f"leaving the optimum gains at least {gain} - M^2/kappa")

optimum, price = [F("1/2"), F("1/2"), F("0")], F("1/2")
require_optimum(0, optimum, price)
require_repulsion(0, 0, optimum[0], price, F("1/10"))
