// The jobs that scripts/bench measures.
import { readFileSync } from "node:fs";

/** @typedef {Record<string, any>} Scenario */
/**
 * `scenario(run)` differs a little from run to run, so that no result comes from the page's memory.
 * `mark` is text that shows when the first streamed parts are on the page.
 * @typedef {{ name: string, scenario: (run: number) => Scenario, runs?: number, mark?: string }} Job
 */

/** @param {string} path @returns {Scenario} */
const load = (path) => JSON.parse(readFileSync(`${path}.json`, "utf8"));

/** The scenario with one of its numbers changed in the tenth digit. @param {Scenario} scenario @param {string} key */
const nudged = (scenario, key) => (/** @type {number} */ run) => ({ ...scenario, [key]: scenario[key] * (1 + run * 1e-10) });

/** @param {string} name */
const flown = (name) => nudged(load(`tests/reference/orbit/${name}`).scenario, "days");

/** @type {Job[]} */
export const jobs = [
  { name: "coverage: the paper's three layouts", scenario: nudged(load("presets/coverage/paper-table-4"), "days") },
  { name: "coverage: the paper's 17 × 13 map", scenario: nudged(load("presets/coverage/paper-map"), "days"), runs: 3, mark: "The best" },
  { name: "ranging: the curves", scenario: nudged({ ...load("presets/ranging/paper"), simulation: null }, "altitude_km") },
  { name: "ranging: with the simulation", scenario: nudged(load("presets/ranging/paper"), "altitude_km"), mark: "cycle slips." },
  { name: "orbit: a day of low orbit, 36 × 36", scenario: flown("leo-36x36") },
  { name: "orbit: 90 days on the ring", scenario: flown("geo-90-days") },
  { name: "orbit: a year's station keeping", scenario: nudged(load("presets/orbit/keeping"), "days") },
];
