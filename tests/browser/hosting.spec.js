// The site as it is published: the zip, use offline, a redeploy, old links, and Firefox.
import { execFileSync, spawnSync } from "node:child_process";
import { appendFileSync, cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";
import { serve } from "./server.js";
import { expect, fragment, preset, test } from "./site.js";

/** The names of the five studies' tabs, the first one last. */
const tabs = async (site) => (await site.page.locator("nav a").allTextContents()).filter((name) => name !== "Mission").reverse();
const buildOf = (folder) => readdirSync(folder).find((name) => name.startsWith("build-"));
const isKept = (site, build) =>
  expect.poll(() => site.page.evaluate(async () => navigator.serviceWorker.controller && (await caches.match(location.pathname, { cacheName: (await caches.keys()).at(-1) }))?.text())).toContain(build);

async function visitEveryTab(site) {
  await site.page.waitForSelector("nav a");
  for (const name of await tabs(site)) {
    await site.openTab(name);
    await expect(site.page.locator("canvas[width]").first()).toBeVisible();
  }
}

test("the zip works when unpacked elsewhere, and after one visit with its server stopped", async ({ newSite }, info) => {
  const site = await newSite({ serviceWorkers: "allow" });
  site.host.folder = info.outputPath("site");
  execFileSync("unzip", ["-q", "target/phase-zero-site.zip", "-d", site.host.folder]);
  await site.open("#ranging");
  await isKept(site, buildOf("dist"));
  site.host.close();
  await site.page.reload();
  await visitEveryTab(site);
  await site.open("?embed#agile");
  await site.open({ ...preset("mission/cubesat"), window: null });
});

test("after a redeploy an open page keeps its own workers, and a reload gets the new build whole", async ({ newSite }, info) => {
  const [site, old, next] = [await newSite({ serviceWorkers: "allow" }), buildOf("dist"), info.outputPath("next")];
  await site.open("#ranging");
  await isKept(site, old);

  mkdirSync(next, { recursive: true });
  cpSync(`dist/${old}`, next, { recursive: true });
  cpSync("static", `${next}/static`, { recursive: true });
  writeFileSync(`${next}/index.html`, readFileSync("dist/index.html", "utf8").replaceAll(old, "@ASSETS@"));
  appendFileSync(`${next}/style/base.css`, ".brand { order: 7; }");
  execFileSync("scripts/stamp", { env: { ...process.env, TRUNK_STAGING_DIR: next } });
  site.host.folder = next;

  const requests = [];
  site.page.on("request", (request) => requests.push(...(/build-\d+/.exec(request.url()) ?? [])));
  await visitEveryTab(site);
  expect(new Set(requests.splice(0))).toEqual(new Set([old]));
  await site.page.reload();
  await visitEveryTab(site);
  expect(new Set(requests)).toEqual(new Set([buildOf(next)]));
  await isKept(site, buildOf(next));
  site.host.close();
  await site.page.reload();
  await expect(site.page.locator(".brand")).toHaveCSS("order", "7");
});

test("a returning visitor follows a site that has moved, with the link's scenario", async ({ browser }) => {
  const [old, next] = await Promise.all([serve("dist"), serve("dist")]);
  const context = await browser.newContext();
  try {
    const page = await context.newPage();
    await page.goto(`${old.url}#ranging`);
    await isKept({ page }, buildOf("dist"));
    await page.goto("about:blank");

    old.movedTo = next.url;
    const link = fragment({ ...preset("ranging/paper"), title: "Moved" });
    await page.goto(old.url + link);
    await expect(page.locator("h1")).toHaveText("Moved");
    expect(page.url()).toContain(next.url);
  } finally {
    await context.close();
    [old, next].forEach((host) => host.close());
  }
});

test("opened from a file on disk, the page says what to do", async ({ page }) => {
  await page.goto(`${pathToFileURL("dist/index.html")}`);
  await expect(page.getByRole("alert")).toContainText("python3 -m http.server");
});

for (const feature of [":has", "dvh"]) {
  test(`a browser without ${feature} is told which browsers will do`, async ({ site }) => {
    await site.page.addInitScript((lacking) => {
      const supports = CSS.supports;
      CSS.supports = (...query) => !query.join().includes(lacking) && supports(...query);
    }, feature);
    await site.page.goto(site.host.url);
    await expect(site.page.getByRole("alert")).toContainText(/too old.*Chrome or Edge 108, Firefox 121/);
  });
}

test("the page links its version, the licences, SOFA's statement and the data's credits", async ({ site }) => {
  const version = /^version = "(.*)"/m.exec(readFileSync("Cargo.toml", "utf8"))[1];
  await site.open("#ranging");
  await expect(site.page.getByRole("contentinfo")).toContainText(`Phase Zero ${version}`);
  await site.page.getByRole("link", { name: "Licences and credits" }).click();
  for (const words of ["endorsed by SOFA", "SOFA Software License", "Natural Earth", "GFZ Potsdam", "leptos v", "nalgebra v", "Project Nayuki"]) {
    await expect(site.page.getByRole("main")).toContainText(words);
  }
});

test("the page of licences opens from the cache, on a host that drops .html from an address", async ({ newSite }) => {
  const site = await newSite({ serviceWorkers: "allow" });
  site.host.dropsHtmlEndings = true;
  await site.open("#ranging");
  await isKept(site, buildOf("dist"));
  site.host.close();
  await site.page.getByRole("link", { name: "Licences and credits" }).click();
  await expect(site.page.getByRole("main")).toContainText("endorsed by SOFA");
});

test("a crate whose licence is not allowed stops the build", () => {
  const { status, stderr } = spawnSync("scripts/notices", ["MIT", "Apache-2.0", "Zlib"], { encoding: "utf8" });
  expect(status).toBe(1);
  expect(stderr).toContain("encoding_rs");
});

test("the first chart and the globe need at most 1.2 MB, gzipped", async ({ site }) => {
  await site.page.goto(site.host.url);
  await site.page.waitForSelector(".plot canvas[width]");
  await expect(site.chart("globe").locator("time")).toContainText("UTC");
  expect(site.host.gzippedBytes()).toBeLessThanOrEqual(1.2e6);
});

test("from the opening page, a mission's verdict needs at most 2.7 MB, gzipped", async ({ site }) => {
  await site.open();
  await site.page.getByRole("link", { name: "Mission", exact: true }).click();
  await expect(site.answer).toContainText("requirements");
  expect(site.host.gzippedBytes()).toBeLessThanOrEqual(2.7e6);
});

test("a slow download is shown as one, and the offline copy waits for the first answer", async ({ newSite }) => {
  const site = await newSite({ serviceWorkers: "allow" });
  const isRegistered = () => site.page.evaluate(async () => Boolean(await navigator.serviceWorker.getRegistration()));
  let letLoad;
  const mayLoad = new Promise((resolve) => (letLoad = resolve));
  await site.page.route("**/worker-ranging_bg.wasm", (route) => mayLoad.then(() => route.continue()));

  await site.page.goto(`${site.host.url}#ranging`, { waitUntil: "commit" });
  await expect(site.page.getByText("Downloading the study")).toBeVisible();
  expect(await isRegistered()).toBe(false);

  letLoad();
  await site.settled();
  await expect(site.page.getByText("Downloading")).toHaveCount(0);
  await expect.poll(isRegistered).toBe(true);
});

test("a worker of another build is refused", async ({ site }, info) => {
  site.host.folder = info.outputPath("mixed");
  cpSync("dist", site.host.folder, { recursive: true });
  const script = `${site.host.folder}/${buildOf("dist")}/static/worker-start.js`;
  writeFileSync(script, 'postMessage("another build");');
  await site.page.goto(site.host.url);
  await expect(site.page.getByRole("alert")).toContainText("has been updated");
});

test("a costly link shows its estimate, and waits for a click", async ({ site }) => {
  await site.page.goto(site.host.url + fragment({ ...preset("coverage/paper-map"), days: 3600 }));
  await expect(site.page.getByRole("alert")).toContainText(/needs roughly \d+.*has not been started/);
  await expect(site.page.locator("canvas")).toHaveCount(0);
  await site.button("Run it").click();
  await expect(site.page.locator("[data-state=filling]")).toBeVisible();
});

test("every frozen link opens as its frozen file", async ({ site }) => {
  for (const name of readdirSync("tests/frozen/v1").filter((name) => name.endsWith(".link"))) {
    const read = (file) => readFileSync(`tests/frozen/v1/${file}`, "utf8").trim();
    await site.open(read(name));
    expect(await site.scenario()).toMatchObject(JSON.parse(read(name.replace(".link", ".json"))));
  }
});

/** Ubuntu's Firefox is a snap, which has a temporary folder of its own and cannot read the system's. */
function newFirefoxProfile() {
  const parent = existsSync("/snap/bin/firefox") ? `${homedir()}/snap/firefox/common` : tmpdir();
  mkdirSync(parent, { recursive: true });
  return mkdtempSync(`${parent}/phase-zero-profile-`);
}

test("the main path works in Firefox, with Chromium's answers", async ({ site }) => {
  const userDataDir = newFirefoxProfile();
  const [host, firefox] = await Promise.all([serve("dist"), puppeteer.launch({ browser: "firefox", executablePath: process.env.FIREFOX, userDataDir })]);
  try {
    const page = await firefox.newPage();
    const answer = () => page.$eval("[data-state=done] .answer", (element) => element.textContent).catch(() => "");
    await page.setViewport({ width: 1440, height: 900 });
    await page.goto(host.url);
    await site.open();
    for (const name of await tabs(site)) {
      await site.openTab(name);
      await page.$$eval("nav a", (links, name) => links.find((link) => link.textContent === name).click(), name);
      await expect.poll(answer, { timeout: 60_000 }).toBe(await site.answer.textContent());
      await page.waitForSelector("canvas[width]");
    }
    await page.locator('[id$="inclination_deg"]').fill("60");
    await expect.poll(answer, { timeout: 60_000 }).toContain("No constellation meets");
    await site.open(await page.evaluate(() => new Promise((resolve) => setTimeout(() => resolve(location.hash), 150))));
    await expect(site.answer).toHaveText(await answer());
  } finally {
    await firefox.close();
    rmSync(userDataDir, { recursive: true, force: true });
    host.close();
  }
});

for (const [file, scenario] of [
  ["worker-ranging_bg.wasm", "#ranging"],
  ["worker-ranging.js", "#ranging"],
  ["worker-start.js", "#ranging"],
  ["worker-all_bg.wasm", { ...preset("mission/cubesat"), window: null }],
  ["worker-all.js", { ...preset("mission/cubesat"), window: null }],
]) {
  test(`the page tries ${file} until it loads, and then takes its message back`, async ({ site }) => {
    site.host.unavailable = file;
    await site.page.goto(site.host.url + (typeof scenario === "string" ? scenario : fragment(scenario)));
    const message = site.page.getByText("could not be loaded");
    await expect(message).toBeVisible();
    await expect.poll(() => site.host.refusals).toBeGreaterThan(2);

    site.host.unavailable = undefined;
    await site.settled();
    await expect(message).toHaveCount(0);
    await expect(site.page.getByRole("alert")).toHaveCount(0);
    // The browser logs each refused request.
    expect(site.faults.splice(0).filter((text) => !text.includes("503"))).toEqual([]);
  });
}
