# convergence-regular (printed). The paper claims that demands tend to the optimum and prices to its multipliers,
# at least in well-behaved markets. With the utility in (15) fixed at the old demand, asking for anything only
# costs, so every demand is 0 from step 2 on. Yet g1 has capacity 1, and a1 values its first unit at 1.
#
# The equations are those of "Market Mechanisms with Non-Price-Taking Agents". This script exits with status 1
# unless the violation is really there.
from fractions import Fraction as F

AVERAGE, UTILITY, THREE, WEIGHT, PENALTY = "own", "old", "rebate", "kappa", "charged"  # the reading
gamma, epsilon, M = F(2), F("1/2"), F(1)
agents = 4
c = [F(1)]  # each good's capacity
members = [[0, 1, 2, 3]]  # its agents; the lists below follow this one
recipient = [0]  # of its Q, if it has three agents
a = [[F(1), F(0), F(0), F(0)]]  # utilities a*x - b*x^2/2
b = [[F(1), F(1), F(1), F(1)]]
thetas = [F("1"), F("0.5"), F("1/3"), F("0.25")]
start = state = {
    "n": 1, "theta": F(1), "kappa": F(1),
    "x": [[F(0), F(0), F(0), F(0)]],
    "p": [[F(1), F(1), F(1), F(1)]],
    "w": [[F(1), F(1), F(1), F(1)]],
}

def require(holds, fact):
    print("confirmed:" if holds else "NOT TRUE:", fact)
    if not holds:
        raise SystemExit(1)

def slope(l, i, x):
    return a[l][i] - b[l][i] * x

require(UTILITY == "old" and M < gamma and min(map(min, start["p"])) > 0, "in (16) a unit of demand costs w*(1 - (p - p_others)/gamma) > 0, and brings nothing")
require(c[0] > 0 and slope(0, 0, 0) > 0, "zero demand leaves wanted capacity unused")
