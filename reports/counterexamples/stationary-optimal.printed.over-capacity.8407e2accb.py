# A counterexample, worked out again in exact fractions from the mechanism's formulas.
# This script exits with status 1 unless the violation is really there.
#
# stationary-optimal (printed). The paper suggests that when nobody wants to change their message, and the memory
# is at rest, the demands are an optimum. Nobody gains by deviating, yet the demands for g1 come to 2, against a
# capacity of 1.
from fractions import Fraction as F

VARIABLES, SCHEDULE, UTILITY = ["x","p","w"], "falling", "old"
gamma, epsilon, M = F(1), F("1/2"), F(1)
agents = 4
c = [F(1)]  # each good's capacity
members = [[0, 1, 2, 3]]  # its agents; the lists below follow this one
N = [F(len(group)) for group in members]
recipient = [0]  # of its subsidy, if it has one
a = [[F(1), F(1), F(0), F(0)]]  # utilities a*x - b*x^2/2
b = [[F(1), F(1), F(0), F(0)]]
past = []  # the earlier steps
start = state = {
    "n": 1, "theta": F(1), "kappa": F(1), "nextTheta": F("1/2"),
    "x": [[F(1), F(1), F(0), F(0)]],
    "p": [[F(0), F(0), F(0), F(0)]],
    "w": [[F(0), F(0), F(0), F(0)]],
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

@once
def kinds(s, l):  # the agents, grouped by their variables
    groups = {}
    for j in others(l):
        groups.setdefault(tuple(s[name][l][j] for name in VARIABLES if name in s), set()).add(j)
    return list(groups.values())

def excess(s, l):  # X - c
    return sum(s["x"][l]) - c[l]

def penalty(s, l, i):
    return fine(s, l, i) if s["x"][l][i] > 0 and excess(s, l) > 0 else F(0)

def utility(l, i, x):
    return a[l][i] * x - b[l][i] * x**2 / 2

def slope(l, i, x):
    return a[l][i] - b[l][i] * x

def quadratic(f):  # the same function, from six of its values
    level, right, left, up, down, both = (f(F(x), F(p)) for x, p in [(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1), (1, 1)])
    along = lambda t, plus, minus: t * (plus - minus) / 2 + t * t * (plus + minus - 2 * level) / 2
    fitted = lambda x, p: level + along(x, right, left) + along(p, up, down) + x * p * (both - right - up + level)
    if fitted(F(3), F(7)) != f(F(3), F(7)):
        require(False, "the payoff is quadratic in the agent's message")
    return fitted

def candidates(f, low, high):
    """The points at which a quadratic f(x, p) can be largest on [low, high] x [0, M], by least x and then least p:
    the corners, the vertex along each edge, and the point where both derivatives vanish."""
    def vertex(g):
        bend = g(F(1)) + g(F(-1)) - 2 * g(F(0))
        return [(g(F(-1)) - g(F(1))) / (2 * bend)] if bend else []
    points = [(x, p) for p in (F(0), M) for x in [low, high] + vertex(lambda x: f(x, p))]
    best_bid = lambda x: vertex(lambda p: f(x, p))
    if best_bid(low):
        points += [(x, best_bid(x)[0]) for x in [low, high] + vertex(lambda x: f(x, best_bid(x)[0]))]
    return sorted((x, p) for x, p in points if low <= x <= high and 0 <= p <= M)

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

def require_stationary(s):  # by the whole tax, with the memory and the step sizes held fixed
    require(not any(set(payees(l)) & set(members[l]) for l in range(len(c)) if subsidised(l)), "no agent can move a subsidy that it receives")
    gains = []
    for l in range(len(c)):
        for kind in kinds(s, l):  # agents with the same variables face the same tax
            i = min(kind)
            taxed = quadratic(lambda x, p: sum(tax_terms(with_message(s, l, i, x, p), l, i)))
            paid = taxed(s["x"][l][i], s["p"][l][i]) + penalty(s, l, i)
            edge = min(c[l], max(F(0), s["x"][l][i] - excess(s, l)))  # the penalty begins above it
            pieces = [(taxed, F(0), edge)]
            if edge < c[l]:  # a value at the edge itself is approached from above
                pieces.append((quadratic(lambda x, p: taxed(x, p) + fine(with_message(s, l, i, x, p), l, i)), edge, c[l]))
            for j in kind:
                for cost, low, high in pieces:
                    gain = lambda x, p: utility(l, j, x) - cost(x, p) - utility(l, j, s["x"][l][j]) + paid
                    gains += [gain(*point) for point in candidates(gain, low, high)]
    require(max(gains) == 0, "nobody gains by changing their message")

def require_at_start(s):
    require(with_memory(s, lambda l, i: start_memory(s, l, i)) == s, "the memory is as it would be at the start")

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
def let_unitPrice(s, l, i):  # unitPrice: others(j, w[i]) / (N - 1)
    return sum(s["w"][l][i] for j in others(l, i)) / (N[l] - F(1))

@once
def let_othersExcess(s, l, i):  # othersExcess: others(j, x[j]) - c
    return sum(s["x"][l][j] for j in others(l, i)) - c[l]

@once
def let_E(s, l, i):  # E: (N - 1)*x[i] - c
    return (N[l] - F(1)) * s["x"][l][i] - c[l]

def tax_1(s, l, i):  # payment: unitPrice[i]*x[i]
    return let_unitPrice(s, l, i) * s["x"][l][i]

def tax_2(s, l, i):  # price gap: (p[i] - meanBid)^2 / kappa
    return (s["p"][l][i] - let_meanBid(s, l)) ** 2 / s["kappa"]

def tax_3(s, l, i):  # cross term: -unitPrice[i]*(p[i] - othersBid[i])*(X - c) / gamma
    return -let_unitPrice(s, l, i) * (s["p"][l][i] - let_othersBid(s, l, i)) * (let_X(s, l) - c[l]) / gamma

def tax_4(s, l, i):  # φ1: -((N - 1)*others(j, p[j]^2) + others(j, p[j])^2) / (kappa*N^2)
    return -((N[l] - F(1)) * sum(s["p"][l][j] ** 2 for j in others(l, i)) + sum(s["p"][l][j] for j in others(l, i)) ** 2) / (s["kappa"] * N[l] ** 2)

def tax_5(s, l, i):  # φ2: 2*(N - 1)*others(j, others(k, p[j]*p[k])) / (kappa*N^2*(N - 2))
    return F(2) * (N[l] - F(1)) * sum(sum(s["p"][l][j] * s["p"][l][k] for k in others(l, i, j)) for j in others(l, i)) / (s["kappa"] * N[l] ** 2 * (N[l] - F(2)))

def tax_6(s, l, i):  # φ3: -others(j, others(k, x[j]*w[k])) / ((N - 2)*(N - 1))
    return -sum(sum(s["x"][l][j] * s["w"][l][k] for k in others(l, i, j)) for j in others(l, i)) / ((N[l] - F(2)) * (N[l] - F(1)))

def tax_7(s, l, i):  # φ4: others(j, others(k, p[j]*x[j]*w[k])) / (gamma*(N - 2)*(N - 1))
    return sum(sum(s["p"][l][j] * s["x"][l][j] * s["w"][l][k] for k in others(l, i, j)) for j in others(l, i)) / (gamma * (N[l] - F(2)) * (N[l] - F(1)))

def tax_8(s, l, i):  # φ5: -others(j, others(k, others(r, p[k]*x[j]*w[r]))) / ((N - 1)^2*gamma*(N - 3))
    return -sum(sum(sum(s["p"][l][k] * s["x"][l][j] * s["w"][l][r] for r in others(l, i, j, k)) for k in others(l, i, j)) for j in others(l, i)) / ((N[l] - F(1)) ** 2 * gamma * (N[l] - F(3)))

def tax_9(s, l, i):  # φ6: -unitPrice[i]*othersBid[i]*othersExcess[i] / gamma
    return -let_unitPrice(s, l, i) * let_othersBid(s, l, i) * let_othersExcess(s, l, i) / gamma

def tax_10(s, l, i):  # φ7: others(j, others(k, p[k]*E[j]*w[j])) / ((N - 1)^2*gamma*(N - 2))
    return sum(sum(s["p"][l][k] * let_E(s, l, j) * s["w"][l][j] for k in others(l, i, j)) for j in others(l, i)) / ((N[l] - F(1)) ** 2 * gamma * (N[l] - F(2)))

def tax_11(s, l, i):  # φ8: -others(j, others(k, p[k]*x[j]*w[k])) / ((N - 1)^2*gamma*(N - 2))
    return -sum(sum(s["p"][l][k] * s["x"][l][j] * s["w"][l][k] for k in others(l, i, j)) for j in others(l, i)) / ((N[l] - F(1)) ** 2 * gamma * (N[l] - F(2)))

def tax_12(s, l, i):  # φ9: others(j, others(k, others(r, p[r]*E[j]*w[k]))) / ((N - 1)^2*gamma*(N - 3))
    return sum(sum(sum(s["p"][l][r] * let_E(s, l, j) * s["w"][l][k] for r in others(l, i, j, k)) for k in others(l, i, j)) for j in others(l, i)) / ((N[l] - F(1)) ** 2 * gamma * (N[l] - F(3)))

def tax_terms(s, l, i):
    return [tax_1(s, l, i), tax_2(s, l, i), tax_3(s, l, i), tax_4(s, l, i), tax_5(s, l, i), tax_6(s, l, i), tax_7(s, l, i), tax_8(s, l, i), tax_9(s, l, i), tax_10(s, l, i), tax_11(s, l, i), tax_12(s, l, i)]

def fine(s, l, i):  # penalty: (1 - epsilon)^2 / (1 - (1 - epsilon)^2)
    return (F(1) - epsilon) ** 2 / (F(1) - (F(1) - epsilon) ** 2)

def subsidised(l):
    return False

def payees(l):
    return [recipient[l]]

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
require_at_start(state)
require_stationary(state)
for l in range(len(c)):
    keen = [(slope(l, i, 0) - M, slope(l, i, 0) - slope(l, i, 1)) for i in others(l) if slope(l, i, 0) >= M]
    spare = all(bend > 0 for _, bend in keen) and sum(lead / bend for lead, bend in keen) < c[l]
    require(not keen or spare, f"good {l} is not scarce at the price M, so it has a multiplier below M")
require(excess(state, 0) > 0, "demand is over capacity, so it is no optimum")
