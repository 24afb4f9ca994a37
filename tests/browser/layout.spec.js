// Finding one's way: on a phone, and through the charts at a desk.
import { STUDIES, expect, fragment, preset, test } from "./site.js";

const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, foldsCharts: true };

/** Whether all of an element is on the screen, with nothing over its corners or its middle. */
const isClear = (locator) =>
  locator.evaluate((element) => {
    const { left, top, right, bottom } = element.getBoundingClientRect();
    const corners = [left + 3, right - 3].flatMap((x) => [top + 3, bottom - 3].map((y) => [x, y]));
    return [...corners, [(left + right) / 2, (top + bottom) / 2]].every(([x, y]) => element.contains(document.elementFromPoint(x, y)));
  });
const expectClear = (locator) => expect.poll(() => isClear(locator), { message: `${locator} is in full view` }).toBe(true);
const mainChart = (site) => site.page.locator("canvas[width]").first();

test("on a phone, each study's first screen has its answer and its main chart", async ({ newSite }) => {
  const site = await newSite(PHONE);
  for (const study of STUDIES.filter((name) => name !== "mission")) {
    await site.open(`#${study}`);
    await expectClear(site.answer);
    await expectClear(mainChart(site));
  }
});

test("on a phone, a slider and its effect share the screen", async ({ newSite }) => {
  const site = await newSite(PHONE);
  await site.open("#ranging");
  await site.button("Change the inputs").click();
  const slider = site.page.locator(".inputs input[type=range]").first();
  const drawing = () => mainChart(site).evaluate((canvas) => canvas.toDataURL());
  const before = await drawing();

  await slider.press("End");
  await expect.poll(drawing).not.toBe(before);
  await site.settled();
  await expectClear(slider);
  await expectClear(mainChart(site));
  await expect(site.page.locator(".echo")).toContainText(await site.answer.textContent());

  await site.button("Close the inputs").click();
  await expect(slider).toBeHidden();
});

test("on a phone, a lesson's step shows its control and its chart together", async ({ newSite }) => {
  const site = await newSite(PHONE);
  await site.open("#ranging");
  await site.button("Lesson").click();
  for (let step = 0; step < 2; step++) {
    await site.settled();
    await expectClear(site.page.locator(".lesson .field").first());
    await expectClear(mainChart(site));
    await site.button("Next step").click();
  }
});

test("on a phone, neither a map's buttons nor the progress bar cover data", async ({ newSite }) => {
  const site = await newSite(PHONE);
  await site.open("#coverage");
  await site.page.getByRole("group", { name: "More charts" }).getByRole("button", { name: "Show all" }).click();
  const map = await site.chart("area").locator("canvas").boundingBox();
  const buttons = await site.chart("area").locator(".zoom").boundingBox();
  expect(buttons.y).toBeGreaterThanOrEqual(map.y + map.height - 1);

  await site.button("Start your own mission").click();
  const progress = await site.page.locator(".progress").boundingBox();
  expect(progress.y).toBeGreaterThanOrEqual((await site.page.locator(".dock").boundingBox()).y);
});

test("at a desk, the lesser charts are folded, listed and printed", async ({ newSite }) => {
  const site = await newSite({ foldsCharts: true });
  await site.open("#ranging");
  const list = site.page.getByRole("group", { name: "More charts" });
  const folded = site.page.locator(".chart.folded");
  const last = site.chart(await folded.last().getAttribute("data-chart"));
  await expect(last).toBeHidden();

  await site.page.emulateMedia({ media: "print" });
  await expect(last.locator("canvas[width]")).toBeVisible();
  await site.page.emulateMedia({ media: "screen" });

  await list.getByRole("button", { expanded: false }).last().click();
  await expectClear(last.locator("canvas[width]"));

  await list.getByRole("button", { name: "Show all" }).click();
  await site.page.reload();
  await site.settled();
  await expect(folded).toHaveCount(0);
});

test("a chart that an edit adds is not folded", async ({ newSite }) => {
  const site = await newSite({ foldsCharts: true });
  await site.open({ ...preset("agile/paper"), camera: null });
  const shown = site.page.locator(".chart:not(.folded)");
  const all = site.page.locator(".chart");
  const idsOf = (charts) => charts.evaluateAll((each) => each.map((chart) => chart.dataset.chart));
  const before = await idsOf(all);

  await site.page.locator('input[type=checkbox][id$=":camera"]').evaluate((box) => box.click());
  await expect.poll(() => all.count()).toBeGreaterThan(before.length);
  const added = (await idsOf(all)).filter((id) => !before.includes(id));
  await site.settled();
  expect(added, "the last chart would else be folded").toContain((await idsOf(all)).at(-1));
  expect(await idsOf(shown)).toEqual(expect.arrayContaining(added));
});

test("at a desk the progress bar covers no result, and after Stop the answer claims no work", async ({ newSite }) => {
  const site = await newSite({ viewport: { width: 1280, height: 720 } });
  await site.page.goto(site.host.url + fragment(preset("orbit/geo-budget")));
  await expect(site.answer).toContainText("15-year mission");
  await site.button("Stop").click();
  await expect(site.page.locator(".progress")).toContainText("Stopped at");
  await expect(site.answer).not.toContainText(/is being|is starting|Computing/);

  const [progress, result] = [await site.page.locator(".progress").boundingBox(), await site.page.locator(".result").boundingBox()];
  expect(progress.x + progress.width).toBeLessThanOrEqual(result.x);
});

test("at 1280 px a table of passes shows all of its columns", async ({ newSite }) => {
  const site = await newSite({ viewport: { width: 1280, height: 720 } });
  for (const name of ["ranging/network", "coverage/passes"]) {
    await site.open(preset(name));
    const table = site.page.getByRole("group", { name: "The passes" });
    expect(await table.evaluate((frame) => frame.scrollWidth - frame.clientWidth), name).toBe(0);
  }
});
