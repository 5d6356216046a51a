/** One run of a program that speaks the line protocol. It may misbehave in any way, and is never left behind. */
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { setTimeout as delay } from "node:timers/promises";
import { causeOf } from "../input/text-file.js";
import { type Answer, SilenceError, UntestableError } from "./candidate.js";
import { isRecord, shortened, unboxed, whyNoReply } from "./habits.js";

/** No reply to any request that `check` makes comes near this. */
const MAX_REPLY_CHARACTERS = 20_000_000;
const STDERR_TAIL_CHARACTERS = 1500;
/** How long a program gets to finish once its input is closed, or its pipes to empty once it has exited. */
const GRACE_MS = 500;

const running = new Set<Child>();
process.on("exit", () => {
  for (const child of running) child.kill();
});

/** JSON.parse would round long numbers and refuse NaN, so every number is first made a string. */
function parseReply(line: string): unknown {
  const quotedNumbers = line.replace(/"(?:[^"\\]|\\.)*"|-?(?:\d[\d.eE+-]*|Infinity|Inf|inf)|NaN|nan/g, (token) =>
    token.startsWith('"') ? token : `"${token}"`,
  );
  try {
    return JSON.parse(quotedNumbers.replace(/^\uFEFF/, ""));
  } catch {
    return undefined;
  }
}

const excerpt = (line: string): string => JSON.stringify(shortened(line, 120));

/** Escaped, so that a name arrives whole whatever encoding the program assumes for its input. */
const asciiJson = (value: unknown): string =>
  JSON.stringify(value).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

const wouldNotStart = (program: string, error: unknown): string =>
  `The command ${excerpt(program)} would not start: ${causeOf(error)}. Commands run without a shell, so give the program and each argument as separate words after --.`;

export class Child {
  private readonly process: ChildProcessWithoutNullStreams;
  private output = "";
  private errors = "";
  private flooded = false;
  private ending: string | undefined;
  private unstartable: string | undefined;
  private readonly ended: Promise<void>;
  private wake: () => void = () => {};

  constructor(
    command: readonly string[],
    private readonly timeoutSeconds: number,
  ) {
    try {
      // Its own process group, so that whatever it starts can be ended with it.
      this.process = spawn(command[0], command.slice(1), { detached: process.platform !== "win32", windowsHide: true });
    } catch (error) {
      // Node reports a few causes by an event, and throws the rest.
      throw new UntestableError(wouldNotStart(command[0], error));
    }
    running.add(this);
    const { stdin, stdout, stderr } = this.process;
    // A write to a program that has died fails; its exit is what gets reported.
    stdin.on("error", () => {});
    stderr.setEncoding("utf8").on("data", (text: string) => {
      this.errors = (this.errors + text).slice(-STDERR_TAIL_CHARACTERS);
    });
    stdout.setEncoding("utf8").on("data", (text: string) => {
      this.output += text;
      this.flooded ||= this.output.length > MAX_REPLY_CHARACTERS;
      if (this.flooded) this.kill();
      if (this.flooded || text.includes("\n")) this.wake();
    });
    this.ended = new Promise<string>((resolve) => {
      const how = (code: number | null, signal: string | null): string =>
        signal ? `was ended by ${signal}` : `exited with status ${code}`;
      this.process.on("close", (code, signal) => resolve(how(code, signal)));
      this.process.on("exit", (code, signal) => setTimeout(() => resolve(how(code, signal)), GRACE_MS).unref());
      this.process.on("error", (error) => {
        this.unstartable = wouldNotStart(command[0], error);
        resolve("could not be started");
      });
    }).then((ending) => {
      this.ending = ending;
      this.wake();
    });
  }

  /** Whether it ended as a program does that takes its work to be done. */
  get exitedNormally(): boolean {
    return this.process.exitCode === 0;
  }

  private get errorTail(): string {
    const lines = this.errors.trimEnd().split("\n").slice(-12);
    return this.errors.trim()
      ? `\nThe end of its standard error:\n${lines.map((line) => `  | ${line}`).join("\n")}`
      : "";
  }

  /** Ends the program, and says why it cannot be tested. */
  async giveUp(cause: string, Kind: typeof UntestableError = UntestableError): Promise<never> {
    this.kill();
    await this.ended;
    throw new Kind(cause + this.errorTail);
  }

  private async diagnoseSilence(op: string): Promise<never> {
    const unfinished = this.output.trim();
    if (unfinished)
      return this.giveUp(
        `The program wrote ${excerpt(unfinished)} and no newline. End each reply with a newline, and flush.`,
      );
    // A program that only forgot to flush lets its reply out when its input ends.
    this.process.stdin.end();
    await Promise.race([this.ended, delay(GRACE_MS)]);
    const late = `The program did not answer "${op}" within ${this.timeoutSeconds} s`;
    if (this.output.trim()) {
      return this.giveUp(
        `${late}, but did once its input was closed. Read one line at a time, and flush standard output after each reply (in Python: print(reply, flush=True); in Octave: read with input('', 's'), since fgetl(stdin) blocks).`,
        SilenceError,
      );
    }
    return this.giveUp(
      `${late}: it hangs, or does not flush its output. If it is only slow, raise --timeout.`,
      SilenceError,
    );
  }

  private takeLine(): string | undefined {
    const [whole, line] = /^\s*(\S[^\n]*)\n/.exec(this.ending ? `${this.output}\n` : this.output) ?? [];
    if (whole) this.output = this.output.slice(whole.length);
    return line;
  }

  private async nextLine(op: string): Promise<string | undefined> {
    const deadline = performance.now() + this.timeoutSeconds * 1000;
    for (;;) {
      if (this.unstartable) return this.giveUp(this.unstartable);
      if (this.flooded)
        return this.giveUp(
          `The program floods its standard output: over ${MAX_REPLY_CHARACTERS / 1e6} MB came without a reply. Write one line for each request, and send logs to standard error.`,
        );
      const line = this.takeLine();
      if (line !== undefined || this.ending) return line;
      const left = deadline - performance.now();
      if (left <= 0) return this.diagnoseSilence(op);
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, Math.min(left, 2 ** 30));
        this.wake = () => {
          clearTimeout(timer);
          resolve();
        };
      });
    }
  }

  async exchange(request: {
    readonly id: number;
    readonly op: string;
    readonly [field: string]: unknown;
  }): Promise<Answer> {
    this.process.stdin.write(`${asciiJson(request)}\n`);
    const line = await this.nextLine(request.op);
    if (line === undefined) {
      this.kill();
      return { kind: "crash", detail: `The program ${this.ending}.${this.errorTail}` };
    }
    const reply = parseReply(line);
    if (!isRecord(reply)) {
      return this.giveUp(
        `The program wrote ${excerpt(line)} to standard output, which is not a JSON object. ${whyNoReply(line)}`,
      );
    }
    if (Number(unboxed(reply.id)) !== request.id) {
      return this.giveUp(
        `The program answered request ${request.id} with ${excerpt(line)}. Each request gets exactly one reply, which echoes its "id"; logs go to standard error.`,
      );
    }
    return { kind: "reply", reply };
  }

  /** Closing its input is the protocol's way to end it. */
  async close(): Promise<void> {
    this.process.stdin.end();
    await Promise.race([this.ended, delay(GRACE_MS, undefined, { ref: false })]);
    this.kill();
  }

  kill(): void {
    const { pid } = this.process;
    if (!running.delete(this) || pid === undefined) return;
    try {
      process.kill(process.platform === "win32" ? pid : -pid, "SIGKILL");
    } catch {
      // It has already gone, with everything that it started.
    }
  }
}
