// The jobs that scripts/bench measures.
import { readFileSync } from "node:fs";

/** @typedef {Record<string, any>} Scenario */
/**
 * The number at `key` changes a little from run to run, so that no result comes from the page's memory.
 * `mark` is text that shows when the first streamed parts are on the page.
 * `peers` run `reference`, and `quality` says how right our own report is.
 * @typedef {{
 *   name: string, scenario: Scenario, key: string, runs?: number, mark?: string,
 *   peers?: string[], reference?: Scenario, quality?: (report: any) => string,
 * }} Job
 */

/** @param {string} path @returns {Scenario} */
const load = (path) => JSON.parse(readFileSync(`${path}.json`, "utf8"));

/** A job's scenario with its number changed in the tenth digit. @param {Job} job @param {number} run */
export function nudged({ scenario, key }, run) {
  const [copy, steps] = [structuredClone(scenario), key.split(/[[\].]+/)];
  steps.slice(0, -1).reduce((part, step) => part[step], copy)[steps[steps.length - 1]] *= 1 + run * 1e-10;
  return copy;
}

/** One of Orekit's flights. @param {string} name */
function flight(name) {
  const reference = load(`tests/reference/orbit/${name}`);
  const quality = (/** @type {any} */ { states }) => {
    const offsets = states.at(-1).position_m.map((/** @type {number} */ x, /** @type {number} */ i) => x - reference.expect.at(-1).near[i]);
    return `${Math.hypot(...offsets).toPrecision(2)} m`;
  };
  return { scenario: reference.scenario, key: "days", runs: 15, peers: ["satkit"], reference, quality };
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

const megaFleet = { ...starlink, constellations: [{ kind: "walker", code: "D:550:53:10000/100/39" }], area: { kind: "globe", spacing_km: 500 } };

/** @param {any} report */
const windows = ({ constellations: [{ grid }] }) => `${Math.round(grid.accesses * grid.points).toLocaleString("en")} windows`;

const fiveCases = { ...load("presets/determination/paper"), fluxes: [] };
const ranging = load("presets/ranging/paper");
const cubesat = load("presets/orbit/cubesat");
/** A lifetime alone, at a constant flux. @param {number} altitude_km */
const lasting = (altitude_km) => ({ ...cubesat, orbit: { ...cubesat.orbit, altitude_km }, lifetime: { activity: "constant" } });
const italy = load("presets/agile/italy");
/** Targets on a spiral out from the middle of Italy, to some 500 km. @param {number} count */
const targets = (count) => Array.from({ length: count }, (_, i) => {
  const reach = Math.sqrt((i + 0.5) / count);
  const turn = 2.4 * i;
  return { lat_deg: 43 + 4.5 * reach * Math.cos(turn), lon_deg: 12 + 6 * reach * Math.sin(turn), priority: 1 + (i % 3) };
});
const twenty = { ...italy, max_off_nadir_deg: 45, mode: { ...italy.mode, targets: targets(20) } };
const optical = load("presets/mission/optical");
const verdict = { ...optical, window: null };
const LOCAL_TIME = "constellation.orbit.local_time_h";
/** A search sets the local time itself, so its jobs change this number, which reaches every design's coverage. */
const OFF_NADIR = "sensor.max_off_nadir_deg";
/** The mission with a change that makes it miss a row. @param {Scenario} change */
const shortOf = (change) => ({ ...verdict, fixes: true, ...change });
const search = { max_satellites: 8, max_planes: 4, altitude_km: { from: 450, to: 750, count: 7 }, local_time_h: { from: 9.5, to: 11.5, count: 5 } };
const revisit = { ...optical.requirements.revisit, limit_s: 43200 };
const brazil = load("presets/coverage/brazil");

/** Places on a spiral from pole to pole. @param {number} count */
const spiral = (count) => Array.from({ length: count }, (_, i) => ({ lat_deg: (140 * i) / (count - 1) - 70, lon_deg: (137.5 * i) % 360 }));
const network = { ...load("presets/ranging/network"), stations: spiral(10), simulation: null };

/** @type {Job[]} */
export const jobs = [
  { name: "coverage: the paper's three constellations", scenario: load("presets/coverage/paper-table-4"), key: "days" },
  { name: "coverage: the paper's 17 × 13 map", scenario: load("presets/coverage/paper-map"), key: "days", runs: 3, mark: "The best" },
  {
    name: "coverage: the standard job", scenario: standard, key: "days", runs: 15,
    peers: ["lox-space", "brahe"], reference: { scenario: standard }, quality: windows,
  },
  { name: "coverage: 1,584 satellites, 2,000 points", scenario: starlink, key: "days", runs: 3 },
  { name: "coverage: 10,000 satellites, 2,000 points", scenario: megaFleet, key: "days", runs: 3 },
  { name: "coverage: the design search", scenario: load("presets/coverage/search"), key: "days", runs: 1 },
  { name: "coverage: Brazil, revisit alone", scenario: { ...brazil, downlink: null }, key: "days" },
  { name: "coverage: Brazil, with latency", scenario: brazil, key: "days" },
  { name: "ranging: a week of passes, 10 stations", scenario: network, key: "days" },
  { name: "ranging: the curves", scenario: { ...ranging, simulation: null }, key: "altitude_km" },
  { name: "ranging: with the simulation", scenario: ranging, key: "altitude_km", mark: "cycle slips." },
  { name: "orbit: a day of low orbit, 36 × 36", ...flight("leo-36x36") },
  { name: "orbit: 90 days in GEO", ...flight("geo-90-days") },
  { name: "orbit: a year's station keeping", scenario: load("presets/orbit/keeping"), key: "days" },
  { name: "orbit: a lifetime of 25 years", scenario: lasting(654), key: "spacecraft.cd" },
  { name: "orbit: a decay of 15 months, averaged", scenario: lasting(450), key: "spacecraft.cd" },
  { name: "orbit: the same decay, numerical", scenario: { ...lasting(450), lifetime: null, days: 500 }, key: "spacecraft.cd", runs: 1 },
  { name: "orbit: three cycles, both curves, three remedies", scenario: cubesat, key: "spacecraft.cd", runs: 5, mark: "re-enters" },
  { name: "orbit: a budget of 15 years in GEO", scenario: load("presets/orbit/geo-budget"), key: "spacecraft.cr", runs: 3 },
  { name: "determination: the paper's five cases", scenario: fiveCases, key: "prediction_days", runs: 5 },
  { name: "determination: a change of sigma", scenario: fiveCases, key: "parameters[0].sigma" },
  { name: "agile: one manoeuvre", scenario: { ...load("presets/agile/paper"), find_limits: false }, key: "altitude_km" },
  { name: "agile: 20 targets over a week", scenario: twenty, key: "max_torque_nm" },
  { name: "agile: one pass of those", scenario: { ...twenty, days: 1 }, key: "max_torque_nm" },
  { name: "agile: 100 targets over a week", scenario: { ...twenty, mode: { ...twenty.mode, targets: targets(100) } }, key: "max_torque_nm", runs: 3 },
  { name: "payload: a camera, with its scene", scenario: load("presets/payload/telescope"), key: "camera.aperture_m", runs: 15 },
  { name: "payload: a radar, with its scene", scenario: load("presets/payload/small-radar"), key: "radar.peak_power_w", runs: 15 },
  { name: "payload: the largest scene", scenario: { ...load("presets/payload/telescope"), view: { scene_m: 1000 } }, key: "camera.aperture_m", runs: 15 },
  { name: "downlink: a week of X-band", scenario: load("presets/downlink/x-band"), key: "orbit.altitude_km", runs: 15 },
  { name: "power: a year of a cubesat", scenario: load("presets/power/tumbling-3u"), key: "orbit.altitude_km", runs: 15 },
  // The first parts are all 19 rows of the first month.
  { name: "mission: the whole life", scenario: verdict, key: LOCAL_TIME, runs: 5, mark: "meets 19 of its 19" },
  { name: "mission: a changed limit", scenario: optical, key: "requirements.gsd_m", runs: 5 },
  { name: "mission: with 20 altitudes", scenario: optical, key: LOCAL_TIME, runs: 3, mark: "So far" },
  { name: "design: the verdict, and fixes for propellant", scenario: shortOf({ propulsion: { ...optical.propulsion, propellant_kg: 4 } }), key: LOCAL_TIME, runs: 3 },
  { name: "design: the verdict, and fixes for revisit", scenario: shortOf({ requirements: { ...optical.requirements, revisit } }), key: LOCAL_TIME, runs: 3 },
  { name: "design: the verdict, and a search of 560", scenario: { ...verdict, search }, key: OFF_NADIR, runs: 3, mark: "the smallest fleet that meets" },
  { name: "design: the verdict, and 31 sites ranked", scenario: { ...verdict, choose_stations: {} }, key: LOCAL_TIME, runs: 1 },
];

/**
 * A job of the usual size, and the changes that each make it ten times as large.
 * @param {string} name @param {Scenario} usual @param {string} key @param {Record<string, Scenario>} changes
 * @returns {Job[]}
 */
const tenfold = (name, usual, key, changes, runs = 3) => [
  { name: `scale: ${name}`, scenario: usual, key, runs },
  ...Object.entries(changes).map(([what, change]) => ({ name: `scale: ${usual.study} × 10 in ${what}`, scenario: { ...usual, ...change }, key, runs })),
];

/** @param {string} code */
const walker = (code) => ({ constellations: [{ kind: "walker", code }] });
const tracked = /** @type {Scenario} */ ({ ...load("presets/determination/monte-carlo"), arc_days: 1, prediction_days: 1, monte_carlo: null });
/** @param {number} count */
const stations = (count) => ({ tracking: spiral(count).map((place) => ({ ...tracked.tracking[0], ...place })) });
const agile = load("presets/agile/paper");
const keeping = load("presets/orbit/keeping");
const area = load("presets/agile/area");
/** @param {string} name @param {number} mission_years */
const budget = (name, mission_years) => ({ ...load(`presets/orbit/${name}`), mission_years });
/** @param {number} inclinations @param {number} altitudes */
const missionMap = (inclinations, altitudes) => ({
  map: { inclination_deg: { from: 40, to: 100, count: inclinations }, altitude_km: { from: 400, to: 800, count: altitudes } },
});
/** @param {number} count */
const massTrade = (count) => ({ trade: { x: { key: "spacecraft.mass_kg", from: 100, to: 300, count } } });
/** @param {number} count */
const searchAt = (count) => ({ search: { ...search, altitude_km: { ...search.altitude_km, count } } });
const navigation = { ...starlink, ...walker("D:20200:55:24/6/1"), days: 3, min_satellites: 4, sensor: { kind: "elevation", min_elevation_deg: 10 } };

/** For the rule that time and memory grow no faster than the work. */
export const scaleJobs = [
  ...tenfold("coverage of 48 points by 40 satellites, 91 days", { ...standard, ...walker("D:720:47:40/4/1") }, "days", {
    days: { days: 910 }, points: { area: lattice(60) }, satellites: walker("D:720:47:400/40/1"),
  }),
  ...tenfold("latency over Brazil, 30 days", { ...brazil, days: 30 }, "days", { "days of latency": { days: 300 } }),
  ...tenfold("4 of 24 satellites in view, 3 days", navigation, "days", { "days of 4 in view": { days: 30 } }),
  ...tenfold("ranging, simulated at 8 Hz", { ...ranging, simulation: { bandwidth_hz: 8 } }, "altitude_km", {
    steps: { simulation: { bandwidth_hz: 80 } },
  }),
  ...tenfold("ranging on 6 days of passes, 10 stations", { ...network, days: 5.9 }, "days", { days: { days: 59 } }),
  ...tenfold("orbit at 400 km, 10 days", { ...load("presets/orbit/low"), days: 10 }, "days", { days: { days: 100 } }),
  ...tenfold("a lifetime of 10 years", lasting(588), "spacecraft.cd", { "years of lifetime": lasting(762) }),
  ...tenfold("station keeping for a year", keeping, "days", { "days of station keeping": { days: 10 * keeping.days } }),
  ...tenfold("a budget of 5 years in low orbit", budget("imager-budget", 5), "spacecraft.cd", { "years of that budget": { mission_years: 50 } }),
  ...tenfold("a budget of 5 years in GEO", budget("geo-budget", 5), "spacecraft.cr", { "years of a GEO budget": { mission_years: 50 } }, 1),
  ...tenfold("determination by 6 stations, 2 days", { ...tracked, ...stations(6) }, "prediction_days", {
    days: { arc_days: 10, prediction_days: 10 }, stations: stations(60),
  }),
  ...tenfold("determination with 10 trials", { ...load("presets/determination/monte-carlo"), monte_carlo: { trials: 10 } }, "prediction_days", {
    trials: { monte_carlo: { trials: 100 } },
  }),
  ...tenfold("agile imaging of 2 strips, with its limits", agile, "altitude_km", {
    strips: { mode: { ...agile.mode, strips: 20, length_km: 10, transfer_s: 10 } },
  }),
  ...tenfold("agile imaging of 10 places, 3 days", { ...twenty, days: 3, mode: { ...twenty.mode, targets: targets(10) } }, "max_torque_nm", {
    places: { mode: { ...twenty.mode, targets: targets(100) } }, "days of passes": { days: 30 },
  }),
  ...tenfold("agile imaging of an area 60 km wide", area, "max_torque_nm", { "the area's width": { mode: { ...area.mode, width_km: 600 } } }),
  ...tenfold("downlink for 30 days", { ...load("presets/downlink/x-band"), days: 30 }, "orbit.altitude_km", { "days of downlink": { days: 300 } }),
  ...tenfold("power for 180 days", { ...load("presets/power/tumbling-3u"), days: 180 }, "orbit.altitude_km", { "days of power": { days: 1800 } }),
  ...tenfold("a mission with 4 altitudes", { ...optical, window: { ...optical.window, count: 4 } }, LOCAL_TIME, {
    altitudes: { window: { ...optical.window, count: 40 } },
  }),
  ...tenfold("a mission's map of 7 × 5", { ...verdict, ...missionMap(7, 5) }, "spacecraft.cd", { "designs of the map": missionMap(14, 25) }, 1),
  ...tenfold("design by a trade of 4 masses", { ...verdict, ...massTrade(4) }, LOCAL_TIME, { "the design trade's masses": massTrade(40) }, 1),
  ...tenfold("design by a search at 2 altitudes", { ...verdict, ...searchAt(2) }, OFF_NADIR, { "the design search's altitudes": searchAt(20) }, 1),
];

/** Sweeps of the Brazil preset over its sensor's off-nadir limit and ten durations. */
export const sweeps = [20, 200].map((count) => ({
  name: `${10 * count} cases of coverage`,
  scenario: brazil,
  args: ["sweep", "-", "--vary", `sensor.max_off_nadir_deg=20:${40 - 20 / count}:${20 / count}`, "--vary", "days=21:30:1"],
}));
