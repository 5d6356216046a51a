import { describe, expect, test } from "vitest";
import { decimals } from "../src/arithmetic/decimal.js";
import { doubles } from "../src/arithmetic/double.js";
import { formatRational } from "../src/arithmetic/number-text.js";
import { formatQuotient, quotients } from "../src/arithmetic/quotient.js";
import { rationals, toDouble, total, ZERO } from "../src/arithmetic/rational.js";
import { anyMarket } from "../src/generators/markets.js";
import { drawRegularRun, drawRun } from "../src/generators/runs.js";
import { ALL_LOADS, drawCase } from "../src/generators/states.js";
import { mapState, tableNamed } from "../src/market/state.js";
import { failsAtSize } from "../src/mechanism/algebra/expansion.js";
import { exactState, memoryBy, offersAt, stepperFor, trajectory } from "../src/mechanism/dynamics.js";
import { UncertifiedError } from "../src/mechanism/response/formula-response.js";
import { costOf } from "../src/mechanism/response/offer.js";
import { fixedPointHeadroom, roundedRun } from "../src/mechanism/rounded-run.js";
import { scoutOf } from "../src/mechanism/scout.js";
import { messageTerms, nextAverageBid } from "../src/paper/equations.js";
import { viewOfGood } from "../src/paper/good-view.js";
import { literalMechanism, paperMechanism } from "../src/paper/mechanism.js";
import { parseReading } from "../src/paper/reading.js";
import { exact, forAll } from "./support/cases.js";

describe.each(["printed", "intended", "repaired", "printed+three=shared+weight=theta+utility=chosen"])(
  "under %s",
  (name) => {
    const reading = parseReading(name);
    const [fast, literal] = [paperMechanism(reading), literalMechanism(reading)];

    test("the power sums give exactly the literal taxes", () => {
      const texts = ({ members, subsidy }) => [...members, subsidy].map(formatRational);
      forAll(
        (draw) => drawCase(draw, paperMechanism(reading), anyMarket(paperMechanism(reading)), ALL_LOADS),
        50,
        ({ market, state }) => {
          for (const good of market.goods.keys())
            expect(texts(fast.goodTaxes(market, state, good))).toEqual(texts(literal.goodTaxes(market, state, good)));
          expect(formatRational(fast.budget(market, state))).toBe(formatRational(literal.budget(market, state)));
        },
      );
    });

    test("the step's offers are exactly (16), and its memory (4)", () => {
      forAll(
        (draw) => drawCase(draw, fast, anyMarket(fast), ALL_LOADS),
        20,
        ({ market, state }) => {
          const chosen = { x: state.p, p: state.x };
          const { w } = memoryBy(rationals, fast, "next", market)(state, chosen);
          for (const [good, offers] of offersAt(rationals, fast, market)(state).entries()) {
            const g = viewOfGood(rationals, reading, market, state, good);
            for (const [i, offer] of offers.entries()) {
              const [y, q] = [chosen.x[good][i], chosen.p[good][i]];
              const literally = total(messageTerms(g, i, y, q)).sub(total(messageTerms(g, i, ZERO, ZERO)));
              expect(costOf(rationals, offer, y, q).equals(literally)).toBe(true);
              expect(w[good][i].equals(nextAverageBid(rationals, state.kappa, g.w(i), state.nextTheta, q))).toBe(true);
            }
          }
        },
      );
    });

    test("the definition is, as algebra for every N, the literal equations", () => {
      for (const form of ["tax", "penalty", "subsidy", "ownTax", "ownSubsidy", "step", "start", "next"]) {
        for (const size of [3, 4, Number.POSITIVE_INFINITY]) {
          const [ours, theirs] = [fast, literal].map(({ algebra }) => algebra(form, size));
          expect(failsAtSize(ours, 3)).toBe(failsAtSize(theirs, 3));
          expect(ours.values.map((value, at) => formatQuotient(quotients.sub(value, theirs.values[at])))).toEqual(
            theirs.values.map(() => "0"),
          );
        }
      }
    });

    test("each step of the scout is the general best response", () => {
      let compared = 0;
      forAll(
        (draw) =>
          draw.oneIn(2)
            ? drawRegularRun(draw, paperMechanism(reading))
            : drawRun(draw, paperMechanism(reading), anyMarket(paperMechanism(reading)), false),
        80,
        ({ market }) => {
          const [scout, step] = [scoutOf(fast, market), stepperFor(doubles, paperMechanism(reading), market)];
          const maxPrice = toDouble(market.parameters.maxPrice);
          try {
            for (const skipped of [0, 0, 3, 200]) {
              scout.advance(skipped);
              const before = mapState(scout.state(), Number);
              // A near tie, or a huge κ, can turn the last bit into a different step. Only well-conditioned steps can agree.
              const [expected, nudged] = [before, mapState(before, (value) => value * (1 + 1e-13))].map(step);
              scout.advance(1);
              const apart = (next) =>
                Math.max(
                  ...["x", "p", "w"].flatMap((key) =>
                    tableNamed(next, key).flatMap((values, good) =>
                      values.map(
                        (value, slot) =>
                          Math.abs(value - tableNamed(expected, key)[good][slot]) /
                          (key === "x" ? toDouble(market.goods[good].capacity) || 1 : maxPrice),
                      ),
                    ),
                  ),
                );
              if (apart(nudged) > 1e-9) continue;
              expect(apart(scout.state())).toBeLessThan(1e-7);
              expect(scout.state().kappa).toBe(before.kappa + before.nextTheta);
              compared++;
            }
          } catch (error) {
            if (!(error instanceof UncertifiedError)) throw error;
          }
        },
      );
      expect(compared).toBeGreaterThan(250);
    });

    test("fixed point gives the run of decimal.js", () => {
      let compared = 0;
      forAll(
        (draw) =>
          drawRun(
            draw,
            paperMechanism(reading),
            { ...anyMarket(paperMechanism(reading)), families: ["linear", "quadratic", "log"], couplings: [] },
            false,
          ),
        40,
        ({ market }) => {
          if (fixedPointHeadroom(market) === undefined) return;
          const real = decimals(100);
          const [ours, theirs] = [roundedRun(fast, market, 50), trajectory(real, paperMechanism(reading), market)];
          for (let n = 1; n <= 3; n++) {
            const [quick, slow] = [ours.next().value, exactState(real, market, theirs.next().value)];
            for (const key of ["x", "p", "w"]) {
              tableNamed(quick, key).forEach((values, good) => {
                const allowed = (key === "x" ? market.goods[good].capacity : market.parameters.maxPrice).mul(
                  exact("1e-45"),
                );
                for (const [slot, value] of values.entries())
                  expect(value.sub(tableNamed(slow, key)[good][slot]).abs().lte(allowed)).toBe(true);
              });
            }
          }
          compared++;
        },
      );
      expect(compared).toBeGreaterThan(30);
    });
  },
);
