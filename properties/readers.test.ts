import { readFileSync } from "node:fs";
import Ajv from "ajv/dist/2020.js";
import fc from "fast-check";
import iconv from "iconv-lite";
import { dump } from "js-yaml";
import { describe, expect, test } from "vitest";
import { sampleDrawn } from "../src/generators/draw.js";
import { anyMarket } from "../src/generators/markets.js";
import { drawRun } from "../src/generators/runs.js";
import { withDefaults } from "../src/input/defaults.js";
import { marketFromText, readMarketFile } from "../src/input/market-file.js";
import { marketDocument } from "../src/market/document.js";
import { InputError } from "../src/market/input-error.js";
import { READINGS } from "../src/paper/reading.js";
import { formulaMarket } from "./support/cases.js";
import { scratchFile } from "./support/cli.js";

const documentOf = (written) => marketDocument(withDefaults(written).market);
const fromText = async (name, text) => documentOf(await marketFromText(name, text));
const fromFile = async (name, content, options) =>
  documentOf(await readMarketFile(scratchFile(name, content), options));
const generated = (options = {}) =>
  sampleDrawn((draw) => drawRun(draw, { ...anyMarket(READINGS.intended), ...options }, false), 1, 60).map(({ value }) =>
    marketDocument(value.market),
  );

describe("round trips", () => {
  test("generated markets come back whole from JSON and YAML, and meet the JSON Schema", async () => {
    const meetsSchema = new Ajv({ strict: false }).compile(
      JSON.parse(readFileSync("schemas/market.schema.json", "utf8")),
    );
    for (const document of generated()) {
      expect(await fromText("m.json", JSON.stringify(document))).toEqual(document);
      expect(await fromText("m.yaml", dump(document))).toEqual(document);
      expect(meetsSchema(document)).toBe(true);
    }
    expect(meetsSchema({ ...generated()[0], parameter: {} })).toBe(false);
  });

  test("and their utilities from CSV", async () => {
    for (const { goods, agents } of generated({ couplings: [] })) {
      const rows = goods.flatMap((good) =>
        agents
          .filter((agent) => agent.goods.includes(good.name))
          .map(({ name, utility }) => [name, good.name, good.capacity, ...Object.values(utility[good.name])]),
      );
      const read = await fromText("m.csv", ["agent,good,capacity,family,a,b", ...rows].join("\n"));
      expect(read.goods).toEqual(goods.map(({ name, capacity }) => ({ name, capacity })));
      expect(new Set(read.agents)).toEqual(new Set(agents));
    }
  });
});

describe("a CSV as people save it", () => {
  const ROWS = [
    ["agent", "good", "capacity", "family", "a", "b"],
    ["Zoë", "peak power", "10.5", "quadratic", "4.125", "1"],
    ["José Mª", "peak power", "10.5", "log", "6", "0.5"],
    ["__proto__", "peak power", "10.5", "linear", "2", ""],
  ];
  const csv = (rows, delimiter = ",", newline = "\n") => rows.map((row) => row.join(delimiter)).join(newline) + newline;
  const AGENTS = [
    { name: "Zoë", goods: ["peak power"], utility: { "peak power": { family: "quadratic", a: "4.125", b: "1" } } },
    { name: "José Mª", goods: ["peak power"], utility: { "peak power": { family: "log", a: "6", b: "0.5" } } },
    { name: "__proto__", goods: ["peak power"], utility: { "peak power": { family: "linear", a: "2" } } },
  ];
  test.each([
    ["plain", csv(ROWS)],
    ["with a byte-order mark and CRLF", `\uFEFF${csv(ROWS, ",", "\r\n")}`],
    ["in UTF-16 with tabs", iconv.encode(csv(ROWS, "\t"), "utf-16le", { addBOM: true })],
    ["in UTF-16 without a mark", iconv.encode(csv(ROWS), "utf-16be")],
    ["in Windows-1252", iconv.encode(csv(ROWS), "windows-1252")],
    ["with a no-break space", csv(ROWS).replace("peak power", "peak\u00a0power")],
    ["with decomposed accents", csv(ROWS).normalize("NFD")],
    ["with semicolons and decimal commas", `sep=;\n${csv(ROWS, ";").replaceAll(".", ",")}`],
    [
      "with the columns reversed, in capitals",
      csv([ROWS[0].map((name) => name.toUpperCase()), ...ROWS.slice(1)].map((row) => row.toReversed())),
    ],
    [
      "with stray spaces and blank rows",
      csv(
        ROWS.flatMap((row) => [row, [], ["", "", ""]]),
        " , ",
      ),
    ],
    [
      "with a title and an extra column",
      `Our market, "draft"\n\n${csv(ROWS.map((row, at) => [at === 0 ? "notes" : '"1,5 or so"', ...row]))}`,
    ],
    ["with the capacity given once", csv(ROWS.map((row, at) => (at > 1 ? row.with(2, "") : row)))],
  ])("%s", async (_, content) => {
    const { goods, agents, start } = await fromFile("m.csv", content);
    expect({ goods, agents }).toEqual({ goods: [{ name: "peak power", capacity: "10.5" }], agents: AGENTS });
    expect(Object.keys(start.x)).toEqual(AGENTS.map(({ name }) => name));
  });

  test("in another code page, which is named in a note or given", async () => {
    const bytes = iconv.encode("agent,good,capacity,utility\nСеверный район,электричество,1,x\n", "windows-1251");
    const notes = [];
    expect((await fromFile("m.csv", bytes, { note: (text) => notes.push(text) })).agents[0].name).toBe(
      "Северный район",
    );
    expect(notes).toEqual([expect.stringContaining("--encoding")]);
    expect((await fromFile("m.csv", bytes, { encoding: "cp1251" })).goods[0].name).toBe("электричество");
  });
});

