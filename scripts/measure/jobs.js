// The jobs that scripts/bench measures.
import { readFileSync } from "node:fs";

/** @typedef {Record<string, any>} Scenario */
/**
 * `scenario(run)` differs a little from run to run, so that no result comes from the page's memory.
 * `mark` is text that shows when the first streamed parts are on the page.
 * A `warm` job starts from the page showing run 0.
 * `peers` run `reference`, and `quality` says how right our own report is.
 * @typedef {{
 *   name: string, scenario: (run: number) => Scenario, runs?: number, mark?: string, warm?: boolean,
 *   peers?: string[], reference?: Scenario, quality?: (report: any) => string,
 * }} Job
 */

/** @param {string} path @returns {Scenario} */
const load = (path) => JSON.parse(readFileSync(`${path}.json`, "utf8"));

/** The scenario with one of its numbers changed in the tenth digit. @param {Scenario} scenario @param {string} key */
const nudged = (scenario, key) => (/** @type {number} */ run) => ({ ...scenario, [key]: scenario[key] * (1 + run * 1e-10) });

/** One of Orekit's flights. @param {string} name */
function flight(name) {
  const reference = load(`tests/reference/orbit/${name}`);
  const quality = (/** @type {any} */ { states }) => {
    const offsets = states.at(-1).position_m.map((/** @type {number} */ x, /** @type {number} */ i) => x - reference.expect.at(-1).near[i]);
    return `${Math.hypot(...offsets).toPrecision(2)} m`;
  };
  return { scenario: nudged(reference.scenario, "days"), peers: ["satkit"], reference, quality };
}

/** Points in rows of eight, 0.8° apart for six rows and closer for more. @param {number} rows */
const lattice = (rows) => ({
  kind: "points",
  points: Array.from({ length: 8 * rows }, (_, i) => ({ lat_deg: 38 + (4.8 / rows) * (i >> 3), lon_deg: 124.5 + 0.8 * (i % 8) })),
});

const standard = {
  ...load("tests/reference/catalog/tle-high-mask").scenario,
  days: 91, sensor: { kind: "elevation", min_elevation_deg: 35 }, area: lattice(6), list_windows: false,
};
const starlink = {
  version: 1, study: "coverage", start: "2025-01-01", days: 1,
  constellations: [{ kind: "walker", code: "D:550:53:1584/72/39" }],
  sensor: { kind: "elevation", min_elevation_deg: 25 },
  area: { kind: "globe", spacing_km: 505 },
};

/** @param {any} report */
const windows = ({ constellations: [{ grid }] }) => `${Math.round(grid.accesses * grid.points).toLocaleString("en")} windows`;

/** A job for the rule that time and memory grow no faster than the work. @param {string} name @param {Scenario} changes */
function scaled(name, changes) {
  const usual = { ...standard, constellations: [{ kind: "walker", code: "D:720:47:40/4/1" }] };
  return { name: `scale: ${name}`, scenario: nudged({ ...usual, ...changes }, "days"), runs: 3 };
}

const fiveCases = /** @type {Scenario} */ ({ ...load("presets/determination/paper"), fluxes: [] });
/** @param {number} run */
const nudgedSigma = (run) => [nudged(fiveCases.parameters[0], "sigma")(run), ...fiveCases.parameters.slice(1)];

/** @type {Job[]} */
export const jobs = [
  { name: "coverage: the paper's three layouts", scenario: nudged(load("presets/coverage/paper-table-4"), "days") },
  { name: "coverage: the paper's 17 × 13 map", scenario: nudged(load("presets/coverage/paper-map"), "days"), runs: 3, mark: "The best" },
  {
    name: "coverage: the standard job", scenario: nudged(standard, "days"), runs: 15,
    peers: ["lox-space", "brahe"], reference: { scenario: standard }, quality: windows,
  },
  { name: "coverage: 1,584 satellites, 2,000 points", scenario: nudged(starlink, "days"), runs: 3 },
  { name: "coverage: the design search", scenario: nudged(load("presets/coverage/search"), "days"), runs: 1 },
  { name: "ranging: the curves", scenario: nudged({ ...load("presets/ranging/paper"), simulation: null }, "altitude_km") },
  { name: "ranging: with the simulation", scenario: nudged(load("presets/ranging/paper"), "altitude_km"), mark: "cycle slips." },
  { name: "orbit: a day of low orbit, 36 × 36", ...flight("leo-36x36") },
  { name: "orbit: 90 days on the ring", ...flight("geo-90-days") },
  { name: "orbit: a year's station keeping", scenario: nudged(load("presets/orbit/keeping"), "days") },
  { name: "determination: the paper's five cases", scenario: nudged(fiveCases, "prediction_days"), runs: 5 },
  { name: "determination: a change of sigma", scenario: (run) => ({ ...fiveCases, parameters: nudgedSigma(run) }), warm: true },
  { name: "agile: one manoeuvre", scenario: nudged({ ...load("presets/agile/paper"), find_limits: false }, "altitude_km") },
  scaled("40 satellites, 48 points, 91 days", {}),
  scaled("× 10 in days", { days: 910 }),
  scaled("× 10 in points", { area: lattice(60) }),
  scaled("× 10 in satellites", { constellations: [{ kind: "walker", code: "D:720:47:400/40/1" }] }),
  { name: "scale: the low orbit for 10 days", scenario: nudged({ ...load("tests/reference/orbit/leo-36x36").scenario, days: 10 }, "days"), runs: 3 },
];
