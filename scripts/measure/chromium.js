// Times scenarios on the built site, from the change of address to the drawn result.
import { readFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import { launchOptions } from "../../tests/browser/launch.js";
import { serve } from "../../tests/browser/server.js";

/** @typedef {import("@playwright/test").Page} Page */
/** @typedef {{ page: Page, host: Awaited<ReturnType<typeof serve>>, peakMegabytes: () => Promise<number> }} Visit */

/**
 * Opens the site at a fragment in a new browser, and closes it after `use`.
 * @template T @param {string} fragment @param {(visit: Visit) => Promise<T>} use @returns {Promise<T>}
 */
export async function visit(fragment, use) {
  const [host, browser] = await Promise.all([serve("dist"), chromium.launch(launchOptions)]);
  /** The peak resident size of the process that holds the page and its workers; Linux only. */
  const peakMegabytes = async () => {
    if (process.platform !== "linux") return NaN;
    const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
    const peak = (/** @type {number} */ id) => Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, "utf8"))?.[1]);
    return Math.max(...processInfo.filter(({ type }) => type === "renderer").map(({ id }) => peak(id))) / 1024;
  };
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, serviceWorkers: "block" });
    // Marks each request to a worker and each reply, to tell computing from drawing.
    await page.addInitScript(() => {
      const mark = () => performance.getEntriesByName("timing").length > 0 && performance.mark("worker");
      window.Worker = class extends Worker {
        /** @param {string | URL} url */
        constructor(url) {
          super(url);
          this.addEventListener("message", mark);
        }
        /** @param {any} message @param {any} [transfer] */
        postMessage(message, transfer) {
          mark();
          super.postMessage(message, transfer);
        }
      };
    });
    await page.goto(host.url + fragment);
    await page.waitForFunction(() => document.querySelector("canvas[width]"));
    return await use({ page, host, peakMegabytes });
  } finally {
    await browser.close();
    host.close();
  }
}

/**
 * Milliseconds until the whole result is drawn, until `mark` is on the page, and from the first request
 * to a worker to the last reply.
 * @param {Page} page @param {string} fragment @param {string} [mark]
 * @returns {Promise<{ whole: number, marked: number, computing: number }>}
 */
export async function time(page, fragment, mark) {
  await page.waitForSelector("[data-state=done]", { timeout: 0 });
  await page.waitForTimeout(500);
  return page.evaluate(
    ([fragment, mark]) =>
      new Promise((resolve) => {
        const start = performance.mark("timing").startTime;
        let [begun, marked] = [false, NaN];
        const observer = new MutationObserver(() => {
          const state = document.querySelector("[data-state]")?.getAttribute("data-state");
          begun ||= state !== "done";
          if (state === "costly") /** @type {HTMLElement | null} */ (document.querySelector(".consent button"))?.click();
          const fresh = begun && (state === "filling" || state === "done");
          if (fresh && mark && !marked && document.querySelector("main")?.textContent?.includes(mark)) marked = performance.now() - start;
          if (!fresh || state !== "done") return;
          observer.disconnect();
          const messages = performance.getEntriesByName("worker").map((entry) => entry.startTime);
          const computing = (messages.at(-1) ?? NaN) - messages[0];
          performance.clearMarks();
          // The charts in sight are drawn in the tasks that are already queued.
          setTimeout(() => setTimeout(() => resolve({ whole: performance.now() - start, marked, computing })));
        });
        observer.observe(document.body, { attributes: true, childList: true, characterData: true, subtree: true });
        location.hash = fragment ?? "";
      }),
    [fragment, mark],
  );
}
