/** What the scripts of the paper's witnesses need besides. They stand on the functions that the definition gives. */

import type { Reading } from "./reading.js";

const FUNCTIONS = `def weight(s):  # of the squared price gap
    return 1 / s[WEIGHT]

def mean_bid(s, l):  # (5)
    return let_meanBid(s, l)

def others_bid(s, l, i):  # (6)
    return let_othersBid(s, l, i)

def unit_price(s, l, i):  # (8)
    return let_unitPrice(s, l, i)

def others_excess(s, l, i):  # (9)
    return let_othersExcess(s, l, i)

def message_terms(s, l, i, x, p):  # the three terms of (16), for the message (x, p)
    return step_terms(s, l, i, x, p)

def own_terms(s, l, i):  # the first three terms of (2)
    return [tax_1(s, l, i), tax_2(s, l, i), tax_3(s, l, i)]

def rebate_terms(s, l, i):  # the nine terms of (11)
    return [${Array.from({ length: 9 }, (_, at) => `tax_${at + 4}(s, l, i)`).join(", ")}]

def psi(s, l, i):  # (43), whose sums are those of (11) with the signs reversed
    t = rebate_terms(s, l, i)
    return [-t[2], -t[0] - t[1], -t[3], -t[8] - t[6], -t[4] - t[7]]

def rebate(s, l, i):
    return F(0) if subsidised(l) else sum(rebate_terms(s, l, i))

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
    require(min(leads) > 2 * (payoff_error + M * M / thetas[0]), "neither that drift nor the price gap ever changes a bid")`;

/** Only the snippets in shards of format version 1 call these. */
const FOR_SAVED_SHARDS = `def require_at_rest(s):
    after = step(s)
    require(all(after[key] == s[key] for key in "xpw"), "the next step changes nothing")
    # The price gap costs nothing at the present message, and something at any other bid. So a message that is
    # best when the gap is free is best under every weight.
    gains = []
    for l in range(len(c)):
        for i in others(l):
            free = lambda x, p: utility(l, i, x) - sum(message_terms(s, l, i, x, p)[::2])
            gains.append(max(free(*point) for point in candidates(free, F(0), c[l])) - free(s["x"][l][i], s["p"][l][i]))
    require(max(gains) == 0 and all(len(set(bids)) == 1 for bids in s["p"]), "nor does any later step, whatever kappa becomes")

def require_linear_margin(l, price):
    # At any bid, (16) is linear in the demand, so an agent whose utility is linear too asks for 0 or for c.
    require(UTILITY == "chosen" and feasible(state), "agents weigh their utility, and the start is feasible")
    require(price == max(a[l][i] for i in others(l) if b[l][i] == 0) > 0, "this is the steepest linear utility")
    left = c[l] - sum(max(F(0), (a[l][i] - price) / b[l][i]) for i in others(l) if b[l][i] > 0)
    require(0 < left < c[l], f"every optimum gives the agents who have it {left}, which is no sum of zeros and capacities")`;

export const pythonOfReading = ({ weight }: Reading): string =>
  `# Numbers in brackets are equations of "Market Mechanisms with Non-Price-Taking Agents".
WEIGHT = "${weight}"  # what the formulas divide the squared price gap by

${FUNCTIONS}

${FOR_SAVED_SHARDS}`;
