<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="mechcheck audit" tests="113" failures="0" errors="0">
  <testsuite name="mechcheck audit" tests="113" failures="0" errors="0" skipped="0">
    <testcase classname="printed" name="tax-defined">
      <system-out>refuted. Of 300 cases tried, 300 met the hypotheses and were decided; 160 failed.

With 3 agents on g1, φ5 and φ9 divide by zero.
mechcheck replay counterexamples/tax-defined.printed.division-by-zero.8b3b53ecc7.json</system-out>
    </testcase>
    <testcase classname="intended" name="tax-defined">
      <system-out>proved. Of 300 cases tried, 300 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="repaired" name="tax-defined">
      <system-out>proved. Of 300 cases tried, 300 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="redesigned" name="tax-defined">
      <system-out>proved. Of 300 cases tried, 300 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="printed" name="budget-balance">
      <system-out>refuted. Of 2,000 cases tried, 2,000 met the hypotheses and were decided; 1,890 failed.

At step 1, with demand within capacity, the taxes sum to 1.
mechcheck replay counterexamples/budget-balance.printed.imbalance.0e0940c50d.json

At step 1, with demand within capacity, the taxes sum to 1.
mechcheck replay counterexamples/budget-balance.printed.imbalance-over-gamma.c721bae876.json</system-out>
    </testcase>
    <testcase classname="intended" name="budget-balance">
      <system-out>proved. Of 2,000 cases tried, 2,000 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="repaired" name="budget-balance">
      <system-out>proved. Of 2,000 cases tried, 2,000 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="redesigned" name="budget-balance">
      <system-out>proved. Of 2,000 cases tried, 2,000 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="printed" name="budget-balance-every-step">
      <system-out>refuted. Of 40 cases tried, 30 met the hypotheses and were decided; 27 failed. In 10 more, a rounded run was out of balance, but could not be repeated exactly.

At step 1 of a run from a feasible start, the taxes sum to 1.
mechcheck replay counterexamples/budget-balance-every-step.printed.imbalance.8da2a8b722.json</system-out>
    </testcase>
    <testcase classname="intended" name="budget-balance-every-step">
      <system-out>refuted. Of 40 cases tried, 21 met the hypotheses and were decided; 14 failed. In 19 more, a rounded run was out of balance, but could not be repeated exactly.

At step 2 of a run from a feasible start, the taxes sum to 2/3. The agents ask for 2 units of g1, whose capacity is 1, and nobody is refunded the 2/3 that they pay in penalties.
mechcheck replay counterexamples/budget-balance-every-step.intended.penalty-kept.7986a429f7.json</system-out>
    </testcase>
    <testcase classname="repaired" name="budget-balance-every-step">
      <system-out>proved. Of 40 cases tried, 40 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="redesigned" name="budget-balance-every-step">
      <system-out>proved. Of 40 cases tried, 40 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="printed" name="rebate-independence">
      <system-out>refuted. Of 100 cases tried, 100 met the hypotheses and were decided; 97 failed.

When a2 alone changes its message for g1 from x = 0, p = 0 to x = 0, p = 1, the φ that it receives goes from -0.25 to 1/12.
mechcheck replay counterexamples/rebate-independence.printed.rebate-moves.4091dfdb81.json</system-out>
    </testcase>
    <testcase classname="intended" name="rebate-independence">
      <system-out>refuted. Of 100 cases tried, 100 met the hypotheses and were decided; 30 failed.

When a1 alone changes its message for g1 from x = 0, p = 0 to x = 0, p = 1, the Q that it receives goes from 0 to -1/6.
mechcheck replay counterexamples/rebate-independence.intended.subsidy-moves.746e32a1f9.json</system-out>
    </testcase>
    <testcase classname="repaired" name="rebate-independence">
      <system-out>refuted. Of 100 cases tried, 100 met the hypotheses and were decided; 30 failed.

When a1 alone changes its message for g1 from x = 0, p = 0 to x = 0, p = 1, the Q that it receives goes from 0 to -1/6.
mechcheck replay counterexamples/rebate-independence.repaired.subsidy-moves.bf5275c5ab.json</system-out>
    </testcase>
    <testcase classname="printed" name="equal-prices">
      <system-out>proved. Of 200 cases tried, 200 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="intended" name="equal-prices">
      <system-out>proved. Of 200 cases tried, 200 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="repaired" name="equal-prices">
      <system-out>proved. Of 200 cases tried, 200 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="printed" name="slackness">
      <system-out>refuted. Of 200 cases tried, 200 met the hypotheses and were decided; 58 failed.

With bids (0, 0, 0, 0) on g1, nobody gains by deviating. Yet demand is 0 against a capacity of 1, while the average bid w of a1 is 2/3.
mechcheck replay counterexamples/slackness.printed.spare-capacity.7348bdbaaa.json

With bids (1, 1, 1, 1) on g1, nobody gains by deviating. Yet demand is 2 against a capacity of 1, while the average bid w of a1 is 1.
mechcheck replay counterexamples/slackness.printed.over-capacity.07864d2d90.json</system-out>
    </testcase>
    <testcase classname="intended" name="slackness">
      <system-out>refuted. Of 200 cases tried, 200 met the hypotheses and were decided; 47 failed.

With bids (0, 0, 0, 0) on g1, nobody gains by deviating. Yet demand is 0 against a capacity of 1, while the average bid w of a1 is 2/3.
mechcheck replay counterexamples/slackness.intended.spare-capacity.44a5dc0d68.json

