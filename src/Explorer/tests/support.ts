import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { AxeBuilder } from "@axe-core/playwright";
import { test as base, expect, type Locator, type Page } from "@playwright/test";

const inRepository = (path: string) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));
const program = `${process.env.COTERIE_COMMAND ?? inRepository("artifacts/bin/Coterie.Cli/release/coterie")}.dll`;
const environment = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("COTERIE_")));

export const sample = (name: string) => inRepository(`samples/${name}`);

/** The sample's accounts, of which A66 is flagged. */
export const accounts = readFileSync(sample("payments/accounts.csv"), "utf8")
  .replace(/^\w\d+,.*$/gm, (row) => `${row},${row.startsWith("A66") ? "yes" : "no"}`)
  .replace("kind", "kind,flagged");

export const coterie = async (...words: string[]) =>
  (await promisify(execFile)("dotnet", [program, ...words], { env: environment })).stdout;

/** What the servers have logged during the current test. It is printed only if the test fails. */
const serverLog: string[] = [];

/** Runs the built `coterie serve` on a free port for as long as `use` takes. */
export async function withServer(variables: Record<string, string>, use: (url: string) => Promise<void>): Promise<void> {
  const data = await mkdtemp(join(tmpdir(), "coterie-test-"));
  const server = spawn("dotnet", [program, "serve", "--urls", "http://127.0.0.1:0", "--data", data], {
    env: { ...environment, ...variables },
  });
  const ended = once(server, "exit");
  try {
    let log = "";
    const url = await new Promise<string>((resolve, reject) => {
      server.stderr.on("data", (text) => {
        log += text;
        serverLog.push(`${text}`);
        const found = log.match(/listening on (\S+) /)?.[1];
        if (found) resolve(found);
      });
      ended.then(() => reject(new Error(log)), reject);
    });
    await use(url);
  } finally {
    server.kill("SIGKILL");
    await ended;
    await rm(data, { recursive: true });
  }
}

/** Every test fails on an error in the console, a dialog, or a request to anywhere but a server of its own. `problems` holds them. */
export const test = base.extend<{ problems: string[] }, { server: string }>({
  server: [({ browserName: _ }, use) => withServer({}, use), { scope: "worker" }],
  baseURL: ({ server }, use) => use(server),
  problems: [
    async ({ page }, use, info) => {
      const problems: string[] = [];
      page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
      page.on("pageerror", (error) => problems.push(error.message));
      page.on("dialog", (dialog) => dialog.dismiss().finally(() => problems.push("A dialog opened.")));
      page.on("request", (request) => /^(http:\/\/127\.0\.0\.1:|file:|data:|blob:)/.test(request.url()) || problems.push(request.url()));
      await use(problems);
      const log = serverLog.splice(0).join("");
      if (info.status !== info.expectedStatus || problems.length > 0) console.error(log);
      expect(problems).toEqual([]);
    },
    { auto: true },
  ],
});

/** The browser itself logs each request that the server refuses. */
export async function expectRefusal(problems: string[], status: number): Promise<void> {
  await expect.poll(() => problems).toEqual([expect.stringContaining(`status of ${status}`)]);
  problems.length = 0;
}

export async function store(page: Page, path: string, data: string | Buffer): Promise<void> {
  await expect(await page.request.put(`/v1/graphs/${path}`, { data })).toBeOK();
}

/** Starts a job without the page, and gives its id once it has ended. */
export async function storeRun(page: Page, graph: string, data: object): Promise<string> {
  const { id } = await (await page.request.post(`/v1/graphs/${graph}/jobs`, { data })).json();
  await expect.poll(async () => (await (await page.request.get(`/v1/jobs/${id}?wait=5`)).json()).state).toBe("succeeded");
  return id;
}

export async function drop(page: Page, name: string, text: string): Promise<void> {
  const dataTransfer = await page.evaluateHandle(
    (file) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([file.text], file.name));
      return transfer;
    },
    { name, text },
  );
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await expect(page.getByRole("heading", { name, exact: true })).toBeVisible();
}

export const button = (within: Page | Locator, name: string) => within.getByRole("button", { name, exact: true });

export const link = (within: Page | Locator, name: string) => within.getByRole("link", { name, exact: true });

export const table = (page: Page, name: string) => page.getByRole("table", { name, exact: true });

