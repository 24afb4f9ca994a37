// What every study shares: links, files, fields, workers and charts.
import { expect, expectSameReport, fragment, nativeReport, preset, test } from "./site.js";

const quick = preset("coverage/paper-table-4");

test("a copied link gives the same report in a fresh profile and on the command line", async ({ site, newSite }) => {
  await site.open(quick);
  await site.type("Altitude", "655");
  await site.page.getByRole("button", { name: "Copy link" }).click();
  await expect(site.page.getByRole("button", { name: "Copied" })).toBeVisible();
  const link = await site.page.evaluate(() => navigator.clipboard.readText());
  await expect(site.page).toHaveURL(link);
  const other = await newSite();
  await other.open(new URL(link).hash);
  await expect(other.field("Altitude")).toHaveValue("655");
  expect(await other.report()).toEqual(await site.report());
  expectSameReport(await site.report(), nativeReport(await site.scenario()), 1e-9, 1e3);
});

test("a burst of edits ends on the last one's result, and Back undoes the whole drag", async ({ site }) => {
  await site.open(quick);
  const before = await site.answer.textContent();
  await site.field("Altitude slider").evaluate(async (slider) => {
    for (let position = 20; position <= 70; position++) {
      slider.value = position;
      slider.dispatchEvent(new Event("input", { bubbles: true }));
      await new Promise((next) => setTimeout(next, position % 12));
    }
  });
  await site.settled();
  const last = { ...quick, constellations: quick.constellations.map((each) => ({ ...each, altitude_km: 900 })) };
  await expect(site.page).toHaveURL(site.host.url + fragment(last));
  const hours = nativeReport(last).constellations[0].grid.mean_revisit_s / 3600;
  await expect(site.page.locator(".card dd").first()).toHaveText(`${hours.toFixed(2)} h`);
  await site.address();
  await site.page.goBack();
  await expect(site.field("Altitude")).toHaveValue("720");
  await expect(site.answer).toHaveText(before);
});

test("a bad value is marked at its field, and nothing is lost", async ({ site }) => {
  await site.open(quick);
  const before = await site.answer.textContent();
  await site.type("Inclination", "470");
  await expect(site.field("Inclination")).toHaveAttribute("aria-invalid", "true");
  await expect(site.field("Inclination")).toHaveAccessibleDescription("Inclination is 470, but must be from 0 to 180.");
  await expect(site.answer).toHaveText(before);
  await site.type("Inclination", "steep");
  await expect(site.field("Inclination")).toHaveAccessibleDescription('Inclination is "steep", but must be a number.');
  await expect(site.field("Inclination")).toHaveValue("steep");
  await site.type("Inclination", "47,0");
  await site.settled();
  await expect(site.page.locator("[aria-invalid], .refusal")).toHaveCount(0);
  await site.type("Maximum incidence", "15");
  await expect(site.field("Minimum incidence")).toHaveAccessibleDescription(/must be below Maximum incidence \(15\)/);
});

