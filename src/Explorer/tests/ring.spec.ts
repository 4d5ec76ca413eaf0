import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { accounts, button, download, drawn, figure, labels, legend, link, listed, panel, runJob, sample, table, test } from "./support";

test("from a table of payments to a ranked and explained ring, and its download", async ({ page }) => {
  const ring = ["A36", "A52", "A56", "A58", "A66", "A68"];
  await page.goto("/");
  await page
    .getByLabel("Choose a file")
    .setInputFiles({ name: "june.csv", mimeType: "text/csv", buffer: readFileSync(sample("payments/payments.csv")) });
  await expect(table(page, "First rows").getByRole("columnheader")).toHaveText(["time", "payer source", "payee target", "amount", "type"]);
  await button(page, "Weigh by amount").click();
  await page.getByLabel("Filter").fill("type != declined");
  await page.getByLabel("Window").fill("30d");
  await page.getByLabel("Graph's name").fill("pay");
  await expect(page.getByText(/The window keeps the rows after/)).toBeVisible();
  await expect(page.getByLabel("Time column")).toHaveValue("time");
  await button(page, "Import").click();

  await page.getByLabel("Add attributes").setInputFiles({ name: "accounts.csv", mimeType: "text/csv", buffer: Buffer.from(accounts) });
  await expect(table(page, "First rows").getByRole("columnheader")).toHaveText(["account", "kind", "flagged"]);
  await button(page, "Add the attributes").click();
  await page.getByLabel("Filter by").selectOption("flagged");
  await page.getByLabel("Value", { exact: true }).selectOption("yes");
  await expect(listed(page, "Vertices")).toHaveText(["A66"]);
  await listed(page, "Vertices").click();
  await link(panel(page), "Search from here").click();

  await expect(figure(page, "Members")).toHaveText("6");
  await expect(listed(page, "Members")).toHaveCount(6);
  const ranked = await listed(page, "Members").allTextContents();
  expect(ranked.toSorted()).toEqual(ring);
  await drawn(page);
  expect(await labels(page).allTextContents()).toEqual(expect.arrayContaining(ring));
  await link(table(page, "Members"), "A52").click();
  await expect(panel(page)).toContainText(`It ranks ${ranked.indexOf("A52") + 1} of 6`);
  await expect(panel(page)).toContainText(/Its strongest chain from a seed is A66 → .*A52/);
  await page.getByLabel("Colour by").selectOption("flagged");
  await expect(legend(page)).toContainText(["A52", "seed", "flagged = no", "flagged = yes"]);

  const [titles = [], ...rows] = `${await download(page, "CSV")}`
    .trim()
    .split("\n")
    .map((row) => row.split(","));
  expect(rows.map((row) => [row[titles.indexOf("vertex")], row[titles.indexOf("rank")]])).toEqual(
    ranked.map((name, i) => [name, `${i + 1}`]),
  );
  expect((await download(page, "PNG")).toString("latin1", 1, 4)).toBe("PNG");

  // The same ring, found without a seed.
  await link(page, "Communities").click();
  await runJob(page, "auto");
  await button(table(page, "Communities"), "flagged").click();
  await expect(table(page, "Communities").getByRole("row").nth(1)).toContainText("1 (17%)");
  await listed(page, "Communities").first().click();
  await expect(listed(page, "Members")).toHaveText(ranked);
  expect(`${await download(page, "CSV")}`).toMatch(/^vertex,community,rank,score,weightInside,weightOutside,kind,flagged\n(.+\n){6}$/);
});
