// A user's program, which test-package.sh compiles and runs in a project that has installed the package.
import { assertConforms } from "mechcheck";
import * as mine from "./mechanism.js";

await assertConforms(mine, { runs: 30 });

const complaint = await assertConforms({ taxes: () => ({ taxes: {} }) }, { runs: 5 }).catch(String);
if (!complaint?.includes("a1")) throw new Error(`An implementation without taxes got this: ${complaint}`);

// @ts-expect-error The types are real: a reply needs its taxes.
export const untyped = () => assertConforms({ taxes: () => ({}) });
