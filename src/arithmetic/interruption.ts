/** A way for another thread to end long work on this one, which hears no events while it computes. */
class InterruptedError extends Error {}

let flag: Int32Array | undefined;
let heeded: Int32Array | undefined;

/** The other thread stores 1 in `shared` to interrupt. */
export function interruptBy(shared: Int32Array): void {
  flag = shared;
}

/** Long loops call this. It does nothing outside `unlessInterrupted`. */
export function checkpoint(): void {
  if (heeded && Atomics.load(heeded, 0) === 1) throw new InterruptedError();
}

/** The result of `work`, or nothing if it was interrupted. */
export function unlessInterrupted<R>(work: () => R): R | undefined {
  const outer = heeded;
  heeded = flag;
  try {
    return work();
  } catch (error) {
    if (error instanceof InterruptedError) return undefined;
    throw error;
  } finally {
    heeded = outer;
  }
}
