// A user's own mission: paste, drop, draw, search and carry-over.
import { readFileSync } from "node:fs";
import { expect, expectSameReport, nativeReport, preset, test } from "./site.js";

const quick = { ...preset("coverage/paper-table-4"), days: 5 };
const catalogue = JSON.parse(readFileSync("tests/reference/catalog/tle-high-mask.json", "utf8")).scenario.constellations[0].text;

test("pasted element sets are shown first, then used, linked and undone", async ({ site, newSite }) => {
  await site.open(quick);
  const before = await site.answer.textContent();
  const dialog = await site.paste(catalogue.replaceAll(" ", "\u00a0").replaceAll("\n", " \r\n"));
  await expect(dialog).toContainText("4 satellites will replace the constellations");
  await expect(dialog.getByRole("row")).toHaveCount(5);
  await expect(site.answer).toHaveText(before);
  await site.button("Apply").click();
  await expect(site.page.locator(".cards")).toContainText("4 satellites");
  const other = await newSite();
  await other.open(new URL(await site.address()).hash);
  expectSameReport(await other.report(), nativeReport(await site.scenario()), 1e-9, 1e3);
  await site.undo.click();
  await expect(site.answer).toHaveText(before);
});

test("a bad entry is listed and left out, and the rest are filtered and picked from", async ({ site }) => {
  await site.open(quick);
  await site.button("Import…").click();
  const dialog = site.page.getByRole("dialog");
  await site.field("Text to import").fill(catalogue.replace(/^(2 .*)(\d)$/m, (_, head, sum) => head + ((Number(sum) + 1) % 10)));
  await expect(dialog).toContainText("3 satellites will replace");
  await expect(dialog.locator(".left-out")).toContainText(/Line \d.*checksum/);
  const last = await dialog.getByRole("rowheader").last().textContent();
  await site.field("Only names containing").fill("no such name");
  await expect(dialog).toContainText("No satellite's name contains");
  await expect(site.button("Apply")).toBeDisabled();
  await site.field("Only names containing").fill(last.toLowerCase());
  await expect(dialog).toContainText("1 satellite will replace");
  await site.button("Cancel").click();

  await site.open(preset("orbit/keeping"));
  await site.paste(catalogue);
  await site.field("Satellite to import").selectOption({ index: 3 });
  await expect(dialog).toContainText(`The orbit will become that of ${last}`);
  await expect(dialog).toContainText("This also changes");
});

test("the readers are fetched on first use, and a workbook's places are shown on a map", async ({ site }) => {
  const fetched = () => site.page.evaluate(() => performance.getEntriesByType("resource").some(({ name }) => name.includes("worker-import")));
  await site.open(quick);
  expect(await fetched()).toBe(false);
  await site.choose("sites.xlsx", readFileSync("tests/imports/files/workbook.xlsx"));
  const dialog = site.page.getByRole("dialog");
  await expect(dialog).toContainText("2 points will replace the area");
  expect(await fetched()).toBe(true);
  await dialog.locator("canvas").press("ArrowRight");
  await expect(dialog.locator(".plot")).toContainText(/69\.6|35\.1/);
});

test("a column is given its role, and then corrected", async ({ site }) => {
  await site.open(quick);
  const dialog = await site.paste("site,p,q,r\nDelft,52.0,4.4,12\nRome,41.9,12.5,7");
  await expect(dialog.locator(".refusal")).toBeVisible();
  const role = (column, label) => dialog.getByLabel(`Role of column ${column}`).selectOption({ label });
  await role(2, "Longitude");
  await role(3, "Latitude");
  await expect(dialog.getByRole("group", { name: "The places" })).toContainText(/Delft4\.452/);
  await role(2, "Latitude");
  await role(3, "Longitude");
  await role(4, "Mask, °");
  await expect(dialog.getByRole("group", { name: "The places" })).toContainText(/Delft524\.4.12/);
  await site.button("Apply").click();
  await expect(site.field("Points")).toHaveValue("52, 4.4, Delft, mask 12°\n41.9, 12.5, Rome, mask 7°");
});

test("a long edge is drawn the plausible way, and the other way is offered", async ({ site }) => {
  await site.open(quick);
  const dialog = await site.paste("POLYGON((179 -18, -179 -18, -179 -16, 179 -16, 179 -18))");
  const drawn = () => dialog.locator("canvas").evaluate((canvas) => canvas.toDataURL());
  await expect(dialog).toContainText("with points 20 km apart");
  const small = await drawn();
  await site.field("Edges spanning over 180° of longitude").selectOption({ label: "As written, the long way round" });
  await expect(dialog).not.toContainText("with points 20 km apart");
  await expect.poll(drawn).not.toBe(small);
  await site.button("Apply").click();
  expect((await site.report()).constellations[0].points.some((point) => Math.abs(point.lon_deg) < 10)).toBe(true);
});

