/** Writing results. A file appears whole or not at all, and nothing is ever removed but our own temporaries. */
import { closeSync, mkdirSync, openSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { causeOf } from "../input/text-file.js";
import { InputError } from "../market/input-error.js";

const unfinished = new Set<string>();
process.on("exit", () => {
  for (const temporary of unfinished) rmSync(temporary, { force: true });
});

function writing<R>(path: string, action: () => R): R {
  try {
    return action();
  } catch (error) {
    throw new InputError(`${path}: cannot be written: ${causeOf(error)}.`);
  }
}

/** One level at a time: Node's recursive mkdir spins for ever under /proc. */
function makeFolder(folder: string): void {
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return;
  if (dirname(folder) !== folder) makeFolder(dirname(folder));
  try {
    mkdirSync(folder);
  } catch (error) {
    // Another shard may have made it just now.
    if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) throw error;
  }
}

const BUFFERED_CHARACTERS = 1 << 16;

/** A file that is written piece by piece under a temporary name, and takes its own name when finished. */
export class AtomicFile {
  private readonly temporary: string;
  private readonly descriptor: number;
  private pending = "";

  constructor(private readonly path: string) {
    this.temporary = join(dirname(path), `.${basename(path)}.${process.pid}.tmp`);
    this.descriptor = writing(path, () => {
      makeFolder(dirname(path));
      if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw new Error("it is a folder");
      return openSync(this.temporary, "w");
    });
    unfinished.add(this.temporary);
  }

  private flush(): void {
    writing(this.path, () => writeFileSync(this.descriptor, this.pending));
    this.pending = "";
  }

  write(text: string): void {
    this.pending += text;
    if (this.pending.length >= BUFFERED_CHARACTERS) this.flush();
  }

  finish(): void {
    this.flush();
    closeSync(this.descriptor);
    writing(this.path, () => renameSync(this.temporary, this.path));
    unfinished.delete(this.temporary);
  }

  abandon(): void {
    closeSync(this.descriptor);
    rmSync(this.temporary);
    unfinished.delete(this.temporary);
  }
}

export function writeAtomically(path: string, text: string): void {
  const file = new AtomicFile(path);
  file.write(text);
  file.finish();
}

/** Finds out now, and not after the search, whether these files of the folder can be written. */
export function requireWritable(folder: string, names: readonly string[]): void {
  for (const name of names) new AtomicFile(join(folder, name)).abandon();
}

export const jsonText = (data: unknown): string => `${JSON.stringify(data, null, 2)}\n`;
