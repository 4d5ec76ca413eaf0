import { mkdirSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, type Page } from "@playwright/test";
import {
  button,
  clique,
  coterie,
  detail,
  download,
  drawn,
  expectAccessible,
  expectRefusal,
  figure,
  find,
  labels,
  legend,
  link,
  listed,
  panel,
  phone,
  runJob,
  sample,
  store,
  table,
  test,
  textsOf,
} from "./support";

/** Opens the plot that a command writes, which must ask for nothing more. */
async function openPlot(page: Page, ...command: string[]): Promise<void> {
  mkdirSync(test.info().outputDir, { recursive: true });
  const file = test.info().outputPath(`${command[0]}.html`);
  await coterie(...command, "--plot", file);
  await page.goto(pathToFileURL(file).href);
  await expect(page.locator("meta[http-equiv=Content-Security-Policy]")).toHaveAttribute(
    "content",
    /default-src 'none'.*connect-src 'none'/,
  );
}

test("a plot of searches has each one at each scale", async ({ page }) => {
  await openPlot(page, "local", sample("karate.txt"), "--each-vertex");
  await expect(page.getByText("These are the first 24 of 34 searches.")).toBeVisible();
  await page.getByRole("combobox", { name: "Seeds" }).selectOption({ label: "17" });
  await expect(page.getByRole("heading", { name: "The community of 17" })).toBeVisible();
  const scale = page.getByRole("navigation", { name: "Scales" }).locator("[aria-current=false]").last();
  const size = await scale.innerText();
  await scale.click();
  await expect(figure(page, "Members")).toHaveText(size);
  await drawn(page);
  await expectAccessible(page);
  expect((await download(page, "PNG")).toString("latin1", 1, 4)).toBe("PNG");
});

test("a search's exclusions and evidence are the same in the page, its download and a plot", async ({ page, server }) => {
  const search = ["local", "ring", "--seed", "a", "--exclude", "shop", "--exclude", "x, y", "--explain", "--describe", "--server", server];
  const expectEvidence = async () => {
    await expect(table(page, "Members").getByRole("row")).toHaveText([/Score/, /^1b.*a → b$/, /^2a.*seed$/, /^3c.*a → b → c$/]);
    await expect(detail(page, "Excluded")).toHaveText("2");
    await expect(detail(page, "Name")).toHaveText("b");
    await drawn(page);
    await expectAccessible(page);
  };
  await store(page, "ring", 'source,target,weight\na,b,8\nb,c,4\na,c,1\nc,shop,5\na,"x, y",5\nshop,p,1\np,q,9\n');
  await page.goto("/#graph=ring&tab=search&seed=a");
  await page.getByText("More options").click();
  await page.getByRole("textbox", { name: "Exclude", exact: true }).fill("shop\nx, y");
  await page.keyboard.press("Tab");
  await expectEvidence();
  expect(`${await download(page, "CSV")}`).toBe(await coterie(...search, "--format", "csv"));
  await openPlot(page, ...search);
  await expectEvidence();
});

test.describe("in the dark, at a phone's width", () => {
  test.use(phone);

  test("a plot of a job finds and marks a vertex, has whole levels on its chart, and its legend leaves the map free", async ({ page }) => {
    await openPlot(page, "detect", sample("les-miserables.csv"), "--method", "leiden");
    await expect(page.getByRole("img", { name: /modularity by level/ }).locator("g text[text-anchor=middle]")).toHaveText(["0", "1", "2"]);
    await link(page, "Map").click();
    await drawn(page);
    const [map, notes] = [await page.getByRole("application").boundingBox(), await page.locator(".footnotes").boundingBox()];
    expect(notes?.y).toBeGreaterThanOrEqual((map?.y ?? 0) + (map?.height ?? Number.NaN));
    await find(page, "zzz");
    await expect(page.getByText("No vertex in this file matches “zzz”.")).toBeVisible();
    await find(page, " Mme thén");
    await expect(panel(page).getByRole("heading", { level: 2 })).toHaveText("MmeThenardier");
    await expect(panel(page).getByRole("list", { name: "Links" }).getByRole("link").first()).toHaveText("Thenardier");
    await expectAccessible(page);
    await panel(page).getByRole("list", { name: "Its communities" }).getByRole("link").click();
    await expect(legend(page).first()).toHaveText("MmeThenardier");
    await expect(page.locator(".marks .mark")).toHaveCount(1);
  });
});

