# budget-balance (printed). The paper claims that the taxes sum to zero whenever demand is within capacity. At
# step 1, with demand within capacity, the taxes sum to 1.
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
start = state = {
    "n": 1, "theta": F(1), "kappa": F(1),
    "x": [[F(0), F(0), F(0), F(0)]],
    "p": [[F(1), F(0), F(0), F(0)]],
    "w": [[F(1), F(0), F(0), F(0)]],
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

def feasible(s):
    return all(excess(s, l) <= 0 for l in range(len(c)))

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

def own_terms(s, l, i):  # the first three terms of (2)
    return message_terms(s, l, i, s["x"][l][i], s["p"][l][i])

def penalty(s, l, i):  # the fourth term of (2)
    both = (1 - epsilon) ** 2 if PENALTY == "charged" and s["x"][l][i] > 0 and excess(s, l) > 0 else F(0)
    return both / (1 - both)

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

def subsidised(l):
    return THREE == "subsidy" and len(members[l]) == 3

def rebate(s, l, i):
    return F(0) if subsidised(l) else sum(rebate_terms(s, l, i))

def subsidy(s, l):  # (12)
    return -sum(sum(own_terms(s, l, i)) for i in others(l)) if subsidised(l) else F(0)

def tax(s, l, i):  # (2)
    return sum(own_terms(s, l, i)) + penalty(s, l, i) + rebate(s, l, i)

def places(agent):
    return [(l, group.index(agent)) for l, group in enumerate(members) if agent in group]

def agent_tax(s, agent):  # (13), (14)
    return sum(tax(s, l, i) for l, i in places(agent)) + sum(subsidy(s, l) for l in range(len(c)) if recipient[l] == agent)

def budget(s):
    taxes = [agent_tax(s, agent) for agent in range(agents)]
    print("taxes:", " + ".join(map(str, taxes)), "=", sum(taxes))
    return sum(taxes)

require(feasible(state), "demand is within capacity")
require(budget(state) != 0, "the taxes do not sum to zero")
