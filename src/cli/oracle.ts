import { createInterface } from "node:readline";
import { answerLine, type MechanismFinder } from "../conformance/oracle.js";
import { findTarget } from "../paper/targets.js";
import { EXIT } from "./exit.js";
import { type TargetOptions, targetFor } from "./targets.js";
import { writeLine } from "./write-line.js";

export async function oracleCommand(options: TargetOptions): Promise<number> {
  const { mechanism } = await targetFor(options);
  const find: MechanismFinder = (reading) =>
    reading === undefined || options.mechanism !== undefined ? mechanism : findTarget({ reading }).mechanism;
  for await (const line of createInterface({ input: process.stdin, crlfDelay: Number.POSITIVE_INFINITY })) {
    // `trim` also removes the byte-order mark that a Windows pipe may begin with.
    if (line.trim() && !(await writeLine(answerLine(line.trim(), find)))) break;
  }
  return EXIT.done;
}