With bids (1, 1, 1) on g2, nobody gains by deviating. Yet demand is 2 against a capacity of 1, while the average bid w of a2 is 1.
mechcheck replay counterexamples/slackness.intended.over-capacity.012e4425dd.json</system-out>
    </testcase>
    <testcase classname="repaired" name="slackness">
      <system-out>refuted. Of 200 cases tried, 200 met the hypotheses and were decided; 47 failed.

With bids (0, 0, 0, 0) on g1, nobody gains by deviating. Yet demand is 0 against a capacity of 1, while the average bid w of a1 is 2/3.
mechcheck replay counterexamples/slackness.repaired.spare-capacity.fb8bcd8df8.json

With bids (1, 1, 1, 1) on g1, nobody gains by deviating. Yet demand is 2 against a capacity of 1, while the average bid w of a1 is 1.
mechcheck replay counterexamples/slackness.repaired.over-capacity.cfa593084d.json</system-out>
    </testcase>
    <testcase classname="printed" name="marginal-price">
      <system-out>refuted. Of 200 cases tried, 200 met the hypotheses and were decided; 61 failed.

Nobody gains by deviating, yet a2, with 0 of g1, has marginal utility 1 and pays the price 0.
mechcheck replay counterexamples/marginal-price.printed.blocked.aa1cba70da.json

Nobody gains by deviating, yet a1, with 1 of g1, has marginal utility 1 and pays the price 0.
mechcheck replay counterexamples/marginal-price.printed.corner.5e2ed5d9e0.json</system-out>
    </testcase>
    <testcase classname="intended" name="marginal-price">
      <system-out>refuted. Of 200 cases tried, 200 met the hypotheses and were decided; 67 failed.

Nobody gains by deviating, yet a2, with 0 of g1, has marginal utility 1 and pays the price 0.
mechcheck replay counterexamples/marginal-price.intended.blocked.a751d96eb3.json

Nobody gains by deviating, yet a1, with 1 of g1, has marginal utility 1 and pays the price 0.
mechcheck replay counterexamples/marginal-price.intended.corner.c92ee4ee97.json</system-out>
    </testcase>
    <testcase classname="repaired" name="marginal-price">
      <system-out>refuted. Of 200 cases tried, 200 met the hypotheses and were decided; 46 failed.

Nobody gains by deviating, yet a1, with 1 of g1, has marginal utility 1 and pays the price 0.
mechcheck replay counterexamples/marginal-price.repaired.corner.c8d36ca619.json</system-out>
    </testcase>
    <testcase classname="printed" name="individual-rationality">
      <system-out>refuted. Of 200 cases tried, 200 met the hypotheses and were decided; 13 failed.

Nobody gains by deviating, yet a1 gets utility ≈1.66667 and pays 6250001/3750000. The w&#39;s differ here, so this is outside Theorem 2 as stated, though within Definition 3.
mechcheck replay counterexamples/individual-rationality.printed.worse-off.67ba7e7d44.json</system-out>
    </testcase>
    <testcase classname="intended" name="individual-rationality">
      <system-out>proved. Of 200 cases tried, 200 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="repaired" name="individual-rationality">
      <system-out>proved. Of 200 cases tried, 200 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="redesigned" name="individual-rationality">
      <system-out>proved. Of 600 cases tried, 595 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="printed" name="theorem-2">
      <system-out>proved. Of 200 cases tried, 97 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="intended" name="theorem-2">
      <system-out>proved. Of 200 cases tried, 108 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="repaired" name="theorem-2">
      <system-out>proved. Of 200 cases tried, 108 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="printed" name="stationary-optimal">
      <system-out>refuted. Of 200 cases tried, 57 met the hypotheses and were decided; 9 failed.

Nobody gains by deviating, yet the demands (1, 0, 0, 0) for g1 are no optimum: moving a little from a1 to a2 adds 1 a unit to welfare.
mechcheck replay counterexamples/stationary-optimal.printed.misallocated.e94389f2e4.json

Nobody gains by deviating, yet the demands for g1 come to 2, against a capacity of 1.
mechcheck replay counterexamples/stationary-optimal.printed.over-capacity.8407e2accb.json</system-out>
    </testcase>
    <testcase classname="intended" name="stationary-optimal">
      <system-out>refuted. Of 200 cases tried, 63 met the hypotheses and were decided; 16 failed.

Nobody gains by deviating, yet the demands (1, 0, 0, 0) for g1 are no optimum: moving a little from a1 to a2 adds 1 a unit to welfare.
mechcheck replay counterexamples/stationary-optimal.intended.misallocated.206d0b7624.json

Nobody gains by deviating, yet the demands for g1 come to 2, against a capacity of 1.
mechcheck replay counterexamples/stationary-optimal.intended.over-capacity.1993b35da5.json</system-out>
    </testcase>
    <testcase classname="repaired" name="stationary-optimal">
      <system-out>refuted. Of 200 cases tried, 72 met the hypotheses and were decided; 15 failed.

Nobody gains by deviating, yet the demands for g1 come to 2, against a capacity of 1.
mechcheck replay counterexamples/stationary-optimal.repaired.over-capacity.eeed3e6c2b.json</system-out>
    </testcase>
    <testcase classname="redesigned" name="stationary-optimal">
      <system-out>proved. Of 600 cases tried, 425 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="printed" name="limit-kkt">
      <system-out>refuted. Of 120 cases tried, 93 met the hypotheses and were decided; 92 failed. In 20 more, no certificate. In 5 more, the run stalled short of the optimum, or kept swinging. In 1 more, the run was still moving, and its residuals were not all falling toward zero.

