// The manual: the figures of its worked examples, and its pages on the site.
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { binary } from "./launch.js";
import { STUDIES, expect, preset, test } from "./site.js";

const AXE = readFileSync("node_modules/axe-core/axe.min.js", "utf8");
/** The size of a shown unit in the report's unit, where the two differ. */
const UNITS = { min: 60, h: 3600, "%": 0.01, GB: 1e9, "Mbit/s": 1e6 };
/** A number with its unit, if that is a word or a sign after a space. The 3 of "3U" is none. */
const QUANTITY = /(?<![\w.])(\d+(?:,\d{3})*(?:\.\d+)?)(?!\w|\.\d)(?: ([\w%/]+))?/g;

const build = () => readdirSync("dist").find((name) => name.startsWith("build-"));
const pages = () => readdirSync(`dist/${build()}/manual`).filter((name) => name.endsWith(".html"));
const manualOf = (site) => `${site.host.url}${build()}/manual/`;

function quantities(text) {
  return [...text.matchAll(QUANTITY)].map(([written, digits, unit]) => ({ written, digits: digits.replaceAll(",", ""), scale: UNITS[unit] ?? 1 }));
}

/** Writes a value in the unit and with the decimals of a shown quantity. */
const shownLike = ({ digits, scale }, value) => (value / scale).toFixed(digits.split(".")[1]?.length ?? 0);
const numbersIn = (value) => (value && typeof value === "object" ? Object.values(value).flatMap(numbersIn) : [value].filter(Number.isFinite));

function workedExample(study) {
  const section = /\n## A worked example\n(.*?)\n## /s.exec(readFileSync(`docs/${study}.md`, "utf8"))[1];
  return {
    commands: [...section.matchAll(/^phase-zero (run preset:.*)$/gm)].map(([, command]) => command.split(" ")),
    rows: [...section.matchAll(/^\|.*/gm)].slice(2).map(([row]) => row.split("|").slice(1).map((cell) => cell.trim().replaceAll("`", ""))),
    // The table, the command and the numbers of the steps are no part of the prose.
    prose: section.replace(/^(\|.*|phase-zero .*|\d+\. )/gm, "").replaceAll("\n", " "),
  };
}

for (const study of STUDIES.filter((name) => name !== "mission")) {
  test(`the worked example of ${study} has the figures that its command gives`, () => {
    const { commands, rows, prose } = workedExample(study);
    expect(commands).toHaveLength(1);
    expect(rows.length).toBeGreaterThan(2);
    const [command] = commands;
    const report = JSON.parse(execFileSync(binary("debug"), command, { encoding: "utf8", maxBuffer: 1 << 28 }));

    const figures = rows.map(([name, shown, pointer]) => {
      const value = pointer.split("/").slice(1).reduce((part, key) => part?.[key], report);
      const [quantity] = quantities(shown);
      expect.soft(shownLike(quantity, value), `${name}, at ${pointer}`).toBe(quantity.digits);
      return quantity;
    });

    // A Walker code holds its altitude as text.
    const scenario = preset(command[1].replace("preset:", ""));
    const written = [...command.slice(2), ...(scenario.constellations ?? []).map(({ code }) => code)].join(" ");
    const inputs = [...numbersIn(scenario), ...quantities(written).map(({ digits }) => Number(digits))];
    const isFigure = ({ digits, scale }) => figures.some((figure) => figure.digits === digits && figure.scale === scale);
    const isInput = ({ digits, scale }) => inputs.some((input) => Math.abs(input / scale - digits) < 1e-9);
    const strays = quantities(prose).filter((quantity) => !isFigure(quantity) && !isInput(quantity));
    expect(strays.map(({ written }) => written), "numbers in the prose that are neither in the table nor inputs").toEqual([]);
  });
}

test("the manual has every user's page, and lists each in its contents", async ({ site }) => {
  const written = readdirSync("docs").filter((name) => name.endsWith(".md") && name !== "architecture.md");
  expect(pages().sort()).toEqual([...written.map((name) => name.replace(".md", ".html")), "glossary.html"].sort());

  await site.page.goto(`${manualOf(site)}index.html`);
  const listed = await site.page.locator("nav a").evaluateAll((links) => links.map((link) => link.getAttribute("href")));
  expect([...listed, "index.html"].sort()).toEqual(pages().sort());
});

test("every link and picture of the manual resolves within the site", async ({ site }) => {
  const [links, anchors] = [[], new Set([site.host.url])];
  for (const name of pages()) {
    const address = manualOf(site) + name;
    await site.page.goto(address);
    const found = await site.page.evaluate(() => ({
      ids: [...document.querySelectorAll("[id]")].map(({ id }) => id),
      links: [...document.links].map(({ href }) => decodeURI(href)),
      broken: [...document.images].filter((image) => !image.naturalWidth || !image.alt).map(({ src }) => src),
    }));
    expect.soft(found.broken, `the pictures of ${name} that are missing, or have no description`).toEqual([]);
    anchors.add(address);
    found.ids.forEach((id) => anchors.add(`${address}#${id}`));
    links.push(...found.links.map((to) => ({ from: name, to })));
  }
  expect(links.filter(({ to }) => !anchors.has(to))).toEqual([]);
});

test("no page of the manual is wider than a phone", async ({ newSite }) => {
  const site = await newSite({ viewport: { width: 390, height: 844 } });
  for (const name of pages()) {
    await site.page.goto(manualOf(site) + name);
    expect.soft(await site.page.evaluate(() => document.documentElement.scrollWidth), name).toBeLessThanOrEqual(390);
  }
});

for (const colorScheme of ["light", "dark"]) {
  test(`the manual passes the checks of accessibility, in ${colorScheme} colours`, async ({ newSite }) => {
    const site = await newSite({ colorScheme });
    for (const name of ["index.html", "power.html", "glossary.html"]) {
      await site.page.goto(manualOf(site) + name);
      await site.page.evaluate(AXE);
      const { violations } = await site.page.evaluate(() => window.axe.run({ resultTypes: ["violations"], preload: false }));
      expect.soft(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`), name).toEqual([]);
    }
  });
}

test("after one visit to the page, the manual opens with its server stopped, and leads back", async ({ newSite }) => {
  const site = await newSite({ serviceWorkers: "allow" });
  await site.open("#ranging");
  await expect.poll(() => site.page.evaluate(() => Boolean(navigator.serviceWorker.controller))).toBe(true);
  site.host.close();

  await site.page.goto(`${manualOf(site)}index.html`);
  await site.page.getByRole("navigation").getByRole("link", { name: "Power", exact: true }).click();
  await expect(site.page.getByRole("heading", { name: "A worked example" })).toBeVisible();
  await expect(site.page.locator("body")).toHaveCSS("display", "grid");
  await expect.poll(() => site.page.getByRole("img").evaluate((image) => image.naturalWidth)).toBeGreaterThan(0);

  await site.page.getByRole("link", { name: "Back to Phase Zero" }).click();
  await expect(site.page).toHaveTitle(/Phase Zero/);
  await expect(site.page.locator("#loading")).toHaveCount(0);
  await expect(site.page.getByRole("button", { name: "Start your own mission" }).first()).toBeVisible();
});
