// Real missions, from the opening page: a constellation as people specify it, and the passes of a pasted TLE.
import { expect, preset, test } from "./site.js";

const AALTO_1 = `AALTO-1
1 42775U 17036L   17179.80120039 +.00000798 +00000-0 +40306-4 0  9991
2 42775 097.4496 239.4947 0013524 214.7122 145.3232 15.19922965000805`;

test("six sun-synchronous cameras over Brazil, from today, take ten interactions", async ({ site }) => {
  await site.open("#coverage");
  const interactions = [
    () => site.type("Satellites", "6"),
    () => site.type("Planes", "3"),
    () => site.type("Altitude", "500"),
    () => site.field("Sun-synchronous").selectOption({ label: "Yes, by LTDN" }),
    () => site.type("LTDN", "10:30"),
    () => site.field("Sensor").selectOption({ label: "Optical camera" }),
    () => site.type("Off-nadir limit", "30"),
    () => site.place("Brazil"),
    () => site.section("Grid and dates"),
    () => site.type("Start (UTC)", "today"),
  ];
  for (const interact of interactions) await interact();
  await site.settled();
  await expect(site.page.locator(".card")).toContainText(/500\skm, 97\.40°/);

  const scenario = await site.scenario();
  expect(scenario.start).toContain(new Date().toISOString().slice(0, 10));
  expect([scenario.area.code, scenario.sensor.max_off_nadir_deg]).toEqual(["BRA", 30]);

  const [{ satellites, shells }, ...others] = (await site.report()).constellations;
  expect([satellites, others.length, shells[0].ltan_h.length, shells[0].ltan_h[0]]).toEqual([6, 0, 3, 22.5]);
});

test("a pasted TLE gives its next passes, and their bandwidth", async ({ site }) => {
  await site.open("#ranging");
  await (await site.paste(AALTO_1)).getByRole("button", { name: "Apply" }).click();
  await site.type("Stations", "60.18, 24.83, Otaniemi");
  await site.settled();
  await expect(site.answer).toContainText(/\d\sHz.* \d+ passes/);
  await expect(site.page.getByRole("row", { name: /Otaniemi 2017-06-2\d/ }).first()).toBeVisible();

  const { passes } = await site.report();
  const rows = (await site.download("Passes as CSV")).toString().trim().split("\n");
  expect(passes.length).toBeGreaterThan(20);
  expect(rows).toHaveLength(passes.length + 1);

  await site.field("Only one pass").check();
  await site.type("Pass number", "2");
  await expect(site.chart("sky")).toContainText("This is pass 2, over Otaniemi");
});

test("a horizon profile is imported for one station, and can hide every pass", async ({ site }) => {
  await site.open({ ...preset("ranging/molniya"), days: 1 });
  await site.choose("skyline.csv", "Azimuth (deg);Elevation (deg)\n0;85\n180;85,5\n");
  await site.button("Apply").click();
  await expect(site.answer).toContainText("the horizon profile hides it");
});

for (const study of ["ranging", "coverage"]) {
  test(`in ${study}, a pasted TLE can start from now`, async ({ site }) => {
    await site.page.clock.setFixedTime("2017-07-02T14:25:40Z");
    await site.open(study === "ranging" ? "#ranging" : preset("coverage/passes"));
    await (await site.paste(AALTO_1)).getByRole("button", { name: "Apply" }).click();
    await site.button("Start from now").click();
    await site.settled();

    const scenario = await site.scenario();
    expect(scenario.epoch ?? scenario.start).toBe("2017-07-02T14:25:00Z");
    await expect(site.page.getByRole("group", { name: "The passes" }).getByRole("row").nth(1)).toContainText(/2017-07-0[23]/);
  });
}

test("the Doppler shift is given two-way, and for the downlink alone", async ({ site }) => {
  await site.open("#ranging");
  await site.page.getByText("The pass and the link", { exact: true }).click();
  const hertz = async (name) => Number((await site.page.getByRole("row", { name }).getByRole("cell").textContent()).replace(/\D/g, ""));
  expect((await hertz("Maximum two-way Doppler shift")) / (await hertz("Maximum downlink Doppler shift"))).toBeCloseTo(2, 3);
});
