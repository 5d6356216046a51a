import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { decimals } from "../src/arithmetic/decimal.js";
import { answerLine } from "../src/conformance/oracle.js";
import { readMechanismFile } from "../src/input/mechanism-file.js";
import { caseFromDocuments } from "../src/input/saved.js";
import { namedValues, tableDocument } from "../src/market/document.js";
import { mapState, tableNamed } from "../src/market/state.js";
import { exactProfile, stepperFor } from "../src/mechanism/dynamics.js";
import { mechanismOf, taxesOf } from "../src/mechanism/mechanism.js";
import { literalMechanism, paperMechanism } from "../src/paper/mechanism.js";
import { parseReading } from "../src/paper/reading.js";
import { exact, targetOf } from "./support/cases.js";

const linesOf = (file) =>
  readFileSync(file, "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
const vectors = linesOf("fixtures/vectors.jsonl");
const find = (reading) => targetOf(reading).mechanism;

function expectSame(actual, expected, tolerance) {
  if (typeof expected !== "object")
    return expect(exact(actual).sub(exact(expected)).abs().lte(tolerance), `${actual} against ${expected}`).toBe(true);
  expect(Object.keys(actual).sort()).toEqual(Object.keys(expected).sort());
  for (const key of Object.keys(expected)) expectSame(actual[key], expected[key], tolerance);
}

test.each(vectors.map((vector, at) => [at + 1, vector.request.op, vector.request.reading, vector]))(
  "vector %i: %s, %s",
  (_at, op, _name, { request, reply }) => {
    const { id, ...answer } = JSON.parse(answerLine(JSON.stringify({ id: "q", ...request }), find));
    expect(id).toBe("q");
    expectSame(answer, reply, exact(0));

    const reading = parseReading(request.reading);
    const { market, state } = caseFromDocuments(request, targetOf(request.reading).mechanism);
    if (op === "taxes")
      return expectSame(
        namedValues(market.agents, taxesOf(literalMechanism(reading), market, state)),
        reply.taxes,
        exact(0),
      );
    const real = decimals(50);
    const next = exactProfile(
      real,
      market,
      stepperFor(real, paperMechanism(reading), market)(mapState(state, real.of)),
    );
    for (const key of ["x", "p", "w"])
      expectSame(tableDocument(market, tableNamed(next, key)), reply[key], exact("1e-40"));
  },
);

test("the oracle gives the redesigned mechanism's vectors exactly, as a reading and from its file", async () => {
  const fromFile = mechanismOf(await readMechanismFile("fixtures/mechanisms/redesigned.yaml"));
  const redesigned = linesOf("fixtures/mechanisms/redesigned-vectors.jsonl");
  expect(new Set(redesigned.map(({ request }) => request.op))).toEqual(new Set(["taxes", "step"]));
  for (const { request, reply } of redesigned) {
    for (const finder of [find, () => fromFile]) {
      const { id: _, ...answer } = JSON.parse(answerLine(JSON.stringify(request), finder));
      expectSame(answer, reply, exact(0));
    }
  }
});
