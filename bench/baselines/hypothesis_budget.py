"""Budget balance as one would test it in an afternoon: Hypothesis, fractions and the literal equations. Prints cases a second."""

import sys
import time
from fractions import Fraction as F
from itertools import permutations

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

CASES = int(sys.argv[1])
amounts = st.integers(0, 128).map(lambda ticks: F(ticks, 8))
positive = amounts.map(lambda value: value + 1)


def tax(i, x, p, w, c, gamma, kappa):  # (2) and (11), within capacity
    N = len(x)
    one = [j for j in range(N) if j != i]
    two, three = list(permutations(one, 2)), list(permutations(one, 3))
    price, others_bid = sum(w[j] for j in one) / (N - 1), sum(p[j] for j in one) / (N - 1)
    excess, E = sum(x[j] for j in one) - c, [(N - 1) * demand - c for demand in x]
    return (
        price * x[i]
        + (p[i] - sum(p) / N) ** 2 / kappa
        - price * (p[i] - others_bid) * (x[i] + excess) / gamma
        - ((N - 1) * sum(p[j] ** 2 for j in one) + sum(p[j] for j in one) ** 2) / (kappa * N**2)
        + 2 * (N - 1) * sum(p[j] * p[k] for j, k in two) / (kappa * N**2 * (N - 2))
        - sum(x[j] * w[k] for j, k in two) / ((N - 2) * (N - 1))
        + sum(p[j] * x[j] * w[k] for j, k in two) / (gamma * (N - 2) * (N - 1))
        - sum(p[k] * x[j] * w[r] for j, k, r in three) / ((N - 1) ** 2 * gamma * (N - 3))
        - price * others_bid * excess / gamma
        + sum(p[k] * E[j] * w[j] for j, k in two) / ((N - 1) ** 2 * gamma * (N - 2))
        - sum(p[k] * x[j] * w[k] for j, k in two) / ((N - 1) ** 2 * gamma * (N - 2))
        + sum(p[r] * E[j] * w[k] for j, k, r in three) / ((N - 1) ** 2 * gamma * (N - 3))
    )


@st.composite
def markets(draw):
    agents = draw(st.integers(4, 8))
    goods = []
    for _ in range(draw(st.integers(1, 3))):
        size = draw(st.integers(4, agents))
        x, p, w = (draw(st.lists(amounts, min_size=size, max_size=size)) for _ in range(3))
        goods.append((x, p, w, sum(x) + draw(amounts)))
    return goods, draw(positive), draw(positive)


tried = 0


@settings(max_examples=CASES, deadline=None, database=None, derandomize=True, suppress_health_check=list(HealthCheck))
@given(markets())
def balanced(market):
    global tried
    tried += 1
    goods, gamma, kappa = market
    assert sum(tax(i, *good, gamma, kappa) for good in goods for i in range(len(good[0]))) == 0


began = time.perf_counter()
balanced()
print(tried / (time.perf_counter() - began))