/** The vertices or communities that a table lists. */
export const listed = (page: Page, name: string) => table(page, name).getByRole("link");

export const panel = (page: Page) => page.getByRole("complementary", { name: "Vertex" });

export const legend = (page: Page) => page.getByRole("list", { name: "Legend" }).getByRole("listitem");

export const detail = (page: Page, name: string) =>
  page.locator(".details div", { has: page.getByText(name, { exact: true }) }).locator("dd");

/** Types into the finder, and presses Enter without waiting for its suggestions. */
export async function find(page: Page, text: string): Promise<void> {
  await page.locator(".finder input").fill(text);
  await page.keyboard.press("Enter");
}

export const clique = (...members: string[]) => members.flatMap((a, i) => members.slice(0, i).map((b) => `"${a}","${b}"\n`)).join("");

export const phone = { colorScheme: "dark", viewport: { width: 360, height: 740 } } as const;

export async function drawn(page: Page): Promise<void> {
  await expect(page.getByRole("region", { name: "Picture" })).toHaveAttribute("aria-busy", "false");
}

export const labels = (page: Page) => page.locator(".stage g[text-anchor] > text");

export const figure = (page: Page, name: string) =>
  page.locator(".figures div", { has: page.getByText(name, { exact: true }) }).locator("dd");

/** For a dot whose label stands in it. */
export async function clickDot(page: Page, label: string): Promise<void> {
  await drawn(page);
  const box = await labels(page).getByText(label, { exact: true }).first().boundingBox();
  if (!box) throw new Error(`${label} is not drawn.`);
  await page.mouse.click(box.x + box.width / 2, box.y + box.height / 2);
}

export async function runJob(page: Page, method: string, options: Record<string, string> = {}): Promise<void> {
  await page.getByLabel("Method").selectOption(method);
  if (Object.keys(options).length > 0) await page.getByText("More options").click();
  for (const [name, value] of Object.entries(options)) await page.getByRole("textbox", { name, exact: true }).fill(value);
  await page.getByRole("button", { name: "Find all communities" }).click();
  await expect(page.getByRole("heading", { name: `Found by ${method}` })).toBeVisible();
  await drawn(page);
}

export async function save(page: Page, format: string): Promise<{ name: string; content: Buffer }> {
  const [file] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name: `Download ${format}` }).click()]);
  expect(file.suggestedFilename()).toMatch(new RegExp(`\\.${format.toLowerCase()}$`));
  return { name: file.suggestedFilename(), content: await readFile(await file.path()) };
}

export const download = async (page: Page, format: string) => (await save(page, format)).content;

/** The texts of an SVG file, which must be well formed and hold nothing but shapes. */
export async function textsOf(page: Page, svg: Buffer): Promise<string[]> {
  const elements = await page.evaluate(
    (text) =>
      [...new DOMParser().parseFromString(text, "image/svg+xml").querySelectorAll("*")].map((one) => ({
        name: one.localName,
        text: one.textContent,
      })),
    svg.toString(),
  );
  expect(elements.filter(({ name }) => !["svg", "g", "rect", "path", "circle", "text"].includes(name))).toEqual([]);
  return elements.flatMap(({ name, text }) => (name === "text" ? text : []));
}

/** What can be touched and is smaller than a finger. A link within a sentence cannot be larger than its line. */
const smallTargets = (page: Page) =>
  page.locator("a:not(p a), button, input, select, textarea, summary").evaluateAll((targets) =>
    targets.flatMap((target) => {
      const { width, height } = (
        target.matches("[type=radio], [type=checkbox]") ? (target.closest("label") ?? target) : target
      ).getBoundingClientRect();
      return target.checkVisibility() && Math.min(width, height) < 43.9 ? target.outerHTML : [];
    }),
  );

/** Axe finds nothing at all, the page is no wider than its window, and on a phone every target has 44 pixels. */
export async function expectAccessible(page: Page): Promise<void> {
  await expect(page.locator("[aria-busy=true]")).toHaveCount(0);
  if (page.viewportSize()?.width === phone.viewport.width) expect(await smallTargets(page)).toEqual([]);
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .options({ resultTypes: ["violations"] })
    .analyze();
  expect(violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`))).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth)).toBe(0);
}
