// The first minute: the welcome, the tabs, finding a place, the rides and the glossary.
import { expect, preset, test } from "./site.js";

const quick = (name, changes) => ({ ...preset(`mission/${name}`), window: null, years: 0.2, ...changes });

test("the opening page has an answer about a named place, both charts, and three ways on", async ({ newSite }) => {
  for (const [way, outcome] of [["Plan your own", ".compliance"], ["See an example", ".compliance"], ["Take a lesson", ".lesson"]]) {
    const site = await newSite({ foldsCharts: true });
    await site.open();
    await expect(site.answer).toContainText(/^A typical place in Italy waits [\d.]+\sh/);
    for (const id of ["globe", "distribution", "sweep"]) await expect(site.chart(id)).toBeInViewport();
    await site.button(way).click();
    await expect(site.page.locator(outcome)).toBeVisible();
    await expect(site.page.locator(".welcome")).toHaveCount(0);
    await site.page.close();
  }
});

test("each tab shows whether its rows are met, and a missed row comes first", async ({ site }) => {
  await site.open(quick("optical", { fixes: false }));
  await site.section("Requirements");
  await site.type("Range error", "0.1");
  const tab = (name) => site.page.locator("nav").getByText(name, { exact: true });
  for (const [name, verdict] of [["Mission", "missed"], ["Ranging", "missed"], ["Coverage", "met"], ["Subsystems", "met"]]) {
    await expect(tab(name)).toHaveAttribute("data-verdict", verdict);
  }
  await expect(site.page.locator(".compliance tbody").first()).toContainText(/^MissedRange error.*✕/s);

  // An edit in another tab makes the verdict unknown.
  await site.openTab("Ranging");
  await expect(tab("Coverage")).toHaveAttribute("data-verdict", "met");
  await site.type("Altitude", "610");
  await expect(site.page.locator("nav [data-verdict]")).toHaveCount(0);
});

test("on a phone, every tab is fit for a thumb, and they keep to two rows", async ({ newSite }) => {
  const site = await newSite({ viewport: { width: 390, height: 844 }, hasTouch: true });
  await site.open(quick("optical"));
  const boxes = await site.page.locator("nav > *").evaluateAll((tabs) => tabs.map((tab) => tab.getBoundingClientRect().toJSON()));
  expect(Math.min(...boxes.flatMap(({ width, height }) => [width, height]))).toBeGreaterThanOrEqual(44);
  expect(new Set(boxes.map(({ top }) => Math.round(top))).size).toBe(2);
});

test("on a phone, Plan your own opens the inputs, and one number asks how often to see the place", async ({ newSite }) => {
  const site = await newSite({ viewport: { width: 390, height: 844 }, hasTouch: true });
  await site.open();
  await site.menu("Homework");
  await expect(site.button("Try this study's task")).toBeInViewport({ ratio: 1 });
  await site.button("Plan your own").click();
  await expect(site.field("See it every")).toBeInViewport();
  await site.field("See it every").fill("12");
  await site.field("See it every").press("Enter");
  await expect(site.page.locator(".warning", { hasText: "The camera needs daylight" })).toContainText("choose a radar");
});

test("a country, a sea and a city are found by name, and an unknown name changes nothing", async ({ site }) => {
  await site.open();
  for (const [typed, name] of [["kenya", "Kenya"], ["Baltic", "Baltic Sea"], ["são paulo", "Sao Paulo"]]) {
    await site.place(typed);
    await expect(site.answer).toContainText(name);
  }
  await site.type("Place", "Atlantis");
  await expect(site.field("Place")).toHaveAccessibleDescription(/Atlantis/);
  expect(JSON.stringify((await site.scenario()).area)).toContain("Sao Paulo");
});

test("a mission takes a ride, and its area is drawn on a map", async ({ site }) => {
  await site.open(quick("cubesat", { fixes: false }));
  await site.field("Ride").selectOption("Deployed from the ISS");
  await expect(site.field("Altitude")).toHaveValue("415");
  await site.settled();
  expect(Math.abs((await site.scenario()).stations[0].lat_deg)).toBeLessThan(51.6);
  expect((await site.scenario()).constellation.code).toMatch(/^D:415:51.6:/);

  await site.section("Sensor and area");
  await site.button("Draw an area").click();
  const canvas = site.chart("area").locator("canvas");
  await site.settled();
  const { width, height } = await canvas.boundingBox();
  for (const [x, y] of [[0.45, 0.4], [0.55, 0.4], [0.5, 0.6]]) {
    await canvas.click({ position: { x: x * width, y: y * height } });
    await site.settled();
  }
  await site.chart("area").getByRole("button", { name: "Use this outline" }).click();
  await site.settled();
  expect((await site.scenario()).area.kind).toBe("polygon");
});

test("a term gives its meaning on hover, on focus and on a tap", async ({ newSite }) => {
  const site = await newSite({ hasTouch: true });
  await site.open();
  const term = site.page.locator(".inputs .term", { hasText: "Inclination" }).first();
  const meaning = site.page.locator(".meaning");
  for (const way of ["hover", "focus", "tap"]) {
    await term[way]();
    await expect(meaning).toContainText("equator");
    await site.page.keyboard.press("Escape");
    await expect(meaning).toHaveCount(0);
  }
});
