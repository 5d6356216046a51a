/** The entry point of the audit's threads. */
import { findTarget } from "../paper/targets.js";
import { performerOf } from "../search/tasks.js";
import { onThread } from "../search/workers.js";

export default onThread(performerOf(findTarget));