With the utility in (15) fixed at the old demand, asking for anything only costs, so every demand is 0 from step 2 on. Yet g1 has capacity 1, and a1 values its first unit at 1.
mechcheck replay counterexamples/limit-kkt.printed.demand-stays-zero.ea59fdb588.json

From step 1 on the run stays in a state at rest, whatever the later step sizes are. There the demands (0, 0, 0, 0) for g1 are no optimum: moving a little from the spare capacity to a1 adds 1 a unit to welfare.
mechcheck replay counterexamples/limit-kkt.printed.rests-off-optimum.ec33e80ec2.json</system-out>
    </testcase>
    <testcase classname="intended" name="limit-kkt">
      <system-out>refuted. Of 120 cases tried, 40 met the hypotheses and were decided; 35 failed. In 51 more, no certificate. In 6 more, the run stalled short of the optimum, or kept swinging. In 2 more, the run was still moving, and its residuals were not all falling toward zero.

From step 2 on the run stays in a state at rest, whatever the later step sizes are. There the demands for g1 come to 2, against a capacity of 1.
mechcheck replay counterexamples/limit-kkt.intended.rests-over-capacity.997043853e.json

From step 2 on the run stays in a state at rest, whatever the later step sizes are. There the price of g1 for a1 is 0, but at the demands (1, 0, 0) the multiplier must be 1, the marginal utility of a1.
mechcheck replay counterexamples/limit-kkt.intended.rests-at-wrong-price.6f0ffc5331.json</system-out>
    </testcase>
    <testcase classname="repaired" name="limit-kkt">
      <system-out>refuted. Of 120 cases tried, 77 met the hypotheses and were decided; 50 failed. In 33 more, no certificate. In 1 more, the run stalled short of the optimum, or kept swinging. In 7 more, the run was still moving, and its residuals were not all falling toward zero.

From step 2 on the run stays in a state at rest, whatever the later step sizes are. There the demands for g1 come to 2, against a capacity of 1.
mechcheck replay counterexamples/limit-kkt.repaired.rests-over-capacity.276dc3dd41.json

From step 2 on the run stays in a state at rest, whatever the later step sizes are. There the price of g1 for a1 is 0, but at the demands (1, 0, 0) the multiplier must be 1, the marginal utility of a1.
mechcheck replay counterexamples/limit-kkt.repaired.rests-at-wrong-price.88f72f8970.json</system-out>
    </testcase>
    <testcase classname="redesigned" name="limit-kkt">
      <system-out>refuted. Of 180 cases tried, 111 met the hypotheses and were decided; 32 failed. In 50 more, no certificate. In 7 more, the run stalled short of the optimum, or kept swinging. In 12 more, the run was still moving, and its residuals were not all falling toward zero.

From step 6 on the run stays in a state at rest, whatever the later step sizes are. There the demands for g1 come to 2, against a capacity of 1.
mechcheck replay counterexamples/limit-kkt.redesigned.rests-over-capacity.7247043f47.json

From step 1 on the run stays in a state at rest, whatever the later step sizes are. There the price of g1 for a1 is 0, but at the demands (1, 0, 0) the multiplier must be 1, the marginal utility of a1.
mechcheck replay counterexamples/limit-kkt.redesigned.rests-at-wrong-price.b512057bbe.json</system-out>
    </testcase>
    <testcase classname="printed" name="convergence">
      <system-out>refuted. Of 120 cases tried, 95 met the hypotheses and were decided; 95 failed. In 19 more, no certificate. In 4 more, the run stalled short of the optimum, or kept swinging.

With the utility in (15) fixed at the old demand, asking for anything only costs, so every demand is 0 from step 2 on. Yet g1 has capacity 1, and a1 values its first unit at 1.
mechcheck replay counterexamples/convergence.printed.demand-stays-zero.bf4a4d20d6.json

The multiplier of g1 is 2, but w averages bids that never exceed M = 1.
mechcheck replay counterexamples/convergence.printed.multiplier-above-m.2fd51035df.json

From step 1 on the run stays in a state at rest, whatever the later step sizes are. There the demands (0, 0, 0, 0) for g1 are no optimum: moving a little from the spare capacity to a1 adds 1 a unit to welfare.
mechcheck replay counterexamples/convergence.printed.rests-off-optimum.b34609d3d1.json</system-out>
    </testcase>
    <testcase classname="intended" name="convergence">
      <system-out>refuted. Of 120 cases tried, 103 met the hypotheses and were decided; 103 failed. In 9 more, no certificate. In 2 more, the run stalled short of the optimum, or kept swinging.

From step 2 on the run stays in a state at rest, whatever the later step sizes are. There the demands for g1 come to 2, against a capacity of 1.
mechcheck replay counterexamples/convergence.intended.rests-over-capacity.5b070072a9.json

Near the optimum of g1 (λ = 0.5, γ = 1), a1 gains at least 0.015 − M²/κ by bidding 0 or M and moving its demand 0.1 away from 0.5. That is positive for every κ above 200/3, and κ grows without bound, so the run cannot settle there.
mechcheck replay counterexamples/convergence.intended.optimum-repels.44a4c20f08.json

