// axe-core on every view, in both themes; and no sideways scrolling on a phone.
import { readFileSync } from "node:fs";
import { STUDIES, expect, test } from "./site.js";

const AXE = readFileSync("node_modules/axe-core/axe.min.js", "utf8");

async function audit({ page }, what) {
  await page.evaluate(AXE);
  await expect(page.locator(".stale")).toHaveCount(0);
  await page.evaluate(() => Promise.allSettled(document.getAnimations().map((animation) => animation.finished)));
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"], preload: false }));
  const grave = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect(grave.map(({ id, nodes }) => `${what}: ${id} at ${nodes[0].html.slice(0, 160)}`)).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth), what).toBeLessThanOrEqual(0);
}

for (const [colorScheme, width] of [["light", 390], ["dark", 1440]]) {
  test(`every view passes in the ${colorScheme} theme at ${width} px`, async ({ newSite }) => {
    test.slow();
    const site = await newSite({ colorScheme, viewport: { width, height: 900 }, reducedMotion: "reduce" });
    await site.open();
    await audit(site, "the opening page");
    for (const view of ["validation", ...STUDIES.filter((name) => name !== "coverage"), "coverage"]) {
      await site.open(`#${view}`);
      await site.page.locator("details:not(.menu)").evaluateAll((all) => all.forEach((details) => (details.open = true)));
      await audit(site, view);
      if (width < 800 && view !== "validation") {
        await site.button("Change the inputs").click();
        await audit(site, `${view}'s inputs`);
        await site.button("Close the inputs").click();
      }
    }
    await site.button("Lesson").click();
    await site.button("Do it for me").click();
    await site.settled();
    await site.menu("Files");
    await audit(site, "lesson and menu");
    await site.page.keyboard.press("Escape");
    await site.button("Import…").click();
    await site.field("Text to import").fill("name,lat,lon\nQuito,-0.2,-78.5");
    await expect(site.button("Apply")).toBeEnabled();
    await audit(site, "import");
    await site.button("Cancel").click();
    await site.menu("Homework");
    await site.button("Set a task from this scenario…").click();
    await audit(site, "setting a task");
    await site.button("Cancel").click();
    await site.export("Present", site.chart("globe"));
    await site.button("QR code").click();
    await audit(site, "presentation");
    await site.open("#ranging");
    await site.page.keyboard.press("Escape");
    await site.menu("Homework");
    await site.button("Try this study's task").click();
    await site.settled();
    await audit(site, "a task");
    await site.open("?embed#ranging");
    await audit(site, "embed");
  });
}

test("without WebAssembly the page says so", async ({ site }) => {
  await site.page.addInitScript(() => delete window.WebAssembly);
  await site.page.goto(site.host.url);
  await expect(site.page.getByRole("alert")).toContainText("needs WebAssembly");
});
