import { expect } from "@playwright/test";
import { coterie, listed, test } from "./support";

/** Each view is opened this often, in a new page, and the median is given beside the first, which meets a cold cache. */
const repeats = 3;

test("each view of a large graph: the time until it is drawn, what it fetches, and the page's longest pause", async ({ page, server }) => {
  const run = async (...words: string[]) => JSON.parse(await coterie(...words, "--format", "json", "--server", server));
  const detect = async (...options: string[]) => {
    const { id } = await run("detect", "large", "--describe", "--detach", ...options);
    expect((await (await page.request.get(`/v1/jobs/${id}?wait=200`)).json()).state).toBe("succeeded");
    return id;
  };
  await run("graphs", "import", "large", process.env.MEASURE ?? "");
  const [first, second] = [await detect(), await detect("--method", "louvain")];
  const { details } = await run("local", "large", "--seed", "1");
  const { rows: hubs } = await (
    await page.request.post("/v1/graphs/large/vertex-table", { data: { sort: "degree", descending: true } })
  ).json();
  const map = `tab=communities&job=${first}`;
  const views = {
    graph: "tab=graph",
    "the largest hub": `tab=graph&vertex=${hubs[0].name}`,
    search: "tab=search&seed=1",
    "its broadest scale": `tab=search&seed=1&option.scale=${details.scales.length - 1}`,
    "a search from the hub": `tab=search&seed=${hubs[0].name}`,
    map,
    "the finest level": `${map}&level=0`,
    community: `${map}&community=0`,
    "one of the coarsest level": `tab=communities&job=${second}&community=0`,
    "a vertex in a run": `${map}&vertex=1`,
    runs: "tab=runs",
    comparison: `tab=runs&compare=${first}&compare=${second}`,
  };
  const rows = [];
  for (const [view, address] of Object.entries(views)) {
    const runs = [];
    for (let repeat = 0; repeat < repeats; repeat++) {
      await page.goto("about:blank");
      await page.goto(`/#graph=large&version=1&${address}`);
      const drawn = address.includes("tab=runs") ? "tbody tr" : ".marks text";
      await page.waitForFunction((wanted) => document.querySelector(wanted) && !document.querySelector("[aria-busy=true]"), drawn);
      runs.push(
        await page.evaluate(() => {
          const pauses = new PerformanceObserver(() => {});
          pauses.observe({ type: "longtask", buffered: true });
          const answers = performance.getEntriesByType("resource") as PerformanceResourceTiming[];
          const kilobytes = Math.round(answers.reduce((sum, entry) => sum + entry.decodedBodySize, 0) / 1000);
          const longestPause = Math.max(0, ...pauses.takeRecords().map((task) => task.duration));
          return { milliseconds: Math.round(performance.now()), kilobytes, longestPause };
        }),
      );
    }
    rows.push({ view, first: runs[0]?.milliseconds, ...runs.toSorted((a, b) => a.milliseconds - b.milliseconds)[repeats >> 1] });
  }
  console.table(rows);

  await page.goto("/#graph=large&version=1");
  await expect(listed(page, "Vertices").first()).toBeVisible();
  for (const text of ["7", "4321", "no such name"]) {
    const start = performance.now();
    const { total } = await (await page.request.post("/v1/graphs/large/vertex-table", { data: { text, limit: 8 } })).json();
    console.log(`The finder has ${total} names with '${text}' after ${Math.round(performance.now() - start)} ms.`);
  }
});
