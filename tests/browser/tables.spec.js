// Every table gives a CSV file, with all of its rows.
import { expect, preset, test } from "./site.js";

/** Saves the table with this title, and gives the file's rows as lists of cells. */
async function csvOf(site, title) {
  const file = String(await site.download(`Save the table “${title}” as CSV`));
  return file.trim().split("\r\n").map((line) => line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/));
}

test("the propellant and the burns are in CSV files, as numbers", async ({ site }) => {
  await site.open(preset("orbit/imager-budget"));
  const total = (await csvOf(site, "The Δv budget")).find(([item]) => item === "Total");
  expect(Number(total[2])).toBeCloseTo((await site.report()).budget.propellant_kg, 1);

  await site.open(preset("orbit/keeping"));
  await site.page.getByText("The burn plan", { exact: true }).click();
  const [, ...rows] = await csvOf(site, "The burn plan");
  const { burns } = (await site.report()).station_keeping;
  expect(rows.map((row) => Number(row[2]))).toEqual(burns.map((burn) => Number(Math.abs(burn.delta_v_m_s).toFixed(4))));
});

test("a table that the page cuts short is whole in its file", async ({ site }) => {
  await site.open({ ...preset("coverage/brazil"), days: 5 });
  const title = "Each point, for The constellation";
  await site.page.getByText(title, { exact: true }).click();
  const { points } = (await site.report()).constellations[0];
  expect(await site.page.getByRole("group", { name: title }).getByRole("row").count()).toBeLessThan(points.length);
  expect(await csvOf(site, title)).toHaveLength(points.length + 1);
});

test("a mission's requirements are a file too", async ({ site }) => {
  await site.open({ ...preset("mission/cubesat"), window: null });
  const [, ...rows] = await csvOf(site, "Requirements");
  expect(rows.map((row) => row[5] === "meets")).toEqual((await site.report()).requirements.map((row) => row.meets));
});
