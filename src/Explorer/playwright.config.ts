import { defineConfig } from "@playwright/test";
import { findProgram } from "./tests/programs";

export default defineConfig({
  testDir: "tests",
  testMatch: process.env.MEASURE ? "*.measure.ts" : "*.spec.ts",
  outputDir: "../../artifacts/explorer-tests",
  reporter: [["list"], ["junit", { outputFile: "../../artifacts/explorer-results.xml" }]],
  forbidOnly: true,
  workers: 1,
  // Nothing is timed. These only end a test that hangs.
  timeout: 240_000,
  expect: { timeout: 60_000 },
  use: {
    actionTimeout: 60_000,
    viewport: { width: 1360, height: 820 },
    launchOptions: { executablePath: process.env.CHROMIUM ?? findProgram("chromium", "chromium-browser", "google-chrome") },
  },
});
