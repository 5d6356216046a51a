# convergence (repaired). The paper claims that from any feasible start, demands tend to the optimum and prices
# to its multipliers. The optimum gives 0.5 of g1 to a2, with the linear utility 1·x. At any bid, such an agent's
# payoff in (16) is linear in its demand, so it asks for 0 or for all 1, at every step.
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
a = [[F(2), F(1), F(0)]]  # utilities a*x - b*x^2/2
b = [[F(2), F(0), F(0)]]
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

def require_linear_margin(l, price):
    # At any bid, (16) is linear in the demand, so an agent whose utility is linear too asks for 0 or for c.
    require(UTILITY == "chosen" and feasible(state), "agents weigh their utility, and the start is feasible")
    require(price == max(a[l][i] for i in others(l) if b[l][i] == 0) > 0, "this is the steepest linear utility")
    left = c[l] - sum(max(F(0), (a[l][i] - price) / b[l][i]) for i in others(l) if b[l][i] > 0)
    require(0 < left < c[l], f"every optimum gives the agents who have it {left}, which is no sum of zeros and capacities")

require_linear_margin(0, F("1"))
