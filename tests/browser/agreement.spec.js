// Every preset gives the same report in wasm as natively.
import { readdirSync } from "node:fs";
import { STUDIES, expectSameReport, nativeReport, preset, test } from "./site.js";

/**
 * The share of a figure by which it may differ, and the size under which a figure counts as that size.
 * A time of 90 days is itself rounded to a nanosecond. What is integrated agrees to the integrator's
 * tolerance, which grows along a flight: most of all through a Molniya orbit's perigees.
 */
const TOLERANCES = { coverage: [1e-9, 10], ranging: [1e-9, 1], agile: [1e-9, 1e-3], orbit: [2e-8, 1], determination: [2e-7, 1e-3] };
/** Presets that need more. A trial's error is a metre's difference of two flights, each good to a micrometre. */
const EXCEPTIONS = { "orbit/molniya": [2e-5, 1], "determination/monte-carlo": [2e-5, 1e-3] };

for (const study of STUDIES) {
  const tolerance = TOLERANCES[study] ?? [1e-9, 1e-3];
  test(`${study}: every preset's report is the command line's`, async ({ site }) => {
    for (const name of readdirSync(`presets/${study}`).map((file) => `${study}/${file.replace(".json", "")}`)) {
      const scenario = preset(name);
      // The test build of the command line is slow, and the first cells and designs tell as much.
      if (scenario.sweep) scenario.sweep.inclination_deg.count = scenario.sweep.altitude_km.count = 3;
      if (scenario.search) scenario.search.generations = 2;
      if (scenario.monte_carlo) scenario.monte_carlo.trials = 4;
      await site.open(scenario);
      await test.step(name, async () => expectSameReport(await site.report(), nativeReport(scenario), ...(EXCEPTIONS[name] ?? tolerance)));
    }
  });
}
