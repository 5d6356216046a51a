// A user's program, which test-package.sh compiles and runs in a project that has installed the package.
import fc from "fast-check";
import { assertConforms, audit, exact, mechanism, profiles } from "mechcheck";
import * as mine from "./mechanism.js";

await assertConforms(mine, { runs: 30 });

const complaint = await assertConforms({ taxes: () => ({ taxes: {} }) }, { runs: 5 }).catch(String);
if (!complaint?.includes("a1")) throw new Error(`An implementation without taxes got this: ${complaint}`);

// The project's own fast-check draws the cases, and shrinks a failure.
const { counterexample } = fc.check(
  fc.property(profiles({ reading: "printed", feasible: true }), (profile) =>
    Object.values(mechanism("printed").taxes(profile).taxes)
      .map(exact)
      .reduce((a, b) => a.add(b))
      .equals(0),
  ),
  { seed: 1 },
);
if (counterexample?.[0].market.agents.length !== 4) throw new Error("A failure did not shrink to four agents.");

const { results } = await audit({ reading: "redesigned", claims: ["budget-balance"], runs: 20, jobs: 2 });
if (results[0].verdict !== "proved") throw new Error(`On two threads, the audit gave: ${results[0].verdict}`);

// @ts-expect-error The types are real: a reply needs its taxes.
export const untyped = () => assertConforms({ taxes: () => ({}) });
