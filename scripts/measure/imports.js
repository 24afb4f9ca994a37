// Times a large catalogue from the choice of its file to its preview.

const HEADINGS = "OBJECT_NAME,NORAD_CAT_ID,EPOCH,MEAN_MOTION,ECCENTRICITY,INCLINATION,RA_OF_ASC_NODE,ARG_OF_PERICENTER,MEAN_ANOMALY,BSTAR";

/** A line of a TLE, with its checksum. @param {string} line */
function checked(line) {
  const sum = [...line].reduce((sum, letter) => sum + (letter === "-" ? 1 : Number(letter) || 0), 0);
  return line + (sum % 10);
}

/** Low orbits of all planes and phases, as files in three formats. @param {number} count */
export function catalogues(count) {
  const angle = (/** @type {number} */ degrees) => (degrees % 360).toFixed(4).padStart(8);
  const sets = Array.from({ length: count }, (_, index) => ({ number: 10000 + index, node: angle(index * 7.3), phase: angle(index * 11.9) }));
  const tle = sets.flatMap(({ number, node, phase }) => [
    `SAT-${number}`,
    checked(`1 ${number}U 20001A   25001.50000000  .00001000  00000-0  10000-3 0  999`),
    checked(`2 ${number}  53.0500 ${node} 0001400  90.0000 ${phase} 15.06400000 1000`),
  ]);
  const rows = sets.map(({ number, node, phase }) => [`SAT-${number}`, number, "2025-01-01T12:00:00.000000", 15.064, 0.00014, 53.05, Number(node), 90, Number(phase), 0.0001]);
  const records = rows.map((row) => Object.fromEntries(HEADINGS.split(",").map((heading, column) => [heading, row[column]])));
  return { TLE: tle.join("\n"), "OMM as CSV": [HEADINGS, ...rows].join("\n"), "OMM as JSON": JSON.stringify(records) };
}

/**
 * Milliseconds until the preview can be used. On a new page that includes fetching and compiling the readers.
 * @param {import("./chromium.js").Page} page @param {string} text
 */
export async function timePreview(page, text) {
  await page.waitForSelector("[data-state=done]", { timeout: 0 });
  const timing = await page.evaluateHandle(() => {
    const marks = { chosen: NaN, shown: NaN };
    const button = /** @type {HTMLButtonElement} */ (document.querySelector("dialog.import .primary"));
    addEventListener("change", () => (marks.chosen = performance.now()), { capture: true });
    new MutationObserver(() => requestAnimationFrame(() => (marks.shown = performance.now()))).observe(button, { attributes: true });
    return marks;
  });
  await page.locator("input[type=file]").setInputFiles({ name: "catalogue.txt", mimeType: "text/plain", buffer: Buffer.from(text) });
  await page.waitForSelector("dialog.import .primary:enabled");
  await page.waitForTimeout(200);
  return timing.evaluate(({ chosen, shown }) => shown - chosen);
}
