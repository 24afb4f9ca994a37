// From a verdict to a design: fixes, the search, a trade, kept designs and the brief.
import { inflateRawSync } from "node:zlib";
import { expect, preset, test } from "./site.js";

const quick = (changes) => ({ ...preset("mission/optical"), window: null, years: 0.2, ...changes });
const panel = (site, title) => site.page.locator(".panel").filter({ has: site.page.getByRole("heading", { name: title }) });

test("a missed row is offered a fix, a click adopts it, and Undo takes it back", async ({ site }) => {
  await site.open(quick());
  await site.section("Requirements");
  await site.type("Contact a day", "180");
  await site.settled();
  await expect(site.answer).toContainText("misses contact time");

  await site.page.locator(".panel tr", { hasText: /station/i }).first().getByRole("button").click();
  await expect(site.answer).toContainText("The mission meets all");
  expect((await site.scenario()).stations).toHaveLength(2);
  await site.undo.click();
  await expect(site.answer).toContainText("misses contact time");
});

test("the search can be stopped, says how much it searched, and its best design meets every row", async ({ site }) => {
  await site.open(quick({ fixes: false }));
  await site.button("Find a design").click();
  await site.button("Stop").click();
  await expect(site.page.locator(".progress")).toContainText("Stopped at");
  await site.page.locator(".progress button").click();
  await site.settled();

  const search = site.page.locator(".panel");
  await expect(search).toContainText(/Of the \d+ designs in the search grid, the smallest fleet that meets/);
  const [best] = (await site.report()).search.best;
  await search.locator(".offer button").first().click();
  await expect(site.field("Satellites")).toHaveValue(String(best.satellites));
  await expect(site.answer).toContainText("The mission meets all");
});

test("a trade and two kept designs travel in the link", async ({ site, newSite }) => {
  await site.open(quick({ fixes: false }));
  await site.button("Keep to compare").click();
  await site.type("Satellites", "2");
  await site.button("Trade study").click();
  await site.settled();

  const other = await newSite();
  await other.open(new URL(await site.address()).hash);
  await expect(panel(other, /Trade/).locator("canvas[width]").first()).toBeVisible();
  await other.page.setViewportSize({ width: 390, height: 844 });
  await expect.poll(() => other.page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390);
  await expect(panel(other, /ompare/).getByRole("row", { name: /^Fleet/ })).toHaveText(/2 satellites.*4 satellites/);
});

test("the brief is saved as one file for a word processor, with its text and its charts", async ({ site }) => {
  await site.open(quick({ title: "Fish & <chips>" }));
  await site.menu("Files");
  const file = await site.download("Save the brief for Word");

  const parts = new Map();
  for (let at = 0; file.readUInt32LE(at) === 0x04034b50; ) {
    const [method, size, nameLength, extra] = [file.readUInt16LE(at + 8), file.readUInt32LE(at + 18), file.readUInt16LE(at + 26), file.readUInt16LE(at + 28)];
    const start = at + 30 + nameLength + extra;
    const content = file.subarray(start, start + size);
    parts.set(file.toString("utf8", at + 30, at + 30 + nameLength), method === 0 ? content : inflateRawSync(content));
    at = start + size;
  }
  const text = String(parts.get("word/document.xml"));
  expect(text).toContain("Fish &amp; &lt;chips>");
  expect(text).toContain("4 satellites in 2 planes");
  expect([...parts.keys()].filter((name) => name.endsWith(".png")).length).toBeGreaterThanOrEqual(9);
});