const home = { ...quick, area: { kind: "points", points: [{ name: "Home", lat_deg: 47, lon_deg: 11 }] } };

test("a skyline from PVGIS is drawn from north before it is used", async ({ site }) => {
  await site.open(home);
  await site.choose("horizon.csv", "A\t\tH_hor\r\n-180.0\t\t16.8\r\n-90.0\t\t24.1\r\n0.0\t\t32.8\r\n90.0\t\t9.9\r\n180.0\t\t16.8\r\n");
  const dialog = site.page.getByRole("dialog");
  await expect(dialog).toContainText("A horizon profile of 5 points will be applied to Home");
  await expect(dialog).toContainText("Azimuths are read as 0° south, 90° west");
  await dialog.locator("canvas").press("ArrowRight");
  await expect(dialog.locator(".plot")).toContainText(/16\.8|24\.1|32\.8|9\.9/);
  await site.button("Apply").click();
  expect((await site.scenario()).area.points[0].horizon[1]).toEqual({ azimuth_deg: 90, elevation_deg: 24.1 });
});

test("a skyline whose azimuths may start anywhere is asked about, and redrawn for each answer", async ({ site }) => {
  await site.open(home);
  const dialog = await site.paste("azimuth,elevation\n-90,20\n0,1\n90,5");
  await expect(dialog.locator(".refusal")).toContainText("from north, or from south");
  await expect(site.button("Apply")).toBeDisabled();
  const drawn = () => dialog.locator("canvas").evaluate((canvas) => canvas.toDataURL());
  await site.field("Azimuths in the file").selectOption({ label: "0° north, 90° east" });
  await expect(dialog).toContainText("Azimuths are read as 0° north, 90° east");
  const fromNorth = await drawn();
  await site.field("Azimuths in the file").selectOption({ label: "0° south, 90° west" });
  await expect(dialog).toContainText("Azimuths are read as 0° south, 90° west");
  await expect.poll(drawn).not.toBe(fromNorth);
  await site.button("Apply").click();
  expect((await site.scenario()).area.points[0].horizon[0]).toEqual({ azimuth_deg: 90, elevation_deg: 20 });
});

test("a unit, a time of day, today and a place are typed as people write them", async ({ site }) => {
  await site.open({
    ...quick,
    constellations: [{ kind: "walker", code: "D:600:98:2/1/0", orbit: { local_time_h: 10.5 } }],
    area: { kind: "points", points: [{ lat_deg: 0, lon_deg: 0 }] },
  });
  await site.page.locator("details.section").evaluateAll((all) => all.forEach((section) => (section.open = true)));
  const days = () => new Date().toISOString().slice(0, 10);
  const before = days();
  await site.type("Duration", "48 h");
  await site.type("LTAN", "22:30");
  await site.type("Start (UTC)", "today");
  await site.field("Points").fill("52.0 N 4.4 E\nDelft, 52.0, 4.4");
  await site.field("Points").blur();
  const scenario = await site.scenario();
  expect([scenario.days, scenario.constellations[0].orbit.local_time_h]).toEqual([2, 22.5]);
  expect([before, days()]).toContain(scenario.start);
  expect(scenario.area.points).toMatchObject([{ lat_deg: 52, lon_deg: 4.4 }, { lat_deg: 52, lon_deg: 4.4, name: "Delft" }]);
});

test("a dropped outline becomes the area, and a long link offers the file", async ({ site }) => {
  await site.open(quick);
  const ring = Array.from({ length: 400 }, (_, i) => [179 + 3 * Math.cos(i / 63.7), -17 + 3 * Math.sin(i / 63.7)]);
  const dataTransfer = await site.page.evaluateHandle((text) => {
    const data = new DataTransfer();
    data.items.add(new File([text], "area.geojson"));
    return data;
  }, JSON.stringify({ type: "Polygon", coordinates: [ring] }));
  await site.page.locator("h1").dispatchEvent("drop", { dataTransfer });
  await expect(site.page.getByRole("dialog")).toContainText("An outline of 1 part and 0 holes");
  await site.button("Apply").click();
  await expect(site.page.getByRole("alert")).toContainText("mail or chat may cut it");
  expect(JSON.parse(await site.download("Save the file")).area.kind).toBe("polygon");
  const { features } = JSON.parse(await site.download("Grid as GeoJSON"));
  const longitudes = features.map((feature) => feature.geometry.coordinates[0]);
  expect([Math.min(...longitudes) < -179, longitudes.every((lon) => Math.abs(lon) > 175)]).toEqual([true, true]);
});

