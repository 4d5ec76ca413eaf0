// Playwright drives only its own build of Firefox, so Puppeteer drives the system's, over WebDriver BiDi.
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { launch, type Page } from "puppeteer-core";
import { findProgram } from "./programs";
import { sample, test } from "./support";

const drawn = (page: Page) =>
  page.waitForFunction(() => document.querySelector(".stage svg text") && !document.querySelector("[aria-busy=true]"));

const click = (page: Page, element: string, text: string) => page.locator(`::-p-xpath(//${element}[normalize-space()="${text}"])`).click();

const textsAt = (page: Page, selector: string) => page.$$eval(selector, (elements) => elements.map((element) => element.textContent));

async function chooseFile(page: Page, label: string, file: string): Promise<void> {
  const found = await page.waitForSelector(`::-p-xpath(//label[normalize-space()="${label}"]/input)`);
  await (await found?.toElement("input"))?.uploadFile(file);
}

async function importPayments(page: Page): Promise<void> {
  await chooseFile(page, "Choose a file", sample("payments/payments.csv"));
  await click(page, "button", "Weigh by amount");
  await page.waitForSelector("[aria-label=Preview][aria-busy=false]");
  await click(page, "label", "Filter");
  await page.keyboard.type("type != declined\n");
  await click(page, "label", "Window");
  await page.keyboard.type("30d\n");
  await page.waitForSelector("::-p-text(The window keeps the rows)");
  await click(page, "button", "Import");
  await chooseFile(page, "Add attributes", sample("payments/accounts.csv"));
  await click(page, "button", "Add the attributes");
}

test("in Firefox, from a table of payments to a ranked and explained ring, its downloads and a run", async ({ server, problems }, {
  outputDir,
}) => {
  mkdirSync(outputDir, { recursive: true });
  const browser = await launch({
    browser: "firefox",
    executablePath: process.env.FIREFOX ?? findProgram("firefox", "firefox-esr"),
    defaultViewport: { width: 1360, height: 820 },
    timeout: 120_000,
    extraPrefsFirefox: { "browser.download.folderList": 2, "browser.download.dir": outputDir, "browser.download.alwaysOpenPanel": false },
  });
  try {
    const page = await browser.newPage();
    const download = async (format: string) => {
      const saved = () => readdirSync(outputDir).filter((name) => name.endsWith(".part") || name.endsWith(format.toLowerCase()));
      const content = () => (saved().length === 1 ? readFileSync(join(outputDir, `${saved()[0]}`), "latin1") : "");
      await click(page, "button", format);
      await expect.poll(content).not.toBe("");
      return content();
    };
    page.setDefaultTimeout(60_000);
    page.on("pageerror", (error) => problems.push(`${error}`));
    await page.goto(server);
    await importPayments(page);

    await page.locator("[role=combobox]").click();
    await page.keyboard.type("a66\n");
    await click(page, "a", "Search from here");
    const members = () => textsAt(page, "table[aria-label=Members] a");
    await expect.poll(async () => (await members()).sort()).toEqual(["A36", "A52", "A56", "A58", "A66", "A68"]);
    await drawn(page);
    expect(await textsAt(page, ".stage svg text")).toEqual(expect.arrayContaining(await members()));
    const rows = (await download("CSV")).trim().split("\n");
    expect(rows.slice(1).map((row) => row.split(",")[2])).toEqual(await members());
    expect((await download("PNG")).slice(1, 4)).toBe("PNG");
    await click(page, "td/a", "A52");
    await expect.poll(async () => `${await textsAt(page, "aside")}`).toMatch(/person.*It ranks \d of 6.*chain from a seed is A66/);

    await click(page, "a", "Communities");
    await click(page, "button", "Find all communities");
    await page.locator("table[aria-label=Communities] a").click();
    await expect.poll(async () => `${await textsAt(page, ".report")}`).toContain("Community 0 of level");
    await drawn(page);
    expect(await textsAt(page, "[role=alert]")).toEqual([]);
  } finally {
    await browser.close();
  }
});
