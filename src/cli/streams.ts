import { EXIT } from "./exit.js";

/** The reader has left: `head` has its lines, a terminal was closed, or a socket's other end. */
const CLOSED = ["EPIPE", "EOF", "EIO", "EBADF", "ECONNRESET", "ENOTCONN", "ERR_STREAM_DESTROYED"];

/** Node ends with exit code 1, which here means a finding, on a stream's error that nobody hears. */
export function guardStreams(): void {
  process.stderr.on("error", () => {});
  let lost: Error | undefined;
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (!CLOSED.includes(error.code ?? "")) lost ??= error;
  });
  // Results that somebody wanted, as in a file on a full disk, must not pass for written.
  process.on("exit", (code) => {
    if (!lost) return;
    process.stderr.write(`mechcheck: standard output cannot be written: ${lost.message}.\n`);
    if (code === EXIT.done) process.exitCode = EXIT.badInput;
  });
}
