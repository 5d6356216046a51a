/** Writes a line of a stream to standard output, at the reader's pace. False once the reader has gone. */
export const writeLine = (line: string): Promise<boolean> =>
  new Promise((resolve) => process.stdout.write(`${line}\n`, (error) => resolve(!error)));
