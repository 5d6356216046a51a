# tax-defined (printed). The paper claims that every agent's tax has a value whenever each good has at least
# three agents. With 3 agents on g1, the fifth and ninth terms of (11) are an empty sum divided by N − 3 = 0.
#
# The equations are those of "Market Mechanisms with Non-Price-Taking Agents". This script exits with status 1
# unless the violation is really there.
from fractions import Fraction as F

AVERAGE, UTILITY, THREE, WEIGHT, PENALTY = "own", "old", "rebate", "kappa", "charged"  # the reading
gamma, epsilon, M = F(1), F("1/2"), F(1)
agents = 3
c = [F(1)]  # each good's capacity
members = [[0, 1, 2]]  # its agents; the lists below follow this one
recipient = [0]  # of its Q, if it has three agents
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

def others_bid(s, l, i):  # (6)
    return sum(s["p"][l][j] for j in others(l, i)) / (len(members[l]) - 1)

def unit_price(s, l, i):  # (8)
    return sum(s["w"][l][i if AVERAGE == "own" else j] for j in others(l, i)) / (len(members[l]) - 1)

def others_excess(s, l, i):  # (9)
    return sum(s["x"][l][j] for j in others(l, i)) - c[l]

def rebate_terms(s, l, i):  # the nine terms of (11)
    x, p, w, N = s["x"][l], s["p"][l], s["w"][l], len(members[l])
    E = [(N - 1) * demand - c[l] for demand in x]  # (10)
    one = others(l, i)
    two = [(j, k) for j in one for k in others(l, i, j)]
    three = [(j, k, r) for j, k in two for r in others(l, i, j, k)]
    return [
        -weight(s) / N**2 * ((N - 1) * sum(p[j] ** 2 for j in one) + sum(p[j] for j in one) ** 2),
        weight(s) / N**2 * 2 * (N - 1) * sum(p[j] * p[k] for j, k in two) / (N - 2),
        -sum(x[j] * w[k] for j, k in two) / ((N - 2) * (N - 1)),
        sum(p[j] * x[j] * w[k] for j, k in two) / (gamma * (N - 2) * (N - 1)),
        -sum(p[k] * x[j] * w[r] for j, k, r in three) / ((N - 1) ** 2 * gamma * (N - 3)),
        -unit_price(s, l, i) * others_bid(s, l, i) * others_excess(s, l, i) / gamma,
        sum(p[k] * E[j] * w[j] for j, k in two) / ((N - 1) ** 2 * gamma * (N - 2)),
        -sum(p[k] * x[j] * w[k] for j, k in two) / ((N - 1) ** 2 * gamma * (N - 2)),
        sum(p[r] * E[j] * w[k] for j, k, r in three) / ((N - 1) ** 2 * gamma * (N - 3)),
    ]

try:
    rebate_terms(state, 0, 0)
    defined = True
except ZeroDivisionError:
    defined = False
require(len(members[0]) > 2 and not defined, "(11) divides by zero")