The multiplier of g1 is 1.5, but w averages bids that never exceed M = 1.
mechcheck replay counterexamples/convergence.intended.multiplier-above-m.3c5dbf45b2.json

The optimum gives 0.5 of g1 to a2, whose utility is linear with the slope 1. At any bid, such an agent&#39;s payoff in a step is linear in its demand, so it asks for 0 or for all 1, at every step.
mechcheck replay counterexamples/convergence.intended.all-or-nothing.b45b9caf5c.json

From step 2 on the run stays in a state at rest, whatever the later step sizes are. There the price of g1 for a1 is 0, but at the demands (1, 0, 0) the multiplier must be 1, the marginal utility of a1.
mechcheck replay counterexamples/convergence.intended.rests-at-wrong-price.114b9d54be.json</system-out>
    </testcase>
    <testcase classname="repaired" name="convergence">
      <system-out>refuted. Of 120 cases tried, 74 met the hypotheses and were decided; 68 failed. In 23 more, no certificate. In 3 more, the run was still moving, and its residuals were not all falling toward zero.

From step 2 on the run stays in a state at rest, whatever the later step sizes are. There the demands for g1 come to 2, against a capacity of 1.
mechcheck replay counterexamples/convergence.repaired.rests-over-capacity.af79517923.json

The multiplier of g1 is 2, but w averages bids that never exceed M = 1.
mechcheck replay counterexamples/convergence.repaired.multiplier-above-m.ce936372b3.json

The optimum gives 0.5 of g1 to a2, whose utility is linear with the slope 1. At any bid, such an agent&#39;s payoff in a step is linear in its demand, so it asks for 0 or for all 1, at every step.
mechcheck replay counterexamples/convergence.repaired.all-or-nothing.7ebb80344f.json

From step 2 on the run stays in a state at rest, whatever the later step sizes are. There the price of g1 for a1 is 0, but at the demands (1, 0, 0) the multiplier must be 1, the marginal utility of a1.
mechcheck replay counterexamples/convergence.repaired.rests-at-wrong-price.d51678c82e.json</system-out>
    </testcase>
    <testcase classname="redesigned" name="convergence">
      <system-out>refuted. Of 180 cases tried, 77 met the hypotheses and were decided; 32 failed. In 50 more, no certificate. In 7 more, the run stalled short of the optimum, or kept swinging. In 12 more, the run was still moving, and its residuals were not all falling toward zero.

From step 6 on the run stays in a state at rest, whatever the later step sizes are. There the demands for g1 come to 2, against a capacity of 1.
mechcheck replay counterexamples/convergence.redesigned.rests-over-capacity.3ae9e71662.json

From step 1 on the run stays in a state at rest, whatever the later step sizes are. There the price of g1 for a1 is 0, but at the demands (1, 0, 0) the multiplier must be 1, the marginal utility of a1.
mechcheck replay counterexamples/convergence.redesigned.rests-at-wrong-price.91f5d8488c.json</system-out>
    </testcase>
    <testcase classname="printed" name="convergence-regular">
      <system-out>refuted. Of 60 cases tried, 42 met the hypotheses and were decided; 42 failed. In 8 more, the run stalled short of the optimum, or kept swinging. In 3 more, the run was still moving, and its residuals were not all falling toward zero.

With the utility in (15) fixed at the old demand, asking for anything only costs, so every demand is 0 from step 2 on. Yet g1 has capacity 1, and a1 values its first unit at 1.
mechcheck replay counterexamples/convergence-regular.printed.demand-stays-zero.68ea0772ea.json</system-out>
    </testcase>
    <testcase classname="intended" name="convergence-regular">
      <system-out>refuted. Of 60 cases tried, 52 met the hypotheses and were decided; 52 failed. In 4 more, the run stalled short of the optimum, or kept swinging. In 1 more, the run was still moving, and its residuals were not all falling toward zero.

Near the optimum of g1 (λ = 0.5, γ = 1), a1 gains at least 0.015 − M²/κ by bidding 0 or M and moving its demand 0.1 away from 0.5. That is positive for every κ above 200/3, and κ grows without bound, so the run cannot settle there.
mechcheck replay counterexamples/convergence-regular.intended.optimum-repels.2b98cd8bd7.json

From step 1 on the run stays in a state at rest, whatever the later step sizes are. There the price of g1 for a1 is 1, but at the demands (1, 0, 0, 0) the multiplier must be 2, the marginal utility of a1.
mechcheck replay counterexamples/convergence-regular.intended.rests-at-wrong-price.cfeddfb247.json</system-out>
    </testcase>
    <testcase classname="repaired" name="convergence-regular">
      <system-out>refuted. Of 60 cases tried, 26 met the hypotheses and were decided; 9 failed. In 5 more, the run stalled short of the optimum, or kept swinging. In 15 more, the run was still moving, and its residuals were not all falling toward zero.

From step 1 on the run stays in a state at rest, whatever the later step sizes are. There the price of g1 for a1 is 1, but at the demands (1, 0, 0, 0) the multiplier must be 5/3, the marginal utility of a1.
mechcheck replay counterexamples/convergence-regular.repaired.rests-at-wrong-price.f372d25e55.json</system-out>
    </testcase>
    <testcase classname="printed" name="allocation-converges">
      <system-out>refuted. Of 120 cases tried, 74 met the hypotheses and were decided; 74 failed. In 18 more, no certificate. In 5 more, the run stalled short of the optimum, or kept swinging.

