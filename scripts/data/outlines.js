// Rebuilds data/outlines.bin and data/countries.tsv from Natural Earth's 1:10m countries.
// Run `npm ci && node scripts/data/outlines.js`. The format is described in data/README.md.
import { readFileSync, writeFileSync } from "node:fs";

/** @typedef {[number, number]} Point */
/** @typedef {{ id?: string, type: string, properties: { name: string }, arcs: number[][][] | number[][] }} Shape */
/** @typedef {{ arcs: Point[][], transform: { scale: Point, translate: Point }, objects: { countries: { geometries: Shape[] } } }} Topology */

const STEP_DEG = 0.01;
const COARSEST_DEG = 0.07;
/** Places with no ISO 3166 code take Natural Earth's own. @type {Record<string, string>} */
const OWN_CODES = { Kosovo: "KOS", Somaliland: "SOL", "N. Cyprus": "CYN" };
/** Natural Earth's abbreviations. @type {[RegExp, string][]} */
const SPELT_OUT = [
  [/^Dem\. Rep\. /, "Democratic Republic of the "], [/Rep\./, "Republic"], [/ Is\.$/, " Islands"],
  [/ I\./, " Island"], [/^Eq\./, "Equatorial"], [/Herz\./, "Herzegovina"], [/Barb\./, "Barbuda"],
  [/^W\./, "Western"], [/^S\. Geo\. and the Islands/, "South Georgia"], [/^S\./, "South"],
  [/^N\./, "Northern"], [/^Br\./, "British"], [/^Fr\. S\./, "French Southern and"],
  [/^Fr\./, "French"], [/Ter\.$/, "Territory"], [/Vin\. and Gren\./, "Vincent and the Grenadines"],
  [/^Macedonia/, "North Macedonia"], [/^eSwatini/, "Eswatini"],
];

/** @param {string} path @returns {unknown} */
const load = (path) => JSON.parse(readFileSync(new URL(`../../node_modules/${path}`, import.meta.url), "utf8"));
const world = /** @type {Topology} */ (load("world-atlas/countries-10m.json"));
const iso = /** @type {string[][]} */ (load("i18n-iso-countries/codes.json"));

/** Each arc in degrees, its longitudes continued across the antimeridian. */
const arcs = world.arcs.map((deltas) => {
  const { scale, translate } = world.transform;
  let [x, y, last] = [0, 0, NaN];
  return deltas.map(([dx, dy]) => {
    [x, y] = [x + dx, y + dy];
    const lon = x * scale[0] + translate[0];
    last = Number.isNaN(last) ? lon : lon + 360 * Math.round((last - lon) / 360);
    return /** @type {Point} */ ([last, y * scale[1] + translate[1]]);
  });
});

/** @param {number} reference a TopoJSON arc reference, negative when reversed */
const arcOf = (reference) => (reference < 0 ? ~reference : reference);

/** The diagonal of a ring's bounding box, in degrees of arc. @param {number[]} ring */
function extent(ring) {
  const points = ring.flatMap((reference) => arcs[arcOf(reference)]);
  const [lons, lats] = [0, 1].map((axis) => points.map((p) => p[axis]).sort((a, b) => a - b));
  const spread = (/** @type {number[]} */ sorted) => sorted[sorted.length - 1] - sorted[0];
  return Math.hypot(spread(lons) * Math.cos((lats[lats.length >> 1] * Math.PI) / 180), spread(lats));
}

/** Douglas and Peucker's simplification. @param {Point[]} line @param {number} tolerance @returns {Point[]} */
function simplify(line, tolerance) {
  const [a, b] = [line[0], line[line.length - 1]];
  const shrink = Math.max(0.2, Math.cos((a[1] * Math.PI) / 180));
  const [ex, ey] = [(b[0] - a[0]) * shrink, b[1] - a[1]];
  let [worst, at] = [tolerance, 0];
  for (let i = 1; i < line.length - 1; i++) {
    const [px, py] = [(line[i][0] - a[0]) * shrink, line[i][1] - a[1]];
    const along = Math.min(1, Math.max(0, (px * ex + py * ey) / (ex * ex + ey * ey) || 0));
    const off = Math.hypot(px - along * ex, py - along * ey);
    if (off > worst) [worst, at] = [off, i];
  }
  if (!at) return [a, b];
  return [...simplify(line.slice(0, at + 1), tolerance).slice(0, -1), ...simplify(line.slice(at), tolerance)];
}

/** Rings by ISO code; an outlying territory that shares its country's code joins it. */
const countries = /** @type {Map<string, { alpha2: string, name: string, rings: number[][] }>} */ (new Map());
const unclaimed = /** @type {number[][]} */ ([]);
for (const shape of world.objects.countries.geometries) {
  const rings = /** @type {number[][]} */ (shape.type === "Polygon" ? shape.arcs : shape.arcs.flat());
  const [alpha2, alpha3] = iso.find((row) => row[2] === shape.id) ?? ["", OWN_CODES[shape.properties.name]];
  const name = SPELT_OUT.reduce((text, [short, long]) => text.replace(short, long), shape.properties.name);
  const known = countries.get(alpha3);
  if (!alpha3) unclaimed.push(...rings);
  else if (!known) countries.set(alpha3, { alpha2, name, rings });
  else Object.assign(known, { name: rings.length > known.rings.length ? name : known.name, rings: [...known.rings, ...rings] });
}
const sorted = [...countries].sort(([, a], [, b]) => a.name.localeCompare(b.name, "en"));

