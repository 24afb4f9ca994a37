// The built site in a subfolder. Every test also fails on a console error or a foreign request.
import { test as base, expect } from "@playwright/test";
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { binary } from "./launch.js";
import { serve } from "./server.js";

export { expect };

export const STUDIES = readdirSync("presets");
export const preset = (name) => JSON.parse(readFileSync(`presets/${name}.json`, "utf8"));
const cli = (args, scenario) =>
  execFileSync(binary("debug"), args, { input: JSON.stringify(scenario), encoding: "utf8", maxBuffer: 1 << 28 }).trim();
export const nativeReport = (scenario) => JSON.parse(cli(["run", "-"], scenario));
export const fragment = (scenario) => cli(["link", "-", "--base", ""], scenario);

/** Asserts that two reports have the same shape, and numbers within a relative tolerance. */
export function expectSameReport(got, want, tolerance = 1e-9, floor = 1e-3, metres = 0) {
  const differences = [];
  const allowed = (value, path) => Math.max(tolerance * Math.max(Math.abs(value), floor), /_m(\/\d+)*$/.test(path) ? metres : 0);
  const compare = (a, b, path) => {
    if (a && b && typeof a === "object") Object.keys({ ...a, ...b }).forEach((key) => compare(a[key], b[key], `${path}/${key}`));
    else if (a !== b && !(typeof a === "number" && Math.abs(a - b) <= allowed(b, path))) differences.push(`${path}: ${a} against ${b}`);
  };
  compare(got, want, "");
  expect(differences.slice(0, 5)).toEqual([]);
}

class Site {
  constructor(page, host, faults) {
    Object.assign(this, { page, host, faults, answer: page.locator(".answer"), undo: page.locator("button.undo"), redo: page.locator("button.redo") });
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.context().on("request", (request) => request.url().replace("blob:", "").startsWith(new URL(host.url).origin) || faults.push(request.url()));
  }

  /** Opens a scenario, a fragment or the bare address, and waits for the whole result. */
  async open(what = "") {
    await this.page.goto(this.host.url + (typeof what === "string" ? what : fragment(what)));
    await this.settled();
  }

  /** Another window of the same profile, as on a later visit. */
  async newWindow() {
    return new Site(await this.page.context().newPage(), this.host, this.faults);
  }

  async settled() {
    await this.page.evaluate(() => new Promise(requestAnimationFrame));
    await expect(this.page.locator("[data-state=done]")).toBeVisible();
  }

  /** The address, once the last edit has reached it. */
  async address() {
    return this.page.evaluate(() => new Promise((resolve) => setTimeout(() => resolve(location.href), 150)));
  }

  field(label, within = this.page) {
    return within.getByLabel(label, { exact: true }).filter({ visible: true }).first();
  }

  async type(label, text, within) {
    await this.field(label, within).fill(text);
    await this.field(label, within).blur();
  }

  /** Unfolds a section of the form. */
  async section(title) {
    const section = this.page.locator("details.section").filter({ has: this.page.locator("summary").getByText(title, { exact: true }) });
    if ((await section.getAttribute("open")) === null) await section.locator("summary").click();
    return section;
  }

  async choosePreset(title) {
    const select = this.page.locator("#preset");
    await select.selectOption(await select.locator("option", { hasText: title }).first().getAttribute("value"));
    await this.settled();
  }

  /** Finds a country, a sea or a city by its name. */
  async place(name) {
    await this.type("Place", name);
    await expect(this.page.getByRole("button", { name: /^Undo/ })).toBeEnabled();
  }

  async openTab(name) {
    const link = this.page.locator("nav a").getByText(name, { exact: true });
    if (await link.isHidden()) await this.page.locator("nav summary").click();
    await link.click();
    await this.settled();
  }

  async reload() {
    await this.page.reload();
    await this.settled();
  }

  chart(id) {
    return this.page.locator(`[data-chart="${id}"]`);
  }

  /** Chooses an item of a chart's Export menu. */
  async export(item, chart) {
    await chart.locator(".tools summary").click();
    await chart.getByRole("button", { name: item, exact: true }).click();
  }

  /** Presses a button, in the Export menu if `within` is a chart, and returns the file that it saves. */
  async download(button, within = this.page) {
    if (within !== this.page && (await within.locator(".tools summary").count()) === 1) await within.locator(".tools summary").click();
    const [file] = await Promise.all([this.page.waitForEvent("download"), within.getByRole("button", { name: button, exact: true }).click()]);
    return readFileSync(await file.path());
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  async menu(title) {
    await this.page.locator(".menu > summary:visible", { hasText: title }).click();
  }

  async report() {
    await this.menu("Files");
    return JSON.parse(await this.download("Download report"));
  }

  async scenario() {
    await this.menu("Files");
    return JSON.parse(await this.download("Save scenario"));
  }

  /** Pastes text on the page, outside any field, and gives the preview. */
  async paste(text) {
    await this.page.evaluate((text) => navigator.clipboard.writeText(text), text);
    await this.page.locator("h1").click();
    await this.page.keyboard.press("ControlOrMeta+V");
    return this.page.getByRole("dialog");
  }

  /** Chooses a file to import or open. */
  async choose(name, content) {
    await this.page.locator("input[type=file]").setInputFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });
  }
}

export const test = base.extend({
  /** Opens the site in a fresh profile. */
  newSite: async ({ browser, viewport }, use) => {
    const [host, faults, contexts] = [await serve("dist"), [], []];
    await use(async ({ foldsCharts = false, ...options } = {}) => {
      // Most tests are of a chart's own behaviour, so their reader has pressed "Show all".
      const localStorage = foldsCharts ? [] : [{ name: "phase-zero:all-charts", value: "true" }];
      const storageState = { cookies: [], origins: [{ origin: new URL(host.url).origin, localStorage }] };
      // A globe that plays would take a core from the workers.
      contexts.push(await browser.newContext({ viewport, reducedMotion: "reduce", serviceWorkers: "block", storageState, ...options }));
      return new Site(await contexts.at(-1).newPage(), host, faults);
    });
    await Promise.all(contexts.map((context) => context.close()));
    host.close();
    expect(faults).toEqual([]);
  },
  site: async ({ newSite }, use) => use(await newSite({ permissions: ["clipboard-read", "clipboard-write"] })),
});
