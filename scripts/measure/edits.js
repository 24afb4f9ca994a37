// What edits cost the page: long tasks on its main thread, and memory that is not given back.

/** @typedef {import("./chromium.js").Page} Page */

const SLIDERS = "input[type=range]:visible";

/** @param {Page} page */
const rest = (page) => page.waitForSelector("[data-state=done], [data-state=ended]", { timeout: 0 });

/** The most processor time that one task of the page's main thread took, ms. @param {Buffer} [trace] */
function mostWork(trace) {
  /** @type {{ name: string, pid: number, tid: number, tdur?: number, args: { name?: string } }[]} */
  const events = JSON.parse(`${trace}`).traceEvents;
  const mains = events.filter(({ args }) => args?.name === "CrRendererMain");
  const tasks = events.filter(({ name, pid, tid }) => name === "RunTask" && mains.some((main) => main.pid === pid && main.tid === tid));
  return tasks.reduce((most, { tdur = 0 }) => Math.max(most, tdur / 1000), -Infinity);
}

/**
 * Drags each slider in sight over a fifth of its range and back, with the mouse.
 * `long` is by the clock, and so counts a task's waits for a core. `work` does not.
 * @param {Page} page @returns {Promise<{ sliders: number, long: number[], work: number }>}
 */
export async function dragEverySlider(page) {
  await rest(page);
  await page.waitForTimeout(1000);
  const long = await page.evaluateHandle(() => {
    /** @type {number[]} */
    const durations = [];
    new PerformanceObserver((list) => durations.push(...list.getEntries().map((entry) => entry.duration))).observe({ type: "longtask" });
    return durations;
  });
  const [sliders, browser] = [await page.locator(SLIDERS).all(), page.context().browser()];
  await browser?.startTracing(page, { categories: ["disabled-by-default-devtools.timeline"] });
  for (const slider of sliders) {
    await slider.scrollIntoViewIfNeeded();
    const { x, y, width, height } = (await slider.boundingBox()) ?? { x: 0, y: 0, width: 0, height: 0 };
    const share = Number(await slider.inputValue()) / Number(await slider.getAttribute("max"));
    const [from, middle] = [x + 8 + share * (width - 16), y + height / 2];
    await page.mouse.move(from, middle);
    await page.mouse.down();
    for (const to of [from + (share < 0.5 ? 0.2 : -0.2) * width, from]) await page.mouse.move(to, middle, { steps: 25 });
    await page.mouse.up();
    await rest(page);
    await page.waitForTimeout(400);
  }
  return { sliders: sliders.length, long: await long.jsonValue(), work: mostWork(await browser?.stopTracing()) };
}

/**
 * Memory after each thousand edits, every one to a new value and computed to its end.
 * @param {import("./chromium.js").Visit} visit @returns {Promise<(string | number)[][]>}
 */
export async function memoryOverEdits({ page, peakMegabytes }) {
  const [tools, rows] = [await page.context().newCDPSession(page), /** @type {(string | number)[][]} */ ([])];
  await page.locator("summary", { hasText: "Simulation" }).click();
  await page.locator('input[type=checkbox][id$=":simulation"]').uncheck();
  for (let thousands = 0; thousands < 4; thousands++) {
    const wasm = await page.evaluate(async (thousands) => {
      const box = /** @type {HTMLInputElement} */ (document.querySelector('[id$=":altitude_km"]'));
      for (let edit = 0; edit < 1000; edit++) {
        box.value = `${500 + thousands + edit / 1000}`;
        for (const kind of ["input", "change"]) box.dispatchEvent(new Event(kind, { bubbles: true }));
        do await new Promise((next) => setTimeout(next, 2));
        while (!document.querySelector("[data-state=done]"));
      }
      const app = await import(`${new URL(`${document.documentElement.dataset.assets}app.js`, location.href)}`);
      return (await app.default()).memory.buffer.byteLength;
    }, thousands);
    await tools.send("HeapProfiler.collectGarbage");
    const [{ usedSize }, { nodes, jsEventListeners }] = [await tools.send("Runtime.getHeapUsage"), await tools.send("Memory.getDOMCounters")];
    rows.push([`${thousands + 1},000`, usedSize / 2 ** 20, wasm / 2 ** 20, nodes, jsEventListeners, await peakMegabytes()]);
  }
  return rows;
}
