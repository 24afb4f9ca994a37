// Measures what a first visit downloads, and how long it waits on a slow line.
import { chromium } from "@playwright/test";
import { launchOptions } from "../../tests/browser/launch.js";
import { serve } from "../../tests/browser/server.js";

/** @typedef {import("@playwright/test").Page} Page */
/** @typedef {{ name: string, fragment: string, reach: (page: Page) => Promise<unknown> }} Route */

/** @param {Page} page */
const firstChart = (page) => page.waitForSelector(".plot canvas[width]", { timeout: 0 });
/** @param {Page} page */
const verdict = (page) => page.waitForSelector(".answer:has-text('The mission meets')", { timeout: 0 });

/** The ways in which a first visit comes to its first result. @type {Route[]} */
export const routes = [
  { name: "the opening page's first chart", fragment: "", reach: firstChart },
  { name: "a verdict, from a mission's link", fragment: "#mission", reach: verdict },
  {
    name: "a verdict, from the opening page",
    fragment: "",
    reach: async (page) => {
      await firstChart(page);
      await page.getByRole("button", { name: "Start your own mission" }).click();
      await verdict(page);
    },
  },
];

/**
 * Follows a route in a new browser. With `bitsPerSecond`, all requests share a line of that rate, and the service worker runs too.
 * @param {Route} route @param {number} [bitsPerSecond] @returns {Promise<{ bytes: number, ms: number }>}
 */
export async function firstVisit({ fragment, reach }, bitsPerSecond) {
  const [host, browser] = await Promise.all([serve("dist"), chromium.launch(launchOptions)]);
  host.bitsPerSecond = bitsPerSecond;
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, serviceWorkers: bitsPerSecond ? "allow" : "block" });
    await page.goto(host.url + fragment, { waitUntil: "commit" });
    await reach(page);
    const ms = await page.evaluate(() => performance.now());
    return { bytes: host.gzippedBytes(), ms };
  } finally {
    await browser.close();
    host.close();
  }
}
