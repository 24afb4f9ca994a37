import { expect, expectSameReport, nativeReport, preset, test } from "./site.js";

test("a year's plan holds the box, and a tight box is reported", async ({ site }) => {
  await site.open("#orbit");
  await expect(site.answer).toContainText(/Holding the box costs [45]\d\.\d\sm\/s/);
  await expect(site.page.locator(".badge.good")).toHaveCount(2);
  await site.type("Longitude deadband", "0.002");
  await expect(site.answer).toContainText(/Our plan does not hold the box.*east-west/);
});

test("a low orbit agrees with the command line, exports, and ends at its re-entry", async ({ site }) => {
  const low = { ...preset("orbit/low"), days: 1, report_at_s: [86400] };
  await site.open(low);
  const [{ position_m: position }] = (await site.report()).states;
  expectSameReport(position, nativeReport(low).states[0].position_m, 1e-9, 7e6);
  const lines = String(await site.download("Ephemeris as CCSDS OEM")).trim().split("\n");
  expect(lines[0]).toBe("CCSDS_OEM_VERS = 2.0");
  expectSameReport(lines.at(-1).split(" ").slice(1, 4).map((km) => 1000 * km), position, 1e-9, 7e6);
  expect(String(await site.download("Ephemeris as CSV")).split("\r\n")).toHaveLength(lines.length - 14 + 2);
  await site.type("Semi-major axis", "6520");
  await expect(site.answer).toContainText(/re-enters after about .*, around 2025-01-01\.$/);
  await expect(site.page.locator(".warning").first()).toContainText("constant solar flux");
});

test("a force can be switched off, and two satellites meet", async ({ site }) => {
  await site.open(preset("orbit/gps"));
  await site.field("Compare without").selectOption({ label: "Solar radiation pressure" });
  await expect(site.answer).toContainText("leaving out solar radiation pressure misplaces it");
  await expect(site.chart("distance").locator("canvas")).toBeVisible();
  await site.choosePreset("rendezvous");
  await expect(site.answer).toContainText("bring the satellites together");
  expect((await site.report()).rendezvous.miss_m).toBeLessThan(10);
});
