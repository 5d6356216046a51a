import { describe, expect, test } from "vitest";
import { decimals } from "../src/arithmetic/decimal.js";
import { doubles } from "../src/arithmetic/double.js";
import { formatRational } from "../src/arithmetic/number-text.js";
import { rationals, toDouble } from "../src/arithmetic/rational.js";
import { anyMarket } from "../src/generators/markets.js";
import { drawRegularRun, drawRun } from "../src/generators/runs.js";
import { ALL_LOADS, drawCase } from "../src/generators/states.js";
import { mapState } from "../src/market/state.js";
import { exactState, offersAt, stepperFor, trajectory } from "../src/mechanism/dynamics.js";
import { fastMechanism, literalMechanism } from "../src/mechanism/mechanism.js";
import { UncertifiedError } from "../src/mechanism/response/formula-response.js";
import { fixedPointHeadroom, roundedRun } from "../src/mechanism/rounded-run.js";
import { meanBid, othersExcess, othersMeanBid, unitPrice } from "../src/paper/equations.js";
import { viewOfGood } from "../src/paper/good-view.js";
import { parseReading } from "../src/paper/reading.js";
import { exact, forAll } from "./support/cases.js";

describe.each(["printed", "intended", "repaired", "printed+three=subsidy+weight=theta+utility=chosen"])(
  "under %s",
  (name) => {
    const reading = parseReading(name);
    const [fast, literal] = [fastMechanism(reading), literalMechanism(reading)];

    test("the power sums give exactly the literal taxes", () => {
      const texts = ({ members, subsidy }) => [...members, subsidy].map(formatRational);
      forAll(
        (draw) => drawCase(draw, anyMarket(reading), ALL_LOADS),
        50,
        ({ market, state }) => {
          for (const good of market.goods.keys())
            expect(texts(fast.goodTaxes(market, state, good))).toEqual(texts(literal.goodTaxes(market, state, good)));
          expect(formatRational(fast.budget(market, state))).toBe(formatRational(literal.budget(market, state)));
        },
      );
    });

    test("the dynamics' totals give exactly (5), (6), (8) and (9)", () => {
      forAll(
        (draw) => drawCase(draw, anyMarket(reading), ALL_LOADS),
        50,
        ({ market, state }) => {
          for (const [good, offers] of offersAt(rationals, reading, market)(state).entries()) {
            const g = viewOfGood(rationals, reading, market, state, good);
            for (const [i, offer] of offers.entries()) {
              const ours = [
                offer.meanBid,
                offer.othersBid,
                offer.price,
                offer.othersExcess,
                offer.gapDivisor.inverse(),
              ];
              expect(ours.map(formatRational)).toEqual(
                [meanBid(g), othersMeanBid(g, i), unitPrice(g, i), othersExcess(g, i), g.weight].map(formatRational),
              );
            }
          }
        },
      );
    });

    test("each step of the scout is the general best response", () => {
      let compared = 0;
      forAll(
        (draw) => (draw.oneIn(2) ? drawRegularRun(draw, reading) : drawRun(draw, anyMarket(reading), false)),
        80,
        ({ market }) => {
          const [scout, step] = [fast.scout(market), stepperFor(doubles, reading, market)];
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
                    next[key].flatMap((values, good) =>
                      values.map(
                        (value, slot) =>
                          Math.abs(value - expected[key][good][slot]) /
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
          drawRun(draw, { ...anyMarket(reading), families: ["linear", "quadratic", "log"], couplings: [] }, false),
        40,
        ({ market }) => {
          if (fixedPointHeadroom(market) === undefined) return;
          const real = decimals(100);
          const [ours, theirs] = [
            roundedRun(fast, market, 50),
            trajectory(real, market, stepperFor(real, reading, market)),
          ];
          for (let n = 1; n <= 3; n++) {
            const [quick, slow] = [ours.next().value, exactState(real, market, theirs.next().value)];
            for (const key of ["x", "p", "w"]) {
              quick[key].forEach((values, good) => {
                const allowed = (key === "x" ? market.goods[good].capacity : market.parameters.maxPrice).mul(
                  exact("1e-45"),
                );
                for (const [slot, value] of values.entries())
                  expect(value.sub(slow[key][good][slot]).abs().lte(allowed)).toBe(true);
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