With the utility in (15) fixed at the old demand, asking for anything only costs, so every demand is 0 from step 2 on. Yet g1 has capacity 1, and a1 values its first unit at 1.
mechcheck replay counterexamples/allocation-converges.printed.demand-stays-zero.2eebbd71a5.json

From step 1 on the run stays in a state at rest, whatever the later step sizes are. There the demands (0, 0, 0, 0) for g1 are no optimum: moving a little from the spare capacity to a1 adds 1 a unit to welfare.
mechcheck replay counterexamples/allocation-converges.printed.rests-off-optimum.a1a6434e21.json</system-out>
    </testcase>
    <testcase classname="intended" name="allocation-converges">
      <system-out>refuted. Of 120 cases tried, 84 met the hypotheses and were decided; 84 failed. In 9 more, no certificate. In 1 more, the run stalled short of the optimum, or kept swinging.

From step 2 on the run stays in a state at rest, whatever the later step sizes are. There the demands for g1 come to 2, against a capacity of 1.
mechcheck replay counterexamples/allocation-converges.intended.rests-over-capacity.6226781a2a.json

Near the optimum of g1 (λ = 0.5, γ = 1), a1 gains at least 0.015 − M²/κ by bidding 0 or M and moving its demand 0.1 away from 0.5. That is positive for every κ above 200/3, and κ grows without bound, so the run cannot settle there.
mechcheck replay counterexamples/allocation-converges.intended.optimum-repels.e40f728908.json

The optimum gives 0.5 of g1 to a2, whose utility is linear with the slope 0.5. At any bid, such an agent&#39;s payoff in a step is linear in its demand, so it asks for 0 or for all 1, at every step.
mechcheck replay counterexamples/allocation-converges.intended.all-or-nothing.85dc96e630.json</system-out>
    </testcase>
    <testcase classname="repaired" name="allocation-converges">
      <system-out>refuted. Of 120 cases tried, 50 met the hypotheses and were decided; 43 failed. In 21 more, no certificate. In 4 more, the run was still moving, and its residuals were not all falling toward zero.

From step 2 on the run stays in a state at rest, whatever the later step sizes are. There the demands for g1 come to 2, against a capacity of 1.
mechcheck replay counterexamples/allocation-converges.repaired.rests-over-capacity.46d269db4f.json

The optimum gives 0.5 of g1 to a2, whose utility is linear with the slope 0.5. At any bid, such an agent&#39;s payoff in a step is linear in its demand, so it asks for 0 or for all 1, at every step.
mechcheck replay counterexamples/allocation-converges.repaired.all-or-nothing.af0c7b809f.json</system-out>
    </testcase>
    <testcase classname="redesigned" name="allocation-converges">
      <system-out>proved. Of 180 cases tried, 85 met the hypotheses and were decided; none failed. In 1 more, the run stalled short of the optimum, or kept swinging. In 14 more, the run was still moving, and its residuals were not all falling toward zero.</system-out>
    </testcase>
    <testcase classname="printed" name="stationary-limit">
      <system-out>refuted. Of 80 cases tried, 80 met the hypotheses and were decided; 80 failed.

The optimum of g1 is (0.5, 0.5, 0, 0), with λ = 0.5. With every bid at λ, a1 gains 0.03125 − 0.140625/κ by bidding 0 and asking for 0.25. That is positive for every κ above 4.5, and κ grows without bound.
mechcheck replay counterexamples/stationary-limit.printed.retreat-gains.57dd0331e7.json</system-out>
    </testcase>
    <testcase classname="intended" name="stationary-limit">
      <system-out>refuted. Of 80 cases tried, 77 met the hypotheses and were decided; 77 failed.

The optimum of g1 is (0.5, 0.5, 0), with λ = 0.5. With every bid at λ, a1 gains 1/18 by bidding 0. It is paid the others&#39; price gaps through Q, and its own bid widens them.
mechcheck replay counterexamples/stationary-limit.intended.bid-gains.01ba0608fd.json

The optimum of g1 is (2.75, 2.75, 2.75, 1.75), with λ = 0.25. With every bid at λ, a1 gains 0.001953125 − 0.03515625/κ by bidding 0 and asking for 2.6875. That is positive for every κ above 18, and κ grows without bound.
mechcheck replay counterexamples/stationary-limit.intended.retreat-gains.73836c07c2.json</system-out>
    </testcase>
    <testcase classname="repaired" name="stationary-limit">
      <system-out>refuted. Of 80 cases tried, 77 met the hypotheses and were decided; 23 failed.

The optimum of g1 is (0.5, 0.5, 0), with λ = 0.5. With every bid at λ, a1 gains 1/18 by bidding 0. It is paid the others&#39; price gaps through Q, and its own bid widens them.
mechcheck replay counterexamples/stationary-limit.repaired.bid-gains.b22696e6ad.json</system-out>
    </testcase>
    <testcase classname="printed" name="equation-23">
      <system-out>refuted. Of 40 cases tried, 40 met the hypotheses and were decided; 34 failed.

