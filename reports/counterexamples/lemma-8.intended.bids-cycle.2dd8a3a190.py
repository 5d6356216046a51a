# A counterexample, worked out again in exact fractions from the mechanism's formulas.
# This script exits with status 1 unless the violation is really there.
#
# lemma-8 (intended). The paper claims that the agents' average bids come to agree. From step 3 on, the bids for
# g1 repeat every 5 steps, for ever. So the w's tend to (7.2, 7.2, 4.8), and w_l to 6.4. This market is fitted to
# its cycle: each opening bid is that agent's mean bid over a period. Its schedule is θ = 1/n +
# 10000000000000000*n^(-100), which meets (3) but starts at a large κ; nothing follows for θ = 1/n.
from fractions import Fraction as F

VARIABLES, SCHEDULE, UTILITY = ["x","p","w"], "falling", "chosen"
gamma, epsilon, M = F(1953), F("1/2"), F(12)
agents = 3
c = [F("599999/100000")]  # each good's capacity
members = [[0, 1, 2]]  # its agents; the lists below follow this one
N = [F(len(group)) for group in members]
recipient = [0]  # of its subsidy, if it has one
a = [[F(9), F(6), F("66/5")]]  # utilities a*x - b*x^2/2
b = [[F(1), F(1), F(2)]]
thetas = [F("10000000000000001"), F("0.500000000000007888609052210118054117285652827862296732064351090230047702789306640625"), F("171792506910670443678820376588550424234035840667/515377520732011331036461129765621272702107522001"), F("0.2500000000000000000000000000000000000000000062230152778611417071440640537801242405902521687211671331011166147896988340353834411839448231257136169569665895551224821247160434722900390625")]
past = []  # the earlier steps
start = state = {
    "n": 1, "theta": F(10000000000000001), "kappa": F(10000000000000001), "nextTheta": F("9671406556917185985540033/19342813113834066795298816"),
    "x": [[F(0), F(0), F(0)]],
    "p": [[F("36/5"), F("36/5"), F("24/5")]],
    "w": [[F("36/5"), F("36/5"), F("24/5")]],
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

def excess(s, l):  # X - c
    return sum(s["x"][l]) - c[l]

def feasible(s):
    return all(excess(s, l) <= 0 for l in range(len(c)))

def utility(l, i, x):
    return a[l][i] * x - b[l][i] * x**2 / 2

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
def let_meanBid(s, l):  # meanBid: all(j, p[j]) / N
    return sum(s["p"][l][j] for j in others(l)) / N[l]

@once
def let_othersBid(s, l, i):  # othersBid: others(j, p[j]) / (N - 1)
    return sum(s["p"][l][j] for j in others(l, i)) / (N[l] - F(1))

@once
def let_unitPrice(s, l, i):  # unitPrice: others(j, w[j]) / (N - 1)
    return sum(s["w"][l][j] for j in others(l, i)) / (N[l] - F(1))

@once
def let_othersExcess(s, l, i):  # othersExcess: others(j, x[j]) - c
    return sum(s["x"][l][j] for j in others(l, i)) - c[l]

def step_terms(s, l, i, y, q):  # step: unitPrice[i]*y + (q - meanBid)^2 / kappa - unitPrice[i]*(q - othersBid[i])*(y + othersExcess[i]) / gamma
    return [
        let_unitPrice(s, l, i) * y,
        (q - let_meanBid(s, l)) ** 2 / s["kappa"],
        -(let_unitPrice(s, l, i) * (q - let_othersBid(s, l, i)) * (y + let_othersExcess(s, l, i)) / gamma),
    ]

def start_memory(s, l, i):
    return {"w": s["p"][l][i]}

def next_memory(s, l, i, y, q):
    return {"w": (s["kappa"] * s["w"][l][i] + s["nextTheta"] * q) / (s["kappa"] + s["nextTheta"])}

# Numbers in brackets are equations of "Market Mechanisms with Non-Price-Taking Agents".
WEIGHT = "kappa"  # what the formulas divide the squared price gap by

def message_terms(s, l, i, x, p):  # the three terms of (16), for the message (x, p)
    return step_terms(s, l, i, x, p)

def with_message(s, l, i, x, p, w_follows=False):
    changed = {**s, **{key: [list(column) for column in s[key]] for key in "xpw"}}
    changed["x"][l][i], changed["p"][l][i] = F(x), F(p)
    if w_follows:  # (4)
        changed["w"][l][i] += s["theta"] * (p - s["p"][l][i]) / s["kappa"]
    return changed

def require_cycle(l, steps, period):
    # Run (15) with w held at the opening bids and the price gap left out. The best payoff at a bid is then convex
    # in the bid, so each agent bids the better end of [0, M].
    require(WEIGHT == "kappa" and UTILITY == "chosen" and min(b[l]) > 0 and feasible(start), "the price gap becomes free, and the best demand at a bid is unique")
    s, history, leads = start, [], []
    for n in range(2, steps + 3):
        messages = []
        for i in others(l):
            cost = lambda x, p: sum(message_terms(s, l, i, x, p)[::2])
            demand = lambda p: min(c[l], max(F(0), (a[l][i] - cost(1, p) + cost(0, p)) / b[l][i]))
            worse, better = sorted((utility(l, i, demand(p)) - cost(demand(p), p), demand(p), p) for p in (F(0), M))
            leads.append(better[0] - worse[0])
            messages.append(better[1:])
        for i, message in enumerate(messages):
            s = with_message(s, l, i, *message)
        history.append(messages)
        print("step", n, "bids", *s["p"][l])
    require(history[-1] == history[-1 - period], f"that run repeats every {period} steps")
    surpluses = [[messages[i][1] - start["p"][l][i] for messages in history[:-1]] for i in others(l)]
    require(all(sum(surplus[-period:]) == 0 for surplus in surpluses), "over a period, each agent's mean bid is its opening bid")
    # While the true run makes these bids, (4) and Abel's inequality keep each w this near its opening bid.
    drift = max(abs(sum(surplus[:n])) for surplus in surpluses for n in range(steps + 1)) * thetas[1] / thetas[0]
    demand_error = drift * (1 + M / gamma) * sum(1 / curvature for curvature in b[l])
    payoff_error = drift * c[l] * (1 + len(members[l]) * M / gamma) + M * M / gamma * demand_error
    require(min(leads) > 2 * (payoff_error + M * M / thetas[0]), "neither that drift nor the price gap ever changes a bid")

require_history(state, past)
require_cycle(0, 6, 5)
require(len(set(start["p"][0])) > 1, "the w's have different limits")
