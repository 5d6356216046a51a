# lemma-8 (intended). The paper claims that the agents' average bids come to agree. From step 3 on, the bids for
# g1 repeat every 5 steps, for ever. So the w's tend to (7.2, 7.2, 4.8), and w_l to 6.4.
#
# The equations are those of "Market Mechanisms with Non-Price-Taking Agents". This script exits with status 1
# unless the violation is really there.
from fractions import Fraction as F

AVERAGE, UTILITY, THREE, WEIGHT, PENALTY = "others", "chosen", "subsidy", "kappa", "charged"  # the reading
gamma, epsilon, M = F(10), F("1/2"), F(12)
agents = 3
c = [F(4)]  # each good's capacity
members = [[0, 1, 2]]  # its agents; the lists below follow this one
recipient = [0]  # of its Q, if it has three agents
a = [[F(9), F(0), F(13)]]  # utilities a*x - b*x^2/2
b = [[F(1), F(1), F(2)]]
thetas = [F("100000001"), F("0.50000000000000000000007888609052210118054117285652827862296732064351090230047702789306640625"), F("171792506910670443678820376588540424234135840667/515377520732011331036461129765621272702107522001"), F("0.250000000000000000000000000000000000000000000000000062230152778611417071440640537801242405902521687211671331011166147896988340353834411839448231257136169569665895551224821247160434722900390625")]
start = state = {
    "n": 1, "theta": F(100000001), "kappa": F(100000001),
    "x": [[F(0), F(0), F(0)]],
    "p": [[F("36/5"), F("36/5"), F("24/5")]],
    "w": [[F("36/5"), F("36/5"), F("24/5")]],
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

def utility(l, i, x):
    return a[l][i] * x - b[l][i] * x**2 / 2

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

require_cycle(0, 6, 5)
require(len(set(start["p"][0])) > 1, "the w's have different limits")
