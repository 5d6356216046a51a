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
import { FAMILY_NAMES } from "../src/market/families.js";
import { InputError } from "../src/market/input-error.js";
import { solveOptimum } from "../src/market/optimum/optimum.js";
import { paperMechanism } from "../src/paper/mechanism.js";
import { READINGS } from "../src/paper/reading.js";
import { formulaMarket, intended } from "./support/cases.js";
import { mechcheck, scratchFile } from "./support/cli.js";

const documentOf = (written) => marketDocument(withDefaults(written, intended).market);
const fromText = async (name, text) => documentOf(await marketFromText(name, text));
const fromFile = async (name, content, options) =>
  documentOf(await readMarketFile(scratchFile(name, content), options));
const generated = (options = {}) =>
  sampleDrawn(
    (draw) =>
      drawRun(
        draw,
        paperMechanism(READINGS.intended),
        { ...anyMarket(paperMechanism(READINGS.intended)), ...options },
        false,
      ),
    1,
    60,
  ).map(({ value }) => marketDocument(value.market));

const meetsSchema = new Ajv({ strict: false }).compile(JSON.parse(readFileSync("schemas/market.schema.json", "utf8")));
const refusalOf = (name, text) =>
  marketFromText(name, text).then(
    () => undefined,
    (error) => error.message,
  );
const caseFile = (name) => [name, readFileSync(`fixtures/cases/${name}`, "utf8")];

