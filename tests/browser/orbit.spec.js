import { expect, expectSameReport, nativeReport, preset, test } from "./site.js";

test("a year's plan holds the box, and a tight box is reported", async ({ site }) => {
  await site.open(preset("orbit/keeping"));
  await expect(site.answer).toContainText(/Station keeping costs [45]\d\.\d\sm\/s/);
  await expect(site.page.locator(".badge.good")).toHaveCount(2);
  await site.type("Longitude deadband", "0.001");
  await expect(site.answer).toContainText(/leaves its station-keeping box.*east-west/);
});

test("a low orbit agrees with the command line, exports, and ends at its re-entry", async ({ site }) => {
  const low = { ...preset("orbit/low"), days: 1, report_at_s: [86400] };
  await site.open(low);
  const [{ position_m: position }] = (await site.report()).states;
  expectSameReport(position, nativeReport(low).states[0].position_m, 1e-9, 7e6);
  const lines = String(await site.download("Ephemeris as CCSDS OEM")).trim().split("\n");
  expect(lines[0]).toBe("CCSDS_OEM_VERS = 2.0");
  expectSameReport(lines.at(-1).split(" ").slice(1, 4).map((km) => 1000 * km), position, 1e-9, 7e6);
  expect(String(await site.download("Ephemeris as CSV")).split("\r\n")).toHaveLength(lines.length - 16 + 2);
  await site.type("Altitude", "140");
  await expect(site.answer).toContainText(/re-enters after about .*, around 2025-01-01\.$/);
  await expect(site.page.locator(".warning").first()).toContainText("constant solar flux");
});

test("a force can be switched off, and two satellites meet", async ({ site }) => {
  await site.open(preset("orbit/gps"));
  await site.field("Compare without").selectOption({ label: "Solar radiation pressure" });
  await expect(site.answer).toContainText("Leaving out solar radiation pressure changes the satellite's position");
  await expect(site.chart("distance").locator("canvas")).toBeVisible();
  await site.choosePreset("rendezvous");
  await expect(site.answer).toContainText("bring the satellites together");
  expect((await site.report()).rendezvous.miss_m).toBeLessThan(10);
});

test("a 12 kg cubesat at 550 km gets a range of dates, a verdict, and what would meet the rule", async ({ site }) => {
  await site.open("#orbit");
  await site.type("Altitude", "550");
  await site.type("Mass", "12");
  await site.type("Area", "0.08");
  await site.settled();
  await expect(site.answer).toContainText(/re-enters between 203\d and 20[4-9]\d: .* misses the 5-year disposal rule/);
  for (const id of ["decay", "lifetime-altitude", "lifetime-launch"]) await expect(site.chart(id).locator("canvas")).toBeVisible();

  const { trades } = (await site.report()).lifetime;
  await site.type("Altitude", String(Math.floor(trades.max_altitude_km)));
  await expect(site.answer).toContainText(/meets the 5-year/);
});

test("15 years at 28.2°E get a budget that ends in the graveyard", async ({ site }) => {
  await site.open("#orbit");
  await site.choosePreset("A year at 116°E");
  await site.type("Longitude", "28.2");
  await site.section("Δv budget");
  await site.field("Make the budget").check();
  await expect(site.answer).toContainText(/The 15-year mission needs [78]\d\d\sm\/s and \d+\skg of propellant/);
  await site.settled();
  await expect(site.page.getByRole("row", { name: /^Disposal/ })).toContainText("9.8");
  await expect(site.page.locator(".warning")).toHaveCount(0);

  const message = String(await site.download("Ephemeris with station keeping as OEM 1.0"));
  expect(message).toMatch(/^CCSDS_OEM_VERS = 1\.0\n/);
  expect(message.split("META_START").length).toBeGreaterThan(50);
});
