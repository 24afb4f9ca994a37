import { expect, preset, test } from "./site.js";

test("the paper's example is feasible, and each limit can be made to bind", async ({ site }) => {
  await site.open("#agile");
  await expect(site.answer).toContainText("The manoeuvre is feasible");
  await expect(site.page.getByRole("row", { name: /^Peak torque/ })).toHaveText(/about 0\.60\.59$/);
  await site.field("Time slider").fill("100");
  await expect(site.chart("ground")).toContainText(/At 51\.0\ss/);
  await expect(site.chart("footprint")).toContainText(/At 51\.0\ss.*the swath is 1\d\.\d\skm/);
  await site.type("TDI stages", "256");
  await expect(site.answer).toContainText(/The image blurs.*at most \d+ stages/);
  await site.type("Wheel torque", "0.25");
  await expect(site.answer).toContainText(/torque is \d+\s% over its limit/);
});

test("a target below the horizon is a result that says why", async ({ site }) => {
  await site.open(preset("agile/multi-point"));
  await site.type("Targets", "0, 0, Home\n200, 3000, Too far");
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
