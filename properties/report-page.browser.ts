/** report.html in a real Chromium. Run by `npm run test:browser`; set SCREENSHOTS to a folder to keep pictures. */
import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, describe, expect, test } from "vitest";
import { formulaMarket } from "./support/cases.js";
import { mechcheck, pythonProgram, readJson, scratch, scratchFile } from "./support/cli.js";

const onPath = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
  process.env.PATH.split(delimiter).map((folder) => join(folder, name)),
);
const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
if (!executablePath) throw new Error("No Chromium was found. Install it, or give its path in CHROMIUM.");
const browser = await chromium.launch({ executablePath });
afterAll(() => browser.close());

const HOSTILE = "<img src=x onerror=alert(1)>";
const [ofRun, ofCheck] = [scratch(), scratch()];
const market = formulaMarket(
  { g: 10 },
  [4, 5, 6, 7].map((a) => `${a}*g - g^2/2`),
  { parameters: { gamma: 20, theta: "n^(-1/10)" } },
);
market.agents[0].name = HOSTILE;
mechcheck(["run", scratchFile("m.json", market), "--steps", 3000, "--out", ofRun]);
mechcheck([
  "check",
  "--runs",
  40,
  "--out",
  ofCheck,
  "--",
  ...pythonProgram(
    `m.serve({"hello": lambda r: {**m.hello(r), "name": "${HOSTILE}"}, "taxes": lambda r: m.taxes({**r, "reading": "repaired"}), "step": m.step})`,
  ),
]);

const VIEWS = {
  desktop: { viewport: { width: 1200, height: 800 } },
  phone: { viewport: { width: 360, height: 740 } },
  dark: { viewport: { width: 1200, height: 800 }, colorScheme: "dark" },
  print: { viewport: { width: 720, height: 1000 }, colorScheme: "dark" },
};

async function open(folder, view) {
  const page = await browser.newPage(VIEWS[view]);
  const trouble = [];
  page.on("request", (request) => request.isNavigationRequest() || trouble.push(request.url()));
  page.on("console", (message) => trouble.push(message.text()));
  if (view === "print") await page.emulateMedia({ media: "print" });
  await page.goto(pathToFileURL(resolve(folder, "report.html")).href);
  return { page, trouble };
}

/** WCAG's contrast ratio between the page's background and each colour of text. */
function leastContrast() {
  const luminance = (colour) => {
    const [r, g, b] = colour
      .match(/[\d.]+/g)
      .map((part) => (part / 255 <= 0.04045 ? part / 255 / 12.92 : ((part / 255 + 0.055) / 1.055) ** 2.4));
    return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
  };
  const paper = luminance(getComputedStyle(document.body).backgroundColor);
  const inks = [...document.querySelectorAll("p, a, small, .verdict, figcaption, h2")].map((element) =>
    luminance(getComputedStyle(element).color),
  );
  return { dark: paper < 0.3, contrast: Math.min(...inks.map((ink) => Math.max(ink / paper, paper / ink))) };
}

describe.each([
  ["audit", "reports"],
  ["run", ofRun],
  ["check", ofCheck],
])("the page of %s", (name, folder) => {
  test.each(Object.keys(VIEWS))("stands alone, fits and is legible: %s", async (view) => {
    const { page, trouble } = await open(folder, view);
    if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}-${view}.png`) });
    expect(trouble).toEqual([]);
    expect(await page.locator("script, img").count()).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(
      VIEWS[view].viewport.width,
    );
    const { dark, contrast } = await page.evaluate(leastContrast);
    expect([dark, contrast >= 4.5]).toEqual([view === "dark", true]);
    if (name !== "audit") expect(await page.locator("body").innerText()).toContain(HOSTILE);
    await page.close();
  });
});

test("the first screen says what stands, and every cell leads, in words, to its finding", async () => {
  const { page } = await open("reports", "desktop");
  const cards = await page.locator(".cards").boundingBox();
  expect(cards.y + cards.height).toBeLessThan(VIEWS.desktop.viewport.height);
  const cells = await page
    .locator(".grid a")
    .evaluateAll((links) =>
      links.map((link) => [
        link.textContent.split(" ").at(-1),
        document.querySelector(link.hash).querySelector("h3").textContent,
      ]),
    );
  expect(cells.map(([word]) => word)).toEqual(readJson("reports/report.json").results.map(({ verdict }) => verdict));
  expect(cells.every(([word, heading]) => heading.endsWith(word))).toBe(true);

  await page.click('.grid a[href="#budget-balance--printed"]');
  const finding = page.locator(":target");
  expect((await finding.locator("math").boundingBox()).width).toBeGreaterThan(100);
  expect(await finding.locator("mark").first().innerText()).toMatch(/^-?[\d./]+$/);
  expect(await finding.innerText()).toMatch(
    /mechcheck replay .*The worst case found.*three-agent good|mechcheck replay .*The worst case found.*capacity zero/s,
  );
  expect(await page.locator(".temml-error, merror").count()).toBe(0);

  const columns = page.locator("#convergence-regular--intended .plots > div");
  const [left, right] = await Promise.all([0, 1].map((at) => columns.nth(at).boundingBox()));
  expect([left.y, await columns.locator("h5").allInnerTexts(), await columns.locator("svg").count()]).toEqual([
    right.y,
    ["intended", "repaired"],
    8,
  ]);
});
