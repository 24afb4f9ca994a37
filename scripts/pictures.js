// Takes the manual's pictures of the built site, and writes them to docs/pictures/.
// Run `cargo build` and scripts/build first, and then `node scripts/pictures.js [the site's folder]`.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { crc32, deflateSync } from "node:zlib";
import { chromium } from "@playwright/test";
import { binary, launchOptions } from "../tests/browser/launch.js";
import { serve } from "../tests/browser/server.js";

/** @typedef {import("@playwright/test").Page} Page */
/** @typedef {{ width: number, height: number, rgba: Uint8Array }} Bitmap */

const FOLDER = "docs/pictures";
/** The main chart of each study's worked example. */
const CHARTS = {
  coverage: "area",
  ranging: "trade",
  orbit: "decay",
  determination: "history",
  agile: "plan",
  payload: "scene",
  downlink: "rates",
  power: "power",
};
/** The pictures of the whole window, each with the fragment of its address. */
const WINDOWS = { mission: "#mission", opening: "" };
/** Charts are taken at twice their size, so that they stay sharp when the manual enlarges them. */
const CHART_SCALE = 2;
/** A chart is drawn a little after it comes into sight. */
const DRAWING_MS = 1000;
/** A picture has no use for buttons, nor for the room that a taller neighbour leaves in the chart's frame. */
const CHART_STYLE = "[data-chart] { align-self: start; border-color: transparent !important; } [data-chart] button { display: none !important; }";
const PALETTE_SIZE = 256;

/**
 * Returns the fragment that opens a study's worked example, from the command on its page of the manual.
 * @param {string} study
 */
function exampleFragment(study) {
  const scenario = /^phase-zero run (preset:.*)$/m.exec(readFileSync(`docs/${study}.md`, "utf8"))?.[1];
  if (!scenario) throw new Error(`docs/${study}.md has no command that runs a preset.`);
  return execFileSync(binary("debug"), ["link", ...scenario.split(" "), "--base", ""], { encoding: "utf8" }).trim();
}

/**
 * Has the browser decode a PNG file.
 * @param {Page} page @param {Buffer} png @returns {Promise<Bitmap>}
 */
function decode(page, png) {
  return page.evaluate(async (bytes) => {
    const image = await createImageBitmap(new Blob([bytes]));
    const { width, height } = image;
    const canvas = /** @type {OffscreenCanvasRenderingContext2D} */ (new OffscreenCanvas(width, height).getContext("2d"));
    canvas.drawImage(image, 0, 0);
    return { width, height, rgba: new Uint8Array(canvas.getImageData(0, 0, width, height).data) };
  }, new Uint8Array(png));
}

/** @param {number} colour */
const channels = (colour) => [colour >> 16, (colour >> 8) & 255, colour & 255];
/** @param {number} a @param {number} b */
const distance = (a, b) => Math.hypot((a >> 16) - (b >> 16), ((a >> 8) & 255) - ((b >> 8) & 255), (a & 255) - (b & 255));

/**
 * Chooses the commonest colours that are far enough apart to fit in a palette.
 * @param {number[]} colours Each colour once, the commonest first.
 */
function choosePalette(colours) {
  for (let spacing = 4; ; spacing += 1) {
    /** @type {number[]} */
    const palette = [];
    for (const colour of colours) if (palette.every((chosen) => distance(chosen, colour) >= spacing)) palette.push(colour);
    if (palette.length <= PALETTE_SIZE) return palette;
  }
}

/** @param {string} type @param {Buffer} data */
function pngChunk(type, data) {
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  chunk.writeUInt32BE(data.length);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

/**
 * Encodes a PNG file with a palette, which is far smaller than a screenshot. Every visitor downloads the pictures for use offline.
 * @param {Bitmap} bitmap
 */
function encode({ width, height, rgba }) {
  const pixels = Array.from({ length: width * height }, (_, at) => (rgba[4 * at] << 16) | (rgba[4 * at + 1] << 8) | rgba[4 * at + 2]);
  /** @type {Map<number, number>} */
  const counts = new Map();
  for (const colour of pixels) counts.set(colour, (counts.get(colour) ?? 0) + 1);
  const colours = [...counts].sort((a, b) => b[1] - a[1]).map(([colour]) => colour);
  const palette = choosePalette(colours);
  const nearest = new Map(
    colours.map((colour) => {
      const distances = palette.map((chosen) => distance(chosen, colour));
      return [colour, distances.indexOf(Math.min(...distances))];
    }),
  );

  // Each row starts with a zero, which says that it is not filtered.
  const rows = Buffer.alloc((width + 1) * height);
  pixels.forEach((colour, at) => (rows[at + Math.floor(at / width) + 1] = nearest.get(colour) ?? 0));
  const [bitsPerPixel, paletteType] = [8, 3];
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, bitsPerPixel, paletteType, 0, 0, 0]);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  return Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    pngChunk("IHDR", header),
    pngChunk("PLTE", Buffer.from(palette.flatMap(channels))),
    pngChunk("IDAT", deflateSync(rows, { level: 9 })),
    pngChunk("IEND", Buffer.alloc(0)),
  ]);
}

const [host, browser] = await Promise.all([serve(process.argv[2] ?? "dist"), chromium.launch(launchOptions)]);

/**
 * Opens the site in a fresh profile, and saves a picture of one chart, or else of the whole window.
 * @param {string} name @param {string} fragment @param {string} [chart]
 */
async function takePicture(name, fragment, chart) {
  const page = await browser.newPage({
    viewport: { width: 1440, height: 900 },
    deviceScaleFactor: chart ? CHART_SCALE : 1,
    reducedMotion: "reduce",
    serviceWorkers: "block",
    bypassCSP: true,
  });
  if (chart) await page.addInitScript(() => localStorage.setItem("phase-zero:all-charts", "true"));
  await page.goto(host.url + fragment);
  await page.waitForSelector("[data-state=done]", { timeout: 120_000 });

  const figure = chart ? page.locator(`[data-chart="${chart}"]`) : undefined;
  if (figure) {
    await page.addStyleTag({ content: CHART_STYLE });
    await figure.scrollIntoViewIfNeeded();
  }
  await page.waitForTimeout(DRAWING_MS);
  const png = encode(await decode(page, await (figure ?? page).screenshot()));
  writeFileSync(`${FOLDER}/${name}.png`, png);
  console.log(`${FOLDER}/${name}.png: ${Math.round(png.length / 1000)} kB`);
  await page.close();
}

try {
  mkdirSync(FOLDER, { recursive: true });
  for (const [study, chart] of Object.entries(CHARTS)) await takePicture(study, exampleFragment(study), chart);
  for (const [name, fragment] of Object.entries(WINDOWS)) await takePicture(name, fragment);
} finally {
  await browser.close();
  host.close();
}
