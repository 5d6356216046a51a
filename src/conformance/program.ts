import { type Candidate, type Offered, offerOf, UntestableError } from "./candidate.js";
import { Child } from "./child.js";
import { isEmpty, shortened, unboxed } from "./habits.js";
import { PROTOCOL_VERSION } from "./protocol.js";

/** A program that speaks the line protocol. After a crash it is started again. */
export async function programCandidate(
  command: readonly string[],
  timeoutSeconds: number,
  signal?: AbortSignal,
): Promise<Candidate> {
  let id = 0;
  let child: Child | undefined;
  signal?.addEventListener("abort", () => child?.kill());
  // Our own kill must not be taken for the program's crash.
  const requireNotInterrupted = (): void => {
    if (signal?.aborted) throw new UntestableError("The check was interrupted.");
  };

  async function start(): Promise<{ started: Child; offer: Offered }> {
    requireNotInterrupted();
    const started = new Child(command, timeoutSeconds);
    child = started;
    const answer = await started.exchange({ id: ++id, op: "hello", protocol: PROTOCOL_VERSION });
    requireNotInterrupted();
    if (answer.kind === "crash") {
      throw new UntestableError(
        `The program ended before it answered "hello". It must stay alive and answer each line of its standard input; run it by hand to see why it did not. ${answer.detail}`,
      );
    }
    const { reply } = answer;
    const version = unboxed(reply.protocol);
    const wrongVersion =
      Number(version) !== PROTOCOL_VERSION && `"protocol" is ${String(version)}, not ${PROTOCOL_VERSION}`;
    const offer = isEmpty(reply.error) ? wrongVersion || offerOf(reply) : "it is an error";
    if (typeof offer !== "string") return { started, offer };
    return started.giveUp(
      `The reply to "hello" cannot be used: ${offer}. It is ${shortened(JSON.stringify(reply), 400)}, and should look like {"id": 1, "protocol": 1, "name": "mine", "ops": ["taxes"], "families": ["quadratic"]}.`,
    );
  }

  const { offer } = await start();
  let hasWorked = false;
  const restart = (): void => {
    child?.kill();
    child = undefined;
  };
  return {
    ...offer,
    ask: async (request) => {
      const asked = child ?? (await start()).started;
      const answer = await asked.exchange({ id: ++id, ...request });
      requireNotInterrupted();
      hasWorked ||= answer.kind === "reply";
      if (answer.kind === "reply") return answer;
      if (!hasWorked && asked.exitedNormally)
        return asked.giveUp(
          'The program exits, with status 0, after one reply: it answered "hello" and no more. It is started once, so it must read requests in a loop until its input ends.',
        );
      restart();
      return answer;
    },
    restart,
    close: async () => child?.close(),
  };
}
