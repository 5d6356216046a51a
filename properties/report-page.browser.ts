/** report.html in a real Chromium. Run by `npm run test:browser`; set SCREENSHOTS to a folder to keep pictures, and REPORT to try another audit than reports/. */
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

const AUDIT = process.env.REPORT ?? "reports";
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

/** Text that reaches past the edge of a plot, or of a box that hides its overflow, or off a printed page. */
function clippedText(isPrinted) {
  const sticksOut = (inner, outer) =>
    inner.width > 0 &&
    Math.max(outer.left - inner.left, inner.right - outer.right, outer.top - inner.top, inner.bottom - outer.bottom) >
      1;
  const inPlots = [...document.querySelectorAll("svg text")].filter((text) => {
    const svg = text.ownerSVGElement;
    // The box of a nested plot is that of its contents, so its frame is worked out from its size.
    const { x, y } = new DOMPoint(0, 0).matrixTransform(svg.getScreenCTM());
    const far = new DOMPoint(svg.viewBox.baseVal.width, svg.viewBox.baseVal.height).matrixTransform(svg.getScreenCTM());
    const frame = { left: x, top: y, right: far.x, bottom: far.y };
    return sticksOut(text.getBoundingClientRect(), frame);
  });
  const inBoxes = [...document.querySelectorAll("main, main :is(div, p, pre, td, th, section, figure)")].filter(
    (box) => {
      const { overflowX } = getComputedStyle(box);
      const isLost = ["hidden", "clip"].includes(overflowX) || (isPrinted && box.matches(".scroll, main"));
      return isLost && box.scrollWidth > box.clientWidth + 1;
    },
  );
  return [...inPlots, ...inBoxes].map(({ textContent }) => textContent.slice(0, 60));
}

test("the search for clipped text finds a label that is cut", async () => {
  const page = await browser.newPage();
  await page.setContent(
    '<svg viewBox="0 0 99 40"><text x="20" y="20" text-anchor="end">1000000</text><text x="30" y="20">1</text></svg>',
  );
  expect(await page.evaluate(clippedText)).toEqual(["1000000"]);
  await page.close();
});

describe.each([
  ["audit", AUDIT],
  ["run", ofRun],
  ["check", ofCheck],
])("the page of %s", (name, folder) => {
  test.each(Object.keys(VIEWS))("stands alone, fits and is legible: %s", async (view) => {
    const { page, trouble } = await open(folder, view);
    if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}-${view}.png`) });
    expect(trouble).toEqual([]);
    expect(await page.evaluate(clippedText, view === "print")).toEqual([]);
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
  const { page } = await open(AUDIT, "desktop");
  const cards = await page.locator(".cards").first().boundingBox();
  expect(cards.y + cards.height).toBeLessThan(VIEWS.desktop.viewport.height);
  const cells = await page
    .locator(".grid a")
    .evaluateAll((links) =>
      links.map((link) => [
        link.textContent.split(" ").at(-1),
        document.querySelector(link.hash).querySelector("h3").textContent,
      ]),
    );
  expect(cells.map(([word]) => word)).toEqual(
    readJson(join(AUDIT, "report.json")).results.map(({ verdict }) => verdict),
  );
  expect(cells.every(([word, heading]) => heading.endsWith(word))).toBe(true);

  await page.click('.grid a[href="#budget-balance--printed"]');
  const finding = page.locator(":target");
  expect((await page.locator("div:has(+ p + p + :target) math").boundingBox()).width).toBeGreaterThan(100);
  expect(await finding.locator("mark").first().innerText()).toMatch(/^-?[\d./]+$/);
  expect(await finding.innerText()).toMatch(/mechcheck replay .*The worst case found/s);
  expect(await page.locator(".temml-error, merror").count()).toBe(0);

  const columns = page.locator("#convergence-regular--intended .plots").first().locator("> div");
  const [left, right] = await Promise.all([0, 1].map((at) => columns.nth(at).boundingBox()));
  expect([left.y, await columns.locator("h5").allInnerTexts(), await columns.locator("svg").count()]).toEqual([
    right.y,
    ["intended", "repaired"],
    8,
  ]);
});
