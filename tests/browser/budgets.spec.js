// The downlink and the power study, alone and in a mission.
import { expect, preset, test } from "./site.js";

const quick = (name) => ({ ...preset(`mission/${name}`), window: null, years: 0.1, gps: false, radio: null });

test("a link that is too fast carries nothing, and the answer names the rate that would do", async ({ site }) => {
  await site.open("#downlink");
  await expect(site.answer).toContainText("All of the data is downlinked");
  await expect(site.page.getByRole("row", { name: /^Margin, dB 4\.04 / })).toBeVisible();

  await site.type("Data rate", "30 Gbit/s");
  await expect(site.answer).toContainText(/never has the required margin\. At \d+\sMbit\/s/);
  await site.type("Data rate", "0");
  await expect(site.field("Data rate")).toHaveAccessibleDescription(/must be from/);
});

test("the link budget and the passes download as CSV", async ({ site }) => {
  await site.open("#downlink");
  const budget = (await site.download("Save the table “Link budget” as CSV")).toString();
  expect(budget).toMatch(/"EIRP, dBW",15\.02,15\.02/);

  const [headings, first] = (await site.download("Passes as CSV")).toString().split(/\r?\n/);
  expect(headings).toMatch(/data_bytes,max_doppler_hz$/);
  expect(Number(first.split(",").at(-1))).toBeGreaterThan(1e4);
});

test("a station keeps its rain when its line is retyped, and a known one brings its own", async ({ site }) => {
  await site.open("#downlink");
  await site.section("Stations and rain");
  await site.type("Stations", "78.2, 15.4, Svalbard, mask 10°");
  await site.button("Add a known station").click();
  await site.field("Last station").selectOption({ label: "Singapore" });
  await site.settled();
  expect((await site.scenario()).stations.map((station) => station.rain_mm_h)).toEqual([10, 100]);
});

test("a cubesat's size fills in its faces, and the answer says what it needs", async ({ site }) => {
  await site.open("#power");
  await expect(site.answer).toContainText(/The battery lasts.*enough power for 11\.7\smin of imaging per orbit/);
  await site.field("Panels").selectOption({ label: "1U cubesat" });
  await expect(site.answer).toContainText(/runs out of power after.*The satellite needs 0\.0651\sm² of solar cells, and has 0\.0300\sm²/);
  expect((await site.scenario()).panels.map((panel) => panel.area_m2)).toEqual(Array(5).fill(0.006));
});

test("a mission has no budgets until they are switched on, and then one imaging time drives both", async ({ site }) => {
  await site.open({ ...quick("radar"), downlink: null, power: null, imaging_s_orbit: null, requirements: { nesz_db: -17 } });
  await expect(site.button("Power margin")).toHaveCount(0);
  for (const [section, label] of [["Downlink", "Has a downlink"], ["Power", "Has a power system"]]) {
    await site.section(section);
    await site.field(label).check();
    await site.settled();
  }
  await expect(site.answer).toContainText("meets all 8 requirements");

  await site.button("Memory").click();
  await site.settled();
  await site.type("Imaging time per orbit", "25");
  await expect(site.answer).toContainText("Not all of the data is downlinked");
  await site.openTab("Mission");
  await expect(site.answer).toContainText(/misses .*memory.*power margin/);
});
