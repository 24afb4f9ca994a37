// The main path in WebKit, the engine of the browsers on an iPhone. The tests drive WebKitGTK by plain WebDriver requests.
import { expect, test } from "@playwright/test";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { serve } from "./server.js";

const DRIVER = process.env.WEBKIT_DRIVER;
const PHONE = { width: 390, height: 844 };
const SENTENCE = /\w+ .+ .+\./;
const PATIENCE = { timeout: 60_000 };

/** Runs in the page before its own scripts, and keeps each uncaught error in `self.faults`. */
function recordFaults() {
  self.faults = [];
  addEventListener("error", (event) => self.faults.push(event.message));
  addEventListener("unhandledrejection", (event) => self.faults.push(String(event.reason)));
}

/** Copies the site into a folder, and adds `recordFaults` to it, since WebDriver cannot read the console. */
function copySite(folder) {
  cpSync("dist", folder, { recursive: true });
  writeFileSync(`${folder}/faults.js`, `(${recordFaults})();`);
  const page = readFileSync(`${folder}/index.html`, "utf8");
  writeFileSync(`${folder}/index.html`, page.replace("<script", '<script src="faults.js"></script><script'));
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Sends one WebDriver command, and returns its value. */
async function command(method, url, body) {
  const response = await fetch(url, { method, body: JSON.stringify(body) });
  const { value } = await response.json();
  if (!response.ok) throw new Error(`WebKit refused ${method} ${url}: ${value.error}, ${value.message}`);
  return value;
}

class Browser {
  constructor(session, host) {
    Object.assign(this, { session, host });
  }

  open(fragment = "") {
    return command("POST", `${this.session}/url`, { url: this.host.url + fragment });
  }

  /** Calls a function in the page, and returns its result. */
  evaluate(action, ...args) {
    return command("POST", `${this.session}/execute/sync`, { script: `return (${action})(...arguments);`, args });
  }

  /** Returns the text of all the elements that match a selector. */
  text(selector) {
    return this.evaluate((selector) => [...document.querySelectorAll(selector)].map((element) => element.textContent).join("\n"), selector);
  }
}

const webkitTest = test.extend({
  // Playwright reads a fixture's needs from this pattern, so it must be there even when it is empty.
  // eslint-disable-next-line no-empty-pattern
  webkit: async ({}, use) => {
    const scratch = mkdtempSync(`${tmpdir()}/phase-zero-webkit-`);
    copySite(`${scratch}/site`);
    const [host, port] = await Promise.all([serve(`${scratch}/site`), freePort()]);

    // The driver, its browser and their display share a process group, so that one signal ends them all.
    const env = { ...process.env, TMPDIR: scratch, XDG_CACHE_HOME: scratch, XDG_DATA_HOME: scratch, GDK_BACKEND: "x11" };
    const driver = spawn("xvfb-run", ["--auto-servernum", DRIVER, `--port=${port}`], { env, detached: true, stdio: "ignore" });
    const ended = once(driver, "exit");
    try {
      const address = `http://127.0.0.1:${port}`;
      await expect(() => command("GET", `${address}/status`), "WebKit's driver starts").toPass({ timeout: 30_000 });
      const { sessionId } = await command("POST", `${address}/session`, { capabilities: {} });
      const browser = new Browser(`${address}/session/${sessionId}`, host);
      await command("POST", `${browser.session}/window/rect`, PHONE);

      await use(browser);
      expect(await browser.evaluate(() => self.faults)).toEqual([]);
      await command("DELETE", browser.session);
    } finally {
      host.close();
      if (driver.pid && driver.exitCode === null) process.kill(-driver.pid);
      await ended;
      rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
    }
  },
});

/** Runs in the page, and returns whether some chart's canvas has more than one colour. */
function hasDrawnChart() {
  return [...document.querySelectorAll("canvas")].some((canvas) => {
    const image = canvas.width && canvas.height && canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height);
    return image && new Set(new Uint32Array(image.data.buffer)).size > 1;
  });
}

/** Runs in the page, and adds 150 to the number in the field that is labelled Altitude. */
function raiseAltitude() {
  const isAltitude = (input) => [input.ariaLabel, ...[...(input.labels ?? [])].map((label) => label.textContent)].some((name) => name?.trim() === "Altitude");
  const input = [...document.querySelectorAll("input:not([type=range])")].find(isAltitude);
  if (!input) throw new Error("No field is labelled Altitude.");
  input.value = String(parseFloat(input.value) + 150);
  for (const type of ["input", "change"]) input.dispatchEvent(new Event(type, { bubbles: true }));
}

test.skip(!DRIVER, "WEBKIT_DRIVER names no WebKitWebDriver. Only Linux has one, in Debian's package webkit2gtk-driver.");

webkitTest("in WebKit the first page answers, draws a chart, and follows an edit", async ({ webkit }) => {
  const answer = () => webkit.text("[data-state=done] .answer");
  await webkit.open();
  await expect.poll(answer, PATIENCE).toMatch(SENTENCE);
  await expect.poll(() => webkit.evaluate(hasDrawnChart)).toBe(true);
  expect(await webkit.evaluate(() => innerWidth)).toBeLessThan(500);

  const result = () => webkit.text("[data-state=done] :is(.answer, .cards)");
  const before = await result();
  await webkit.evaluate(raiseAltitude);
  // The text is empty until the new result is done.
  await expect.poll(async () => (await result()) || before, PATIENCE).not.toBe(before);
  expect(await answer()).toMatch(SENTENCE);
});

webkitTest("in WebKit a mission gets its answer and its table of compliance", async ({ webkit }) => {
  await webkit.open("#mission");
  await expect.poll(() => webkit.text(".answer"), PATIENCE).toMatch(SENTENCE);
  await expect.poll(() => webkit.text(".compliance tr"), PATIENCE).toMatch(/\d/);
});
