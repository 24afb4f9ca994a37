// Prints the figures of docs/performance.md as Markdown.
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import * as chromium from "./chromium.js";
import { firstVisit, routes } from "./downloads.js";
import { dragEverySlider, memoryOverEdits } from "./edits.js";
import { fleets, frameRate } from "./globe.js";
import { catalogues, timePreview } from "./imports.js";
import { jobs, nudged, scaleJobs, sweeps } from "./jobs.js";
import * as native from "./native.js";

const words = process.argv.slice(2).filter((word) => word !== "--peers");
/** @type {(string | number)[][]} */
const comparisons = [];
/** @param {string} name */
const wanted = (name) => words.length === 0 || words.some((word) => name.includes(word));
/** @param {number[]} values */
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
/** @param {(string | number)[]} cells */
const row = (cells) =>
  console.log(`| ${cells.map((cell) => (typeof cell === "string" ? cell : Number.isNaN(cell) ? "" : cell.toFixed(cell < 10 ? 1 : 0))).join(" | ")} |`);

/** @param {string[]} cells */
function heading(cells) {
  console.log();
  [cells, cells.map(() => "---")].forEach(row);
}

console.log(`${availableParallelism()} cores of ${cpus()[0].model}`);
for (const table of [jobs, scaleJobs].map((all) => all.filter((job) => wanted(job.name))).filter((some) => some.length > 0)) {
  heading(["Job", "Edit, ms", "Link, ms", "First link, ms", "First parts, ms", "Chromium, MB", "Native, ms", "Native, MB"]);
  for (const job of table) await measure(job);
}

if (wanted("sweep")) {
  heading(["Sweep on the command line", "One thread, ms", "Every core, ms", "MB"]);
  for (const { name, scenario, args } of sweeps) {
    const time = (/** @type {string[]} */ flags) => median([1, 2, 3].map(() => native.time(scenario, [...args, ...flags])));
    row([name, time(["--threads", "1"]), time([]), native.peakMegabytes(scenario, args)]);
  }
}

if (comparisons.length > 0) {
  heading(["Job", "Peer", "Its time, ms", "Times faster: edit", "Link", "Native", "Its result", "Ours"]);
  comparisons.forEach(row);
}

if (wanted("import")) {
  heading(["16,000 element sets", "File, MB", "To the preview, ms"]);
  for (const [format, text] of Object.entries(catalogues(16000))) {
    row([format, text.length / 2 ** 20, await chromium.visit("", ({ page }) => timePreview(page, text))]);
  }
}

if (wanted("sliders")) {
  heading(["Study", "Sliders dragged", "Tasks over 50 ms", "Longest task, ms", "Most work in a task, ms"]);
  for (const study of readdirSync("presets")) {
    const { sliders, long, work } = await chromium.visit(`#${study}`, ({ page }) => dragEverySlider(page));
    row([study, `${sliders}`, `${long.length}`, long.length > 0 ? Math.max(...long) : "under 50", work]);
  }
}

if (wanted("globe")) {
  heading(["Satellites on the globe", "Frames a second", "Minutes shown a second", "Frames a second while it is turned"]);
  for (const [satellites, scenario] of Object.entries(fleets)) {
    const rate = (/** @type {boolean} */ isTurning) => chromium.visit(native.fragment(scenario), ({ page }) => frameRate(page, isTurning));
    row([satellites, ...(await rate(false)), (await rate(true))[0]]);
  }
}

if (wanted("leak")) {
  heading(["Edits", "JavaScript heap, MB", "Page's wasm memory, MB", "Nodes", "Listeners", "Process, MB"]);
  (await chromium.visit("#ranging", memoryOverEdits)).forEach(row);
}

if (wanted("download")) {
  heading(["First visit, to", "Gzipped, kB", "From this machine, s", "At 400 kbit/s, s"]);
  for (const route of routes) {
    const [near, far] = [await firstVisit(route), await firstVisit(route, 400e3)];
    row([route.name, near.bytes / 1000, near.ms / 1000, far.ms / 1000]);
  }
}

/** Prints a job's row, and runs its peers if they are wanted. @param {import("./jobs.js").Job} job */
async function measure(job) {
  const { name, scenario, key, runs = 7, mark, peers = [], reference, quality } = job;
  const scenarios = Array.from({ length: runs }, (_, run) => nudged(job, run + 1));
  const changes = [...scenarios.map((each) => ({ link: native.fragment(each) })), ...scenarios.map(() => ({ key }))];
  /** @type {Awaited<ReturnType<typeof chromium.time>>[]} */
  const times = [];
  const megabytes = await chromium.visit(idleFragment(scenario.study), async ({ page, peakMegabytes }) => {
    for (const change of changes) times.push(await chromium.time(page, change, mark));
    return peakMegabytes();
  });
  const [links, edits] = [times.slice(0, runs), times.slice(runs)];
  const ours = [edits.map((each) => each.whole), links.map((each) => each.whole), scenarios.map((each) => native.time(each))].map(median);
  row([name, ours[0], ours[1], links[0].whole, median(edits.map((each) => each.marked)), megabytes, ours[2], native.peakMegabytes(scenario)]);
  for (const peer of process.argv.includes("--peers") ? peers : []) {
    const { seconds, windows, error_m } = JSON.parse(execFileSync("python", ["scripts/measure/peers.py", peer], { input: JSON.stringify(reference), encoding: "utf8" }));
    const theirs = windows ? `${windows.toLocaleString("en")} windows` : `${error_m.toPrecision(2)} m`;
    comparisons.push([name, peer, 1000 * seconds, ...ours.map((ms) => (1000 * seconds) / ms), theirs, quality?.(native.report(scenario)) ?? ""]);
  }
}

/** Little work, so that the page and the study's workers are loaded but not warm. @param {string} study */
function idleFragment(study) {
  const scenario = {
    version: 1, study, start: "2020-01-01", days: 0.01,
    constellations: [{ kind: "walker", code: "D:500:0:1/1/0" }],
    sensor: { kind: "elevation", min_elevation_deg: 0 },
    area: { kind: "points", points: [{ lat_deg: 0, lon_deg: 0 }] },
  };
  return study === "coverage" ? native.fragment(scenario) : `#${study}`;
}
