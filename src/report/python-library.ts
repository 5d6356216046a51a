/**
 * The paper's equations in Python, on fractions. A witness script includes the ones that it uses. They share nothing
 * with the TypeScript, so a script that passes is a second opinion. In all of them `s` is a state, `l` a good, and
 * `i` a place among that good's agents.
 */
export const PYTHON_FUNCTIONS: readonly string[] = `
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

def psi(s, l, i):  # (43), whose sums are those of (11) with the signs reversed
    t = rebate_terms(s, l, i)
    return [-t[2], -t[0] - t[1], -t[3], -t[8] - t[6], -t[4] - t[7]]

def subsidised(l):
    return THREE != "rebate" and len(members[l]) == 3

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

def utility(l, i, x):
    return a[l][i] * x - b[l][i] * x**2 / 2

def slope(l, i, x):
    return a[l][i] - b[l][i] * x

def payoff(s, agent):
    worth = sum(utility(l, i, s["x"][l][i]) for l, i in places(agent))
    print("utility:", worth, " tax:", agent_tax(s, agent))
    return worth - agent_tax(s, agent)

def upsilon(s, agent, bids):  # (46)
    total = F(0)
    for l, i in places(agent):
        payment, _, cross = message_terms(s, l, i, s["x"][l][i], bids[l][i])
        total += utility(l, i, s["x"][l][i]) - payment - cross - rebate(s, l, i)
    return total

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

def step_cost(s, l, i, y, q):  # (16)
    return sum(message_terms(s, l, i, y, q))

def next_memory(s, l, i, y, q):  # (4)
    return {"w": (s["kappa"] * s["w"][l][i] + s["nextTheta"] * q) / (s["kappa"] + s["nextTheta"])}

def step(s):  # (15), (16), (4)
    n, theta = s["n"] + 1, thetas[s["n"]]
    after = {"n": n, "theta": theta, "kappa": s["kappa"] + theta, "nextTheta": thetas[n], "x": [], "p": [], "w": []}
    for l in range(len(c)):
        messages = []
        for i in others(l):
            f = lambda x, p: (utility(l, i, x) if UTILITY == "chosen" else 0) - sum(message_terms(s, l, i, x, p))
            messages.append(max(candidates(f, F(0), c[l]), key=lambda message: f(*message)))
        after["x"].append([x for x, _ in messages])
        after["p"].append([p for _, p in messages])
        after["w"].append([(s["kappa"] * w + theta * p) / after["kappa"] for w, (_, p) in zip(s["w"][l], messages)])
    return after

def run_to(n):
    s = start
    while s["n"] < n:
        s = step(s)
        print("step", s["n"], *(f"{key} = {[[str(value) for value in column] for column in s[key]]}" for key in "xp"))
    return s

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

def require_at_start(s):
    require(s["w"] == s["p"], "the memory is as it would be at the start")

def require_optimum(l, x, price):  # (75), (76), with the corner x = 0
    require(feasible(state), "the start is feasible")
    require(sum(x) == c[l] > 0 and min(x) >= 0 and price > 0, "this split uses the whole capacity")
    margins = [(slope(l, i, x[i]) - price, x[i]) for i in others(l)]
    require(all(gap == 0 or (gap < 0 and demand == 0) for gap, demand in margins), f"it is optimal, with the multiplier {price} and no other")

def require_repulsion(l, i, x, price, delta):
    # If the run converged, this agent's payoff would tend to U(x) - price*x. But one end of [0, M] is at least M/2
    # from the others' mean bid. Bidding it, and moving the demand by delta the same way, pays this much more,
    # less a price gap that costs at most M^2/kappa, which tends to zero.
    require(WEIGHT == "kappa" and b[l][i] > 0 and delta <= x <= c[l] - delta, "the agent's optimal demand is unique, and inside [0, c]")
    gain = min(utility(l, i, x + d) - utility(l, i, x) - price * d + price * M / 2 * delta / gamma for d in (delta, -delta))
    require(gain > 0, f"leaving the optimum gains at least {gain} - M^2/kappa")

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
`
  .trim()
  .split(/\n\n(?=def )/);
