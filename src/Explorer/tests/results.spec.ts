import { readFileSync } from "node:fs";
import { expect, type Page } from "@playwright/test";
import {
  button,
  clickDot,
  clique,
  coterie,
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
  runJob,
  sample,
  store,
  table,
  test,
  textsOf,
} from "./support";

async function open(page: Page, name: string, edges: string | Buffer): Promise<void> {
  await store(page, name, edges);
  await page.goto(`/#graph=${name}&tab=communities`);
}

test("every character of the novel has a label, and no two labels overlap", async ({ page }) => {
  await open(page, "novel", readFileSync(sample("les-miserables.csv")));
  await runJob(page, "leiden");
  await expect(labels(page)).toHaveCount(77);
  const overlapping = await page.locator(".marks text").evaluateAll((texts) => {
    // A line's box is taller than its letters.
    const boxes = texts.map((text) => ({ name: text.textContent, box: text.getBoundingClientRect() }));
    const meet = (a: DOMRect, b: DOMRect) => a.left < b.right && b.left < a.right && a.top + 3 < b.bottom - 2 && b.top + 3 < a.bottom - 2;
    return boxes.flatMap((a, i) => boxes.slice(i + 1).flatMap((b) => (meet(a.box, b.box) ? `${a.name} ${b.name}` : [])));
  });
  expect(overlapping).toEqual([]);
});

test("a consensus shows its agreement, a community's stability and the members in doubt", async ({ page }) => {
  await open(page, "doubt", `source,target\n${clique(..."abcdef")}${clique(..."uvwxyz")}a,u\nmiddle,b\nmiddle,v\n`);
  await runJob(page, "louvain", { Runs: "20" });
  await expect(page.locator(".details").getByText("Agreement")).toBeVisible();
  await listed(page, "Communities").first().click();
  await expect(figure(page, "Members")).toHaveText("7");
  await expect(figure(page, "Stability")).toHaveText(/^0\.9/);
  await button(table(page, "Members"), "Confidence").click();
  await expect(table(page, "Members").locator("tbody tr").first()).toHaveText(/middle.*0\.\d+$/);
  await expectAccessible(page);
});

test("auto opens on its answer, and its coarser levels are a click away", async ({ page }) => {
  await open(page, "scales", readFileSync(sample("karate.txt")));
  await runJob(page, "auto");
  await expect(figure(page, "Communities")).toHaveText("4");
  await expect(page.locator(".details div", { hasText: "Weights" })).toContainText("given");
  await page.getByLabel("Levels").getByRole("link").last().click();
  await expect(figure(page, "Communities")).toHaveText("2");
});

test("the hierarchy is walked down and up, and a vertex says where it belongs and why", async ({ page }) => {
  await open(page, "walked", readFileSync(sample("karate.txt")));
  await runJob(page, "leiden");
  await find(page, "17");
  const homes = panel(page).getByRole("list", { name: "Its communities" });
  await expect(homes.getByRole("listitem")).toContainText(["level 2 · 5 members", "level 1 · 5 members", "level 0 · 3 members"]);
  await expect(panel(page).getByRole("heading", { name: "Why it is in community 3" })).toBeVisible();
  await expect(panel(page)).toContainText("weigh 2, which is 100% of all its weight");
  await expectAccessible(page);
  await homes.getByRole("link").first().click();
  await expect(figure(page, "Members")).toHaveText("5");
  await expect(page.locator(".marks .mark")).toHaveCount(1);
  await expect(table(page, "Members").locator("[aria-current] a")).toHaveText("17");

  await link(page, "2 parts").click();
  await expect(listed(page, "Parts")).toHaveCount(2);
  await listed(page, "Parts").last().click();
  await expect(figure(page, "Members")).toHaveText("2");
  await page.getByRole("navigation", { name: "Hierarchy" }).getByRole("link").click();
  await expect(figure(page, "Members")).toHaveText("5");

  // The vertices of this graph are called by numbers, which must not look like sizes.
  await page.getByRole("link", { name: "All communities" }).click();
  await link(page, "Map").click();
  await expect(legend(page)).toHaveText(["holds 17", "a community, with its number of members"]);
  await expect(page.locator(".marks text[x]")).toHaveText(Array(6).fill(/^Around \d+$/));
});

test("vertices in several communities or in none are lists", async ({ page }) => {
  await open(page, "shared", `source,target\n${clique(..."abcdefg")}${clique(..."gtuvwxy")}alone,alone\n`);
  await runJob(page, "bigclam", { Communities: "2" });
  await link(page, "In several (1)").click();
  await expect(table(page, "In several").locator("tbody td")).toHaveText(["g", "12", "0, 1"]);
  await link(page, "In none (1)").click();
  await link(table(page, "In none"), "alone").click();
  await expect(panel(page)).toContainText("It is in no community on this level.");
  await expectAccessible(page);
});