test("a cut link and a later version's link get messages, and stay in the address bar", async ({ site }) => {
  for (const [link, message] of [[fragment(quick).slice(0, -9), /damaged or was cut short/], ["#v9-coverage-abc", /later version/]]) {
    await site.open(link);
    await expect(site.page.getByRole("alert")).toContainText(message);
    await expect(site.page).toHaveURL(site.host.url + link);
  }
  await site.type("Altitude", "700");
  await site.address();
  await site.page.goBack();
  await expect(site.page).toHaveURL(/#v9-coverage-abc$/);
});

test("a saved scenario opens again, a bad file replaces nothing, and names stay text", async ({ site }) => {
  const name = "<img src=x onerror=alert(1)>";
  await site.open({ ...quick, constellations: [{ ...quick.constellations[0], name }] });
  const saved = JSON.stringify(await site.scenario());
  await site.choosePreset("Iridium");
  const open = (buffer) => site.choose("mine.json", buffer);
  await open(Buffer.from(JSON.stringify({ ...quick, dyas: 3 })));
  await expect(site.page.getByRole("dialog")).toContainText("dyas is not a known key; the nearest known key is days");
  await expect(site.page.locator(".cards")).toContainText("Iridium");
  await open(Buffer.from(`\ufeff${saved}`, "utf16le"));
  await expect(site.page.locator(".cards")).toContainText(name);
  await expect(site.page.locator("main img")).toHaveCount(0);
});

test("there is a worker for each core, and a dead one is replaced and reported", async ({ site }) => {
  await site.open(quick);
  const cores = await site.page.evaluate(() => navigator.hardwareConcurrency);
  await expect.poll(() => site.page.workers().length).toBe(cores);
  for (const worker of site.page.workers()) {
    await worker.evaluate(() => {
      self.onmessage = () => {
        throw new Error("killed by the test");
      };
    });
    break;
  }
  await site.type("Altitude", "800");
  await expect(site.page.getByRole("alert")).toContainText("It has been restarted");
  expectSameReport(await site.report(), nativeReport(await site.scenario()), 1e-9, 1e3);
  await expect.poll(() => site.page.workers().length).toBe(cores);
  site.faults.splice(0, Infinity, ...site.faults.filter((fault) => !fault.includes("killed by the test")));
});

test("long work streams in, and can be stopped and resumed", async ({ site }) => {
  const long = { ...preset("coverage/paper-map"), days: 900 };
  await site.page.goto(site.host.url + fragment(long));
  const start = site.page.getByRole("button", { name: /Run it/ });
  await expect(start.or(site.page.locator("[data-state=filling]")).first()).toBeVisible();
  if (await start.isVisible()) await start.click();
  await expect(site.chart("sweep")).toContainText("The best so far");
  const percent = async () => Number(await site.page.locator(".progress progress").getAttribute("value"));
  await expect.poll(percent).toBeGreaterThan(await percent());
  await site.page.getByRole("button", { name: "Stop" }).click();
  await expect(site.page.locator(".progress")).toContainText("Stopped at");
  await site.page.getByRole("button", { name: "Resume" }).click();
  await expect(site.page.locator("[data-state=filling]")).toBeVisible();
});

test("a chart is sharp, resizes, reads out, and gives PNG, SVG, CSV and a table", async ({ newSite }) => {
  const site = await newSite({ deviceScaleFactor: 3 });
  await site.open(quick);
  const chart = site.chart("distribution");
  const canvas = chart.locator("canvas");
  const pixelRatio = () => canvas.evaluate((element) => element.width / element.clientWidth);
  await expect.poll(pixelRatio).toBe(3);
  await canvas.hover();
  await expect(chart.locator(".readout")).toContainText(/1 plane.*%/);
  const hovered = await chart.locator(".readout").textContent();
  await canvas.press("ArrowRight");
  await expect(chart.locator(".readout")).not.toHaveText(hovered);
  expect((await site.download("PNG", chart)).readUInt32BE(16)).toBe(2580);
  expect(String(await site.download("SVG", chart))).toMatch(/^<svg[^]*4 planes[^]*<\/svg>/);
  expect(String(await site.download("CSV", chart))).toMatch(/Series,Gap over the area \(h\),.*\r\n1 plane,0,0\r\n/);
  await site.export("Table", chart);
  await expect(chart.getByRole("columnheader")).toHaveCount(3);
  await site.page.setViewportSize({ width: 390, height: 800 });
  await expect.poll(() => canvas.evaluate((element) => element.width)).toBeLessThan(3 * 390);
  expect(await pixelRatio()).toBe(3);
  expect(await site.page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390);
});

test("charts follow the system's dark theme", async ({ site }) => {
  await site.open(quick);
  const corner = () => site.chart("distribution").locator("canvas").evaluate((canvas) => canvas.getContext("2d").getImageData(0, 0, 1, 1).data[0]);
  await expect.poll(corner).toBe(255);
  await site.page.emulateMedia({ colorScheme: "dark" });
  await expect.poll(corner).toBeLessThan(40);
});
