<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="mechcheck audit" tests="81" failures="0" errors="0" skipped="0">
  <testsuite name="mechcheck audit" tests="81" failures="0" errors="0" skipped="0">
    <testcase classname="printed" name="tax-defined">
      <system-out>refuted. Of 300 cases tried, 300 met the hypotheses and were decided; 160 failed.

With 3 agents on g1, the fifth and ninth terms of (11) are an empty sum divided by N − 3 = 0.
mechcheck replay counterexamples/tax-defined.printed.division-by-zero.8b3b53ecc7.json</system-out>
    </testcase>
    <testcase classname="intended" name="tax-defined">
      <system-out>unrefuted. Of 300 cases tried, 300 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="repaired" name="tax-defined">
      <system-out>unrefuted. Of 300 cases tried, 300 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="printed" name="budget-balance">
      <system-out>refuted. Of 2,000 cases tried, 2,000 met the hypotheses and were decided; 1,889 failed.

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
      <system-out>unrefuted. Of 200 cases tried, 163 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="intended" name="equal-prices">
      <system-out>unrefuted. Of 200 cases tried, 163 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="repaired" name="equal-prices">
      <system-out>unrefuted. Of 200 cases tried, 181 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="printed" name="slackness">
      <system-out>refuted. Of 200 cases tried, 163 met the hypotheses and were decided; 33 failed.

With bids (0, 0, 0, 0) on g1, nobody gains by deviating. Yet demand is 0 against a capacity of 1, while the average bid w of a1 is 1.
mechcheck replay counterexamples/slackness.printed.spare-capacity.4ff1928de8.json</system-out>
    </testcase>
    <testcase classname="intended" name="slackness">
      <system-out>refuted. Of 200 cases tried, 163 met the hypotheses and were decided; 38 failed.

With bids (0, 0, 0, 0) on g1, nobody gains by deviating. Yet demand is 0 against a capacity of 1, while the average bid w of a1 is 1.
mechcheck replay counterexamples/slackness.intended.spare-capacity.00d6aa72ed.json</system-out>
    </testcase>
    <testcase classname="repaired" name="slackness">
      <system-out>refuted. Of 200 cases tried, 181 met the hypotheses and were decided; 53 failed.

With bids (0, 0, 0, 0) on g1, nobody gains by deviating. Yet demand is 0 against a capacity of 1, while the average bid w of a1 is 1.
mechcheck replay counterexamples/slackness.repaired.spare-capacity.de2c27620c.json

With bids (1, 1, 1, 1) on g1, nobody gains by deviating. Yet demand is 2 against a capacity of 1, while the average bid w of a1 is 1.
mechcheck replay counterexamples/slackness.repaired.over-capacity.cfa593084d.json</system-out>
    </testcase>
    <testcase classname="printed" name="marginal-price">
      <system-out>refuted. Of 200 cases tried, 163 met the hypotheses and were decided; 132 failed.

Nobody gains by deviating, yet a2, with 0 of g1, has marginal utility 1 and pays the price 0.
mechcheck replay counterexamples/marginal-price.printed.blocked.cd3e6155f0.json

Nobody gains by deviating, yet a1, with 1 of g1, has marginal utility 1 and pays the price 0.
mechcheck replay counterexamples/marginal-price.printed.corner.5e2ed5d9e0.json</system-out>
    </testcase>
    <testcase classname="intended" name="marginal-price">
      <system-out>refuted. Of 200 cases tried, 163 met the hypotheses and were decided; 124 failed.

Nobody gains by deviating, yet a2, with 0 of g1, has marginal utility 1 and pays the price 0.
mechcheck replay counterexamples/marginal-price.intended.blocked.a751d96eb3.json

Nobody gains by deviating, yet a1, with 1 of g1, has marginal utility 1 and pays the price 0.
mechcheck replay counterexamples/marginal-price.intended.corner.c92ee4ee97.json</system-out>
    </testcase>
    <testcase classname="repaired" name="marginal-price">
      <system-out>refuted. Of 200 cases tried, 181 met the hypotheses and were decided; 130 failed.

Nobody gains by deviating, yet a1, with 1 of g1, has marginal utility 1 and pays the price 0.
mechcheck replay counterexamples/marginal-price.repaired.corner.c8d36ca619.json</system-out>
    </testcase>
    <testcase classname="printed" name="individual-rationality">
      <system-out>refuted. Of 200 cases tried, 163 met the hypotheses and were decided; 11 failed.

