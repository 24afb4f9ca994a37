import { expect, preset, test } from "./site.js";

test("the paper's example is feasible, and each limit can be made to bind", async ({ site }) => {
  await site.open("#agile");
  await expect(site.answer).toContainText("The manoeuvre is feasible");
  await expect(site.page.getByRole("row", { name: /^Peak torque/ })).toHaveText(/about 0\.60\.59$/);
  await site.field("Time slider").fill("100");
  await expect(site.chart("ground")).toContainText(/At 51\.0\ss/);
  await expect(site.chart("footprint")).toContainText(/At 51\.0\ss.*the swath is 1\d\.\d\skm/);
  await site.type("TDI stages", "256");
  await expect(site.answer).toContainText(/The image blurs.*at most \d+ TDI stages/);
  await site.type("Wheel torque", "0.25");
  await expect(site.answer).toContainText(/torque is \d+\s% over its limit/);
});

test("a target below the horizon is a result that says why", async ({ site }) => {
  await site.open(preset("agile/multi-point"));
  await site.type("Targets (km)", "0, 0, Home\n200, 3000, Too far");
  await expect(site.answer).toContainText("below the horizon");
  await expect(site.page.getByRole("alert")).toHaveCount(0);
});

test("the first and last pitch set the transfer time", async ({ site }) => {
  await site.open(preset("agile/along-track"));
  await site.section("Pattern");
  await site.field("Set the first and last pitch").check();
  await site.type("Last pitch", "-35");
  await expect(site.field("Slew time")).toHaveCount(0);
  const report = await site.report();
  expect([report.first_pitch_deg, report.last_pitch_deg].map((pitch) => pitch.toFixed(3))).toEqual(["30.000", "-35.000"]);
});

test("Rome, Florence and Milan are taken in one pass, and weaker wheels say what they lose", async ({ site }) => {
  await site.open("#agile");
  await site.field("Imaging mode").selectOption({ label: "Real places" });
  await site.type("Targets", "41.9, 12.5, Rome, priority 5\n43.77, 11.26, Florence\n45.46, 9.19, Milan");
  await site.section("Strips and slews");
  await site.type("Strip length", "20");
  await expect(site.answer).toContainText(/images all 3 targets: Milan, Florence then Rome/);
  await expect(site.page.getByRole("row", { name: /^Florence 2027-06-/ })).toBeVisible();
  await site.field("Time slider").fill("100");
  await expect(site.chart("plan")).toContainText(/At 2027-06-.* off nadir/);

  expect(String(await site.download("Plan as CSV"))).toMatch(/^\ufeffpass,target,name,view,start_utc/);
  expect(JSON.parse(await site.download("Plan as GeoJSON")).features[0].geometry.type).toBe("Polygon");
  expect(String(await site.download("This pass's attitude as CCSDS AEM"))).toMatch(/^CCSDS_AEM_VERS = 1\.0\n[^]*DATA_STOP\n$/);

  await site.type("Wheel torque", "0.01");
  await expect(site.answer).toContainText(/images [12] of 3 targets: .*Rome/);
  await expect(site.page.getByRole("row", { name: /It needs more torque/ }).first()).toBeVisible();
});

test("targets are imported with their priorities, and added by a click", async ({ site }) => {
  await site.open("#agile");
  await site.choose("targets.csv", "name,lat,lon,priority\nNairobi,-1.29,36.82,4\nMombasa,-4.04,39.67,1\n");
  await site.button("Apply").click();
  await expect(site.field("Targets")).toHaveValue("-1.29, 36.82, Nairobi, priority 4\n-4.04, 39.67, Mombasa, priority 1");

  await site.field("Add targets by a click").check();
  await site.settled();
  await site.chart("plan").locator("canvas").click();
  await expect(site.field("Targets")).toHaveValue(/\n-\d\.\d+, 3\d\.\d+$/);
  await expect(site.answer).toContainText("3 targets");
});
