// One history of the whole workspace: Undo and Redo, the browser's Back, switches, lessons and recent work.
import { expect, preset, test } from "./site.js";

const mission = (name, changes) => ({ ...preset(`mission/${name}`), window: null, ...changes });
const recentWork = (site) => site.page.evaluate(() => Object.keys(localStorage).filter((key) => key.startsWith("phase-zero:recent:")).length);

test("Undo and Redo name their steps, cross tabs and a reload, and work by the keyboard from within a field", async ({ site }) => {
  await site.open("#ranging");
  await expect(site.undo).toBeDisabled();
  await site.type("Altitude", "900");
  await site.openTab("Agile imaging");
  await site.choosePreset("Stereo");
  await site.field("Altitude").fill("510");
  await site.page.keyboard.press("ControlOrMeta+z");
  await expect(site.page.getByText("Undone: Altitude to 510")).toBeVisible();
  await expect(site.field("Altitude")).not.toHaveValue("510");

  await site.reload();
  await expect(site.redo).toHaveAccessibleName(/^Redo: Altitude to 510\skm$/);
  await expect(site.undo).toHaveAccessibleName(/^Undo: Open “A stereo pair”/);
  await site.undo.click();
  await site.undo.click();
  await expect(site.page.locator("nav [aria-current]")).toHaveText("Ranging");
  await expect(site.field("Altitude")).toHaveValue("685");
  await expect(site.undo).toBeDisabled();

  for (const keys of ["ControlOrMeta+Shift+z", "Control+y", "Control+y"]) await site.page.keyboard.press(keys);
  await expect(site.field("Altitude")).toHaveValue("510");
  await site.type("Altitude", "5oo");
  await site.undo.click();
  await expect(site.field("Altitude")).toHaveValue("510");
});

test("on a phone Undo stays in sight, beside the button that stops a run", async ({ newSite }) => {
  const site = await newSite({ viewport: { width: 360, height: 740 } });
  await site.open("#ranging");
  await site.button("Pin result").click();
  await site.page.locator("footer").scrollIntoViewIfNeeded();
  await expect(site.undo).toBeInViewport({ ratio: 1 });
  await site.undo.click();
  await expect(site.page.locator(".pin")).toHaveCount(0);

  await site.page.getByRole("link", { name: "Mission", exact: true }).click();
  await site.button("Stop").click();
  const boxes = await Promise.all([site.button("Change the inputs"), site.page.locator(".progress"), site.undo].map((each) => each.boundingBox()));
  for (const index of [0, 1]) expect(boxes[index].x + boxes[index].width).toBeLessThanOrEqual(boxes[index + 1].x);
});

test("the browser's Back goes through the same history, and makes no copies of the work", async ({ site }) => {
  await site.open("#ranging");
  for (const altitude of ["501", "502", "503", "504", "505", "506", "507"]) {
    await site.type("Altitude", altitude);
    await site.address();
    await site.page.goBack();
    await expect(site.field("Altitude")).toHaveValue("685");
  }
  expect(await recentWork(site)).toBe(1);
  await site.redo.click();
  await expect(site.field("Altitude")).toHaveValue("507");

  await site.openTab("Orbit");
  await site.page.goBack();
  await expect(site.field("Altitude")).toHaveValue("507");
  await expect(site.undo).toHaveAccessibleName(/Altitude to 507/);
});

test("two windows that edit one piece of recent work each keep theirs", async ({ site }) => {
  await site.open("#ranging");
  await site.type("Altitude", "900");
  await site.address();
  const other = await site.newWindow();
  await other.open();
  await other.button("Restore it").click();
  for (const [window, altitude] of [[other, "910"], [site, "920"]]) {
    await window.page.bringToFront();
    await expect(window.field("Altitude")).toHaveValue("900");
    await window.type("Altitude", altitude);
    await window.address();
  }

  await site.menu("Files");
  await site.button("Recent work").click();
  await expect(site.page.getByRole("dialog").getByRole("listitem")).toHaveText([/Altitude: 920/, /Altitude: 910/]);
});

test("targets come back after an edit of the area and a reload", async ({ site }) => {
  await site.open(preset("agile/italy"));
  await site.type("Targets", "41.9, 12.5, Roma");
  const typed = await site.field("Targets").inputValue();
  await site.field("Imaging mode").selectOption("A real area");
  await site.type("Latitude", "10");
  await site.address();
  await site.reload();
  await site.field("Imaging mode").selectOption("Real places");
  await expect(site.field("Targets")).toHaveValue(typed);
});

test("a double click on Start is one step, and a lesson goes back to the mission in which it began", async ({ site }) => {
  await site.open(mission("cubesat"));
  await site.type("Mass", "6");
  await site.button("Start your own mission").dblclick();
  await expect(site.page.getByRole("alert")).toContainText("replaced your earlier one");
  await site.undo.click();
  await expect(site.field("Mass")).toHaveValue("6");

  await site.openTab("Coverage");
  const mine = await site.scenario();
  await site.button("Lesson").click();
  await site.place("Italy");
  await expect(site.page.locator(".lesson .warning")).toContainText("Country from Germany (DEU) to Italy (ITA)");
  await site.button("Do it for me").click();
  await expect(site.page.locator(".explanation")).not.toBeEmpty();
  expect((await site.scenario()).area.code).toBe("ITA");

  await site.choosePreset("Iridium");
  await site.undo.click();
  await site.button("Leave the lesson").click();
  expect(await site.scenario()).toEqual(mine);
});

