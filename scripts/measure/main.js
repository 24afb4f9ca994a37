// Prints the figures of docs/performance.md as Markdown.
import { availableParallelism, cpus } from "node:os";
import * as chromium from "./chromium.js";
import { jobs } from "./jobs.js";
import * as native from "./native.js";

const words = process.argv.slice(2);
/** @param {string} name */
const wanted = (name) => words.length === 0 || words.some((word) => name.includes(word));
/** @param {number[]} values */
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
/** @param {(string | number)[]} cells */
const row = (cells) =>
  console.log(`| ${cells.map((cell) => (typeof cell === "string" ? cell : Number.isNaN(cell) ? "" : cell.toFixed(cell < 10 ? 1 : 0))).join(" | ")} |`);

console.log(`${availableParallelism()} cores of ${cpus()[0].model}\n`);
row(["Job", "Chromium, ms", "First run, ms", "First parts, ms", "Chromium, MB", "Native, ms", "Native, MB"]);
row(Array(7).fill("---"));
for (const { name, scenario, runs = 7, mark, warm } of jobs.filter((job) => wanted(job.name))) {
  const scenarios = Array.from({ length: runs }, (_, run) => scenario(run + 1));
  const idle = native.fragment(warm ? scenario(0) : idleScenario());
  const [times, megabytes] = await chromium.visit(idle, async ({ page, peakMegabytes }) => {
    const times = [];
    for (const each of scenarios) times.push(await chromium.time(page, native.fragment(each), mark));
    return /** @type {const} */ ([times, await peakMegabytes()]);
  });
  const whole = times.map((each) => each.whole);
  row([name, median(whole), whole[0], median(times.map((each) => each.marked)), megabytes, median(scenarios.map(native.time)), native.peakMegabytes(scenarios[0])]);
}

if (wanted("first chart")) {
  const [ms, bytes] = await chromium.visit("", async ({ page, host }) => [await page.evaluate(() => performance.now()), host.gzippedBytes()]);
  console.log(`\nFirst chart: ${(bytes / 1000).toFixed(0)} kB gzipped, and ${ms.toFixed(0)} ms from a server on the same machine.`);
}

/** Almost no work, so that the page and its workers are loaded but not warm. */
function idleScenario() {
  return {
    version: 1, study: "coverage", start: "2020-01-01", days: 0.01,
    constellations: [{ kind: "walker", code: "D:500:0:1/1/0" }],
    sensor: { kind: "elevation", min_elevation_deg: 0 },
    area: { kind: "points", points: [{ lat_deg: 0, lon_deg: 0 }] },
  };
}
