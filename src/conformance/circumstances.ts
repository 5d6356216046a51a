/** What a fault may depend on that its printed case cannot show. */
import type { Case } from "../market/state.js";
import type { Sample } from "./diagnose.js";
import { withPlainNames } from "./edges.js";
import type { Trial } from "./probes.js";
import { describeOrder } from "./requests.js";

export interface Circumstance {
  readonly id: "earlier-request" | "key-order" | "names";
  readonly text: string;
}

/** Gives nothing once the implementation can no longer be asked. */
export type Test = (subject: Case, change?: Partial<Trial>) => Promise<Sample | undefined>;

const passes = (sample: Sample | undefined): boolean => sample !== undefined && !sample.result.fault;

/** Asks the case again of a new process; or, of functions in this one, twice in a row and after another case. */
export async function dependsOnHistory({ candidate }: Trial, subject: Case, other: Case, test: Test): Promise<boolean> {
  candidate.restart?.();
  if (passes(await test(subject))) return true;
  if (candidate.restart) return false;
  if (passes(await test(subject))) return true;
  await test(other);
  return passes(await test(subject));
}

export const HISTORY: Circumstance = {
  id: "earlier-request",
  text: "The fault depends on an earlier request, or on chance: asked afresh, this very case gets the right reply, so it will not replay. Look for something kept between requests, such as a cache or a total that is not reset.",
};

export async function circumstanceOf(subject: Case, test: Test): Promise<Circumstance | undefined> {
  const order = describeOrder(subject.state.n);
  if (order && passes(await test(subject, { inPlainOrder: true })))
    return {
      id: "key-order",
      text: `The fault depends on the order of keys. In this request ${order}; with everything in the market's order, the reply is right. Match agents and goods by name, not by position.`,
    };
  const plain = withPlainNames(subject);
  if (plain && passes(await test(plain)))
    return {
      id: "names",
      text: "The fault depends on the names: with a1, a2, … and g1, g2, … in that order, the reply is right. A name may be any text, and only the market's lists give an order.",
    };
  return undefined;
}