test("a dendrogram is cut by a click or by the slider", async ({ page }) => {
  await open(page, "tree", readFileSync(sample("karate.txt")));
  await runJob(page, "girvan-newman");
  await expect(figure(page, "Communities")).toHaveText("5");
  await page.getByRole("link", { name: "Dendrogram" }).click();
  await page.getByRole("slider", { name: "Level" }).press("ArrowRight");
  await expect(figure(page, "Communities")).toHaveText("4");
  await expect(page.getByText("Click anywhere in the tree to cut it")).toBeVisible();
  const [tree, position] = [page.getByRole("img", { name: "Dendrogram of 33 joins" }), { x: 975, y: 300 }];
  await tree.hover({ position });
  await expect(tree).toContainText("cut at level 33");
  await tree.click({ position });
  await expect(figure(page, "Communities")).toHaveText("1");
  await expectAccessible(page);
  expect(await textsOf(page, await download(page, "SVG"))).toHaveLength(34 + 1);
});

test("a large graph is shown in parts and never fetched, and a job on it can be cancelled or removed", async ({ page, problems }, {
  outputDir,
}) => {
  const file = `${outputDir}.edges`;
  await coterie("generate", "planted", "--vertices", "40000", "-o", file);
  const edges = readFileSync(file);
  const answers: Promise<number>[] = [];
  page.on(
    "requestfinished",
    (request) => request.url().includes("/v1/") && answers.push(request.sizes().then((sizes) => sizes.responseBodySize)),
  );
  await open(page, "large", edges);
  await expect(page.getByText(/Showing only a dense part, 300 of 40,000 vertices/)).toBeVisible();
  await page.goto("/#graph=large&version=1&tab=communities&vertex=39999");
  await expect(legend(page)).toHaveText(["39999"]);

  await page.getByLabel("Method").selectOption("girvan-newman");
  await page.getByRole("button", { name: "Find all communities" }).click();
  await expect(page.getByRole("heading", { name: "girvan-newman is running" })).toBeVisible();
  await expect(page.getByRole("progressbar")).toBeVisible();
  await page.getByRole("button", { name: "Cancel" }).click();
  await expect(page.getByRole("heading", { name: "girvan-newman was cancelled" })).toBeVisible();
  await page.getByRole("button", { name: "Find all communities" }).click();
  await expect(page.getByRole("heading", { name: "girvan-newman is running" })).toBeVisible();
  await page.request.delete(`/v1/jobs/${new URLSearchParams(page.url()).get("job")}`);
  await expect(page.getByRole("alert")).toHaveText("This run has been removed.");
  await expect(page.getByRole("progressbar")).toHaveCount(0);
  await expectRefusal(problems, 404);

  await runJob(page, "auto");
  await expect(page.getByText(/Showing only the 60 largest of \d+ communities/)).toBeVisible();
  await button(table(page, "Communities"), "Id").click();
  await button(page, "Next").click();
  await expect(table(page, "Communities").locator("td:first-child").last()).toHaveText("99");
  await listed(page, "Communities").last().click();
  await expect(page.getByText("Community 99 of level")).toBeVisible();
  await page.goBack();
  await expect(page.getByText(/^51 to 100 of/)).toBeVisible();
  await drawn(page);
  await clickDot(page, (await page.locator(".marks text:not([x])").first().textContent()) ?? "");
  await expect(page.getByRole("link", { name: "All communities" })).toBeVisible();
  await expect(page.getByText(/the 40 closest outside neighbours/)).toBeVisible();
  expect((await Promise.all(answers)).reduce((a, b) => a + b)).toBeLessThan(edges.length / 5);
});

test("without WebGL the picture is drawn as SVG, and can still be clicked", async ({ page }) => {
  await page.addInitScript(() => {
    const original = HTMLCanvasElement.prototype.getContext;
    Object.assign(HTMLCanvasElement.prototype, {
      getContext(this: HTMLCanvasElement, kind: string) {
        return kind === "2d" ? original.call(this, kind) : null;
      },
    });
  });
  await open(page, "lonely", "a a\nb c\n");
  await runJob(page, "louvain");
  await expect(page.locator(".stage canvas")).toHaveCount(0);
  await clickDot(page, "a");
  await link(panel(page), "Search from here").click();
  await expect(page.getByRole("heading", { name: "The community of a" })).toBeVisible();
  await drawn(page);
});