test("a plot of a generator has its growth and its degrees", async ({ page }) => {
  await openPlot(page, "generate", "birth-death", "--steps", "2000", "--birth", "0.8");
  await expect(page.getByRole("img", { name: /Degree distribution/ })).toBeVisible();
  await expect(page.getByRole("img", { name: /by step/ }).first()).toBeVisible();
  await expectAccessible(page);
});

test("names that look like HTML, script or formulas stay text, in the page, its downloads and plots", async ({
  page,
  server,
  problems,
}) => {
  const names = [
    "<script>alert(1)</script>",
    "<img src onerror=alert(2)>",
    "</text><b>&amp;",
    "<!--",
    "=1+1",
    "__proto__",
    "a&seed=b#%",
    "bell\u0007",
  ];
  const shown = names.map((name) => name.replace("\u0007", "\\u0007"));
  const [seed = "", attribute, value] = [names[0], "<i>kind</i>", "<u>odd</u>"];
  const expectText = async (texts: string[]) => {
    await expect.poll(() => labels(page).allTextContents()).toEqual(expect.arrayContaining(texts));
    await expect(page.locator("#root").locator("script, img, b, i, u")).toHaveCount(0);
  };
  await store(page, "odd", `source,target\n${clique(...names)}${clique("x", "y", "z")}`);
  const response = await page.goto("/#graph=odd");
  expect(response?.headers()["content-security-policy"]).toMatch(
    /^default-src 'none'; script-src 'sha256-[^ ]+'; style-src 'sha256-[^ ]+';.*frame-ancestors 'none'/,
  );
  const buffer = Buffer.from(
    [`vertex,${attribute}\n`, ...names.map((name) => `"${name}",${value}\n`), "x,plain\ny,plain\nz,plain\n"].join(""),
  );
  await page.getByLabel("Add attributes").setInputFiles({ name: "<b>.csv", mimeType: "text/csv", buffer });
  await expect(table(page, "First rows").getByRole("cell").first()).toHaveText(seed);
  await expectText([]);
  await button(page, "Add the attributes").click();
  await expect(page.getByRole("term").getByText(attribute)).toBeVisible();
  await expectText(shown);

  await page.getByLabel("Filter by").selectOption(attribute);
  await page.getByLabel("Value", { exact: true }).selectOption(value);
  await expect(listed(page, "Vertices")).toHaveCount(names.length);
  await page.getByLabel("Colour by").selectOption(attribute);
  await expect(legend(page).first()).toHaveText(`${attribute} = ${value}`);
  await page.getByRole("combobox", { name: "Find a vertex" }).fill("<s");
  await page.getByRole("option", { name: seed }).click();
  await expect(panel(page).getByRole("definition")).toHaveText([value]);
  await expectText([seed]);
  await link(panel(page), "a&seed=b#%").click();
  await expect(panel(page).getByRole("heading", { level: 2 })).toHaveText("a&seed=b#%");
  await link(panel(page), "Search from here").click();
  await expect(page.getByRole("heading", { name: "The community of a&seed=b#%" })).toBeVisible();
  await drawn(page);
  expect(`${await download(page, "CSV")}`).toBe(
    await coterie("local", "odd", "--seed", "a&seed=b#%", "--explain", "--describe", "--format", "csv", "--server", server),
  );
  expect(await textsOf(page, await download(page, "SVG"))).toEqual(expect.arrayContaining([...shown, `${attribute} = ${value}`]));
  await link(page, "Communities").click();
  await runJob(page, "leiden");
  await expect(page.locator(".caption").first()).toHaveText(`${attribute} = ${value} (100%)`);

  await openPlot(page, "detect", "odd", "--describe", "--server", server);
  await expectText(shown);
  await listed(page, "Communities").filter({ hasText: value }).click();
  await expect(detail(page, attribute)).toHaveText(`${value} 8 (100%)`);
  await expectText(shown);
  await openPlot(page, "local", "odd", "--seed", seed, "--server", server);
  await expectText(shown);

  // Were a name ever to become markup, the policy would still keep it from running.
  await page.evaluate(() => document.body.append(Object.assign(document.createElement("script"), { textContent: "alert(3)" })));
  await expect.poll(() => problems).toEqual([expect.stringContaining("Content Security Policy")]);
  problems.length = 0;

  await page.goto(`/#graph=${encodeURIComponent(seed)}`);
  await expect(page.getByRole("heading", { level: 1 })).toHaveText(seed);
  await expect(page.getByRole("alert")).toContainText("A graph's name has");
  await expectRefusal(problems, 400);
});
