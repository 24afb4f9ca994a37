import { readFileSync } from "node:fs";
import { expect, preset, test } from "./site.js";

test("the link to coverage shows the paper's figures, and an edit changes them", async ({ site }) => {
  await site.open("#coverage");
  await expect(site.answer).toContainText(/within the 2\sh limit\. Every constellation meets the limit.*16\.\d\sh \(1 plane\)/);
  const row = site.page.getByRole("row", { name: /^Gaps within 2 h \(area\), %/ });
  const cells = await row.getByRole("cell").allTextContents();
  expect(cells.map((cell) => cell.split(" / ")[0])).toEqual(["94.53", "89.01", "94.55"]);
  for (const [paper, ours] of cells.map((cell) => cell.split(" / "))) expect(Math.abs(paper - ours)).toBeLessThan(0.5);
  await expect(site.page.locator("canvas")).toHaveCount(8);
  await site.type("Inclination", "60");
  await expect(site.answer).toContainText("No constellation meets");
  await expect(row).toHaveCount(0);
});

test("a click on the map adopts that design", async ({ site }) => {
  await site.open("#coverage");
  const cell = (await site.report()).sweep.cells.find((each) => each.inclination_deg === 46 && each.altitude_km === 770);
  const canvas = site.chart("sweep").locator("canvas");
  await canvas.focus();
  for (const key of ["ArrowUp", "ArrowUp"]) await canvas.press(key);
  await expect(site.chart("sweep").locator(".readout")).toContainText(/46°.*770\skm/);
  const box = await site.chart("sweep").locator(".cursor").boundingBox();
  await site.page.mouse.click(box.x + 6, box.y + 6);
  await expect(site.field("Altitude")).toHaveValue("770");
  await expect(site.field("Inclination")).toHaveValue("46");
  expect((await site.report()).constellations[2].area).toEqual(cell.area);
});

test("a Walker code and its form follow each other", async ({ site }) => {
  await site.open(preset("coverage/iridium"));
  const section = await site.section("Iridium");
  await site.type("Satellites", "48", section);
  await expect(site.field("Walker code")).toHaveValue("S:780:86.4:48/6/2");
  await site.type("Walker code", "d:550:53:10/3/1");
  await expect(site.field("Planes", section)).toHaveValue("3");
  await expect(site.field("Walker code")).toHaveAccessibleDescription(/multiple of the number of planes \(3\)/);
  await site.type("Walker code", "D:550:53:6/3/1");
  await site.type("Planes", "4", section);
  await expect(site.page.locator(".refusal")).toContainText("Iridium: With Planes at 4: Satellites is 6, but must be");
  await expect(site.field("Altitude")).not.toHaveAttribute("aria-invalid");
});

test("another country, the difference map and the time slider work", async ({ site }) => {
  await site.open(preset("coverage/paper-table-4"));
  await site.place("Fiji");
  await site.field("Compare with").selectOption({ label: "4 planes" });
  await expect(site.chart("area")).toContainText("1 plane minus 4 planes");
  const points = (await site.report()).constellations[0].points;
  expect(points.every((point) => Math.abs(point.lon_deg) > 176 && point.accesses > 100)).toBe(true);
  await site.field("Time from the start slider").fill("150");
  await expect(site.chart("tracks")).toContainText("2016-06-01T04:30:00Z");
});

test("a polar night at the span's end fails the requirement, with a warning here and in the embed view", async ({ site }) => {
  await site.open(JSON.parse(readFileSync("tests/reference/verdicts/blind-at-the-end.json", "utf8")).scenario);
  await expect(site.answer).toContainText(/up to 72\.5\sdays between passes, over the 5\sday limit\. That wait is cut short/);
  await expect(site.page.locator(".warning")).toContainText("longer than the maximum gap");
  await site.open(`?embed${new URL(await site.address()).hash}`);
  await expect(site.page.locator(".warning")).toContainText("longer than the maximum gap");
});
