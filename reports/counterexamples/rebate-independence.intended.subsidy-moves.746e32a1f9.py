# rebate-independence (intended). The paper claims that no agent can change the rebate φ or the subsidy Q that it
# receives. When a1 alone changes its message for g1 from x = 0, p = 0 to x = 0, p = 1, the Q that it receives
# goes from 0 to -1/6.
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

def subsidised(l):
    return THREE == "subsidy" and len(members[l]) == 3

def subsidy(s, l):  # (12)
    return -sum(sum(own_terms(s, l, i)) for i in others(l)) if subsidised(l) else F(0)

def with_message(s, l, i, x, p, w_follows=False):
    changed = {**s, **{key: [list(column) for column in s[key]] for key in "xpw"}}
    changed["x"][l][i], changed["p"][l][i] = F(x), F(p)
    if w_follows:  # (4)
        changed["w"][l][i] += s["theta"] * (p - s["p"][l][i]) / s["kappa"]
    return changed

require(recipient[0] == members[0][0], "this agent receives Q")
changed = with_message(state, 0, 0, F("0"), F("1"), w_follows=True)
before, after = subsidy(state, 0), subsidy(changed, 0)
require(before != after, f"its own message moves it from {before} to {after}")
