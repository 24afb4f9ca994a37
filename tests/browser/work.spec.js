// Nothing that a user typed is lost: by a reload, a refused address, a lesson or a change of kind.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import puppeteer from "puppeteer-core";
import { expect, preset, test } from "./site.js";

const quick = preset("coverage/paper-table-4");

/** Names that do not compress make its link longer than Firefox allows. */
function huge() {
  const name = (index) => createHash("sha512").update(String(index)).digest("base64");
  const points = Array.from({ length: 10_000 }, (_, index) => ({ lat_deg: index % 80, lon_deg: index % 170, name: name(index) }));
  return { ...quick, title: "Huge", days: 0.1, constellations: quick.constellations.slice(0, 1), area: { kind: "points", points } };
}

test("a reload keeps every tab, its pin, and text that is still being typed", async ({ site }) => {
  await site.open("#ranging");
  await site.button("Pin result").click();
  await site.type("Altitude", "900");
  await site.openTab("Agile imaging");
  await site.field("Altitude").fill("510");
  await site.reload();
  await expect(site.field("Altitude")).toHaveValue("510");
  await site.openTab("Ranging");
  await expect(site.page.locator(".pin li")).toHaveText(/Altitude: 685\skm → 900\skm/);
});

test("a later visit is offered the recent work, and can restore, choose or forget it", async ({ site }) => {
  await site.open("#ranging");
  await site.type("Altitude", "900");
  await site.openTab("Agile imaging");
  await site.type("Altitude", "510");
  await site.address();

  const later = await site.newWindow();
  await later.open();
  await expect(later.field("Altitude")).toHaveValue("720");
  await later.button("Restore it").click();
  await expect(later.field("Altitude")).toHaveValue("510");
  await later.openTab("Ranging");
  await expect(later.field("Altitude")).toHaveValue("900");

  await later.menu("Files");
  await later.button("Recent work").click();
  const rows = later.page.getByRole("dialog", { name: "Recent work" }).getByRole("listitem");
  await rows.filter({ hasText: "Ranging" }).getByRole("button", { name: "Forget" }).click();
  await expect(rows).toHaveText([/Agile imaging.*Altitude: 510/]);
  await rows.getByRole("button", { name: "Open" }).click();
  await expect(later.field("Altitude")).toHaveValue("510");
});

test("work that version 1 kept in the browser opens", async ({ site }) => {
  const sample = JSON.parse(readFileSync("tests/frozen/browser/v1.json", "utf8"));
  await site.page.addInitScript((kept) => {
    for (const [key, text] of Object.entries(kept.window)) sessionStorage.setItem(key, text);
    for (const [key, text] of Object.entries(kept.lasting)) localStorage.setItem(key, text);
  }, sample);
  await site.open(sample.fragment);
  await expect(site.field("Altitude")).toHaveValue("900");
  await expect(site.field("Maximum elevation")).toHaveValue("5oo");
  await site.openTab("Agile imaging");
  await site.button("Leave the lesson").click();
  await expect(site.field("Altitude")).toHaveValue("510");
});

test("without storage the page works, and with a full one it says so", async ({ site, newSite }) => {
  await site.page.addInitScript(() => {
    const refuse = () => {
      throw new DOMException("Access is denied", "SecurityError");
    };
    for (const name of ["localStorage", "sessionStorage"]) Object.defineProperty(window, name, { get: refuse });
  });
  await site.open("#ranging");
  await site.type("Altitude", "900");
  await site.address();
  await site.reload();
  await expect(site.field("Altitude")).toHaveValue("900");
  await expect(site.page.getByRole("alert")).toHaveCount(0);

  const full = await newSite();
  await full.open("#ranging");
  await full.page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("Full", "QuotaExceededError");
    };
  });
  await full.type("Altitude", "900");
  await expect(full.page.getByRole("alert")).toContainText("no room to keep this scenario");
});

test("a refused write of the address is reported and retried, and the work survives a reload", async ({ site }) => {
  await site.page.addInitScript(() => {
    for (const name of ["pushState", "replaceState"]) {
      const write = history[name].bind(history);
      history[name] = (...args) => {
        if (window.isRefusing) throw new DOMException("More than 100 times per 30 seconds", "SecurityError");
        write(...args);
      };
    }
  });
  const refuse = (isRefusing) => site.page.evaluate((value) => Object.assign(window, { isRefusing: value }) && null, isRefusing);
  await site.open("#ranging");
  const first = await site.address();
  await refuse(true);
  await site.type("Altitude", "900");
  await expect(site.page.getByRole("alert")).toContainText("refusing to update the address");
  await refuse(false);
  await expect(site.page).not.toHaveURL(first);
  await expect(site.page.getByRole("alert")).toHaveCount(0);

  await refuse(true);
  await site.type("Altitude", "950");
  const stale = await site.address();
  await site.reload();
  await expect(site.field("Altitude")).toHaveValue("950");
  await expect(site.page).not.toHaveURL(stale);
});

