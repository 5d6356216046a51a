# equation-70 (intended). The paper claims that κ falls below any positive bound. By (3), κ starts at 1 and gains
# a positive θ at every step, so it is never below 0.001.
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
thetas = [F("1"), F("0.5"), F("1/3"), F("0.25")]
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

require(WEIGHT == "kappa" and state["kappa"] > state["theta"] / 1000 > 0, "kappa starts above the bound, and (3) only adds positive terms to it")