Nobody gains by deviating, yet a1 gets utility 1.03754 and pays 1.0376875. The w&#39;s differ here, so this is outside Theorem 2 as stated, though within Definition 3.
mechcheck replay counterexamples/individual-rationality.printed.worse-off.062d82fda7.json</system-out>
    </testcase>
    <testcase classname="intended" name="individual-rationality">
      <system-out>unrefuted. Of 200 cases tried, 163 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="repaired" name="individual-rationality">
      <system-out>unrefuted. Of 200 cases tried, 181 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="printed" name="limit-kkt">
      <system-out>refuted. Of 60 cases tried, 33 met the hypotheses and were decided; 31 failed. In 27 more, the run was still moving, and its residual was not falling steadily.

With the utility in (15) fixed at the old demand, asking for anything only costs, so every demand is 0 from step 2 on. Yet g1 has capacity 1, and a1 values its first unit at 1.
mechcheck replay counterexamples/limit-kkt.printed.demand-stays-zero.ea59fdb588.json</system-out>
    </testcase>
    <testcase classname="intended" name="limit-kkt">
      <system-out>refuted. Of 60 cases tried, 15 met the hypotheses and were decided; 13 failed. In 1 more, a best response could not be certified within a long run&#39;s budget. In 44 more, the run was still moving, and its residual was not falling steadily.

From step 2 on nothing moves, for any later κ: the demands for g1 stay at (1, 1, 0) and the price at 0. That is 2 units of a capacity of 1.
mechcheck replay counterexamples/limit-kkt.intended.rests-over-capacity.997043853e.json</system-out>
    </testcase>
    <testcase classname="repaired" name="limit-kkt">
      <system-out>refuted. Of 60 cases tried, 30 met the hypotheses and were decided; 13 failed. In 1 more, a best response could not be certified within a long run&#39;s budget. In 29 more, the run was still moving, and its residual was not falling steadily.

From step 2 on nothing moves, for any later κ: the demands for g1 stay at (1, 1, 0) and the price at 0. That is 2 units of a capacity of 1.
mechcheck replay counterexamples/limit-kkt.repaired.rests-over-capacity.276dc3dd41.json</system-out>
    </testcase>
    <testcase classname="printed" name="convergence">
      <system-out>refuted. Of 60 cases tried, 42 met the hypotheses and were decided; 40 failed. In 18 more, the run was still moving, and its residual was not falling steadily.

With the utility in (15) fixed at the old demand, asking for anything only costs, so every demand is 0 from step 2 on. Yet g1 has capacity 1, and a1 values its first unit at 1.
mechcheck replay counterexamples/convergence.printed.demand-stays-zero.bf4a4d20d6.json

The multiplier of g1 is 2, but w averages bids that never exceed M = 1.
mechcheck replay counterexamples/convergence.printed.multiplier-above-m.892be70a76.json</system-out>
    </testcase>
    <testcase classname="intended" name="convergence">
      <system-out>refuted. Of 60 cases tried, 57 met the hypotheses and were decided; 55 failed. In 3 more, the run was still moving, and its residual was not falling steadily.

From step 2 on nothing moves, for any later κ: the demands for g1 stay at (1, 1, 0) and the price at 0. That is 2 units of a capacity of 1.
mechcheck replay counterexamples/convergence.intended.rests-over-capacity.5b070072a9.json

Near the optimum of g1 (λ = 0.5, γ = 1), a1 gains at least 0.015 − M²/κ by bidding 0 or M and moving its demand 0.1 away from 0.5. That is positive for every κ above 200/3, and κ grows without bound, so the run cannot settle there.
mechcheck replay counterexamples/convergence.intended.optimum-repels.44a4c20f08.json

The multiplier of g1 is 2, but w averages bids that never exceed M = 1.
mechcheck replay counterexamples/convergence.intended.multiplier-above-m.29cc61757c.json</system-out>
    </testcase>
    <testcase classname="repaired" name="convergence">
      <system-out>refuted. Of 60 cases tried, 53 met the hypotheses and were decided; 36 failed. In 7 more, the run was still moving, and its residual was not falling steadily.

From step 2 on nothing moves, for any later κ: the demands for g1 stay at (1, 1, 0) and the price at 0. That is 2 units of a capacity of 1.
mechcheck replay counterexamples/convergence.repaired.rests-over-capacity.af79517923.json

The multiplier of g1 is 2, but w averages bids that never exceed M = 1.
mechcheck replay counterexamples/convergence.repaired.multiplier-above-m.ce936372b3.json

The optimum gives 0.5 of g1 to a2, with the linear utility 1·x. At any bid, such an agent&#39;s payoff in (16) is linear in its demand, so it asks for 0 or for all 1, at every step.
mechcheck replay counterexamples/convergence.repaired.all-or-nothing.f837a2c1d5.json</system-out>
    </testcase>
    <testcase classname="printed" name="convergence-regular">
      <system-out>refuted. Of 60 cases tried, 41 met the hypotheses and were decided; 41 failed. In 14 more, the run was still moving, and its residual was not falling steadily.