describe("round trips", () => {
  test("generated markets come back whole from JSON and YAML, and meet the JSON Schema", async () => {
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

test("with any one value changed, added or left out, the schema takes what the reader takes", async () => {
  const term = (family, at) => ({ name: `t${at}`, utility: { g: { family, a: 1, b: family === "linear" ? 0 : 0.5 } } });
  const whole = {
    $schema: "market.schema.json",
    formatVersion: 1,
    description: "All that a market can have",
    goods: [
      { name: "g", capacity: 10, recipient: "a" },
      { name: "spare", capacity: 1 },
    ],
    agents: [
      { name: "a", goods: ["g"], utility: "g" },
      { name: "b", goods: ["g"], utility: { g: "x" } },
      ...FAMILY_NAMES.map(term),
    ],
    parameters: { gamma: 1, epsilon: 0.5, maxPrice: 10, theta: "1/n" },
    start: { x: { a: { g: 1 } }, p: { a: { g: 1 } } },
  };
  const NUMBERS = [-1, 0, 0.5, 1, 2, "-1", "−0.5", "-0", "0", "0e3", "1", "3/7", "-3/7", "0,5", " 1e-3 ", "1 000"];
  const VALUES = [...NUMBERS, undefined, null, true, "", " ", "g", "Log", [], ["g", "g"], {}];
  function* changesTo(value) {
    yield* VALUES;
    if (typeof value !== "object") return;
    const put = (key, part) =>
      Array.isArray(value) ? value.with(key, part).filter((item) => item !== undefined) : { ...value, [key]: part };
    if (!Array.isArray(value)) yield put("extra", 1);
    for (const [key, part] of Object.entries(value)) for (const changed of changesTo(part)) yield put(key, changed);
  }
  const NAMES = /unknown (?:good|agent)|duplicate \w+ name|no utility for|does not request/;
  const FORMULAS = /in the formula|the step size/;
  const SUMS = /infeasible|above maxPrice/;
  const QUOTED_SIZE = /below 1|at most 1|newer|step number/;
  const seen = new Set();
  for (const document of changesTo(whole)) {
    const text = JSON.stringify(document) ?? "null";
    const [refusal, isValid] = [await refusalOf("m.json", text), meetsSchema(JSON.parse(text))];
    const hasQuotedNumber = /"(?:epsilon|b|formatVersion)":"/.test(text);
    const beyondSchema = [NAMES, FORMULAS, SUMS, ...(hasQuotedNumber ? [QUOTED_SIZE] : [])];
    if (isValid !== !refusal && !(isValid && beyondSchema.some((cause) => cause.test(refusal))))
      expect.fail(`the schema ${isValid ? "takes" : "refuses"} ${text}; the reader says: ${refusal}`);
    seen.add(isValid);
  }
  expect(seen.size).toBe(2);
});

test.each([
  ["log-base.yaml", [10 / 3, 10 / 3, 10 / 3]],
  ["log2.json", [19 / 9, 13 / 9, 4 / 9]],
  ["half-x-squared.yaml", [1, 2, 3, 4]],
  ["wrapped-title.csv", [3, 7]],
])("%s has its known optimum", async (name, expected) => {
  const [demands] = solveOptimum(await marketFromText(...caseFile(name)), 20).allocation;
  expect(demands.map(Number)).toEqual(expected.map((value) => expect.closeTo(value, 14)));
});

test("an optimum of zeros comes with a note on demands that must be met", () =>
  expect(mechcheck(["solve", "fixtures/cases/costs.csv"])).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/nobody takes any of "load".*add P\*x/),
  }));

test.each([
  [{ g: 1 }, "log(g+1,5)", '",5" was read as the base'],
  [{ 7: 1 }, "sqrt(7)", "7 was read as a number"],
  [{ e: 1 }, "log(2e+1)", "2e+1 was read as one number"],
])("a reading that may not be meant gets a note, case %#", async (capacities, formula, remark) => {
  const notes = [];
  await marketFromText("m.json", JSON.stringify(formulaMarket(capacities, [formula])), (text) => notes.push(text));
  expect(notes).toEqual([expect.stringContaining(remark)]);
});

test("LOG in a market that mechcheck saved is still the natural logarithm", async () => {
  const saved = await fromText("m.json", JSON.stringify(formulaMarket({ g: 1 }, ["log(1 + g)"])));
  expect(await fromText("m.json", JSON.stringify(saved).replace("log(", "LOG("))).toEqual(saved);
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
    [
      "with a wrapped header",
      csv([['"Agent\r\nname"', "good", '"capacity\r\n(MW)"', "family", "a", "b"], ...ROWS.slice(1)], ",", "\r\n"),
    ],
    ["with a row of units and one of totals", csv([ROWS[0], ["", "", "MW"], ...ROWS.slice(1), ["Total", "", "31.5"]])],
    ["in a code fence, with full-width digits", `\`\`\`csv\n${csv(ROWS).replace("10.5", "１０．５")}\`\`\`\n`],
    ["with the capacity given once", csv(ROWS.map((row, at) => (at > 1 ? row.with(2, "") : row)))],
  ])("%s", async (_, content) => {
    const { goods, agents, start } = await fromFile("m.csv", content);
    expect({ goods, agents }).toEqual({ goods: [{ name: "peak power", capacity: "10.5" }], agents: AGENTS });
    expect(Object.keys(start.x)).toEqual(AGENTS.map(({ name }) => name));
  });

  test("with columns that are not read, which are named in notes", async () => {
    const note = [];
    const text = "agent,good,capacity,utility,min,max,Remarks,empty,\na,g,5,x,0,5,new,,?\nb,g,5,x,0,inf,old,,";
    await marketFromText("m.csv", text, (line) => note.push(line));
    expect(note).toEqual(['"min"', '"max"', '"Remarks"', "column 9"].map((name) => expect.stringContaining(name)));
  });

  const named = (name, encoding) => iconv.encode(`agent,good,capacity,utility\n${name},g,1,x\n`, encoding);
  test.each([
    ["gbk", "电力"],
    ["gbk", "A区"],
    ["gbk", "A厂"],
    ["windows-1250", "Łukasz"],
    ["shift_jis", "ガス"],
    ["shift_jis", "北"],
    ["euc-kr", "서울"],
    ["windows-1251", "Иван"],
    ["windows-1251", "Б"],
  ])("in %s with only the name %s, which asks for --encoding", async (encoding, name) => {
    await expect(fromFile("m.csv", named(name, encoding))).rejects.toThrow(`${encoding} for "${name}"`);
    expect((await fromFile("m.csv", named(name, encoding), { encoding })).agents[0].name).toBe(name);
  });

  test("with several short names that another alphabet would case oddly", () => {
    const text = "agent,good,capacity,utility\n张三,g,1,x\n李四,g,1,x\n王五,g,1,x\n";
    return expect(fromFile("m.csv", iconv.encode(text, "gbk"))).rejects.toThrow("--encoding");
  });

  test("with missing values as R, pandas and spreadsheets write them", async () => {
    const table = (gap) =>
      `agent,good,capacity,family,a,b,utility,recipient,max\n,,${gap || "kg"},,,,EUR,,\na,g,2,linear,1,${gap},${gap},${gap},${gap}\nb,g,${gap},${gap},${gap},${gap},sqrt(x),${gap},${gap}`;
    for (const gap of ["NA", "NaN", "#N/A", "-"])
      expect(await fromText("m.csv", table(gap))).toEqual(await fromText("m.csv", table("")));
    const named = await fromText("m.csv", "agent,good,capacity,utility,recipient\nEU,g,1,x,NA\nNA,g,1,x,NA");
    expect(named.goods[0].recipient).toBe("NA");
  });

  test("in an unknown code page that only a title needs", async () =>
    expect(
      (await fromFile("m.csv", Buffer.concat([iconv.encode("市场\n", "gbk"), named("a", "gbk")]))).agents[0].name,
    ).toBe("a"));

  test.each(["Größe", "Conceição", "Þórður", "Øl", "l’été", "« Nord–Süd »", "prix (€/m³)", "pâte à choux"])(
    "in Windows-1252 with only the name %s",
    async (name) => expect((await fromFile("m.csv", named(name, "windows-1252"))).agents[0].name).toBe(name),
  );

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
    [...yaml("maxPrice: 10", "theta: 1/n^2"), /line 11.*breaks \(3\)/],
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
    [...caseFile("bounds.csv"), /line 2, column min.*no bounds of an agent's own/],
    [...caseFile("route.json"), /line 3.*needs differentiable utilities.*smooth minimum/],
    [...caseFile("comma-in-formula.yaml"), /line 3.*"pow\(g, 0\.5\)".*in quotes/],
    [...caseFile("rounded-exponents.json"), /≈0\.49{16}, below 0\.5.*add to 1 \+ 3e-17.*fractions/],
    [...yaml("name: south", "name: south, maxDemand: 3"), /line 6.*no bounds of an agent's own/],
    [...yaml("capacity: 10", "demand: 10"), /line 3.*no demand that must be met/],
    [...yaml("maxPrice", "minPrice"), /"minPrice"\. Choose from/],
    [...yaml(/$/, `start: { p: { north: { power: 10.${"0".repeat(29)}1 } } }`), /10\.0{29}1 is above maxPrice, 10/],
    ["m.json", JSON.stringify(formulaMarket({ g: "2,5" }, ["log(g+1,2)"])), /comma is ambiguous/],
    ["m.csv", "agent;good;capacity;utility\na;g;2,5;log(x+1,2)\nb;g;;0.5*x", /line 2.*comma is ambiguous/],
    ["m.csv", "agent,good,capacity,utility,notes\na,g,2,log(x+1,2)", /line 2.*needs quotes/],
    ["m.csv", "agent,good,capacity,utility,Pmax (MW)\na,g,5,x,5\nb,g,,x,4", /line 3, column Pmax \(MW\).*no bounds/],
    ["m.csv", "agent,good,capacity,utility,notes\na,g,2,x^0,5", /line 2: "x\^0,5" is cut/],
    ...["upperbound", "minalloc", "x <=", "max per year", "Obergrenze", "上限"].map((heading) => [
      "m.csv",
      `agent,good,capacity,utility,${heading}\na,g,5,x,2`,
      /no bounds of an agent's own/,
    ]),
    ["m.csv", "agent,good,capacity,utility,notes\na,g,2,2,5*x", /line 2: "2,5\*x" is cut/],
    [...csv('"a\r\nb",g,1,x', "", 'c,g,1,"x', "d,g,1,x"), /line 5: not valid CSV: a quote is not closed/],
    ["m.csv", "agent,good,demand,utility\na,g,5,-x^2", /"capacity" is missing.*no demand that must be met/],
    ["m.csv", "agent,good,capacity,utility,recipent\na,g,5,x,a", /Did you mean "recipient"/],
    [
      "m.csv",
      '"A\r\ntitle"\r\n\r\n"free\r\ntext",agent,good,capacity,utility\r\n"1\r\n2",a,g,1,x\r\n\r\n"3\r\n4",b,g,1,z\r\n',
      /line 10, column utility/,
    ],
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
