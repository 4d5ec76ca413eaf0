import { mkdirSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, type Page } from "@playwright/test";
import { coterie, download, drawn, expectAccessible, expectRefusal, figure, labels, runJob, sample, store, test, textsOf } from "./support";

/** Opens the plot that a command writes, which must ask for nothing more. */
async function openPlot(page: Page, ...command: string[]): Promise<void> {
  mkdirSync(test.info().outputDir, { recursive: true });
  const file = test.info().outputPath(`${command[0]}.html`);
  await coterie(...command, "--plot", file);
  await page.goto(pathToFileURL(file).href);
  await expect(page.locator("meta[http-equiv=Content-Security-Policy]")).toHaveAttribute("content", /default-src 'none'.*connect-src 'none'/);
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
  const detail = (name: string) => page.locator(".details div", { has: page.getByText(name, { exact: true }) }).locator("dd");
  const expectEvidence = async () => {
    await expect(page.getByRole("table", { name: "Evidence" }).getByRole("row")).toContainText(["Score", "1. ba → b", "2. aseed", "3. ca → b → c"]);
    await expect(detail("Excluded")).toHaveText("2");
    await drawn(page);
    await expectAccessible(page);
  };
  await store(page, "ring", 'source,target,weight\na,b,8\nb,c,4\na,c,1\nc,shop,5\na,"x, y",5\nshop,p,1\np,q,9\n');
  await page.goto("/#graph=ring");
  await page.getByRole("combobox", { name: "Find a vertex" }).fill("a");
  await page.getByRole("option", { name: "a", exact: true }).click();
  await page.getByText("More options").click();
  await page.getByRole("textbox", { name: "Exclude", exact: true }).fill("shop\nx, y");
  await page.getByLabel("Explain").check();
  await page.getByLabel("Describe").check();
  await expect(detail("Name")).toHaveText("b");
  await expectEvidence();
  expect(`${await download(page, "CSV")}`).toBe(await coterie(...search, "--format", "csv"));
  await openPlot(page, ...search);
  await expectEvidence();
});

test("a plot of a generator has its growth and its degrees", async ({ page }) => {
  await openPlot(page, "generate", "birth-death", "--steps", "2000", "--birth", "0.8");
  await expect(page.getByRole("img", { name: /Degree distribution/ })).toBeVisible();
  await expect(page.getByRole("img", { name: /by step/ }).first()).toBeVisible();
  await expectAccessible(page);
});

test("names that look like HTML, script or formulas stay text, in the page, its downloads and plots", async ({ page, server, problems }) => {
  const names = ["<script>alert(1)</script>", "<img src onerror=alert(2)>", "</text><b>&amp;", "<!--", "=1+1", "__proto__", "a&seed=b#%", "bell\u0007"];
  const shown = names.map((name) => name.replace("\u0007", "\\u0007"));
  const [seed = "", attribute, value] = [names[0], "<i>kind</i>", "<u>odd</u>"];
  const clique = (members: string[]) => members.flatMap((a, i) => members.slice(0, i).map((b) => `"${a}","${b}"\n`));
  const expectText = async (texts: string[]) => {
    await expect.poll(() => labels(page).allTextContents()).toEqual(expect.arrayContaining(texts));
    await expect(page.locator("#root").locator("script, img, b, i, u")).toHaveCount(0);
  };
  await store(page, "odd", ["source,target\n", ...clique(names), ...clique(["x", "y", "z"])].join(""));
  const response = await page.goto("/#graph=odd");
  expect(response?.headers()["content-security-policy"]).toMatch(
    /^default-src 'none'; script-src 'sha256-[^ ]+'; style-src 'sha256-[^ ]+';.*frame-ancestors 'none'/,
  );
  const table = Buffer.from([`vertex,${attribute}\n`, ...names.map((name) => `"${name}",${value}\n`), "x,plain\ny,plain\nz,plain\n"].join(""));
  await page.getByLabel("Add attributes").setInputFiles({ name: "<b>.csv", mimeType: "text/csv", buffer: table });
  await expect(page.getByRole("term").getByText(attribute)).toBeVisible();
  await expectText(shown);

  await page.getByRole("combobox").fill("<s");
  await page.getByRole("option", { name: seed }).click();
  await page.getByRole("link", { name: "a&seed=b#%" }).click();
  await expect(page.getByRole("heading", { name: "The community of a&seed=b#%" })).toBeVisible();
  await drawn(page);
  expect(`${await download(page, "CSV")}`).toBe(await coterie("local", "odd", "--seed", "a&seed=b#%", "--format", "csv", "--server", server));
  expect(await textsOf(page, await download(page, "SVG"))).toEqual(expect.arrayContaining(shown));
  await page.getByRole("link", { name: "Communities" }).click();
  await runJob(page, "leiden");
  await expect(page.locator(".caption").first()).toHaveText(`${attribute} = ${value} (100%)`);

  await openPlot(page, "detect", "odd", "--describe", "--server", server);
  await expectText(shown);
  await page.getByRole("list", { name: "Communities" }).getByRole("link", { name: value }).click();
  await expect(page.getByRole("definition")).toHaveText([value]);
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
