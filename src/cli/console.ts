/** Results go to standard output; progress and notes to standard error. Both pass through the escapes. */
import { styleText } from "node:util";
import { SingleBar } from "cli-progress";
import { forLog, oneLine } from "../report/escape.js";

const COLOURS = { proved: "green", unrefuted: "cyan", refuted: "red", inconclusive: "yellow" } as const;
const VERDICT_CELL = /(?<= {2})(?:proved|unrefuted|refuted|inconclusive)(?= )/g;

export function print(lines: readonly string[]): void {
  const text = `${forLog(lines.join("\n"))}\n`;
  const coloured = process.stdout.isTTY && process.stdout.hasColors();
  process.stdout.write(
    coloured ? text.replace(VERDICT_CELL, (word) => styleText(COLOURS[word as keyof typeof COLOURS], word)) : text,
  );
}

/** JSON leaves some control characters bare, and they can be escaped without changing its meaning. */
export function printJson(data: unknown): void {
  const text = JSON.stringify(data, null, 2).replace(
    /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]|#(?=#\[)/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  process.stdout.write(`${text}\n`);
}

export function complain(message: string): void {
  process.stderr.write(`${forLog(`mechcheck: ${message}`)}\n`);
}

export const note = (message: string): void => complain(`note: ${oneLine(message)}`);

/** Work shorter than this shows no bar. */
const QUIET_MS = 400;
const REDRAW_MS = 100;

/** A bar with an estimate, on a terminal only. It starts again for each phase. */
export class Progress {
  private bar: SingleBar | undefined;
  /** The phase's first report. Work done before it took an unknown time, so the estimate leaves it out. */
  private first = { phase: "", at: 0, done: 0 };
  private drawn = performance.now() + QUIET_MS;

  readonly update = (phase: string, done: number, total: number): void => {
    const now = performance.now();
    if (phase !== this.first.phase) this.first = { phase, at: now, done };
    const doneSince = done - this.first.done;
    if (!process.stderr.isTTY || !process.stdout.isTTY || now - this.drawn < REDRAW_MS || doneSince === 0) return;
    this.drawn = now;
    const seconds = Math.ceil(((now - this.first.at) * (total - done)) / doneSince / 1000);
    const payload = { phase, left: seconds < 120 ? `${seconds} s` : `${Math.round(seconds / 60)} min` };
    if (!this.bar) {
      this.bar = new SingleBar({
        format: "{phase} [{bar}] {percentage}%, about {left} left",
        barsize: 24,
        clearOnComplete: true,
        linewrap: true,
        gracefulExit: false,
      });
      this.bar.start(1000, 0, payload);
    }
    this.bar.update(Math.floor((1000 * done) / total), payload);
  };

  stop(): void {
    this.bar?.stop();
    this.bar = undefined;
  }
}
