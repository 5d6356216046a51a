"""The step (15) at 50 digits in mpmath, by closed forms, on the market of bench/markets.ts. Prints steps a second, and the last demand."""

import sys
import time

from mpmath import log, mp, mpf, sqrt

mp.dps = 50
FAMILY, STEPS = sys.argv[1], int(sys.argv[2])
N, c, gamma, M, zero = 8, mpf(20), mpf(20), mpf(10), mpf(0)
a, b = [mpf(4 + i) for i in range(N)], mpf(1)
least_curvature = [height * b**2 / (1 + b * c) ** 2 for height in a]


def best_message(i, price, mean, others_bid, excess, kappa):
    rate = price * kappa / (2 * gamma)
    pull = price / gamma

    def bid(y):
        return min(M, max(zero, mean + rate * (y + excess)))

    def payoff(y):
        q = bid(y)
        utility = a[i] * y - b * y * y / 2 if FAMILY == "quadratic" else a[i] * log(1 + b * y)
        return utility - price * y - (q - mean) ** 2 / kappa + pull * (q - others_bid) * (y + excess)

    def peak(intercept, slope):  # where U' = cost - relief*y first, if the bid is intercept + slope*y
        cost, relief = price - pull * (intercept - others_bid), pull * slope
        if FAMILY == "quadratic":
            return (a[i] - cost) / (b - relief) if b > relief else zero
        linear = cost * b - relief
        discriminant = linear**2 - 4 * relief * b * (a[i] * b - cost)
        return 2 * (a[i] * b - cost) / (linear + sqrt(discriminant)) if discriminant > 0 else zero

    if (b if FAMILY == "quadratic" else least_curvature[i]) > pull * rate:  # concave: one peak, and no payoffs to compare
        y = min(c, max(zero, peak(mean + rate * excess, rate)))
        free = mean + rate * (y + excess)
        if 0 <= free <= M:
            return y, free
        y = min(c, max(zero, peak(zero if free < 0 else M, zero)))
        return y, bid(y)
    # Otherwise the peaks of its three pieces are compared with the ends of [0, c].
    inside = [y for y in (peak(zero, zero), peak(mean + rate * excess, rate), peak(M, zero)) if 0 < y < c]
    y = max([zero, *inside, c], key=payoff)
    return y, bid(y)


x, p = [zero] * N, [mpf(1 + i % 2) for i in range(N)]
w, kappa = p, mpf(1)
began = time.perf_counter()
for n in range(1, STEPS + 1):
    X, P, W = sum(x), sum(p), sum(w)
    mean = P / N
    x, p = zip(*(best_message(i, (W - w[i]) / (N - 1), mean, (P - p[i]) / (N - 1), X - x[i] - c, kappa) for i in range(N)))
    theta = mpf(1) / (n + 1)
    w = [(kappa * average + theta * bid) / (kappa + theta) for average, bid in zip(w, p)]
    kappa += theta
print(STEPS / (time.perf_counter() - began), x[-1])
