import { createInterface } from "node:readline";
import { answerLine } from "../conformance/oracle.js";
import { EXIT } from "./exit.js";
import { writeLine } from "./write-line.js";

export async function oracleCommand(): Promise<number> {
  for await (const line of createInterface({ input: process.stdin, crlfDelay: Number.POSITIVE_INFINITY })) {
    // `trim` also removes the byte-order mark that a Windows pipe may begin with.
    if (line.trim() && !(await writeLine(answerLine(line.trim())))) break;
  }
  return EXIT.done;
}
