/**
 * What a witness's script knows of any mechanism, on fractions. It stands on the functions of python-formulas.ts, and
 * shares nothing with the TypeScript, so a script that passes is a second opinion. In all of them `s` is a state, `l` a
 * good, and `i` a place among that good's agents.
 */
export const PYTHON_LIBRARY = `
def require(holds, fact):
    print("confirmed:" if holds else "NOT TRUE:", fact)
    if not holds:
        raise SystemExit(1)

def shown(value):  # Python refuses to print a very long number
    return str(value) if max(abs(value.numerator), value.denominator) < 10**1000 else "(a long fraction)"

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

def alike(s, l, *excluded):  # one agent of each kind, and how many it stands for
    return [(min(group), len(group)) for group in (kind - set(excluded) for kind in kinds(s, l)) if group]

def excess(s, l):  # X - c
    return sum(s["x"][l]) - c[l]

def feasible(s):
    return all(excess(s, l) <= 0 for l in range(len(c)))

def penalty(s, l, i):
    return fine(s, l, i) if s["x"][l][i] > 0 and excess(s, l) > 0 else F(0)

def tax(s, l, i):
    return sum(tax_terms(s, l, i)) + penalty(s, l, i)

def places(agent):
    return [(l, group.index(agent)) for l, group in enumerate(members) if agent in group]

def agent_tax(s, agent):
    shares = [subsidy(s, l) / len(payees(l)) for l in range(len(c)) if subsidised(l) and agent in payees(l)]
    return sum(tax(s, l, i) for l, i in places(agent)) + sum(shares)

def budget(s):
    taxes = [agent_tax(s, agent) for agent in range(agents)]
    print("taxes:", " + ".join(map(shown, taxes)), "=", shown(sum(taxes)))
    return sum(taxes)

def utility(l, i, x):
    return a[l][i] * x - b[l][i] * x**2 / 2

def slope(l, i, x):
    return a[l][i] - b[l][i] * x

def payoff(s, agent):
    worth = sum(utility(l, i, s["x"][l][i]) for l, i in places(agent))
    print("utility:", worth, " tax:", agent_tax(s, agent))
    return worth - agent_tax(s, agent)

def with_message(s, l, i, x, p):
    changed = {**s, **{key: [list(column) for column in s[key]] for key in "xp"}}
    changed["x"][l][i], changed["p"][l][i] = F(x), F(p)
    return changed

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

def step(s):  # all agents move at once, each to its first best message
    def best(l, i):
        f = quadratic(lambda y, q: (utility(l, i, y) if UTILITY == "chosen" else 0) - step_cost(s, l, i, y, q))
        return max(candidates(f, F(0), c[l]), key=lambda message: f(*message))
    messages = [[best(l, i) for i in others(l)] for l in range(len(c))]
    x, p = ([[message[part] for message in good] for good in messages] for part in (0, 1))
    return successor(s, x, p, thetas[s["n"] + 1])

def run_to(n):
    s = start
    while s["n"] < n:
        s = step(s)
        print("step", s["n"], *(f"{key} = {[[shown(value) for value in column] for column in s[key]]}" for key in "xp"))
    return s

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
`;
