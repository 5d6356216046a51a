import { type Candidate, offerOf, UntestableError } from "./candidate.js";
import { Child } from "./child.js";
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

  async function start(): Promise<{ started: Child; offer: Pick<Candidate, "name" | "ops" | "families"> }> {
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
    const wrongVersion =
      Number(reply.protocol) !== PROTOCOL_VERSION && `"protocol" is ${String(reply.protocol)}, not ${PROTOCOL_VERSION}`;
    const offer = reply.error
      ? `it is the error ${JSON.stringify(reply.error).slice(0, 300)}`
      : wrongVersion || offerOf(reply);
    if (typeof offer !== "string") return { started, offer };
    return started.giveUp(
      `The reply to "hello" cannot be used: ${offer}. It should look like {"id": 1, "protocol": 1, "name": "mine", "ops": ["taxes"], "families": ["quadratic"]}.`,
    );
  }

  const { offer } = await start();
  return {
    ...offer,
    ask: async (request) => {
      const answer = await (child ?? (await start()).started).exchange({ id: ++id, ...request });
      requireNotInterrupted();
      if (answer.kind === "crash") child = undefined;
      return answer;
    },
    close: async () => child?.close(),
  };
}