test("a spreadsheet in a legacy code page asks for its encoding, and its names stay text", async ({ site }) => {
  await site.open(quick);
  await site.choose("sites.csv", Buffer.from("Standorte\n\nName;Breite;Länge\nKöln;50,94;6,96\n=1+1<b>;33°52'S;151°12'E\n", "latin1"));
  await expect(site.page.getByRole("dialog")).toContainText("older text encoding");
  await site.field("Encoding of the file").selectOption({ label: "Western European" });
  await expect(site.page.getByRole("row", { name: /^Köln/ }).last()).toContainText("50.94");
  await site.button("Apply").click();
  const windows = String(await site.download("Access windows as CSV"));
  expect(windows).toMatch(/,Köln,50\.94,6\.96,2016-06-0/);
  expect(windows).toContain("'=1+1<b>");
});

test("pasted cells become stations", async ({ site }) => {
  await site.open(preset("determination/paper"));
  await site.paste("Station\tLon\tLat\nSvalbard\t15.4\t78.2\nTroll\t2.5\t-72");
  await site.button("Apply").click();
  await expect(site.chart("stations")).toBeVisible();
  expect(JSON.stringify(await site.scenario())).toMatch(/"Troll","lat_deg":-72,"lon_deg":2.5/);
});

test("the map pans and zooms, and an area is drawn on it by pointer and by key", async ({ site }) => {
  await site.open(quick);
  await site.button("Draw an area").click();
  const canvas = site.chart("area").locator("canvas");
  await expect(site.chart("area")).toContainText("Draw the area");
  const view = async () => (await site.settled(), (await site.scenario()).view.map);
  await site.button("Zoom out").click();
  const [lon, lat, height] = await view();
  await canvas.scrollIntoViewIfNeeded();
  const { x, y, width } = await canvas.boundingBox();
  await site.page.mouse.move(x + width / 2, y + 200);
  await site.page.mouse.down();
  await site.page.mouse.move(x + width / 2 - 100, y + 200, { steps: 4 });
  await site.page.mouse.up();
  const moved = await view();
  expect([moved[0] > lon + 1, Math.abs(moved[1] - lat) < 0.01, Math.abs(moved[2] - height) < 0.01]).toEqual([true, true, true]);
  for (const dx of [-150, 150]) await canvas.click({ position: { x: width / 2 + dx, y: 60 } });
  await canvas.press("Enter");
  await site.button("Use this outline").click();
  const [[corners]] = (await site.scenario()).area.parts_deg;
  expect(corners).toHaveLength(3);
  expect(corners[2][0]).toBeCloseTo(moved[0], 2);
  expect(corners[0][0] < corners[2][0] && corners[2][0] < corners[1][0] && corners[0][1] > corners[2][1]).toBe(true);
});

test("the search's front fills in, and a design on it is adopted", async ({ site }) => {
  const scenario = preset("coverage/search");
  await site.open({ ...scenario, days: 10, search: { ...scenario.search, generations: 4 } });
  const report = await site.report();
  expectSameReport(report, nativeReport(await site.scenario()), 1e-9, 1e3);
  const canvas = site.chart("front").locator("canvas");
  for (const key of ["ArrowDown", "ArrowDown", "ArrowDown", "Enter"]) await canvas.press(key);
  await expect(site.page.locator(".card")).toHaveCount(2);
  const adopted = (await site.report()).constellations[1];
  expect(report.search.front.some((each) => Math.abs(each.mean_revisit_s - adopted.grid.mean_revisit_s) < 0.01)).toBe(true);
});

test("an orbit goes through all five studies, and ranging's error becomes the range noise", async ({ site }) => {
  const carry = async (tab) => {
    await site.menu("Use this orbit in…");
    await site.button(tab).click();
    await site.settled();
  };
  await site.open(preset("determination/paper"));
  await site.open(quick);
  await site.type("Altitude", "555");
  await carry("Orbit");
  expect((await site.scenario()).orbit.inclination_deg).toBe(47);
  await carry("Agile imaging");
  await expect(site.field("Altitude")).toHaveValue("555");
  await carry("Ranging");
  await expect(site.field("Altitude")).toHaveValue("555");
  const ranging = await site.report();
  await carry("Determination");
  const { orbit, cases } = await site.scenario();
  expect(orbit.altitude_km).toBe(555);
  expect(cases[1].tracking[0].noise.range_m / ranging.loops[ranging.best_loop].max_error_m).toBeCloseTo(1, 2);
  await carry("Coverage");
  expect(Math.abs((await site.field("Altitude").inputValue()) - 555)).toBeLessThan(10);
});
