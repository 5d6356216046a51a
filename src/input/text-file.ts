/** Bytes to text: the one place that knows about encodings. */
import { isUtf8 } from "node:buffer";
import { closeSync, createReadStream, fstatSync, openSync, readSync } from "node:fs";
import { InputError } from "../market/input-error.js";

export interface ReadOptions {
  /** For a file in a legacy code page, which carries no mark of which. */
  readonly encoding?: string;
  /** Told of anything that was assumed. */
  readonly note?: (message: string) => void;
}

/** The bytes fit several code pages. */
export class CodePageError extends InputError {
  constructor(
    readonly bytes: Buffer,
    message: string,
  ) {
    super(message);
  }
}

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of the path is a file, not a folder",
  EEXIST: "a file is in the way",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
};

export function causeOf(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

const CHUNK_BYTES = 1 << 20;

/** Reads by chunks, because a pipe does not tell its size. */
function readAtMost(file: string, limit: number): Buffer {
  const descriptor = openSync(file, "r");
  try {
    const chunks: Buffer[] = [];
    for (let size = 0; size <= limit && fstatSync(descriptor).size <= limit; ) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      const length = readSync(descriptor, chunk);
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(Buffer.from(chunk.subarray(0, length)));
      size += length;
    }
    throw new Error(`it is over the limit of ${limit / 1e6} MB`);
  } finally {
    closeSync(descriptor);
  }
}

const MARKS: readonly (readonly [string, string])[] = [
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["efbbbf", "utf-8"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
];

function markedEncoding(bytes: Buffer): string | undefined {
  const marked = MARKS.find(([mark]) => bytes.toString("hex", 0, 4).startsWith(mark))?.[1];
  if (marked) return marked;
  // UTF-16 without a mark: the ASCII that every format here is full of leaves a zero in every other byte.
  const head = bytes.subarray(0, 2000);
  const [even, odd] = [0, 1].map((side) => head.filter((byte, at) => byte === 0 && at % 2 === side).length);
  if (Math.max(even, odd) < head.length / 8 || Math.min(even, odd) >= Math.max(even, odd) / 4) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

/** `head` is the whole file, or its first lines. */
async function encodingOf(file: string, head: Buffer, { encoding, note }: ReadOptions): Promise<string> {
  const marked = markedEncoding(head) ?? encoding;
  if (marked) return marked;
  if (head.includes(0)) throw new InputError(`${file}: this is not a text file. Save it as CSV, JSON or YAML.`);
  if (isUtf8(head)) return "utf-8";
  const lenient = head.toString("utf8");
  const [damaged, sound] = [/\ufffd/g, /[^\p{ASCII}\ufffd]/gu].map((pattern) => lenient.match(pattern)?.length ?? 0);
  if (sound >= 2 * damaged) {
    const line = lenient.slice(0, lenient.indexOf("\ufffd")).split("\n").length;
    throw new InputError(
      `${file}, line ${line}: this byte is not UTF-8, though the rest is. Save the file again, or give its code page with --encoding.`,
    );
  }
  const { guessCodePage, codePageChoices } = await import("./code-page.js");
  const assumed = guessCodePage(head);
  if (!assumed)
    throw new CodePageError(
      head,
      `${file}: this is not UTF-8, and too little of it shows which code page it is. Save it as UTF-8, or give --encoding: ${codePageChoices(head)}.`,
    );
  note?.(`${file} is not UTF-8; it was read as ${assumed}. If names look wrong, give its code page with --encoding.`);
  return assumed;
}

async function decoderFor(encoding: string): Promise<(bytes: Buffer) => string> {
  if (encoding === "utf-8") {
    const decoder = new TextDecoder();
    return (bytes) => decoder.decode(bytes, { stream: true });
  }
  const { default: iconv } = await import("iconv-lite");
  if (!iconv.encodingExists(encoding))
    throw new InputError(`Unknown encoding "${encoding}". Try a name such as windows-1251 or shift_jis.`);
  const decoder = iconv.getDecoder(encoding);
  return (bytes) => decoder.write(bytes);
}

const unreadable = (file: string, error: unknown): InputError =>
  error instanceof InputError ? error : new InputError(`${file}: cannot be read: ${causeOf(error)}.`);

export async function readText(file: string, limit: number, options: ReadOptions = {}): Promise<string> {
  try {
    const bytes = readAtMost(file, limit);
    // DOS editors end a file with Ctrl-Z.
    const text = (await decoderFor(await encodingOf(file, bytes, options)))(bytes).replace("\x1a", "");
    if (options.encoding && text.includes("\ufffd"))
      options.note?.(`${file} has bytes that are not ${options.encoding}, and names with them are garbled.`);
    return text;
  } catch (error) {
    throw unreadable(file, error);
  }
}

/** The text of a file of any length, a piece at a time. */
export async function* streamText(file: string, options: ReadOptions = {}): AsyncGenerator<string> {
  try {
    let decode: ((bytes: Buffer) => string) | undefined;
    for await (const chunk of createReadStream(file) as AsyncIterable<Buffer>) {
      // The chunk may end inside a character, so only its whole lines are judged.
      decode ??= await decoderFor(
        await encodingOf(file, chunk.subarray(0, chunk.lastIndexOf(0x0a) + 1 || undefined), options),
      );
      yield decode(chunk);
    }
  } catch (error) {
    throw unreadable(file, error);
  }
}
