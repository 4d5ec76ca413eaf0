import { readFileSync } from "node:fs";
import { expect, type Page } from "@playwright/test";
import { clickDot, coterie, download, drawn, expectAccessible, figure, labels, runJob, sample, store, test, textsOf } from "./support";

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
  const clique = (names: string) => [...names].flatMap((one, i) => [...names.slice(0, i)].map((other) => `${one} ${other}\n`)).join("");
  await open(page, "doubt", `${clique("abcdef")}${clique("uvwxyz")}a u\nmiddle b\nmiddle v\n`);
  await runJob(page, "louvain", { Runs: "20" });
  await expect(page.locator(".details").getByText("Agreement")).toBeVisible();
  await page.getByRole("list", { name: "Communities" }).getByRole("link").first().click();
  await expect(page.getByText(/7 vertices .* stability 0\.9/)).toBeVisible();
  await expect(page.getByRole("list", { name: "Members in doubt" }).getByRole("listitem")).toHaveText([/^middle \(0\.\d+\)$/]);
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

test("a dendrogram is cut by a click or by the slider", async ({ page }) => {
  await open(page, "tree", readFileSync(sample("karate.txt")));
  await runJob(page, "girvan-newman");
  await expect(figure(page, "Communities")).toHaveText("5");
  await page.getByRole("link", { name: "Dendrogram" }).click();
  await page.getByRole("slider", { name: "Level" }).press("ArrowRight");
  await expect(figure(page, "Communities")).toHaveText("4");
  await page.getByRole("img", { name: "Dendrogram of 33 joins" }).click({ position: { x: 975, y: 400 } });
  await expect(figure(page, "Communities")).toHaveText("1");
  await expectAccessible(page);
  expect(await textsOf(page, await download(page, "SVG"))).toHaveLength(34 + 1);
});

test("a large graph is shown in parts and never fetched, and a job on it can be cancelled", async ({ page }, { outputDir }) => {
  const file = `${outputDir}.edges`;
  await coterie("generate", "planted", "--vertices", "40000", "-o", file);
  const edges = readFileSync(file);
  const answers: Promise<number>[] = [];
  page.on("requestfinished", (request) => request.url().includes("/v1/") && answers.push(request.sizes().then((sizes) => sizes.responseBodySize)));
  await open(page, "large", edges);
  await expect(page.getByText(/Showing only a dense part, 300 of 40,000 vertices/)).toBeVisible();

  await page.getByLabel("Method").selectOption("girvan-newman");
  await page.getByRole("button", { name: "Find all communities" }).click();
  await expect(page.getByRole("heading", { name: "girvan-newman is running" })).toBeVisible();
  await expect(page.getByRole("progressbar")).toBeVisible();
  await page.getByRole("button", { name: "Cancel" }).click();
  await expect(page.getByRole("heading", { name: "girvan-newman was cancelled" })).toBeVisible();

  await runJob(page, "auto");
  await expect(page.getByText(/Showing only the 60 largest of \d+ communities/)).toBeVisible();
  await clickDot(page, (await page.locator(".marks text[x]:not([stroke])").first().textContent()) ?? "");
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
  await expect(page.getByRole("heading", { name: "The community of a" })).toBeVisible();
  await drawn(page);
});
