// Lessons, pins, the stage, printing and the Validation view.
import { readFileSync, readdirSync } from "node:fs";
import { expect, fragment, preset, test } from "./site.js";

const quick = preset("coverage/paper-table-4");
const at = (report, pointer) => pointer.split("/").slice(1).reduce((value, key) => value[key], report);

for (const file of readdirSync("lessons")) {
  const { study, steps } = JSON.parse(readFileSync(`lessons/${file}`, "utf8"));
  test(`the lesson ${file} can be walked, and its claims hold in the report`, async ({ site, newSite }) => {
    await site.open(`#${study}`);
    await site.button("Lesson").click();
    const explanation = site.page.locator(".explanation");
    for (const step of steps) {
      await expect(site.page.getByRole("heading", { name: step.question })).toBeFocused();
      await site.settled();
      await expect(site.page.locator(".chart").first()).toHaveAttribute("data-chart", step.chart);
      await expect(explanation).toBeEmpty();
      const before = await site.report();
      const [control, goal] = [site.page.locator(".lesson input:not([type=range])"), step.goal[step.control]];
      const shown = typeof goal === "string" ? goal : /(\d[\d,.]*\d|\d)(?!.*\d)/.exec(step.task)?.[0].replace(",", "");
      await (typeof goal === "boolean" ? control.setChecked(goal) : control.fill(shown));
      await expect(explanation).toHaveText(/^[^{}]*\d[^{}]*$/);
      const after = await site.report();
      for (const { at: pointer, ratio: [low, high] } of step.claims) {
        expect(at(after, pointer) / at(before, pointer)).toBeGreaterThanOrEqual(low);
        expect(at(after, pointer) / at(before, pointer)).toBeLessThanOrEqual(high);
      }
      if (step !== steps.at(-1)) await site.button("Next step").click();
    }
    const student = await newSite();
    await student.open(new URL(await site.address()).hash);
    await expect(student.page.locator(".explanation")).toHaveText(await explanation.textContent());
  });
}

test("a title and a note head the page, as text", async ({ site }) => {
  await site.open({ ...quick, title: "Exercise <b>3</b>", note: "Find the best inclination.\n<img src=x>" });
  await expect(site.page.locator("h1")).toHaveText("Exercise <b>3</b>");
  await expect(site.page.locator(".handout")).toContainText("<img src=x>");
});

for (const [study, label, value, change] of [
  ["coverage", "Altitude", "600", /720\skm → 600\skm/],
  ["ranging", "Altitude", "900", /685\skm → 900\skm/],
  ["orbit", "Altitude", "480", /520\skm → 480\skm/],
  ["determination", "Prediction", "2", /→ 2/],
  ["agile", "Altitude", "500", /600\skm → 500\skm/],
]) {
  test(`a pinned result of ${study} is overlaid, with its differences, and travels in the link`, async ({ site, newSite }) => {
    await site.open(`#${study}`);
    const before = await site.answer.textContent();
    await site.button("Pin result").click();
    await site.type(label, value);
    await site.settled();
    const other = await newSite();
    await other.open(new URL(await site.address()).hash);
    await expect(other.page.locator(".pin")).toContainText(before);
    await expect(other.page.locator(".pin li").first()).toHaveText(change);
    expect(String(await other.download("CSV", other.page.locator(".chart").first()))).toContain("(pinned)");
    await other.button("Unpin").click();
    await expect(other.page.locator(".pin")).toHaveCount(0);
  });
}