test("long decimals keep every digit, quoted or not", async () => {
  const digits = "0.1000000000000000000000000000000000000007";
  expect(
    (
      await fromText(
        "m.json",
        `{"goods":[{"name":"g","capacity":${digits}}],"agents":[{"name":"a","goods":["g"],"utility":"g"}]}`,
      )
    ).goods[0].capacity,
  ).toBe(digits);
  expect(
    (await fromText("m.yaml", `goods: [{name: g, capacity: ${digits}}]\nagents: [{name: a, goods: [g], utility: g}]`))
      .goods[0].capacity,
  ).toBe(digits);
});

test("YAML anchors and merge keys work, and names such as no and 007 stay names", async () => {
  const { agents } = await fromText(
    "m.yaml",
    "goods: [{name: g, capacity: 1}]\nagents:\n- &first {name: no, goods: [g], utility: 2*g}\n- {<<: *first, name: 007}",
  );
  expect(agents).toEqual(["no", "007"].map((name) => ({ name, goods: ["g"], utility: "2*g" })));
});

test("defaults follow the market's scale", async () => {
  const parametersAt = async (scale) =>
    (
      await fromText(
        "m.json",
        JSON.stringify(
          formulaMarket(
            { g: 10 },
            [4, 5, 6, 7].map((a) => `${scale}*(${a}*g - g^2/2)`),
          ),
        ),
      )
    ).parameters;
  expect(await parametersAt(1)).toEqual({ gamma: "100", epsilon: "0.000001", maxPrice: "10", theta: "1/n" });
  expect(await parametersAt(1e6)).toEqual({
    gamma: "100000",
    epsilon: "0.000000000001",
    maxPrice: "10000000",
    theta: "1/n",
  });
});

