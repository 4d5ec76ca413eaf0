import { readFileSync } from "node:fs";
import { expect, type Locator } from "@playwright/test";
import {
  button,
  clickDot,
  coterie,
  download,
  drawn,
  expectAccessible,
  figure,
  labels,
  legend,
  link,
  listed,
  panel,
  phone,
  runJob,
  sample,
  save,
  table,
  test,
  textsOf,
} from "./support";

test("from an upload to a search, a job and the downloads", async ({ page, server }) => {
  await page.goto("/");
  await expectAccessible(page);
  await page
    .getByLabel("Choose a file")
    .setInputFiles({ name: "My club.txt", mimeType: "text/plain", buffer: Buffer.from(`${readFileSync(sample("karate.txt"))}1 1\n`) });
  await button(page, "Import").click();
  await expect(figure(page, "Edges")).toHaveText("78");
  await expect(page.getByText(/1 self-loop/)).toBeVisible();
  await expect(page.getByRole("img", { name: /Degree distribution/ })).toBeVisible();
  await expect(labels(page)).toHaveCount(34);
  await expectAccessible(page);

  await page.getByRole("combobox", { name: "Find a vertex" }).fill("4");
  await page.getByRole("option", { name: "34" }).click();
  await link(panel(page), "Search from here").click();
  await page.getByLabel("Method").selectOption("quasi-clique");
  await page.getByLabel("Alpha").fill(".75");
  await page.getByLabel("Alpha").press("Enter");
  await expect(figure(page, "Members")).toHaveText("4");
  const other = await save(page, "CSV");
  await clickDot(page, "9");
  await link(panel(page), "Search from here").click();
  await expect(page.getByRole("heading", { name: "The community of 9" })).toBeVisible();

  // The address alone brings the view back.
  await page.reload();
  await expect(page.getByText("Proved: no larger quasi-clique")).toBeVisible();
  await button(table(page, "Members"), "Vertex").click();
  await expect(listed(page, "Members")).toHaveText(["9", "31", "33", "34"]);
  await expect(legend(page)).toHaveText(["seed", "pale: outside, but linked"]);
  await expectAccessible(page);
  const command = "local My-club --seed 9 --method quasi-clique --alpha 0.75 --explain --describe --format csv".split(" ");
  const own = await save(page, "CSV");
  expect(`${own.content}`).toBe(await coterie(...command, "--server", server));
  expect([other.name, own.name]).toEqual(["My-club-v1-34-quasi-clique-4members.csv", "My-club-v1-9-quasi-clique-4members.csv"]);
  expect(await textsOf(page, await download(page, "SVG"))).toEqual(expect.arrayContaining(["seed", "pale: outside, but linked"]));

  await link(page, "Communities").click();
  await runJob(page, "leiden");
  await expect(figure(page, "Modularity")).toHaveText("0.4198");
  await expect(page.locator(".caption")).toHaveCount(4);
  await expectAccessible(page);
  const rows = `${await download(page, "CSV")}`.trim().split("\n");
  expect([rows[0], rows.length, rows.at(-1)]).toEqual(["vertex,community,name,central", 35, expect.stringMatching(/^17,3,/)]);
  const names = Array.from({ length: 34 }, (_, i) => `${i + 1}`);
  expect(await textsOf(page, await download(page, "SVG"))).toEqual(expect.arrayContaining([...names, "most central"]));

  // The picture has twice its size on the screen, and the legend under it.
  const { name, content: png } = await save(page, "PNG");
  const { width = 0, height = 0 } = (await page.getByRole("application").boundingBox()) ?? {};
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16), png.length > 50_000]).toEqual(["PNG", 2 * width, true]);
  expect(png.readUInt32BE(20)).toBeGreaterThan(2 * height + 40);

  await page.getByRole("navigation", { name: "Levels" }).getByRole("link").first().click();
  await expect(figure(page, "Communities")).not.toHaveText("4");
  expect((await save(page, "PNG")).name).toBe(name.replace(/level[1-9]/, "level0"));
  expect(name).toMatch(/level[1-9]/);
  await page.goBack();
  await expect(figure(page, "Communities")).toHaveText("4");
  await expect(listed(page, "Communities")).toHaveCount(4);
  await listed(page, "Communities").first().click();
  await expect(page.getByRole("list", { name: "Most central members" }).getByRole("link").first()).toHaveText("34");
});

test.describe("in the dark, at a phone's width", () => {
  test.use(phone);

  test("the keyboard alone opens a sample, searches, changes scale, zooms and runs a job, and never loses the focus", async ({ page }) => {
    const reach = async (target: Locator, key = "Tab") => {
      await expect(target).toBeEnabled();
      for (let presses = 0; !(await target.evaluate((element) => element === document.activeElement)); presses++) {
        expect(presses).toBeLessThan(80);
        await page.keyboard.press(key);
      }
    };
    const press = (target: Locator, key?: string) => reach(target, key).then(() => page.keyboard.press("Enter"));
    const heading = (name: string | RegExp) => page.getByRole("heading", { name, exact: true });
    await page.goto("/");
    await expect(page.getByRole("button", { name: "Les Misérables" })).toBeEnabled();
    await expectAccessible(page);
    await press(page.getByRole("button", { name: "Les Misérables" }));
    await expect(heading("The graph")).toBeFocused();
    await expectAccessible(page);
    await reach(page.getByRole("combobox"), "Shift+Tab");
    await page.keyboard.type("ma");
    await expect(page.getByRole("option").first()).toContainText("Mabeuf");
    for (const key of ["ArrowDown", "ArrowDown", "ArrowDown", "Enter"]) await page.keyboard.press(key);
    await expect(heading("Marius")).toBeFocused();
    await expectAccessible(page);
    await page.keyboard.press("Escape");
    await expect(page.getByRole("combobox")).toBeFocused();
    await page.goBack();
    await press(link(panel(page), "Search from here"));
    await expect(page.locator("main :focus")).toHaveCount(1);

    const scale = page.getByRole("navigation", { name: "Scales" }).locator("[aria-current=false]").first();
    const size = await scale.innerText();
    await press(scale);
    await expect(figure(page, "Members")).toHaveText(size);
    await expect(link(page.getByRole("navigation", { name: "Scales" }), size)).toBeFocused();
    await expectAccessible(page);

    const region = page.locator(".marks path").first();
    const width = (await region.boundingBox())?.width ?? Number.NaN;
    await reach(page.getByRole("application"));
    await page.keyboard.press("+");
    await expect.poll(async () => (await region.boundingBox())?.width).toBeGreaterThan(1.3 * width);

    await press(link(page, "Communities"), "Shift+Tab");
    await press(button(page, "Find all communities"));
    await press(button(table(page, "Communities"), "Conductance"));
    await expect(table(page, "Communities").getByRole("columnheader", { name: "Conductance" })).toHaveAttribute("aria-sort", "ascending");
    await expectAccessible(page);
    await press(listed(page, "Communities").first());
    await expect(page.locator(".report h2")).toBeFocused();
    await expect(page.getByText(/Community \d of level/)).toBeVisible();
    await press(listed(page, "Members").first());
    await expect(panel(page)).toContainText("It ranks 1 of");
    await drawn(page);
    await expectAccessible(page);

    await press(link(page, "Runs"), "Shift+Tab");
    await press(page.getByRole("button", { name: /Remove the run/ }));
    await expect(button(page, "Keep it")).toBeFocused();
    await expectAccessible(page);
    await press(button(page, "Remove"));
    await expect(page.getByText("There are none yet.")).toBeVisible();
    await expect(heading("Runs")).toBeFocused();
  });
});
