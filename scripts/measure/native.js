// Times scenarios on the release build of the command line.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { binary } from "../../tests/browser/launch.js";

const BINARY = binary("release");
const RUN = ["run", "-"];

/** @param {string[]} command @param {object} scenario */
function execute([program, ...args], scenario) {
  const result = spawnSync(program, args, { input: JSON.stringify(scenario), encoding: "utf8", maxBuffer: 1 << 30 });
  if (result.status !== 0) throw new Error(result.stderr);
  return result;
}

/** @param {object} scenario */
export const fragment = (scenario) => execute([BINARY, "link", "-", "--base", ""], scenario).stdout.trim();

/** Milliseconds for the whole process, with its start-up and its printing. @param {object} scenario */
export function time(scenario, args = RUN) {
  const start = performance.now();
  execute([BINARY, ...args], scenario);
  return performance.now() - start;
}

/** @param {object} scenario @returns {any} */
export const report = (scenario) => JSON.parse(execute([BINARY, ...RUN], scenario).stdout);

/** The peak resident size, where GNU time is at hand. It is printed after any warnings. @param {object} scenario */
export function peakMegabytes(scenario, args = RUN) {
  if (process.platform !== "linux" || !existsSync("/usr/bin/time")) return NaN;
  const { stderr } = execute(["/usr/bin/time", "-f", "%M", BINARY, ...args], scenario);
  return Number(stderr.trim().split("\n").at(-1)) / 1024;
}
