// One mission: from the opening page to a link that shows every study.
import { readFileSync } from "node:fs";
import { expect, fragment, preset, test } from "./site.js";

const TABS = ["Coverage", "Ranging", "Orbit", "Determination", "Agile imaging", "Payload", "Downlink", "Power"];
/** The design window takes most of a mission's time. */
const quick = (name, changes) => ({ ...preset(`mission/${name}`), window: null, ...changes });
const row = (site, name) => site.page.locator(".compliance tr").filter({ has: site.button(name) });

test("six satellites over Brazil: nine interactions, and one link shows every study", async ({ site, newSite }) => {
  test.slow();
  await site.open();
  await site.button("Start your own mission").click();
  await site.place("Brazil");
  await site.type("Satellites", "6");
  await site.type("Altitude", "500");
  await site.field("Station").selectOption({ label: "Kiruna" });
  await expect(site.answer).toContainText("It misses data a day");
  await site.section("Downlink");
  await site.type("Data rate", "300");
  await expect(site.answer).toContainText("The mission meets all 19 requirements.");
  const prediction = row(site, "Orbit prediction").locator("td").first();
  const at500 = parseFloat(await prediction.textContent());

  await site.type("Altitude", "550");
  await expect.poll(async () => parseFloat(await prediction.textContent())).toBeLessThan(at500);
  await expect(site.answer).toContainText("The mission meets all 19 requirements.");
  await site.button("Copy link").click();
  await expect(site.button("Copied")).toBeVisible();
  const link = await site.page.evaluate(() => navigator.clipboard.readText());
  await site.page.close();

  const colleague = await newSite();
  await colleague.page.goto(link);
  await expect(row(colleague, "Revisit")).toContainText(/\d/);
  for (const name of TABS) {
    await colleague.openTab(name);
    await expect(colleague.page.locator(".whose")).toContainText("This tab shows the mission.");
    await expect(colleague.page.getByLabel("Altitude", { exact: true }).first()).toHaveValue("550");
    await expect(colleague.page.locator(".plot canvas[width]").first()).toBeVisible();
  }
});

test("a shared value changes in every tab, and a preset never overwrites the mission", async ({ site }) => {
  await site.open(quick("cubesat"));
  await site.button("Lifetime").click();
  await site.settled();
  await site.type("Altitude", "470");
  await site.settled();

  await site.choosePreset("Molniya");
  await expect(site.page.locator(".whose")).toContainText("This tab is not showing the mission.");
  await site.button("Show the mission here").click();
  await expect(site.field("Altitude")).toHaveValue("470");

  await site.settled();
  await site.button("Edit a copy").click();
  await site.type("Altitude", "460");
  await site.openTab("Mission");
  await expect(site.field("Altitude")).toHaveValue("470");
});

test("with no window the answer names the conflict, and a click adopts a design", async ({ site }) => {
  const window = { from: 400, to: 520, count: 3 };
  await site.open(quick("cubesat", { window, gps: false, radio: null, requirements: { disposal_years: 0.5 } }));
  await expect(site.answer).toContainText(/No altitude tried meets every requirement: \w+ and \w+ conflict\. Either/);

  const canvas = site.chart("window").locator("canvas");
  const { width, height } = await canvas.boundingBox();
  await canvas.click({ position: { x: 0.85 * width, y: 0.3 * height } });
  await expect(site.field("Altitude")).toHaveValue("520");
});

test("a pin compares two missions, and the print is a whole document", async ({ site }) => {
  await site.open(quick("cubesat", { window: { from: 440, to: 500, count: 2 } }));
  await site.button("Pin result").click();
  await site.type("Mass", "6");
  await site.settled();
  await expect(row(site, "Lifetime")).toContainText(/years was [\d.]+\syears/);

  await site.page.emulateMedia({ media: "print" });
  await expect(site.page.locator(".brief section").first()).toContainText(/1 satellite.*Requirement.*Lifetime/s);
  await expect(site.page.locator(".brief section").first().locator("canvas[width]")).toBeVisible();
  expect(await site.page.locator(".brief section:has(canvas[width])").count()).toBeGreaterThanOrEqual(7);
  await expect(site.page.locator(".method h2:visible")).toHaveText(["Ranging", "Downlink", "Power", "Coverage", "Determination", "Orbit"]);
  await expect(site.page.locator("button:visible, input:visible")).toHaveCount(0);
});