When a2 alone changes its message for g1 from x = 0, p = 0 to x = 0, p = 1, the φ that it receives goes from -0.25 to 1/12.
mechcheck replay counterexamples/equation-23.printed.rebate-moves.5bef9baed9.json</system-out>
    </testcase>
    <testcase classname="intended" name="equation-23">
      <system-out>proved. Of 40 cases tried, 40 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="repaired" name="equation-23">
      <system-out>proved. Of 40 cases tried, 40 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="printed" name="equation-33">
      <system-out>refuted. Of 200 cases tried, 97 met the hypotheses and were decided; 34 failed.

The bid η that would bring the tax of a2 on g1 to zero is ≈2.08866, above M = 1, so it is no legal message.
mechcheck replay counterexamples/equation-33.printed.bid-above-m.67db699bd2.json</system-out>
    </testcase>
    <testcase classname="intended" name="equation-33">
      <system-out>refuted. Of 200 cases tried, 101 met the hypotheses and were decided; 34 failed.

The bid η that would bring the tax of a1 on g1 to zero is ≈1.287, above M = 1, so it is no legal message.
mechcheck replay counterexamples/equation-33.intended.bid-above-m.c3e5225858.json</system-out>
    </testcase>
    <testcase classname="repaired" name="equation-33">
      <system-out>refuted. Of 200 cases tried, 101 met the hypotheses and were decided; 24 failed.

The bid η that would bring the tax of a2 on g1 to zero is ≈2.08866, above M = 1, so it is no legal message.
mechcheck replay counterexamples/equation-33.repaired.bid-above-m.f71987223f.json</system-out>
    </testcase>
    <testcase classname="printed" name="equation-34">
      <system-out>proved. Of 200 cases tried, 97 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="intended" name="equation-34">
      <system-out>proved. Of 200 cases tried, 101 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="repaired" name="equation-34">
      <system-out>proved. Of 200 cases tried, 101 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="printed" name="equation-38">
      <system-out>refuted. Of 40 cases tried, 40 met the hypotheses and were decided; 29 failed.

On g1 the left side of (38) is 1 and the right side 0.
mechcheck replay counterexamples/equation-38.printed.sides-differ.f32026671b.json</system-out>
    </testcase>
    <testcase classname="intended" name="equation-38">
      <system-out>proved. Of 40 cases tried, 40 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="repaired" name="equation-38">
      <system-out>proved. Of 40 cases tried, 40 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="printed" name="equation-39">
      <system-out>proved. Of 40 cases tried, 40 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="intended" name="equation-39">
      <system-out>proved. Of 40 cases tried, 40 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="repaired" name="equation-39">
      <system-out>proved. Of 40 cases tried, 40 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="printed" name="equation-40">
      <system-out>refuted. Of 40 cases tried, 40 met the hypotheses and were decided; 28 failed.

On g1 the left side of (40) is -1 and the right side 0.
mechcheck replay counterexamples/equation-40.printed.sides-differ.77e060a358.json</system-out>
    </testcase>
    <testcase classname="intended" name="equation-40">
      <system-out>proved. Of 40 cases tried, 40 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="repaired" name="equation-40">
      <system-out>proved. Of 40 cases tried, 40 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="printed" name="equation-41">
      <system-out>refuted. Of 40 cases tried, 40 met the hypotheses and were decided; 32 failed.

On g1 the left side of (41) is 1 and the right side 0.
mechcheck replay counterexamples/equation-41.printed.sides-differ.2b0233c64c.json</system-out>
    </testcase>
    <testcase classname="intended" name="equation-41">
      <system-out>proved. Of 40 cases tried, 40 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="repaired" name="equation-41">
      <system-out>proved. Of 40 cases tried, 40 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="printed" name="equation-42">
      <system-out>refuted. Of 40 cases tried, 40 met the hypotheses and were decided; 28 failed.

On g1 the left side of (42) is 0 and the right side 1/9.
mechcheck replay counterexamples/equation-42.printed.sides-differ.6a02c73766.json</system-out>
    </testcase>
    <testcase classname="intended" name="equation-42">
      <system-out>proved. Of 40 cases tried, 40 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="repaired" name="equation-42">
      <system-out>proved. Of 40 cases tried, 40 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="printed" name="equation-44">
      <system-out>proved. Of 40 cases tried, 40 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="intended" name="equation-44">
      <system-out>proved. Of 40 cases tried, 40 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="repaired" name="equation-44">
      <system-out>proved. Of 40 cases tried, 40 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="printed" name="lemma-6">
      <system-out>refuted. Of 40 cases tried, 40 met the hypotheses and were decided; 29 failed.

At t = 2, for a2 and p = 0, the left side of (47) is 1/288 below the right.
mechcheck replay counterexamples/lemma-6.printed.inequality-fails.1fce67cc28.json</system-out>
    </testcase>
    <testcase classname="intended" name="lemma-6">
      <system-out>refuted. Of 40 cases tried, 40 met the hypotheses and were decided; 21 failed.

At t = 1, for a2 and p = 0, the left side of (47) is 1/48 below the right.
mechcheck replay counterexamples/lemma-6.intended.inequality-fails.65e384e6cb.json</system-out>
    </testcase>
    <testcase classname="repaired" name="lemma-6">
      <system-out>unrefuted. Of 40 cases tried, 40 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="printed" name="equation-56">
      <system-out>refuted. Of 40 cases tried, 40 met the hypotheses and were decided; 11 failed.

