// Measures the frame rate of the globe on the opening page's layout.

/** @typedef {import("@playwright/test").Page} Page */

const SECONDS = 5;

/** @param {string} code */
const fleet = (code) => ({
  version: 1, study: "coverage", start: "2027-06-01", days: 1,
  constellations: [{ kind: "walker", code }],
  sensor: { kind: "elevation", min_elevation_deg: 40 },
  area: { kind: "country", code: "ITA", spacing_km: 200 },
  downlink: { stations: [{ lat_deg: 48, lon_deg: 11, min_elevation_deg: 10 }] },
});

export const fleets = { 100: fleet("D:600:60:100/10/1"), "5,000": fleet("D:550:53:5000/100/39") };

/**
 * Returns the frames drawn in a second while the globe plays, and the simulated minutes that pass in a second.
 * @param {Page} page @param {boolean} isTurning Whether the view is also turned in every frame.
 * @returns {Promise<[number, number]>}
 */
export async function frameRate(page, isTurning) {
  await page.waitForSelector(".consent button, [data-state=done]");
  await page.evaluate(() => /** @type {HTMLElement | null} */ (document.querySelector(".consent button"))?.click());
  await page.waitForSelector("[data-state=done]", { timeout: 0 });
  await page.waitForSelector(".globe time:not(:empty)");
  await page.waitForTimeout(1000);

  return page.evaluate(async ({ seconds, isTurning }) => {
    const canvas = /** @type {HTMLCanvasElement} */ (document.querySelector(".globe canvas"));
    const slider = /** @type {HTMLInputElement} */ (document.querySelector(".globe input"));
    const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    let frames = 0;
    // Each frame begins by clearing the canvas.
    context.clearRect = (...box) => {
      CanvasRenderingContext2D.prototype.clearRect.apply(context, box);
      frames += 1;
      if (isTurning) queueMicrotask(() => canvas.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowLeft" })));
    };
    const start = slider.valueAsNumber;
    await new Promise((resolve) => setTimeout(resolve, 1000 * seconds));
    return [frames / seconds, (slider.valueAsNumber - start) / 60 / seconds];
  }, { seconds: SECONDS, isTurning });
}
