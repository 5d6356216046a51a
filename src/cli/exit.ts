export const EXIT = { done: 0, finding: 1, badInput: 2, untestable: 3, internalError: 70 } as const;

const SIGNAL_EXITS = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;
/** A terminal's Ctrl-C reaches us twice when npm passes it on as well. */
const ECHO_MS = 500;

export interface Interruption {
  readonly signal: AbortSignal;
  /** The shell's code for the signal, if one came. */
  readonly exitCode: () => number | undefined;
}

/** The first signal asks the work to wind up and write what it has. A second one exits at once. */
export function watchSignals(): Interruption {
  const controller = new AbortController();
  let first: { code: number; at: number } | undefined;
  for (const [name, code] of Object.entries(SIGNAL_EXITS)) {
    process.on(name, () => {
      if (first && performance.now() - first.at > ECHO_MS) process.exit(code);
      first ??= { code, at: performance.now() };
      controller.abort();
    });
  }
  return { signal: controller.signal, exitCode: () => first?.code };
}
