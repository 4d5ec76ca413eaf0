import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import {
  accounts,
  button,
  detail,
  drop,
  expectAccessible,
  expectRefusal,
  figure,
  link,
  phone,
  sample,
  store,
  table,
  test,
} from "./support";

const payments = (name: string) => readFileSync(sample(`payments/${name}`), "utf8");

test("a preview stores nothing, explains a bad file in the page's own words, and a mistake can be read differently", async ({
  page,
  problems,
}) => {
  await page.goto("/");
  await drop(page, "steps.csv", "from,to,weight,note\na,b,1,<b>x</b>\nb,c,2,y\na,c,-1,z\n");
  await expect(page.getByRole("alert")).toContainText(/line 4.*“Unweighted” ignores weights/i);
  await expectRefusal(problems, 400);
  await expect(table(page, "First rows").getByRole("row").nth(1).getByRole("cell")).toHaveText(["a", "b", "1", "<b>x</b>"]);
  await page.getByText("More options").click();
  await page.getByLabel("Bad rows").selectOption("skip");
  await expect(page.getByRole("alert")).toHaveCount(0);
  await expect(page.locator("main")).not.toContainText("--");
  await expectAccessible(page);

  // A column has one role, so these two change places.
  await page.getByLabel("Source column").selectOption("to");
  await expect(table(page, "First rows").getByRole("columnheader")).toHaveText(["from target", "to source", "weight weight", "note"]);
  expect((await page.request.get("/v1/graphs/steps")).status()).toBe(404);
  await button(page, "Import").click();
  await expect(figure(page, "Edges")).toHaveText("2");

  await button(page, "Read steps.csv differently").click();
  await expect(page.getByLabel("Source column")).toHaveValue("to");
  await page.getByLabel("Weight column").selectOption("");
  await expect(page.getByText("It drops the weights")).toBeVisible();
  await button(page, "Add a version").click();
  await expect(figure(page, "Edges")).toHaveText("3");
});

test.describe("in the dark, at a phone's width", () => {
  test.use(phone);

  test("a file dropped on a graph becomes attributes, rows or a version, which starts from the last reading and warns of losses", async ({
    page,
  }) => {
    await store(page, "weekly?weightColumn=amount&timeColumn=time&window=30d&where=type != declined", payments("payments.csv"));
    await page.goto("/#graph=weekly");
    await expect(figure(page, "Vertices")).toBeVisible();
    await drop(page, "accounts.csv", accounts);
    await expect(page.getByLabel("Attributes of the vertices of weekly")).toBeChecked();
    await button(page, "Add the attributes").click();
    await expect(detail(page, "flagged")).toHaveText("discrete");

    await drop(page, "next-week.csv", payments("next-week.csv"));
    await expect(page.getByLabel("More rows for weekly")).toBeChecked();
    await expect(page.getByLabel("Weight column")).toHaveValue("amount");
    await expect(page.getByText(/The graph keeps the 30d before its newest time, which is now 2026-06-30/)).toBeVisible();
    await button(page, "Append the rows").click();
    await expect(page.getByText("Version 3 of 3")).toBeVisible();

    await drop(page, "weekly.csv", payments("payments.csv"));
    await expect(page.getByLabel("A new version of weekly")).toBeChecked();
    await expect(page.getByLabel("Filter")).toHaveValue("type != declined");
    await expect(page.getByLabel("Keep attributes")).toBeChecked();
    await page.getByLabel("Window").fill("");
    await page.getByLabel("Window").press("Enter");
    await page.getByLabel("Keep attributes").uncheck();
    await expect(page.locator(".notes .warn")).toContainText([
      "edges of version 3",
      "the attributes kind, flagged",
      "“Window”, which was '30d'",
    ]);
    await page.getByText("More options").click();
    await expectAccessible(page);
    await page.getByLabel("Keep attributes").check();
    await button(page, "Add a version").click();
    await expect(page.getByText("Version 4 of 4")).toBeVisible();
    await expect(detail(page, "Filter")).toHaveText("type != declined");
    await expect(detail(page, "flagged")).toBeVisible();
    await expect(detail(page, "Window")).toHaveCount(0);
  });
});

test("files of different names get different graphs, and a taken name is not used unasked", async ({ page }) => {
  await store(page, "pay.2024", "a b\n");
  await page.goto("/");
  const names = [];
  for (const file of ["pay.2025.csv.gz", "Платежи 2025.csv", "支付.csv", "账户.csv", "Café.edges"]) {
    await drop(page, file, "a b\n");
    names.push(await page.getByLabel("Graph's name").inputValue());
  }
  const coded = expect.stringMatching(/^graph-\w+$/);
  expect([names, new Set(names).size]).toEqual([["pay.2025", "platezhi-2025", coded, coded, "Cafe"], 5]);
  await drop(page, "pay.2024.csv", "a b\nb c\n");
  await expect(page.getByText("The server has a graph called pay.2024.")).toBeVisible();
  await page.getByLabel("A new graph").check();
  await expect(button(page, "Import")).toBeDisabled();
  await page.getByLabel("Graph's name").fill("支付");
  await expect(page.getByText("A name has only the letters a to z")).toBeVisible();
});

test("a sample is itself, whatever has its name and whatever options were chosen before", async ({ page }) => {
  await store(page, "karate", "x y\n");
  await page.goto("/");
  await drop(page, "other.csv", "from,to\na,b\n");
  await page.getByText("More options").click();
  await page.getByLabel("Two mode").check();
  await button(page, "Cancel").click();
  for (let time = 0; time < 2; time++) {
    await page.getByRole("button", { name: "Karate club" }).click();
    await expect(page.getByRole("heading", { level: 1 })).toHaveText("karate-2");
    await expect(figure(page, "Vertices")).toHaveText("34");
    await expect(page.getByText("Version 1 of 1")).toBeVisible();
    await link(page, "Coterie").click();
  }
});

test("versions and graphs are removed only after asking", async ({ page }) => {
  const versions = page.getByRole("list", { name: "Versions" }).getByRole("link");
  for (const edges of ["a b\n", "a b\nb c\n"]) await store(page, "doomed", edges);
  await store(page, "doomed-too", "a b\n");
  await page.goto("/#graph=doomed&version=1");
  await button(page, "Remove version 1").click();
  await button(page, "Keep it").click();
  await expect(versions).toHaveText(["Version 2", "Version 1"]);
  await button(page, "Remove version 1").click();
  await button(page, "Remove").click();
  await expect(versions).toHaveText(["Version 2"]);
  await expect(figure(page, "Edges")).toHaveText("2");
  await button(page, "Remove the graph doomed").click();
  await expectAccessible(page);
  await button(page, "Remove").click();
  await button(page, "Remove the graph doomed-too").click();
  await button(page, "Remove").click();
  await expect(page.getByText(/doomed/)).toHaveCount(0);
  expect(await (await page.request.get("/v1/graphs")).text()).not.toContain("doomed");
});
