import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import {
  button,
  download,
  drawn,
  drop,
  expectAccessible,
  expectRefusal,
  figure,
  labels,
  link,
  phone,
  runJob,
  sample,
  store,
  storeRun,
  table,
  test,
  withServer,
} from "./support";

const karate = readFileSync(sample("karate.txt"));

test("an earlier run brings back its own options, clears an old error, and is ranked at resolution 1", async ({ page, problems }) => {
  await store(page, "tuned", karate);
  const coarse = await storeRun(page, "tuned", { method: "louvain", resolution: 0.25 });
  await page.goto("/#graph=tuned&tab=communities");
  await runJob(page, "leiden");
  await page.getByLabel("Resolution").fill("-1");
  await button(page, "Find all communities").click();
  await expect(page.getByRole("alert")).toContainText("“Resolution” must be");
  await expectRefusal(problems, 400);

  await page.getByRole("combobox", { name: "Run", exact: true }).selectOption(coarse);
  await expect(page.getByLabel("Method")).toHaveValue("louvain");
  await expect(page.getByLabel("Resolution")).toHaveValue("0.25");
  await expect(page.getByRole("alert")).toHaveCount(0);
  const { modularity, standardModularity } = await (await page.request.get(`/v1/jobs/${coarse}/result`)).json();
  expect(modularity > 0.42 && standardModularity < 0.41).toBe(true);
  await expect(figure(page, "Modularity")).toHaveText(`${Number(standardModularity.toPrecision(4))}`);
  await expect(page.getByText(`At this run's own resolution it is ${Number(modularity.toPrecision(4))}.`)).toBeVisible();
});

test.describe("in the dark, at a phone's width", () => {
  test.use(phone);

  test("runs are listed, labelled, compared and removed", async ({ page }) => {
    const rows = table(page, "Runs").locator("tbody tr");
    await store(page, "compared", karate);
    const first = await storeRun(page, "compared", { method: "leiden", resolution: 0.5, exclude: ["12"] });
    const second = await storeRun(page, "compared", { method: "leiden" });
    const { nmi } = await (await page.request.get(`/v1/jobs/${first}/compare/${second}`)).json();
    await page.goto("/#graph=compared&tab=runs");
    await expect(rows).toContainText([/defaults.*4 communities, modularity 0.4198/, /exclude 12; resolution 0.5.*2 communities/]);
    await rows.first().getByRole("textbox").fill("<i>best</i>");
    await Promise.all([page.waitForResponse(/label/), page.keyboard.press("Enter")]);
    await page.reload();
    await page.getByLabel("Compare leiden at").check();
    await page.getByLabel("Compare <i>best</i>").check();
    await expect(page.getByText("B: <i>best</i> · version 1 · 4 communities")).toBeVisible();
    await expect(figure(page, "NMI")).toHaveText(nmi.toFixed(4));
    await expect(page.getByText("They count 33 vertices, and leave out 1")).toBeVisible();
    await expect(table(page, "Communities compared").locator("td:first-child")).toHaveText(Array(4).fill("split"));
    await expectAccessible(page);
    await link(table(page, "Communities compared"), "Community 3").click();
    await expect(figure(page, "Members")).toHaveText("5");

    await link(page, "Runs").click();
    await button(page, "Remove the run <i>best</i>").click();
    await button(page, "Remove").click();
    await expect(rows).toHaveCount(1);
    await expect(page.getByRole("region", { name: "Comparison" })).toHaveCount(0);
  });
});

test("a link with another graph's run, another version or a level out of range leads on", async ({ page, problems }) => {
  await store(page, "mine", karate);
  await store(page, "theirs", "a b\n");
  const job = await storeRun(page, "mine", { method: "leiden" });
  await store(page, "mine", "x y\n");
  await page.goto(`/#graph=theirs&tab=communities&job=${job}`);
  await expect(page.getByRole("alert")).toHaveText("This run belongs to the graph mine.");
  await expect(page.getByText("Found by")).toHaveCount(0);
  await link(page, "Open it there").click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("mine");
  await expect(labels(page)).toHaveCount(34);

  await page.goto("about:blank");
  await page.goto(`/#graph=mine&version=2&tab=communities&job=${job}&level=99`);
  await expect(page.getByRole("alert")).toContainText("The result has no level 99");
  await expectRefusal(problems, 400);
  await expect(page.getByText("Version 1 of 2")).toBeVisible();
  await expectAccessible(page);
  await link(page, "Show the run's own level").click();
  await expect(figure(page, "Communities")).toHaveText("4");
});

test("a server with keys asks for one, and what the read key may not do looks so", async ({ page, problems }) => {
  await withServer({ COTERIE_API_KEY: "all-secret", COTERIE_READ_KEY: "read-secret" }, async (url) => {
    const enter = async (key: string) => {
      await page.getByLabel("Key", { exact: true }).fill(key);
      await page.keyboard.press("Enter");
    };
    const headers = { Authorization: "Bearer all-secret" };
    await page.request.put(`${url}/v1/graphs/club`, { headers, data: karate });
    const { id } = await (await page.request.post(`${url}/v1/graphs/club/jobs`, { headers, data: { method: "leiden" } })).json();
    await page.goto(`${url}/#graph=club&tab=communities&job=${id}`);
    await expectAccessible(page);
    await enter("wrong");
    await expect(page.getByRole("alert")).toHaveText("The server refused that key.");
    await expectRefusal(problems, 401);
    await enter("read-secret");
    await expect(labels(page)).toHaveCount(34);
    expect(`${await download(page, "CSV")}`).toContain("17,3");
    await expect(button(page, "Find all communities")).toBeDisabled();
    await expect(page.getByText("This key may not start or change runs.")).toBeVisible();
    await link(page, "Runs").click();
    await expect(page.getByLabel("Label of")).toBeDisabled();
    await expect(page.getByRole("button", { name: "Remove the run" })).toBeDisabled();
    await link(page, "Graph").click();
    for (const name of ["Add attributes", "Append rows", "New version", "Remove the graph club"])
      await expect(page.getByLabel(name)).toBeDisabled();
    await drawn(page);
    await expectAccessible(page);
    await drop(page, "more.csv", "a,b\n");
    await expect(page.getByRole("alert")).toHaveText("This key may not import, change or remove graphs.");
    await button(page, "Cancel").click();

    await page.getByRole("button", { name: "Change key" }).click();
    await enter("all-secret");
    await link(page, "Communities").click();
    await expect(page.getByLabel("Method")).toHaveValue("leiden");
    await runJob(page, "louvain");
    expect(page.url()).not.toContain("secret");
    await page.goto("about:blank");
  });
});
