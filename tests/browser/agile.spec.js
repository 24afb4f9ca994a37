import { expect, preset, test } from "./site.js";

test("the paper's example is feasible, and each limit can be made to bind", async ({ site }) => {
  await site.open("#agile");
  await expect(site.answer).toContainText("The wheels can fly it");
  await expect(site.page.getByRole("row", { name: /^Peak torque/ })).toHaveText(/about 0\.60\.50$/);
  await site.field("Time slider").fill("100");
  await expect(site.chart("ground")).toContainText(/At 45\.0\ss/);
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
