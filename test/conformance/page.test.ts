import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { formatReport } from "../../src/report/formats/index.ts";
import { manyFindings, reportWithActiveText, sampleReport } from "../support/report.ts";
import { scratch } from "../support/scratch.ts";

let browser;
let problems;

beforeAll(async () => {
  const executablePath = process.env.PATH.split(delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser"].map((name) => join(folder, name)))
    .find(existsSync);
  if (!executablePath) throw new Error("chromium is not on PATH");
  browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
});
afterAll(() => browser?.close());

beforeEach(() => (problems = []));
afterEach(() => expect(problems).toEqual([]));

/** Any error, and any request beyond the page itself, fails the test. */
async function open(report, view = "", options = {}) {
  const folder = scratch({
    "report.html": formatReport(report, "html", { color: false, width: 80 }),
  });
  const url = pathToFileURL(join(folder, "report.html")).href;
  const page = await browser.newPage(options);
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page.on("request", (request) => !request.url().startsWith(url) && problems.push(request.url()));
  await page.goto(url);
  if (view) await page.click(`nav a:has-text("${view}")`);
  await page.locator(`#${view.toLowerCase() || "overview"}`).waitFor();
  return page;
}

const visibleText = (page) => page.innerText("main");

test("opens on the overview", async () => {
  const text = await visibleText(await open(sampleReport()));
  expect(text).toMatch(
    /Plain diff\s+4,441 lines[^]*Real diff\s+4 lines[^]*Score 16\/100[^]*addresses that moved/,
  );
  expect(text).not.toContain("Voice_Clamp");
});

test("the changes can be read without scripts", async () => {
  expect(await visibleText(await open(sampleReport(), "", { javaScriptEnabled: false }))).toContain(
    "Voice_Clamp",
  );
});

test("follows the system's light or dark, and the button overrides it", async () => {
  const brightness = (page) =>
    page.evaluate("Number(getComputedStyle(document.body).backgroundColor.match(/\\d+/)[0])");
  expect(
    await brightness(await open(sampleReport(), "", { colorScheme: "light" })),
  ).toBeGreaterThan(200);
  const dark = await open(sampleReport(), "", { colorScheme: "dark" });
  expect(await brightness(dark)).toBeLessThan(50);
  await dark.click("#theme");
  expect(await brightness(dark)).toBeGreaterThan(200);
});

test("changes go side by side, with bytes, noise and search", async () => {
  const page = await open(sampleReport(), "Changes");
  const places = () =>
    Promise.all(
      ["removed", "added"].map((side) => page.locator(`#change-1 .${side}`).boundingBox()),
    );
  const [above, below] = await places();
  expect([below.x - above.x, below.y > above.y]).toEqual([0, true]);
  await page.check("#split");
  const [left, right] = await places();
  expect([right.y - left.y, right.x > left.x]).toEqual([0, true]);

  expect(await visibleText(page)).not.toContain("e0800b 21 84");
  await page.check("#bytes");
  expect(await visibleText(page)).toContain("e0800b 21 84");

  await page.check("#noise");
  await page.getByText("the target moved by 11 bytes").waitFor();
  expect(await page.locator("#noise-list mark").allInnerTexts()).toEqual(["0xe01234", "0xe0123f"]);

  await page.fill("#change-search", "a, 132");
  await page.getByText("Noise: 0 places").waitFor();
  expect(await page.locator("article:visible .name").allInnerTexts()).toEqual(["Tempo_Set"]);
});

test("a finding opens to its evidence and its fix", async () => {
  const page = await open(sampleReport(), "Findings");
  for (const text of ["symbolic-long", "v9/ui/menu.s", "address of Menu_Close"])
    await page.getByText(text).click();
  await page.getByText("became 0xe0123f, as did its target").waitFor();
  expect(await page.locator(".finding .added code").innerText()).toMatch(/\.long +Menu_Draw/);
});

test("100,000 findings are all there, but only those opened become nodes", async () => {
  const page = await open(sampleReport({ findings: manyFindings(100_000) }), "Findings");
  for (const text of ["symbolic-long", "v9/data/table_0.s", "Show more (300 left)"])
    await page.getByText(text).click();
  await page.getByText("pointer number 399 is").waitFor();
  expect(await page.locator("*").count()).toBeLessThan(5000);
  await page.fill("#finding-search", "number 99999 ");
  await page.getByText("pointer number 99999 is").waitFor();
});

test("source text stays text in every view", async () => {
  const page = await open(reportWithActiveText(), "Changes");
  await page.check("#noise");
  await page.locator("#noise-list article").waitFor();
  expect(await page.locator("#noise-list .added code").innerText()).toContain(
    "</script><img src=x",
  );
  await page.click('nav a:has-text("Findings")');
  await page.click(".rule > summary");
  await page.click(".finding > summary");
  expect(await page.locator(".finding .added code").innerText()).toContain("<U+001B>[2J");
  expect(await page.locator("img").count()).toBe(0);
});
