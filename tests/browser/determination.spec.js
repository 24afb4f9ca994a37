import { expect, fragment, preset, test } from "./site.js";

test("the paper's cases stand beside Table 5, and a sigma changes the budget", async ({ site }) => {
  await site.open(preset("determination/paper"));
  await expect(site.answer).toContainText(/known to 22\.6\sm and predicted to 51\.4\sm \(maximum\)/);
  await expect(site.page.getByRole("row", { name: /^3: / })).toContainText(/20\.49 \/ 22\.6/);
  await site.field("Statistic", site.chart("budgets")).selectOption("RMS");
  await site.field("Error of", site.chart("cases")).selectOption("Velocity");
  await site.settled();
  expect(String(await site.download("CSV", site.chart("cases")))).toContain("Velocity error, RMS (cm/s)");
  await site.section("Station errors");
  await site.type("Station clock, σ", "50");
  await expect(site.answer).toContainText(/largest error source is "Station clock", at 3\d\d\sm/);
});

test("tracking with no pass is explained, and the Monte Carlo check agrees", async ({ site }) => {
  const checked = preset("determination/monte-carlo");
  await site.open(checked);
  await expect(site.chart("scatter")).toContainText(`${checked.monte_carlo.trials} converged fits`);
  const report = await site.report();
  for (const span of [report.monte_carlo.arc, report.monte_carlo.prediction]) {
    expect(Math.abs(span.simulated_rms_m - span.predicted_rms_m)).toBeLessThan(3 * span.sampling_error_m);
  }
  await site.type("Tracking arc", "0.001");
  await expect(site.page.getByRole("alert")).toContainText("cannot determine the six orbital elements");
  await site.page.goto(site.host.url + fragment({ ...checked, arc_days: 0.01, tracking: [{ ...checked.tracking[0], lat_deg: -60 }] }));
  await expect(site.page.getByRole("alert")).toContainText("no station has a pass above its mask");
});

test("a station that is added beside GPS brings its errors, and says so", async ({ site }) => {
  await site.open(preset("determination/gps"));
  const section = await site.section("More tracking");
  await site.button("Add a station").click();
  await expect(section.getByRole("status")).toContainText("station errors are now consider parameters");
  await site.settled();
  expect((await site.report()).budget.map((entry) => entry.source)).toContain("range_bias_m");
});