With the utility in (15) fixed at the old demand, asking for anything only costs, so every demand is 0 from step 2 on. Yet g1 has capacity 1, and a1 values its first unit at 1.
mechcheck replay counterexamples/convergence-regular.printed.demand-stays-zero.68ea0772ea.json</system-out>
    </testcase>
    <testcase classname="intended" name="convergence-regular">
      <system-out>refuted. Of 60 cases tried, 58 met the hypotheses and were decided; 58 failed. In 2 more, a best response could not be certified within a long run&#39;s budget.

Near the optimum of g1 (λ = 0.5, γ = 1), a1 gains at least 0.015 − M²/κ by bidding 0 or M and moving its demand 0.1 away from 0.5. That is positive for every κ above 200/3, and κ grows without bound, so the run cannot settle there.
mechcheck replay counterexamples/convergence-regular.intended.optimum-repels.2b98cd8bd7.json</system-out>
    </testcase>
    <testcase classname="repaired" name="convergence-regular">
      <system-out>unrefuted. Of 60 cases tried, 41 met the hypotheses and were decided; none failed. In 1 more, a best response could not be certified within a long run&#39;s budget. In 17 more, the run was still moving, and its residual was not falling steadily.</system-out>
    </testcase>
    <testcase classname="printed" name="equation-23">
      <system-out>refuted. Of 40 cases tried, 40 met the hypotheses and were decided; 35 failed.

When a2 alone changes its message for g1 from x = 0, p = 0 to x = 0, p = 1, the φ that it receives goes from -0.25 to 1/12.
mechcheck replay counterexamples/equation-23.printed.rebate-moves.5bef9baed9.json</system-out>
    </testcase>
    <testcase classname="intended" name="equation-23">
      <system-out>unrefuted. Of 40 cases tried, 40 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="repaired" name="equation-23">
      <system-out>unrefuted. Of 40 cases tried, 40 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="printed" name="equation-33">
      <system-out>refuted. Of 200 cases tried, 88 met the hypotheses and were decided; 39 failed.

The bid η that would bring the tax of a2 on g1 to zero is ≈2.08866, above M = 1, so it is no legal message.
mechcheck replay counterexamples/equation-33.printed.bid-above-m.67db699bd2.json</system-out>
    </testcase>
    <testcase classname="intended" name="equation-33">
      <system-out>refuted. Of 200 cases tried, 91 met the hypotheses and were decided; 37 failed.

The bid η that would bring the tax of a2 on g1 to zero is ≈2.08866, above M = 1, so it is no legal message.
mechcheck replay counterexamples/equation-33.intended.bid-above-m.885a5a7010.json</system-out>
    </testcase>
    <testcase classname="repaired" name="equation-33">
      <system-out>refuted. Of 200 cases tried, 100 met the hypotheses and were decided; 38 failed.

The bid η that would bring the tax of a1 on g1 to zero is ≈1.287, above M = 1, so it is no legal message.
mechcheck replay counterexamples/equation-33.repaired.bid-above-m.a60ece331d.json</system-out>
    </testcase>
    <testcase classname="printed" name="equation-34">
      <system-out>proved. Of 200 cases tried, 129 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="intended" name="equation-34">
      <system-out>proved. Of 200 cases tried, 126 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="repaired" name="equation-34">
      <system-out>proved. Of 200 cases tried, 124 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="printed" name="equation-38">
      <system-out>refuted. Of 40 cases tried, 40 met the hypotheses and were decided; 30 failed.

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
      <system-out>refuted. Of 40 cases tried, 40 met the hypotheses and were decided; 30 failed.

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
      <system-out>refuted. Of 40 cases tried, 40 met the hypotheses and were decided; 29 failed.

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
      <system-out>refuted. Of 40 cases tried, 40 met the hypotheses and were decided; 31 failed.

At t = 1, for a1 and p = 0, the left side of (47) is 0.125 below the right.
mechcheck replay counterexamples/lemma-6.printed.inequality-fails.25d79f8ce8.json</system-out>
    </testcase>
    <testcase classname="intended" name="lemma-6">
      <system-out>refuted. Of 40 cases tried, 40 met the hypotheses and were decided; 30 failed.

At t = 1, for a2 and p = 0, the left side of (47) is 1/48 below the right.
mechcheck replay counterexamples/lemma-6.intended.inequality-fails.65e384e6cb.json</system-out>
    </testcase>
    <testcase classname="repaired" name="lemma-6">
      <system-out>refuted. Of 40 cases tried, 40 met the hypotheses and were decided; 32 failed.

