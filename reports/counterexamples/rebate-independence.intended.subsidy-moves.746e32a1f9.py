# A counterexample, worked out again in exact fractions from the mechanism's formulas.
# This script exits with status 1 unless the violation is really there.
#
# rebate-independence (intended). The paper claims that no agent can change the rebate φ or the subsidy Q that it
# receives. When a1 alone changes its message for g1 from x = 0, p = 0 to x = 0, p = 1, the Q that it receives
# goes from 0 to -1/6.
from fractions import Fraction as F

VARIABLES, SCHEDULE, UTILITY = ["x","p","w"], "falling", "chosen"
gamma, epsilon, M = F(1), F("1/2"), F(1)
agents = 3
c = [F(1)]  # each good's capacity
members = [[0, 1, 2]]  # its agents; the lists below follow this one
N = [F(len(group)) for group in members]
recipient = [0]  # of its subsidy, if it has one
past = []  # the earlier steps
start = state = {
    "n": 1, "theta": F(1), "kappa": F(1), "nextTheta": F("1/2"),
    "x": [[F(0), F(0), F(0)]],
    "p": [[F(0), F(0), F(0)]],
    "w": [[F(0), F(0), F(0)]],
}

def require(holds, fact):
    print("confirmed:" if holds else "NOT TRUE:", fact)
    if not holds:
        raise SystemExit(1)

def once(f):  # computes f once for each state
    known = {}
    def remembered(s, *rest):
        if (id(s), rest) not in known:
            known[id(s), rest] = f(s, *rest), s  # keeping s keeps its id from being used again
        return known[id(s), rest][0]
    return remembered

def others(l, *excluded):
    return [j for j in range(len(members[l])) if j not in excluded]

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

@once
def let_X(s, l):  # X: all(j, x[j])
    return sum(s["x"][l][j] for j in others(l))

@once
def let_meanBid(s, l):  # meanBid: all(j, p[j]) / N
    return sum(s["p"][l][j] for j in others(l)) / N[l]

@once
def let_othersBid(s, l, i):  # othersBid: others(j, p[j]) / (N - 1)
    return sum(s["p"][l][j] for j in others(l, i)) / (N[l] - F(1))

@once
def let_unitPrice(s, l, i):  # unitPrice: others(j, w[j]) / (N - 1)
    return sum(s["w"][l][j] for j in others(l, i)) / (N[l] - F(1))

@once
def let_own(s, l, i):  # own: unitPrice[i]*x[i] + (p[i] - meanBid)^2 / kappa - unitPrice[i]*(p[i] - othersBid[i])*(X - c) / gamma
    return let_unitPrice(s, l, i) * s["x"][l][i] + (s["p"][l][i] - let_meanBid(s, l)) ** 2 / s["kappa"] - let_unitPrice(s, l, i) * (s["p"][l][i] - let_othersBid(s, l, i)) * (let_X(s, l) - c[l]) / gamma

def subsidised(l):
    return N[l] == 3

def subsidy(s, l):  # subsidy: -all(j, own[j])
    return -sum(let_own(s, l, j) for j in others(l)) if subsidised(l) else F(0)

def start_memory(s, l, i):
    return {"w": s["p"][l][i]}

def next_memory(s, l, i, y, q):
    return {"w": (s["kappa"] * s["w"][l][i] + s["nextTheta"] * q) / (s["kappa"] + s["nextTheta"])}

# Numbers in brackets are equations of "Market Mechanisms with Non-Price-Taking Agents".
WEIGHT = "kappa"  # what the formulas divide the squared price gap by

def with_message(s, l, i, x, p, w_follows=False):
    changed = {**s, **{key: [list(column) for column in s[key]] for key in "xpw"}}
    changed["x"][l][i], changed["p"][l][i] = F(x), F(p)
    if w_follows:  # (4)
        changed["w"][l][i] += s["theta"] * (p - s["p"][l][i]) / s["kappa"]
    return changed

require_history(state, past)
require(recipient[0] == members[0][0], "this agent receives Q")
changed = with_message(state, 0, 0, F("0"), F("1"), w_follows=True)
before, after = subsidy(state, 0), subsidy(changed, 0)
require(before != after, f"its own message moves it from {before} to {after}")
