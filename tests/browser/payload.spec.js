import { expect, preset, test } from "./site.js";

/** Returns the mean squared difference in brightness between neighbouring dots in the middle of a chart's canvas. */
const detail = (chart) =>
  chart.locator("canvas").evaluate((canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0.5 * canvas.width - 60, 0.3 * canvas.height, 120, 60);
    let sum = 0;
    for (let index = 4; index < data.length; index += 4) sum += (data[index] - data[index - 4]) ** 2;
    return sum / (data.length / 4);
  });

test("the scene follows a slider, and a pinned scene stands beside it", async ({ site }) => {
  await site.open("#payload");
  await expect(site.answer).toContainText(/a pixel covers 0\.857\sm/);
  const [scene, pinned] = [site.chart("scene"), site.chart("scene-pinned")];
  await expect(scene).toContainText("This is a simulation");
  await expect.poll(() => detail(scene)).toBeGreaterThan(1);
  const sharp = await detail(scene);

  await site.button("Pin result").click();
  await site.type("Aperture", "15 cm");
  await expect(site.page.locator(".warning").first()).toContainText("finer than the aperture's diffraction limit");
  await site.section("Detector and data");
  await site.type("Read noise", "0");
  await site.field("TDI stages slider").fill("127");
  await expect.poll(() => detail(scene)).toBeLessThan(0.7 * sharp);
  await expect.poll(() => detail(pinned)).toBeGreaterThan(0.9 * sharp);
  const [left, right] = [await scene.boundingBox(), await pinned.boundingBox()];
  expect([right.y, right.x > left.x]).toEqual([left.y, true]);
});

test("the scene's SVG holds an image that a browser can decode", async ({ site }) => {
  await site.open("#payload");
  const svg = (await site.download("SVG", site.chart("scene"))).toString();
  const size = await site.page.evaluate(async (base64) => {
    const bitmap = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))]));
    return [bitmap.width, bitmap.height];
  }, /base64,([^"]+)"/.exec(svg)[1]);
  expect(size).toEqual([117, 117]);
});

test("a radar has its timing diagram, and bad input is marked at its field", async ({ site }) => {
  await site.open("#payload");
  await site.choosePreset("Sentinel-1");
  await expect(site.page.getByRole("row", { name: /^Elevation beamwidth 3\.43° 3\.43°/ })).toBeVisible();
  await expect(site.chart("timing").locator("canvas")).toBeVisible();
  await site.type("Antenna length", "4");
  await expect(site.page.locator(".warning").first()).toContainText("too small for any PRF");
  await site.type("Incidence angle", "0");
  await expect(site.field("Incidence angle")).toHaveAccessibleDescription(/must be from 1°? to 85/);
});

test("a mission's payload and its sensor share their angles", async ({ site }) => {
  await site.open({ ...preset("mission/radar"), window: null, years: 0.25 });
  await site.button("NESZ").click();
  await site.settled();
  await site.section("Range of incidence");
  await site.type("Maximum incidence", "50");
  await site.openTab("Mission");
  expect((await site.scenario()).sensor.max_incidence_deg).toBe(50);
});
