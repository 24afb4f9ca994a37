import { defineConfig } from "@playwright/test";
import { launchOptions } from "./tests/browser/launch.js";

export default defineConfig({
  testDir: "tests/browser",
  // The page itself uses every core.
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  forbidOnly: true,
  reporter: "list",
  use: { launchOptions, viewport: { width: 1440, height: 900 } },
});
