import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, test } from "vitest";
import { SWITCH_NAMES } from "../src/paper/reading.js";
import { BUILT_IN_READINGS, findTarget } from "../src/paper/targets.js";

/** A folder imports only from those before it. */
const LAYERS = [
  "arithmetic",
  "market",
  "mechanism",
  "generators",
  "minimiser",
  "claims",
  "search",
  "input",
  "conformance",
  "report",
  "library",
  "paper",
  "cli",
];
const layerOf = (path) => LAYERS.indexOf(relative("src", path).split(sep)[0]);

const sources = readdirSync("src", { recursive: true })
  .map((name) => join("src", name))
  .filter((path) => path.endsWith(".ts") && !path.endsWith(".test.ts") && path !== join("src", "index.ts"))
  .map((path) => ({ path, text: readFileSync(path, "utf8") }));

const imports = sources.flatMap(({ path, text }) =>
  [...text.matchAll(/(?:from |import\()"(\.[^"]*\.js)"/g)].map(([, target]) => ({
    path,
    target: join(dirname(path), target),
  })),
);

test("every source is in a layer, and imports run one way", () => {
  expect(imports.length).toBeGreaterThan(sources.length);
  expect(sources.filter(({ path }) => layerOf(path) < 0).map(({ path }) => path)).toEqual([]);
  const upward = imports.filter(({ path, target }) => layerOf(target) < 0 || layerOf(target) > layerOf(path));
  expect(upward).toEqual([]);
});

test("nothing up to the claims touches a file, a process, a clock or unseeded chance", () => {
  const impure = /"node:|\bprocess\.|\bDate\b|\bperformance\.|Math\.random/;
  expect(
    sources
      .filter(({ path, text }) => layerOf(path) <= LAYERS.indexOf("claims") && impure.test(text))
      .map(({ path }) => path),
  ).toEqual([]);
});

test("search/ and report/ name no failure id, reading or parameter, nor the paper", () => {
  const failures = BUILT_IN_READINGS.flatMap((reading) => findTarget({ reading }).claims).flatMap(({ failures }) =>
    Object.keys(failures),
  );
  expect(failures).toContain("optimum-repels");
  const named = new RegExp(
    `["'\`](${[...failures, ...BUILT_IN_READINGS].join("|")})["'\`+]|\\b(${SWITCH_NAMES.join("|")})=\\w|\\b[Pp]aper\\b|Kakhbod`,
  );
  // A Python script spells out the variables of the definition format, which every mechanism shares.
  const parameter = (path) => (/python/.test(path) ? /$^/ : /\b(gamma|epsilon|kappa)\b|[γεκ]/);
  const general = sources.filter(({ path }) => ["search", "report"].includes(LAYERS[layerOf(path)]));
  expect(general.length).toBeGreaterThan(20);
  expect(
    general.flatMap(({ path, text }) =>
      [named, parameter(path)].flatMap((pattern) => (pattern.test(text) ? [`${path}: ${text.match(pattern)[0]}`] : [])),
    ),
  ).toEqual([]);
});