test("a refused checkbox or menu goes back to the value that is used, and says why", async ({ site }) => {
  await site.open(mission("cubesat", { view: { tab: "orbit" } }));
  const section = await site.section("Δv budget");
  await site.field("Make the budget").click();
  await expect(section.locator(".remark")).toContainText("Make the budget needs propulsion");
  await expect(site.field("Make the budget")).not.toBeChecked();

  await site.open(mission("optical", { view: { tab: "agile" } }));
  const mode = await site.field("Imaging mode").inputValue();
  await site.field("Imaging mode").selectOption("Stereo");
  await expect(site.page.locator(".remark")).toContainText("that the mission cannot store");
  await expect(site.field("Imaging mode")).toHaveValue(mode);
});

test("Ctrl-click on a tab opens this mission in the new window", async ({ site }) => {
  await site.open(mission("cubesat"));
  await site.type("Altitude", "471");
  const opened = site.page.context().waitForEvent("page");
  await site.page.getByRole("link", { name: "Orbit", exact: true }).click({ modifiers: ["ControlOrMeta"] });
  const page = await opened;
  await page.bringToFront();
  await expect(page.getByText("This tab shows the mission.")).toBeVisible();
  await expect(page.getByLabel("Altitude", { exact: true }).first()).toHaveValue("471");
});

test("in a mission, a click on a searched design adopts it", async ({ site }) => {
  const steps = (from, to) => ({ from, to, step: 1 });
  const search = { ...preset("coverage/search").search, satellites: steps(2, 2), planes: steps(1, 2), population: 8, generations: 1, screening_days: null };
  const settings = [{ study: "coverage", key: "days", value: 5 }, { study: "coverage", key: "search", value: search }];
  await site.open(mission("radar", { settings, view: { tab: "coverage" } }));
  await expect(site.field("Satellites")).toHaveValue("4");

  await site.chart("front").locator("[tabindex='0']").first().focus();
  for (let presses = 0; presses < 40 && (await site.undo.isDisabled()); presses += 1) {
    for (const key of ["ArrowRight", "Enter"]) await site.page.keyboard.press(key);
  }
  await expect(site.undo).toHaveAccessibleName(/Click on “Pareto front/);
  expect((await site.scenario()).constellation.slots).toHaveLength(2);
});

test("what is assumed follows, says so, and stops once it is given; the pin names each change by its label", async ({ site }) => {
  await site.open(mission("optical"));
  await site.button("Pin result").click();
  await site.section("Spacecraft and propulsion");
  await site.type("Propellant", "10.0");
  await site.type("Altitude", "550");
  await site.type("Mass", "300");
  await expect(site.page.locator(".remark")).toContainText("These assumed values have changed to suit: Area, Focal length");
  await expect(site.field("Propellant")).toHaveValue("10");
  await expect(site.page.getByText("The inclination is 97.59°.").first()).toBeAttached();

  await site.openTab("Coverage");
  await site.section("Grid and dates");
  await site.type("Duration", "20");
  await expect(site.page.locator(".pin li").first()).toHaveText(/^Altitude: 600\skm → 550\skm$/);
  await expect(site.page.locator(".pin li").last()).toHaveText(/^Coverage › Grid and dates: Duration: 30\sdays → 20\sdays$/);
});

test("Print waits for the result", async ({ site }) => {
  await site.page.addInitScript(() => {
    window.printed = [];
    window.print = () => window.printed.push(document.querySelector("[data-state]").dataset.state);
  });
  await site.open(mission("optical", { window: { from: 500, to: 700, count: 4 } }));
  await site.type("Mass", "160");
  await site.menu("Files");
  await site.button("Print").click();
  await expect(site.page.getByText("Printing starts when the result is finished.")).toBeVisible();
  await expect.poll(() => site.page.evaluate(() => window.printed)).toEqual(["done"]);
});

test("a bad case is named without its key, and leaves the others standing", async ({ site }) => {
  const paper = { ...preset("determination/paper"), fluxes: [] };
  await site.open(paper);
  await site.field("Case").selectOption(paper.cases[0].name);
  await site.type("Tracking arc", "999");
  await site.field("Case").selectOption(paper.name);
  await expect(site.page.locator(".refusal")).toContainText(`${paper.cases[0].name} › Tracking arc is 999, but must be`);
  await expect(site.page.locator(".refusal")).toContainText(`leaves out "${paper.cases[0].name}"`);
  await expect(site.page.locator(".stale")).toHaveCount(0);
  await expect(site.chart("cases")).toBeVisible();

  await site.field("Case").selectOption(paper.cases[0].name);
  await site.section("A priori, sweeps and cases");
  await site.button("Remove this case").click();
  await expect(site.page.locator(".refusal")).toHaveCount(0);
});