At n = 3, over all agents and with p = 1, the weighted sum of the Υ&#39;s is -1321/1056, and the proof puts -65/96 for it. The weights that Lemma 6 gives sum to 26/11, not 1.
mechcheck replay counterexamples/equation-56.printed.sides-differ.33d57c72a9.json</system-out>
    </testcase>
    <testcase classname="intended" name="equation-56">
      <system-out>refuted. Of 40 cases tried, 40 met the hypotheses and were decided; 7 failed.

At n = 3, over all agents and with p = 1, the weighted sum of the Υ&#39;s is -413/288, and the proof puts -191/288 for it. The weights that Lemma 6 gives sum to 26/11, not 1.
mechcheck replay counterexamples/equation-56.intended.sides-differ.f028ccc4a5.json</system-out>
    </testcase>
    <testcase classname="repaired" name="equation-56">
      <system-out>refuted. Of 40 cases tried, 40 met the hypotheses and were decided; 6 failed.

At n = 3, over all agents and with p = 0, the weighted sum of the Υ&#39;s is 3/11, and the proof puts 1/3 for it. Υ is another function at each step, so no index mends this: with the weights θ^(t+1)/κ^(n) of (4) it is 8/33.
mechcheck replay counterexamples/equation-56.repaired.sides-differ.7d328ae050.json</system-out>
    </testcase>
    <testcase classname="printed" name="equation-57">
      <system-out>refuted. Of 40 cases tried, 40 met the hypotheses and were decided; 40 failed.

At n = 3, for a1, the weighted sum of the Υ&#39;s is -175/528, and the proof puts -181/528 for it. Υ is another function at each step, so no index mends this: with the weights θ^(t+1)/κ^(n) of (4) it is -23/66.
mechcheck replay counterexamples/equation-57.printed.sides-differ.215d93e59c.json</system-out>
    </testcase>
    <testcase classname="intended" name="equation-57">
      <system-out>refuted. Of 40 cases tried, 40 met the hypotheses and were decided; 39 failed.

At n = 3, for a1, the weighted sum of the Υ&#39;s is -0.015625, and the proof puts -17/1056 for it. Υ is another function at each step, so no index mends this: with the weights θ^(t+1)/κ^(n) of (4) it is -5/352.
mechcheck replay counterexamples/equation-57.intended.sides-differ.6eacbf7125.json</system-out>
    </testcase>
    <testcase classname="repaired" name="equation-57">
      <system-out>refuted. Of 40 cases tried, 38 met the hypotheses and were decided; 37 failed. In 2 more, it failed only through the index of θ, which is our choice.

At n = 3, for a1, the weighted sum of the Υ&#39;s is -25/1728, and the proof puts -461/28512 for it. Υ is another function at each step, so no index mends this: with the weights θ^(t+1)/κ^(n) of (4) it is -37/2592.
mechcheck replay counterexamples/equation-57.repaired.sides-differ.28f1e0dec8.json</system-out>
    </testcase>
    <testcase classname="printed" name="equation-62">
      <system-out>unrefuted. Of 60 cases tried, 58 met the hypotheses and were decided; none failed. In 2 more, the ratio was not falling steadily.</system-out>
    </testcase>
    <testcase classname="intended" name="equation-62">
      <system-out>refuted. Of 60 cases tried, 59 met the hypotheses and were decided; 59 failed. In 1 more, no certificate.

A bound would leave nearly every step without a jump in the bids. The utilities are strictly concave, the opening bids positive and λ below M, so such steps would draw w to λ again and again. But there the bids jump. Near the optimum of g1 (λ = 0.5, γ = 1), a1 gains at least 0.015 − M²/κ by bidding 0 or M and moving its demand 0.1 away from 0.5.
mechcheck replay counterexamples/equation-62.intended.bids-keep-jumping.66b90b0c68.json</system-out>
    </testcase>
    <testcase classname="repaired" name="equation-62">
      <system-out>proved. Of 60 cases tried, 57 met the hypotheses and were decided; none failed. In 3 more, the ratio was not falling steadily.</system-out>
    </testcase>
    <testcase classname="printed" name="lemma-7">
      <system-out>unrefuted. Of 60 cases tried, 60 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="intended" name="lemma-7">
      <system-out>refuted. Of 60 cases tried, 59 met the hypotheses and were decided; 59 failed. In 1 more, no certificate.

A bound would leave nearly every step without a jump in the bids. The utilities are strictly concave, the opening bids positive and λ below M, so such steps would draw w to λ again and again. But there the bids jump. Near the optimum of g1 (λ = 0.5, γ = 1), a1 gains at least 0.015 − M²/κ by bidding 0 or M and moving its demand 0.1 away from 0.5.
mechcheck replay counterexamples/lemma-7.intended.bids-keep-jumping.ba910b275f.json</system-out>
    </testcase>
    <testcase classname="repaired" name="lemma-7">
      <system-out>proved. Of 60 cases tried, 60 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="printed" name="equation-70">
      <system-out>refuted. Of 40 cases tried, 40 met the hypotheses and were decided; 40 failed.

By (3), κ starts at 1 and gains a positive θ at every step, so it is never below 0.001.
mechcheck replay counterexamples/equation-70.printed.kappa-grows.a48e2fa5e8.json</system-out>
    </testcase>
    <testcase classname="intended" name="equation-70">
      <system-out>refuted. Of 40 cases tried, 40 met the hypotheses and were decided; 40 failed.