// Small countries keep finer outlines and smaller islands than large ones.
const tolerances = /** @type {Map<number, number>} */ (new Map());
const kept = [...sorted.map(([, country]) => country.rings), unclaimed].map((rings) => {
  const sizes = rings.map(extent);
  const largest = Math.max(...sizes);
  return rings.filter((ring, i) => {
    if (sizes[i] < Math.min(0.35, largest / 10)) return false;
    const tolerance = Math.min(COARSEST_DEG, largest / 100, sizes[i] / 12);
    for (const arc of ring.map(arcOf)) tolerances.set(arc, Math.min(tolerance, tolerances.get(arc) ?? Infinity));
    return true;
  });
});

/** @type {number[]} */
const bytes = [];
/** @param {number} value */
function unsigned(value) {
  for (; value > 127; value >>= 7) bytes.push((value & 127) | 128);
  bytes.push(value);
}
/** @param {number} value */
const signed = (value) => unsigned(value < 0 ? -2 * value - 1 : 2 * value);

const numbers = new Map([...tolerances.keys()].map((arc, number) => [arc, number]));
unsigned(tolerances.size);
let pen = [0, 0];
for (const [arc, tolerance] of tolerances) {
  const line = simplify(arcs[arc], tolerance).map((p) => p.map((deg) => Math.round(deg / STEP_DEG)));
  unsigned(line.length);
  for (const point of line) {
    signed(point[0] - pen[0]);
    signed(point[1] - pen[1]);
    pen = point;
  }
}
unsigned(kept.length);
let previous = 0;
for (const rings of kept) {
  unsigned(rings.length);
  for (const ring of rings) {
    unsigned(ring.length);
    for (const reference of ring) {
      const number = numbers.get(arcOf(reference)) ?? 0;
      const directed = reference < 0 ? ~number : number;
      signed(directed - previous);
      previous = directed;
    }
  }
}

/** @param {number[]} ring */
const pointsOf = (ring) => ring.flatMap((reference) => (reference < 0 ? [...arcs[~reference]].reverse() : arcs[reference]));

/** A ring's area and centroid in the plane of longitude and latitude. @param {number[]} ring */
function centroid(ring) {
  const points = pointsOf(ring);
  let [x, y] = points[0];
  const moment = { area: 0, x: 0, y: 0 };
  for (const [lon, lat] of points.slice(1)) {
    const unwrapped = x + ((((lon - x) % 360) + 540) % 360) - 180;
    const cross = x * lat - unwrapped * y;
    moment.area += cross;
    moment.x += (x + unwrapped) * cross;
    moment.y += (y + lat) * cross;
    [x, y] = [unwrapped, lat];
  }
  const goesRoundPole = Math.abs(x - points[0][0]) > 180;
  if (goesRoundPole) return { area: Infinity, lon: 0, lat: 90 * Math.sign(y) };
  if (Math.abs(moment.area) < STEP_DEG ** 2) return { area: 0, lon: x, lat: y };
  return { area: Math.abs(moment.area), lon: ((moment.x / (3 * moment.area) + 540) % 360) - 180, lat: moment.y / (3 * moment.area) };
}

/** The longitude and latitude of the centroid of a country's largest part, as two cells. @param {number[][]} rings */
function middle(rings) {
  const { lon, lat } = rings.map(centroid).reduce((largest, part) => (part.area > largest.area ? part : largest));
  return `${lon.toFixed(1)}\t${lat.toFixed(1)}`;
}

/** A round grid spacing, km, that gives a country some tens of points. @param {number[][]} rings */
function spacing(rings) {
  const areas = rings.map((ring) => {
    const points = pointsOf(ring);
    let [area, turn] = [0, 0];
    points.slice(1).forEach(([lon, lat], i) => {
      const step = ((lon - points[i][0] + 900) % 360) - 180;
      [area, turn] = [area + step * Math.sin(((lat + points[i][1]) * Math.PI) / 360), turn + step];
    });
    return Math.abs(area + turn) * 111.2 * 6371;
  });
  const wanted = Math.sqrt(areas.reduce((sum, area) => sum + area) / 40);
  return [500, 300, 200, 150, 100, 75, 50, 30, 20, 10, 5, 2].find((round) => round <= wanted) ?? 1;
}

writeFileSync(new URL("../../data/outlines.bin", import.meta.url), Uint8Array.from(bytes));
writeFileSync(
  new URL("../../data/countries.tsv", import.meta.url),
  sorted.map(([alpha3, { alpha2, name, rings }]) => `${alpha3}\t${alpha2}\t${name}\t${spacing(rings)}\t${middle(rings)}\n`).join(""),
);
