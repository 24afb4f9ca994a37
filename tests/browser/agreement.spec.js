// Every preset gives the same report in wasm as natively.
import { readdirSync } from "node:fs";
import { STUDIES, expect, expectSameReport, nativeReport, preset, test } from "./site.js";

/** A length that is integrated may differ by the error that the integrator allows in one step, m. */
const STEP = 1e-4;
/**
 * The share of a figure by which it may differ, the size under which a figure counts as that size, and
 * what any length may differ by. A time of 90 days is itself rounded to a nanosecond. What is integrated
 * parts along a flight: most of all through a Molniya orbit's perigees.
 */
const TOLERANCES = { coverage: [1e-9, 10], ranging: [1e-9, 1], agile: [1e-9, 1e-3], payload: [1e-9, 1e-3], downlink: [1e-7, 1], power: [1e-9, 1], orbit: [2e-8, 1, STEP], determination: [2e-7, 1e-3, STEP] };
/**
 * Station keeping plans each burn from the trajectory that the last one left, so a difference grows through the years.
 * An electric burn also lasts 30,000 s for each m/s.
 */
const KEEPING = [5e-6, 1, STEP];
/** The same for single presets. */
const OWN_TOLERANCES = { "orbit/molniya": [2e-5, 1, STEP], "orbit/electric": KEEPING, "orbit/geo-budget": KEEPING };

/**
 * A geostationary satellite hardly moves in a station's sky. The moment of its maximum elevation, its range's
 * acceleration and its orbit from one station's tracking all rest on small differences.
 */
const RELAY = { ...TOLERANCES, ranging: [1e-3, 1], orbit: KEEPING, determination: [5e-5, 1e-3, STEP] };

/**
 * A mission's ranging shows an overhead pass from a low mask. At its rise the range's acceleration is a small
 * difference of large terms, and the scheduled bandwidth follows from it.
 */
const LOW_MISSION = { ...TOLERANCES, ranging: [5e-9, 1] };

/** Holds each study in a mission's report to that study's own tolerance, and the verdict to the widest. */
function expectSameMission({ studies: got, ...verdict }, { studies: want, ...nativeVerdict }) {
  expect(Object.keys(got)).toEqual(Object.keys(want));
  const tolerances = want.orbit?.scenario.slot ? RELAY : LOW_MISSION;
  for (const [study, part] of Object.entries(want)) expectSameReport(got[study], part, ...tolerances[study]);
  expectSameReport(verdict, nativeVerdict, ...KEEPING);
}

for (const study of STUDIES) {
  const tolerance = TOLERANCES[study] ?? [1e-9, 1e-3];
  test(`${study}: every preset's report is the command line's`, async ({ site }) => {
    for (const name of readdirSync(`presets/${study}`).map((file) => `${study}/${file.replace(".json", "")}`)) {
      const scenario = preset(name);
      // The test build of the command line is slow, and the first cells and designs tell as much.
      if (scenario.sweep) scenario.sweep.inclination_deg.count = scenario.sweep.altitude_km.count = 3;
      if (scenario.search) scenario.search.generations = 2;
      if (scenario.monte_carlo) scenario.monte_carlo.trials = 4;
      if (scenario.window) scenario.window.count = 2;
      if (scenario.kind === "relay") scenario.years = 2;
      await site.open(scenario);
      const compare = study === "mission" ? expectSameMission : expectSameReport;
      await test.step(name, async () => compare(await site.report(), nativeReport(scenario), ...(OWN_TOLERANCES[name] ?? tolerance)));
    }
  });
}