By (3), κ starts at 1 and gains a positive θ at every step, so it is never below 0.001.
mechcheck replay counterexamples/equation-70.intended.kappa-grows.874695e218.json</system-out>
    </testcase>
    <testcase classname="repaired" name="equation-70">
      <system-out>proved. Of 40 cases tried, 37 met the hypotheses and were decided; none failed. In 3 more, θ was not seen below the bound. No case could have refuted it, since with θ for κ it only restates (3); so only a proof counts.</system-out>
    </testcase>
    <testcase classname="printed" name="lemma-8">
      <system-out>unrefuted. Of 60 cases tried, 57 met the hypotheses and were decided; none failed. In 3 more, the gap was not falling steadily.</system-out>
    </testcase>
    <testcase classname="intended" name="lemma-8">
      <system-out>refuted. Of 60 cases tried, 16 met the hypotheses and were decided; 16 failed. In 33 more, no certificate. In 11 more, the gap was not falling steadily.

From step 3 on, the bids for g1 repeat every 5 steps, for ever. So the w&#39;s tend to (7.2, 7.2, 4.8), and w_l to 6.4. This market is fitted to its cycle: each opening bid is that agent&#39;s mean bid over a period. Its schedule is θ = 1/n + 10000000000000000*n^(-100), which meets (3) but starts at a large κ; nothing follows for θ = 1/n.
mechcheck replay counterexamples/lemma-8.intended.bids-cycle.2dd8a3a190.json</system-out>
    </testcase>
    <testcase classname="repaired" name="lemma-8">
      <system-out>proved. Of 60 cases tried, 49 met the hypotheses and were decided; none failed. In 11 more, the gap was not falling steadily.</system-out>
    </testcase>
    <testcase classname="printed" name="corollary-1">
      <system-out>unrefuted. Of 60 cases tried, 57 met the hypotheses and were decided; none failed. In 3 more, the gap was not falling steadily.</system-out>
    </testcase>
    <testcase classname="intended" name="corollary-1">
      <system-out>refuted. Of 60 cases tried, 16 met the hypotheses and were decided; 16 failed. In 33 more, no certificate. In 11 more, the gap was not falling steadily.

From step 3 on, the bids for g1 repeat every 5 steps, for ever. So the w&#39;s tend to (7.2, 7.2, 4.8), and w_l to 6.4. This market is fitted to its cycle: each opening bid is that agent&#39;s mean bid over a period. Its schedule is θ = 1/n + 10000000000000000*n^(-100), which meets (3) but starts at a large κ; nothing follows for θ = 1/n.
mechcheck replay counterexamples/corollary-1.intended.bids-cycle.da9bb17579.json</system-out>
    </testcase>
    <testcase classname="repaired" name="corollary-1">
      <system-out>proved. Of 60 cases tried, 49 met the hypotheses and were decided; none failed. In 11 more, the gap was not falling steadily.</system-out>
    </testcase>
    <testcase classname="printed" name="equation-77">
      <system-out>refuted. Of 80 cases tried, 80 met the hypotheses and were decided; 80 failed.

The optimum of g1 is (1, 0, 0, 0), with λ = 1. There, for a1, the product in (77) is -1. Its sum leaves out the agent&#39;s own demand, 1, which both Υ and (76) have.
mechcheck replay counterexamples/equation-77.printed.product-not-zero.bd8da4ec09.json</system-out>
    </testcase>
    <testcase classname="intended" name="equation-77">
      <system-out>refuted. Of 80 cases tried, 77 met the hypotheses and were decided; 77 failed.

The optimum of g1 is (1, 0, 0), with λ = 1. There, for a1, the product in (77) is -1. Its sum leaves out the agent&#39;s own demand, 1, which both Υ and (76) have.
mechcheck replay counterexamples/equation-77.intended.product-not-zero.c40236e42f.json</system-out>
    </testcase>
    <testcase classname="repaired" name="equation-77">
      <system-out>refuted. Of 80 cases tried, 77 met the hypotheses and were decided; 77 failed.

The optimum of g1 is (1, 0, 0), with λ = 1. There, for a1, the product in (77) is -1. Its sum leaves out the agent&#39;s own demand, 1, which both Υ and (76) have.
mechcheck replay counterexamples/equation-77.repaired.product-not-zero.0dce2a387a.json</system-out>
    </testcase>
    <testcase classname="printed" name="slackness-with-corners">
      <system-out>proved. Of 200 cases tried, 200 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="intended" name="slackness-with-corners">
      <system-out>proved. Of 200 cases tried, 200 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="repaired" name="slackness-with-corners">
      <system-out>proved. Of 200 cases tried, 200 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="printed" name="marginal-price-with-corners">
      <system-out>refuted. Of 200 cases tried, 200 met the hypotheses and were decided; 37 failed.

Nobody gains by deviating, yet a2, with 0 of g1, has marginal utility 1 and pays the price 0.
mechcheck replay counterexamples/marginal-price-with-corners.printed.blocked.7e71127648.json</system-out>
    </testcase>
    <testcase classname="intended" name="marginal-price-with-corners">
      <system-out>refuted. Of 200 cases tried, 200 met the hypotheses and were decided; 43 failed.

Nobody gains by deviating, yet a2, with 0 of g1, has marginal utility 1 and pays the price 0.
mechcheck replay counterexamples/marginal-price-with-corners.intended.blocked.0138b639d8.json</system-out>
    </testcase>
    <testcase classname="repaired" name="marginal-price-with-corners">
      <system-out>proved. Of 200 cases tried, 200 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
  </testsuite>
</testsuites>
