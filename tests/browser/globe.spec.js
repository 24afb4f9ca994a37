// The animated globe.
import { expect, preset, test } from "./site.js";

const date = (site) => site.chart("globe").locator("time");
const canvasOf = (site) => site.chart("globe").locator("canvas");
const picture = (site) => canvasOf(site).evaluate((canvas) => canvas.toDataURL());
const seconds = async (site) => Date.parse((await date(site).textContent()).replace(" UTC", "Z").replace(" ", "T")) / 1000;

/** Counts the globe's pixels of one kind, within `reach` of its height from its middle. */
const count = (site, kind, reach = 1) =>
  canvasOf(site).evaluate((canvas, { kind, reach }) => {
    const matches = {
      swath: (red, green, blue) => red > 150 && green > 140 && blue < 0.7 * green,
      contact: (red, green, blue) => red < 70 && green > 235 && blue < 160,
      sea: (red, green, blue) => blue > red + 40 && blue > green + 15,
      area: (red, green) => red > 240 && green < 60,
    }[kind];
    const side = Math.round(reach * canvas.height);
    const { data } = canvas.getContext("2d").getImageData((canvas.width - side) >> 1, (canvas.height - side) >> 1, side, side);
    let found = 0;
    for (let at = 0; at < data.length; at += 4) found += data[at + 3] > 200 && matches(data[at], data[at + 1], data[at + 2]);
    return found;
  }, { kind, reach });

/** Whether the globe draws a frame in the next half second. */
const draws = (site) =>
  canvasOf(site).evaluate((canvas) => new Promise((resolve) => {
    canvas.getContext("2d").clearRect = function (...box) {
      CanvasRenderingContext2D.prototype.clearRect.apply(this, box);
      resolve(true);
    };
    setTimeout(() => resolve(false), 500);
  }));

test("the globe plays on the first screen, and rests when it is paused or out of sight", async ({ newSite }) => {
  const site = await newSite({ reducedMotion: "no-preference" });
  await site.open();
  await expect(canvasOf(site)).toBeInViewport({ ratio: 1 });
  await expect(date(site)).toHaveText(/^2027-06-0\d \d\d:\d\d UTC$/);
  const first = await seconds(site);
  await expect.poll(() => seconds(site)).toBeGreaterThan(first + 300);
  expect(await count(site, "swath")).toBeGreaterThan(500);

  await site.page.locator("footer").scrollIntoViewIfNeeded();
  await expect.poll(() => draws(site)).toBe(false);
  await canvasOf(site).scrollIntoViewIfNeeded();
  await expect.poll(() => draws(site)).toBe(true);
  await canvasOf(site).press(" ");
  await expect.poll(() => draws(site)).toBe(false);
});

test("with reduced motion the globe stands still, and it turns and zooms by keys and by touch", async ({ newSite }) => {
  const site = await newSite({ viewport: { width: 390, height: 844 }, hasTouch: true });
  await site.open();
  await expect(date(site)).toContainText("UTC");
  await expect.poll(() => draws(site)).toBe(false);

  const { x, y, width, height } = await canvasOf(site).boundingBox();
  const session = await site.page.context().newCDPSession(site.page);
  /** Moves some fingers sideways, each from one distance from the globe's middle to another. */
  const swipe = async (...fingers) => {
    const at = (share) => fingers.map(([from, to], id) => ({ id, x: x + width / 2 + from + share * (to - from), y: y + height / 2 }));
    await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: at(0) });
    for (const share of [0.25, 0.5, 0.75, 1]) await session.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: at(share) });
    await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  };
  const gestures = [() => canvasOf(site).press("ArrowLeft"), () => canvasOf(site).press("+"), () => swipe([-40, 40]), () => swipe([-20, -60], [20, 60])];
  for (const gesture of gestures) {
    const before = await picture(site);
    await gesture();
    await expect.poll(() => picture(site)).not.toBe(before);
  }
});

test("the globe faces a new place, and there is no sea inside Africa", async ({ site }) => {
  await site.open({ ...preset("coverage/paper-table-4"), start: "2027-06-01T10:00:00Z", sensor: { kind: "elevation", min_elevation_deg: 89 } });
  await expect(date(site)).toContainText("UTC");
  expect(await count(site, "sea", 0.15)).toBeGreaterThan(100);

  await site.place("Chad");
  await site.settled();
  await site.chart("globe").getByLabel("Time").fill("3600");
  await expect.poll(() => count(site, "sea", 0.15)).toBe(0);
  expect(await count(site, "area", 0.15)).toBeGreaterThan(20);
});

test("a line joins a satellite and a station during a contact of the report, and not after it", async ({ site }) => {
  const downlink = { stations: [{ lat_deg: 45, lon_deg: 10, min_elevation_deg: 5 }] };
  await site.open({
    version: 1, study: "coverage", start: "2027-06-01T00:00:00Z", days: 1, list_windows: true, downlink,
    constellations: [{ kind: "walker", code: "D:1200:60:1/1/0" }],
    sensor: { kind: "elevation", min_elevation_deg: 5 },
    area: { kind: "points", points: [{ lat_deg: 45, lon_deg: 10 }] },
  });
  const [from, to] = (await site.report()).constellations[0].points[0].windows_s[1];
  const greenAt = async (time) => {
    const minute = 60 * Math.round(time / 60);
    await site.chart("globe").getByLabel("Time").fill(String(minute));
    await expect.poll(() => seconds(site)).toBe(Date.parse("2027-06-01T00:00:00Z") / 1000 + minute);
    await site.page.waitForTimeout(300);
    return count(site, "contact");
  };
  expect(await greenAt(from + 90)).toBeGreaterThan((await greenAt(to + 90)) + 10);
});

test("Show me goes to the moment of a row's worst case, years into the mission", async ({ site }) => {
  await site.open({ ...preset("mission/optical"), window: null });
  const row = site.page.locator(".compliance tr").filter({ has: site.button("Revisit") });
  const month = /\d{4}-\d\d/.exec(await row.getByRole("button", { name: /^Open the worst case/ }).getAttribute("aria-description"))[0];
  await row.getByRole("button", { name: /^Show me/ }).click();
  await expect.poll(async () => Math.abs((await seconds(site)) - Date.parse(`${month}-15`) / 1000) / 86400).toBeLessThan(46);
  await expect.poll(() => count(site, "area", 0.15)).toBeGreaterThan(5);
  const caption = site.page.locator(".globe .caption");
  await expect(caption).toContainText("The worst case of revisit: from now on the marked place is not seen for");

  await site.button("Show me the worst case of Link margin on the globe").click();
  await expect(caption).toContainText("above the horizon of Svalbard");
  await site.button("Play").click();
  await expect(caption).toContainText("Yellow ground");
});
