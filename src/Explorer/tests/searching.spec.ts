import { readFileSync } from "node:fs";
import { expect, type Page } from "@playwright/test";
import {
  button,
  clickDot,
  clique,
  drawn,
  expectAccessible,
  expectRefusal,
  find,
  labels,
  legend,
  link,
  listed,
  panel,
  phone,
  sample,
  store,
  table,
  test,
} from "./support";

const chips = (page: Page, name: string) => page.getByRole("list", { name }).getByRole("listitem");

test("the finder gives only names that exist, matches anywhere, and says when nothing does", async ({ page }) => {
  await store(page, "found", readFileSync(sample("les-miserables.csv")));
  await page.goto("/#graph=found&tab=search");
  await find(page, "cose");
  await expect(chips(page, "Seeds")).toHaveText(["Cosette ×"]);
  await find(page, "nobody");
  await expect(page.getByText("No vertex matches “nobody”.")).toBeVisible();
  await expectAccessible(page);
  await page.getByRole("combobox", { name: "Add a seed" }).fill("  THÉN ard");
  await expect(page.getByRole("listbox").getByRole("option")).toContainText(["Thenardier", "MmeThenardier"]);
  await expectAccessible(page);
  await page.keyboard.press("Enter");
  await expect(page.getByRole("heading", { name: "The community of Cosette, Thenardier" })).toBeVisible();
  await expect(page.getByRole("combobox", { name: "Add a seed" })).toBeFocused();
});

test("a search is sized, and a vertex in its picture is explained, excluded or made a seed", async ({ page }) => {
  await store(page, "sized", `source,target\n${clique("a", "b", "c", "d")}${clique("w", "x", "y", "z")}d,w\n`);
  await store(page, "sized/attributes", "name,kind,age\na,shop,30\nb,person,20\nc,person,50\nd,person,\nw,shop,40\n");
  await page.goto("/#graph=sized&tab=search&seed=a");
  await expect(listed(page, "Members")).toHaveText(["a", "b", "c", "d"]);
  await button(table(page, "Members"), "age").click();
  await expect(listed(page, "Members")).toHaveText(["c", "a", "b", "d"]);
  await button(table(page, "Members"), "age").click();
  await expect(listed(page, "Members")).toHaveText(["b", "a", "c", "d"]);

  await page.getByLabel("Colour by").selectOption("age");
  await expect(legend(page)).toContainText(["age = 20", "age = 50", "another value, or none"]);
  await page.getByLabel("Filter by").selectOption("age");
  await page.getByLabel("At least").fill("25");
  await page.keyboard.press("Enter");
  await expect(listed(page, "Members")).toHaveText(["a", "c"]);
  await expect.poll(async () => (await labels(page).allTextContents()).sort()).toEqual(["a", "c", "w"]);
  await expectAccessible(page);
  await link(page, "Show all").click();

  await clickDot(page, "d");
  await expect(panel(page)).toContainText("Its edges to other members weigh 3, which is 75% of all its weight.");
  await expect(panel(page).getByRole("list", { name: "Links" }).getByRole("link")).toHaveText(["a", "b", "c", "w"]);
  await expect(panel(page).getByRole("definition")).toHaveText(["person"]);
  await link(panel(page), "w").click();
  await expect(panel(page)).toContainText("It is not in this community");
  await button(panel(page), "Exclude").click();
  await expect(chips(page, "Excluded")).toHaveText(["w ×"]);
  await expect(labels(page)).toHaveCount(4);
  await button(page, "Take back w").click();
  await expect(labels(page)).toHaveCount(5);
  await clickDot(page, "w");
  await button(panel(page), "Add as a seed").click();
  await expect(page.getByRole("heading", { name: "The community of a, w" })).toBeVisible();
  await page.getByLabel("Size", { exact: true }).fill("6");
  await page.keyboard.press("Enter");
  await expect(listed(page, "Members")).toHaveCount(6);
});

test("a search follows the versions, and its members never stand under another version's number", async ({ page, problems }) => {
  await store(page, "grown", `source,target\n${clique("a", "b", "c")}`);
  await store(page, "grown", `source,target\n${clique("a", "b", "c", "d")}`);
  await page.goto("/#graph=grown&tab=search&seed=a&method=rnn");
  await expect(listed(page, "Members")).toHaveCount(4);
  const held = new Promise<() => Promise<void>>((hold) => page.route(/\/local\?/, (route) => hold(() => route.continue()), { times: 1 }));
  await button(page, "Previous version").click();
  const release = await held;
  await expect(page.getByText("Version 1 of 2")).toBeVisible();
  await expect(page.locator("table, .figures, .marks")).toHaveCount(0);
  await release();
  await expect(listed(page, "Members")).toHaveCount(3);

  await page.goto("/#graph=grown&version=1&tab=search&seed=a&seed=d&method=rnn");
  await expect(page.getByRole("alert")).toContainText("'d'");
  await expectRefusal(problems, 400);
  await button(page, "Next version").click();
  await expect(page.getByRole("heading", { name: "The community of a, d" })).toBeVisible();
  await drawn(page);
});

for (const viewport of [phone.viewport, { width: 1280, height: 800 }]) {
  test(`an error is on the screen at ${viewport.width} by ${viewport.height}, in the page's words and with a way out`, async ({
    page,
    problems,
  }) => {
    await page.setViewportSize(viewport);
    await store(page, "failing", "a b\nb c\n");
    await page.goto("/#graph=failing&tab=search&seed=a");
    await drawn(page);
    await page.getByText("More options").click();
    await page.getByLabel("Max size").fill("0");
    await page.keyboard.press("Enter");
    await expect(page.getByRole("alert")).toContainText("“Max size” must be a whole number");
    await expect(page.getByRole("alert")).toBeInViewport({ ratio: 0.99 });
    await expectRefusal(problems, 400);
    await expectAccessible(page);
    await link(page, "Start a new search").click();
    await expect(listed(page, "Vertices")).toHaveCount(3);
  });
}