At t = 1, for a2 and p = 1, the left side of (47) is 11/48 below the right.
mechcheck replay counterexamples/lemma-6.repaired.inequality-fails.57fb56bf9c.json</system-out>
    </testcase>
    <testcase classname="printed" name="equation-57">
      <system-out>refuted. Of 40 cases tried, 40 met the hypotheses and were decided; 38 failed.

At n = 2 the weights of (57) sum to 5/3, not 1. For a1 its left side is -59/144 and its right side -61/144.
mechcheck replay counterexamples/equation-57.printed.sides-differ.b4235fb60e.json</system-out>
    </testcase>
    <testcase classname="intended" name="equation-57">
      <system-out>refuted. Of 40 cases tried, 40 met the hypotheses and were decided; 40 failed.

At n = 2 the weights of (57) sum to 5/3, not 1. For a1 its left side is 5/3 and its right side 1.
mechcheck replay counterexamples/equation-57.intended.sides-differ.4ebca8dc42.json</system-out>
    </testcase>
    <testcase classname="repaired" name="equation-57">
      <system-out>unrefuted. Of 40 cases tried, 40 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="printed" name="lemma-7">
      <system-out>unrefuted. Of 60 cases tried, 60 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="intended" name="lemma-7">
      <system-out>refuted. Of 60 cases tried, 58 met the hypotheses and were decided; 58 failed. In 2 more, a best response could not be certified within a long run&#39;s budget.

A bound would leave nearly every step without a jump in the bids. The utilities are strictly concave, the opening bids positive and λ below M, so such steps would draw w to λ again and again. But there the bids jump. Near the optimum of g1 (λ = 0.5, γ = 1), a1 gains at least 0.015 − M²/κ by bidding 0 or M and moving its demand 0.1 away from 0.5.
mechcheck replay counterexamples/lemma-7.intended.bids-keep-jumping.ba910b275f.json</system-out>
    </testcase>
    <testcase classname="repaired" name="lemma-7">
      <system-out>unrefuted. Of 60 cases tried, 55 met the hypotheses and were decided; none failed. In 1 more, a best response could not be certified within a long run&#39;s budget. In 4 more, the ratio was still growing.</system-out>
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
      <system-out>unrefuted. Of 40 cases tried, 40 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="printed" name="lemma-8">
      <system-out>unrefuted. Of 60 cases tried, 58 met the hypotheses and were decided; none failed. In 2 more, the gap was not falling steadily.</system-out>
    </testcase>
    <testcase classname="intended" name="lemma-8">
      <system-out>refuted. Of 60 cases tried, 17 met the hypotheses and were decided; 14 failed. In 4 more, a best response could not be certified within a long run&#39;s budget. In 39 more, the gap was not falling steadily.

From step 3 on, the bids for g1 repeat every 5 steps, for ever. So the w&#39;s tend to (7.2, 7.2, 4.8), and w_l to 6.4.
mechcheck replay counterexamples/lemma-8.intended.bids-cycle.e027fef5ef.json</system-out>
    </testcase>
    <testcase classname="repaired" name="lemma-8">
      <system-out>unrefuted. Of 60 cases tried, 47 met the hypotheses and were decided; none failed. In 1 more, a best response could not be certified within a long run&#39;s budget. In 12 more, the gap was not falling steadily.</system-out>
    </testcase>
    <testcase classname="printed" name="slackness-with-corners">
      <system-out>unrefuted. Of 200 cases tried, 163 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="intended" name="slackness-with-corners">
      <system-out>unrefuted. Of 200 cases tried, 163 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="repaired" name="slackness-with-corners">
      <system-out>unrefuted. Of 200 cases tried, 181 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
    <testcase classname="printed" name="marginal-price-with-corners">
      <system-out>refuted. Of 200 cases tried, 163 met the hypotheses and were decided; 44 failed.

Nobody gains by deviating, yet a2, with 0 of g1, has marginal utility 1 and pays the price 0.
mechcheck replay counterexamples/marginal-price-with-corners.printed.blocked.e2a92b758e.json</system-out>
    </testcase>
    <testcase classname="intended" name="marginal-price-with-corners">
      <system-out>refuted. Of 200 cases tried, 163 met the hypotheses and were decided; 41 failed.

Nobody gains by deviating, yet a2, with 0 of g1, has marginal utility 1 and pays the price 0.
mechcheck replay counterexamples/marginal-price-with-corners.intended.blocked.0138b639d8.json</system-out>
    </testcase>
    <testcase classname="repaired" name="marginal-price-with-corners">
      <system-out>unrefuted. Of 200 cases tried, 181 met the hypotheses and were decided; none failed.</system-out>
    </testcase>
  </testsuite>
</testsuites>
