# A counterexample, worked out again in exact fractions from the mechanism's formulas.
# This script exits with status 1 unless the violation is really there.
#
# convergence (printed). The paper claims that from any feasible start, demands tend to the optimum and prices to
# its multipliers. With the utility in (15) fixed at the old demand, asking for anything only costs, so every
# demand is 0 from step 2 on. Yet g1 has capacity 1, and a1 values its first unit at 1.
from fractions import Fraction as F

VARIABLES, SCHEDULE, UTILITY = ["x","p","w"], "falling", "old"
gamma, epsilon, M = F(2), F("1/2"), F(1)
agents = 4
c = [F(1)]  # each good's capacity
members = [[0, 1, 2, 3]]  # its agents; the lists below follow this one
N = [F(len(group)) for group in members]
recipient = [0]  # of its subsidy, if it has one
a = [[F(1), F(0), F(0), F(0)]]  # utilities a*x - b*x^2/2
b = [[F(1), F(1), F(1), F(1)]]
thetas = [F("1"), F("0.5"), F("1/3"), F("0.25")]
past = []  # the earlier steps
start = state = {
    "n": 1, "theta": F(1), "kappa": F(1), "nextTheta": F("1/2"),
    "x": [[F(0), F(0), F(0), F(0)]],
    "p": [[F(1), F(1), F(1), F(1)]],
    "w": [[F(1), F(1), F(1), F(1)]],
}

def require(holds, fact):
    print("confirmed:" if holds else "NOT TRUE:", fact)
    if not holds:
        raise SystemExit(1)

def others(l, *excluded):
    return [j for j in range(len(members[l])) if j not in excluded]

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
WEIGHT = "kappa"  # what the formulas divide the squared price gap by

require_history(state, past)
require(UTILITY == "old" and M < gamma and min(map(min, start["p"])) > 0, "in (16) a unit of demand costs w*(1 - (p - p_others)/gamma) > 0, and brings nothing")
require(c[0] > 0 and slope(0, 0, 0) > 0, "zero demand leaves wanted capacity unused")