test("the verdict runs the studies' own jobs, and their tabs compute none of it again", async ({ site }) => {
  await site.page.addInitScript(() => {
    const STEP = 0;
    const post = Worker.prototype.postMessage;
    window.stepped = new Set();
    Worker.prototype.postMessage = function (content, ...rest) {
      // A job starts with the name of its study, after the lengths of both.
      const start = content instanceof ArrayBuffer ? new Uint8Array(content).slice(0, 24) : [];
      const study = start[0] === STEP && /coverage|ranging|orbit|determination|agile|mission/.exec(String.fromCharCode(...start))[0];
      if (study && study !== "mission") window.stepped.add(study);
      post.call(this, content, ...rest);
    };
  });
  const takeStepped = () => site.page.evaluate(() => [...window.stepped].filter((name) => window.stepped.delete(name)).sort());

  await site.open(quick("optical"));
  // Ranging has jobs only for its simulation, which a verdict does not run.
  expect(await takeStepped()).toEqual(["agile", "coverage", "determination", "orbit"]);
  for (const name of [...TABS, "Mission"]) {
    await site.openTab(name);
    await expect(site.page.locator(".plot canvas[width]").first()).toBeVisible();
  }
  expect(await takeStepped()).toEqual([]);

  await site.type("Mass", "160");
  await site.settled();
  expect(await takeStepped()).toEqual(["agile", "determination", "orbit"]);
});

test("while the mission's program is on its way, the open study stays in use and the download is shown", async ({ site }) => {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await site.page.context().route("**/worker-all_bg.wasm", (route) => released.then(() => route.continue()));
  await site.open("#ranging");
  const before = await site.answer.textContent();

  await site.button("Start your own mission").click();
  await expect(site.page.getByText("Downloading the study")).toBeVisible();
  await site.type("Altitude", "1200");
  await expect(site.answer).not.toHaveText(before);
  release();
  await expect(site.answer).toContainText("The mission meets all");
  await expect(site.page.getByText("Downloading")).toHaveCount(0);
});

test("a pin's answer is always of the open tab", async ({ site }) => {
  await site.open(quick("cubesat"));
  await site.button("Pin result").click();
  await site.type("Altitude", "470");
  await site.openTab("Ranging");
  const pinned = site.page.locator(".pin p");
  await expect(pinned).toContainText("Hz");

  // With the workers cut off, the tab cannot yet have an answer of its own.
  await site.page.evaluate(() => (Worker.prototype.postMessage = () => {}));
  await site.page.getByRole("link", { name: "Mission", exact: true }).click();
  await expect(pinned).toHaveText("Pinned.");
});

test("a row names its worst case, a click opens it, and the margins show when it first fails", async ({ site }) => {
  const { scenario } = JSON.parse(readFileSync("tests/reference/whole-life/sentinel-2-tromso.json", "utf8"));
  await site.open(scenario);
  await expect(row(site, "Revisit")).toContainText("From November to February the Sun is under 10°");
  await expect(site.chart("margins")).toContainText("First missed: revisit from 2027-10");
  await expect(site.page.getByText("Results with no requirement")).toBeVisible();

  await row(site, "Revisit").getByRole("button", { name: /Worst/ }).click();
  await site.settled();
  await expect(site.page.locator(".whose")).toContainText("This tab is not showing the mission.");
  await site.openTab("Mission");
  await expect(row(site, "Revisit")).toContainText("69.65");
});

test("a costly mission asks first, also after Stop and after a reload", async ({ site }) => {
  const steps = (from) => ({ from, to: from + 10, count: 20 });
  await site.open(quick("cubesat", { years: 0.1 }));
  await site.page.evaluate((link) => (location.hash = link), fragment(quick("optical", { map: { inclination_deg: steps(90), altitude_km: steps(600) } })));
  const consent = site.page.locator(".consent button");
  await consent.click();
  await site.button("Stop").click();

  await site.type("Mass", "170");
  await expect(consent).toBeVisible();
  await site.page.reload();
  await expect(consent).toBeVisible();
});
