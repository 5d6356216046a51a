# equation-33 (repaired). The paper claims that an agent can always opt out, with no demand and a legal bid η
# that makes its tax zero. The bid η that would bring the tax of a1 on g1 to zero is ≈1.287, above M = 1, so it
# is no legal message.
#
# The equations are those of "Market Mechanisms with Non-Price-Taking Agents". This script exits with status 1
# unless the violation is really there.
from fractions import Fraction as F

AVERAGE, UTILITY, THREE, WEIGHT, PENALTY = "others", "chosen", "subsidy", "theta", "waived"  # the reading
gamma, epsilon, M = F(1), F("1/2"), F(1)
agents = 4
c = [F(2)]  # each good's capacity
members = [[0, 1, 2, 3]]  # its agents; the lists below follow this one
recipient = [0]  # of its Q, if it has three agents
a = [[F(2), F(2), F(0), F(0)]]  # utilities a*x - b*x^2/2
b = [[F(1), F(1), F(0), F(0)]]
start = state = {
    "n": 1, "theta": F(1), "kappa": F(1),
    "x": [[F(1), F(1), F(0), F(0)]],
    "p": [[F(1), F(1), F(1), F(1)]],
    "w": [[F(1), F(1), F(1), F(1)]],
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

def tax(s, l, i):  # (2)
    return sum(own_terms(s, l, i)) + penalty(s, l, i) + rebate(s, l, i)

def utility(l, i, x):
    return a[l][i] * x - b[l][i] * x**2 / 2

def with_message(s, l, i, x, p, w_follows=False):
    changed = {**s, **{key: [list(column) for column in s[key]] for key in "xpw"}}
    changed["x"][l][i], changed["p"][l][i] = F(x), F(p)
    if w_follows:  # (4)
        changed["w"][l][i] += s["theta"] * (p - s["p"][l][i]) / s["kappa"]
    return changed

def candidates(f, low, high):
    """The points at which a quadratic f(x, p) can be largest on [low, high] x [0, M], the least x first:
    the corners, the vertex along each edge, and the point where both derivatives vanish."""
    def vertex(g):
        bend = g(F(1)) + g(F(-1)) - 2 * g(F(0))
        return [(g(F(-1)) - g(F(1))) / (2 * bend)] if bend else []
    points = [(x, p) for p in (F(0), M) for x in [low, high] + vertex(lambda x: f(x, p))]
    best_bid = lambda x: vertex(lambda p: f(x, p))
    if best_bid(low):
        points += [(x, best_bid(x)[0]) for x in [low, high] + vertex(lambda x: f(x, best_bid(x)[0]))]
    return sorted((x, p) for x, p in points if low <= x <= high and 0 <= p <= M)

def require_stationary(s):  # (17), with w and kappa fixed; phi is left out, since its sums skip the agent
    require(all(recipient[l] not in members[l] for l in range(len(c)) if subsidised(l)), "no agent can move a Q that it receives")
    gains = []
    for l in range(len(c)):
        for i in others(l):
            smooth = lambda x, p: utility(l, i, x) - sum(own_terms(with_message(s, l, i, x, p), l, i))
            whole = lambda x, p: smooth(x, p) - penalty(with_message(s, l, i, x, p), l, i)
            edge = min(c[l], max(F(0), -others_excess(s, l, i)))  # the penalty begins above it
            points = candidates(smooth, F(0), edge) + candidates(smooth, edge, c[l])
            gains.append(max(whole(*point) for point in points) - whole(s["x"][l][i], s["p"][l][i]))
    require(max(gains) == 0, "nobody gains by changing their message")

require_stationary(state)
require(all(len(set(w)) == 1 for w in state["w"]), "the profile is efficient")
require(all(tax(with_message(state, 0, 0, 0, bid), 0, 0) < 0 for bid in (0, M)), "the tax, convex in the bid, is negative at 0 and at M, so no legal bid makes it zero")