test("a chart is presented, and driven by keys alone", async ({ site }) => {
  await site.open(quick);
  const opener = site.chart("distribution").locator(".tools summary");
  await opener.press("Enter");
  for (const key of ["Tab", "Enter"]) await site.page.keyboard.press(key);
  const [stage, keys] = [site.page.getByRole("dialog", { name: "Presentation" }), site.page.keyboard];
  await expect.poll(async () => (await stage.locator("canvas").boundingBox()).width).toBeGreaterThan(1200);
  for (const key of ["1", "ArrowRight", "PageDown", "q"]) await keys.press(key);
  await expect(stage.getByLabel("Altitude", { exact: true })).toHaveValue("730");
  await expect(stage.locator("figure")).toHaveAttribute("data-staged", "area");
  await expect(stage.getByRole("img", { name: "QR code of the link" })).toBeVisible();
  await keys.press("Escape");
  await expect(stage).toHaveCount(0);
  await expect(opener).toBeFocused();
});

test("the embed view works in another page's iframe, and leaves its history alone", async ({ site }) => {
  await site.open(quick);
  await site.menu("Files");
  await site.button("Copy embed code").click();
  await expect(site.page.getByRole("alert")).toContainText("on the clipboard");
  await site.export("Embed", site.chart("timeline"));
  await expect(site.page.getByText("The HTML to embed in a course page is on the clipboard.", { exact: true })).toBeVisible();
  const code = await site.page.evaluate(() => navigator.clipboard.readText());
  await site.page.route("**/course.html", (route) => route.fulfill({ contentType: "text/html", body: `<link rel="icon" href="data:,">${code}` }));
  await site.page.goto(`${site.host.url}course.html`);
  const [frame, steps] = [site.page.frameLocator("iframe"), () => site.page.evaluate(() => history.length)];
  await expect(frame.locator("figure")).toHaveAttribute("data-staged", "timeline");
  const before = await steps();
  await frame.getByLabel("Inclination", { exact: true }).fill("60");
  await expect(frame.locator(".answer")).toContainText("No constellation meets");
  expect(await steps()).toBe(before);
  const inclined = { ...quick, constellations: quick.constellations.map((each) => ({ ...each, inclination_deg: 60 })) };
  await expect(frame.getByRole("link", { name: "Open in Phase Zero" })).toHaveAttribute("href", site.host.url + fragment(inclined));
});

test("a print has the verdict, light charts, inputs, link and method, and no controls", async ({ newSite }) => {
  const site = await newSite({ colorScheme: "dark" });
  await site.open(quick);
  await site.page.emulateMedia({ media: "print" });
  await expect(site.page.locator(".printed")).toContainText(/Altitude720\skm/);
  await expect(site.page.locator(".printed a")).toHaveText(await site.address());
  await expect(site.page.locator(".method .prose")).toBeVisible();
  await expect(site.page.locator("button:visible, input:visible")).toHaveCount(0);
  expect(await site.chart("tracks").locator("canvas").evaluate((canvas) => canvas.getContext("2d").getImageData(0, 0, 1, 1).data[0])).toBe(255);
});

test("the Validation view recomputes every case, and shows the known differences", async ({ site }) => {
  await site.open("#validation");
  await expect(site.answer).toHaveText(/^\d{3} figures agree, \d+ differ from a paper, and 0 fail\.$/);
  await expect(site.page.getByRole("row", { name: /^Case 5: arc, m 275/ })).toHaveText(/275\.06934\.7.*Differs.*Unknown/);
  const labels = await site.page.locator(".proof tbody th").allTextContents();
  expect(labels).toContain("Case 5: arc, m/s");
  expect(labels.filter((label) => /[_›]|^$/.test(label))).toEqual([]);
  expect(String(await site.download("Every figure as CSV")).trim().split("\r\n")).toHaveLength(labels.length + 1);
  await site.page.getByRole("link", { name: "Ranging", exact: true }).click();
  await expect(site.chart("trade")).toBeVisible();
});

test("the Validation view shows a case that fails", async ({ site }) => {
  const wrong = readFileSync("tests/reference/ranging/paper.json", "utf8").replace("3034.35", "3100");
  await site.page.route("**/reference/ranging/paper.json", (route) => route.fulfill({ body: wrong }));
  await site.open("#validation");
  await expect(site.answer).toContainText("and 1 fail");
});