describe("what is wrong or ambiguous is refused, with the file, the place and the cause", () => {
  const YAML = readFileSync("fixtures/markets/four-agents.yaml", "utf8");
  const yaml = (from, to) => ["m.yaml", YAML.replace(from, to)];
  const csv = (...rows) => ["m.csv", ["agent,good,capacity,utility", ...rows].join("\n")];
  const bomb = Array.from({ length: 9 }, (_, at) => `k${at + 1}: &k${at + 1} [${Array(9).fill(`*k${at}`)}]`).join("\n");
  test.each([
    [...yaml("capacity", "capcity"), /m\.yaml, line 3.*unknown key "capcity"\. Did you mean "capacity"/],
    [
      ...yaml("goods: [power], utility: 5", "goods: [powr], utility: 5"),
      /line 6.*unknown good "powr"\. Did you mean "power"/,
    ],
    [...yaml("name: south", "name: north"), /line 6.*duplicate agent name "north"/],
    [...yaml("capacity: 10", "capacity: -10"), /line 3.*must not be negative/],
    [...yaml("capacity: 10", 'capacity: "1,234"'), /line 3.*"1,234" is ambiguous/],
    [...yaml("capacity: 10", "capacity: 1,234"), /line 3.*234/],
    [...yaml("capacity: 10", "capacity: 10, capacity: 11"), /line 3.*"capacity" is a duplicate/],
    [...yaml("capacity: 10", "capacity: 1e999999999"), /line 3.*outside the limit/],
    [
      ...yaml("4*power - power^2/2", "power^2"),
      /line 5.*not concave: halfway between \(power = 0\) and \(power = 10\) it is 25, below 50/,
    ],
    [...yaml("4*power - power^2/2", "log(1 + power) + 0.01*exp(-10000*(power - 3.3)^2)"), /line 5.*not concave/],
    [...yaml("4*power - power^2/2", "sqrt(4 - power)"), /line 5.*has no value at/],
    [...yaml("b: 1", "b: -1"), /line 10.*not concave/],
    [...yaml("quadratic, a", "quadratc, a"), /line 10.*Did you mean "quadratic"/],
    [...yaml("1/n", "1/n^2"), /line 11.*breaks \(3\)/],
    [...yaml("1e-6", "1"), /line 11.*below 1/],
    [...yaml(/$/, "start: { x: { north: { power: 6 }, south: { power: 6 } } }"), /line 12.*infeasible.*sum to 12/],
    [...yaml(/$/, "start: { p: { north: { power: 11 } } }"), /line 12.*above maxPrice/],
    [...yaml(/^/, "formatVersion: 2\n"), /line 1.*newer/],
    [
      "m.json",
      JSON.stringify(formulaMarket({ g: 1, h: 1 }, ["g^0.6*h^0.6"])),
      /m\.json.*not concave: halfway between \(g = .*, h = /,
    ],
    ["m.json", JSON.stringify(formulaMarket({ g: 1, h: 1 }, ["-g^2 - h^2 - 2.1*g*h"])), /not concave/],
    ["m.json", '{"goods": [}', /m\.json, line 1, column 12: not valid JSON/],
    ["m.json", "[".repeat(100_000), /200 levels/],
    ["m.json", "", /empty/],
    ["m.yaml", `k0: &k0 x\n${bomb}`, /aliases expand/],
    ["m.yaml", "goods: &loop [*loop]", /no earlier anchor/],
    [...csv("a,g,1,x", "b,g,2,x"), /m\.csv, line 3, column capacity: two capacities for the good "g"/],
    [...csv("a,power,1,x", "b,Power,1,x"), /line 3, column good: "Power" is ambiguous/],
    [...csv("a,g,1,x", "a,g,1,2*x"), /line 3: duplicate row/],
    [...csv('a,g,"1,234",x'), /line 2, column capacity: "1,234" is ambiguous/],
    [...csv("a,g,1,234,x"), /line 2: the row has 5 cells/],
    ["m.csv", "agent;good;capacity;utility\na;g;1.234;0,5*x", /line 2.*"1.234" is ambiguous/],
    ["m.csv", "agent,good,capcity,utility\na,g,1,x", /line 1.*"capacity" is missing.*"capcity"/],
  ])("case %#", (name, text, message) => expect(marketFromText(name, text)).rejects.toThrow(message));

  test("and so is what is too large", async () => {
    await expect(fromFile("m.json", " ".repeat(20_000_001))).rejects.toThrow("limit of 20 MB");
    await expect(
      marketFromText(...csv(Array.from({ length: 100_001 }, (_, at) => `a${at},g,1,x`).join("\n"))),
    ).rejects.toThrow("100,000 agent–good pairs");
  });
});

test.each([
  ["m.yaml", readFileSync("fixtures/markets/four-agents.yaml", "utf8")],
  ["m.json", readFileSync("fixtures/published/search-effort-coupled.json", "utf8")],
  ["m.csv", 'agent,good,capacity,family,a,b,utility\na,g,1.5,log,2,3,\n"b c",g,1.5,,,,sqrt(x)\n'],
])("a mangled %s is read or cleanly refused", async (name, text) => {
  const edit = fc.tuple(
    fc.nat(text.length),
    fc.nat(6),
    fc.oneof(
      fc.constantFrom("", ",", ";", '"', "\n", "-", "0", "[", "{", ":", "*", "&", "^", "e9", "null", "__proto__"),
      fc.string({ unit: "grapheme", maxLength: 2 }),
    ),
  );
  const outcomes = new Set();
  await fc.assert(
    fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 3 }), async (edits) => {
      const mangled = edits.reduce(
        (next, [at, removed, added]) => next.slice(0, at) + added + next.slice(at + removed),
        text,
      );
      const error = await marketFromText(name, mangled).then(
        () => undefined,
        (thrown) => thrown,
      );
      outcomes.add(error === undefined);
      if (error) expect(error instanceof InputError && error.message.startsWith(name), error.stack).toBe(true);
    }),
    { seed: 1, numRuns: 1500 },
  );
  expect(outcomes.size).toBe(2);
});
