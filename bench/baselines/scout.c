/* The scouting loop of src/mechanism/scout.ts for a concave quadratic payoff, on the market of bench/markets.ts.
 * The market's numbers are arguments, so that the compiler cannot fold them. Prints steps a second, and the last demand. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double clamp(double value, double high) { return value < 0 ? 0 : value > high ? high : value; }

int main(int argc, char **argv) {
  if (argc != 7) return 2;
  long steps = atol(argv[1]);
  int size = atoi(argv[2]);
  double c = atof(argv[3]), gamma = atof(argv[4]), M = atof(argv[5]), kappa = 1;
  double x[size], p[size], w[size], a[size], b[size];
  for (int i = 0; i < size; i++) x[i] = 0, w[i] = p[i] = 1 + i % 2, a[i] = 4 + i, b[i] = atof(argv[6]);

  clock_t began = clock();
  for (long n = 1; n <= steps; n++) {
    double X = 0, P = 0, W = 0, theta = 1.0 / (n + 1);
    for (int i = 0; i < size; i++) X += x[i], P += p[i], W += w[i];
    double mean = P / size, per_other = 1.0 / (size - 1), per_gamma = 1 / gamma, share = theta / (kappa + theta);
    for (int i = 0; i < size; i++) {
      double price = (W - w[i]) * per_other, pull = price * per_gamma, rate = 0.5 * pull * kappa;
      double cost = price + pull * (P - p[i]) * per_other, bid_at_zero = mean + rate * (X - x[i] - c);
      double bend = b[i] - pull * rate;
      if (bend <= 0) return 1;
      double demand = clamp((a[i] - cost + pull * bid_at_zero) / bend, c), bid = bid_at_zero + rate * demand;
      if (bid < 0 || bid > M) demand = clamp((a[i] - cost + pull * clamp(bid, M)) / b[i], c);
      x[i] = demand;
      p[i] = clamp(bid_at_zero + rate * demand, M);
      w[i] += share * (p[i] - w[i]);
    }
    kappa += theta;
  }
  printf("%g %.17g\n", steps / ((double)(clock() - began) / CLOCKS_PER_SEC), x[size - 1]);
  return 0;
}
