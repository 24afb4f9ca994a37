// The jobs that scripts/bench measures.
import { readFileSync } from "node:fs";

/** @typedef {Record<string, any>} Scenario */
/**
 * `scenario(run)` differs a little from run to run, so that no result comes from the page's memory.
 * `mark` is text that shows when the first streamed parts are on the page.
 * A `warm` job starts from the page showing run 0.
 * @typedef {{ name: string, scenario: (run: number) => Scenario, runs?: number, mark?: string, warm?: boolean }} Job
 */

/** @param {string} path @returns {Scenario} */
const load = (path) => JSON.parse(readFileSync(`${path}.json`, "utf8"));

/** The scenario with one of its numbers changed in the tenth digit. @param {Scenario} scenario @param {string} key */
const nudged = (scenario, key) => (/** @type {number} */ run) => ({ ...scenario, [key]: scenario[key] * (1 + run * 1e-10) });

/** @param {string} name */
const flown = (name) => nudged(load(`tests/reference/orbit/${name}`).scenario, "days");

const fiveCases = /** @type {Scenario} */ ({ ...load("presets/determination/paper"), fluxes: [] });
/** @param {number} run */
const nudgedSigma = (run) => [nudged(fiveCases.parameters[0], "sigma")(run), ...fiveCases.parameters.slice(1)];

/** @type {Job[]} */
export const jobs = [
  { name: "coverage: the paper's three layouts", scenario: nudged(load("presets/coverage/paper-table-4"), "days") },
  { name: "coverage: the paper's 17 × 13 map", scenario: nudged(load("presets/coverage/paper-map"), "days"), runs: 3, mark: "The best" },
  { name: "ranging: the curves", scenario: nudged({ ...load("presets/ranging/paper"), simulation: null }, "altitude_km") },
  { name: "ranging: with the simulation", scenario: nudged(load("presets/ranging/paper"), "altitude_km"), mark: "cycle slips." },
  { name: "orbit: a day of low orbit, 36 × 36", scenario: flown("leo-36x36") },
  { name: "orbit: 90 days on the ring", scenario: flown("geo-90-days") },
  { name: "orbit: a year's station keeping", scenario: nudged(load("presets/orbit/keeping"), "days") },
  { name: "determination: the paper's five cases", scenario: nudged(fiveCases, "prediction_days"), runs: 5 },
  { name: "determination: a change of sigma", scenario: (run) => ({ ...fiveCases, parameters: nudgedSigma(run) }), warm: true },
  { name: "agile: one manoeuvre", scenario: nudged({ ...load("presets/agile/paper"), find_limits: false }, "altitude_km") },
];