test("a scenario too long for the address says so, and its address fools nobody", async ({ site, newSite }) => {
  await site.open(quick);
  await site.choose("huge.json", JSON.stringify(huge()));
  await expect(site.page.getByText("too large for the address bar")).toBeVisible();
  await expect(site.page).toHaveURL(/#kept-coverage$/);
  await site.page.goBack();
  await expect(site.field("Place")).toBeVisible();
  await site.page.goForward();
  await expect(site.page.locator("h1")).toHaveText("Huge");

  const stranger = await newSite();
  await stranger.open("#kept-coverage");
  await expect(stranger.page.getByRole("alert")).toContainText("too large to fit in a link");
});

test("in Firefox such a scenario survives a reload", async ({ site }) => {
  const firefox = await puppeteer.launch({ browser: "firefox", executablePath: process.env.FIREFOX });
  try {
    const page = await firefox.newPage();
    const textOf = (selector) => page.$eval(selector, (element) => element.textContent).catch(() => "");
    await page.goto(`${site.host.url}#ranging`);
    await page.waitForSelector("[data-state=done]");
    await page.evaluate((json) => {
      const picker = document.querySelector("input[type=file]");
      const transfer = new DataTransfer();
      transfer.items.add(new File([json], "huge.json"));
      picker.files = transfer.files;
      picker.dispatchEvent(new Event("change", { bubbles: true }));
    }, JSON.stringify(huge()));
    await expect.poll(() => textOf(".notices")).toContain("Your work will survive a reload");
    await page.reload();
    await expect.poll(() => textOf("h1")).toBe("Huge");
  } finally {
    await firefox.close();
  }
});

test("leaving a lesson restores what was there, with its pin, even after a reload", async ({ site }) => {
  await site.open("#ranging");
  await site.button("Pin result").click();
  await site.type("Altitude", "900");
  const mine = await site.scenario();
  await site.button("Lesson").click();
  await site.button("Next step").click();
  await site.reload();
  await site.button("Leave the lesson").click();
  expect(await site.scenario()).toEqual(mine);
});

test("a change of layout keeps the satellites and the local time, says what it drops, and switches back", async ({ site }) => {
  await site.open(preset("coverage/optical-pair"));
  const mine = await site.scenario();
  const section = await site.section("Pair");
  await site.field("Constellation type", section).selectOption("Walker Delta or Star");
  await expect(site.field("Walker code")).toHaveValue("D:694:98.16:2/1/0");
  await expect(site.field("LTAN", section)).toHaveValue("22.5");
  await site.field("Constellation type", section).selectOption("TLE or OMM");
  await expect(section.locator(".remark")).toContainText(/Dropped: .*LTAN \(22\.5\sh\)/);
  await site.field("Constellation type", section).selectOption("List of slots");
  expect(await site.scenario()).toEqual(mine);
});

test("text that is no number dims the result, is neither printed nor exported, and waits in its tab", async ({ site }) => {
  await site.open(quick);
  await site.type("Altitude", "5oo");
  await expect(site.page.locator(".refusal")).toContainText('Altitude is "5oo", but must be a number.');
  await expect(site.page.locator(".sheet:not(.stale), .badge:visible")).toHaveCount(0);
  await site.export("CSV", site.chart("distribution"));
  await expect(site.page.locator(".notice")).toContainText("no result to save");
  await site.menu("Files");
  await expect(site.button("Download report")).toBeDisabled();
  await site.page.emulateMedia({ media: "print" });
  await expect(site.page.locator(".answer:visible, .card:visible, canvas:visible")).toHaveCount(0);
  await expect(site.page.getByText("so none is printed")).toBeVisible();
  await site.page.emulateMedia({ media: "screen" });

  await site.openTab("Ranging");
  await expect(site.page.locator(".stale, .refusal")).toHaveCount(0);
  await site.openTab("Coverage");
  await expect(site.field("Altitude")).toHaveValue("5oo");
  await site.type("Altitude", "500");
  await site.settled();
  await expect(site.page.locator(".stale, .refusal")).toHaveCount(0);
});

test("the first edit asks for persistent storage, and Save says which copy lasts", async ({ site }) => {
  await site.page.addInitScript(() => {
    window.timesAsked = 0;
    navigator.storage.persist = async () => Boolean(++window.timesAsked);
  });
  const timesAsked = () => site.page.evaluate(() => window.timesAsked);
  await site.open("#ranging");
  expect(await timesAsked()).toBe(0);
  for (const altitude of ["500", "600"]) {
    await site.type("Altitude", altitude);
    await site.address();
  }
  expect(await timesAsked()).toBe(1);

  await site.menu("Files");
  await expect(site.page.locator(".menu").getByText("To keep your work, save the file or copy the link.")).toBeVisible();
});
