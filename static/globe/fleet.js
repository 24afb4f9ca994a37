// Draws the satellites with their trails, and the stations with their contacts.

/** @import { Camera } from "./camera.js" */
/** @import { Instant, Pixel, Points, Scene } from "./types.d.ts" */

/** A trail is at most this many steps long, and all trails together have at most this many segments. */
const [LONGEST_TRAIL, MAX_SEGMENTS] = [24, 1200];
/** In a larger fleet, a satellite is a plain square, which is quicker to draw. */
const MAX_ROUND_SATELLITES = 300;
/** The names of more stations than this would hide the globe. */
const MAX_NAMED_STATIONS = 8;
const COLOURS = { satellite: "#fff", trail: "#ff8a3d", edge: "#10203a", contact: "#2bff88" };

/** Returns the satellites' positions at an instant. Each moves on an arc, and not on the chord. @param {Instant} instant */
function positionsAt({ past, next, share }) {
  const [from, to] = [past[0].satellites, next.satellites];
  const length = (/** @type {Points} */ points, /** @type {number} */ at) => Math.sqrt(points[at] ** 2 + points[at + 1] ** 2 + points[at + 2] ** 2);
  const now = new Float32Array(from.length);
  for (let at = 0; at < from.length; at += 3) {
    for (let axis = at; axis < at + 3; axis++) now[axis] = from[axis] + share * (to[axis] - from[axis]);
    const stretch = ((1 - share) * length(from, at) + share * length(to, at)) / length(now, at);
    for (let axis = at; axis < at + 3; axis++) now[axis] *= stretch;
  }
  return now;
}

/** @param {CanvasRenderingContext2D} context @param {Pixel | null} from @param {Pixel | null} to */
function addLine(context, from, to) {
  if (!from || !to) return;
  context.moveTo(...from);
  context.lineTo(...to);
}

/** @param {CanvasRenderingContext2D} context @param {Camera} camera @param {(Pixel | null)[]} pixels @param {Instant} instant */
function drawTrails(context, camera, pixels, { past }) {
  const steps = Math.min(past.length, LONGEST_TRAIL, Math.floor(MAX_SEGMENTS / pixels.length));
  Object.assign(context, { strokeStyle: COLOURS.trail, lineWidth: (pixels.length > 30 ? 1 : 1.75) * camera.density });
  let newer = pixels;
  for (let age = 0; age < steps; age++) {
    const older = newer.map((_, index) => camera.project(past[age].satellites, index));
    context.globalAlpha = 1 - age / steps;
    context.beginPath();
    newer.forEach((pixel, index) => addLine(context, pixel, older[index]));
    context.stroke();
    newer = older;
  }
  context.globalAlpha = 1;
}

/** @param {CanvasRenderingContext2D} context @param {number} density @param {(Pixel | null)[]} pixels */
function drawSatellites(context, density, pixels) {
  const isRound = pixels.length <= MAX_ROUND_SATELLITES;
  const radius = (pixels.length > 30 ? 2.25 : 3.5) * density;
  const side = Math.round(2 * density);
  Object.assign(context, { fillStyle: isRound ? COLOURS.satellite : COLOURS.trail, strokeStyle: COLOURS.edge, lineWidth: density });
  for (const pixel of pixels) {
    if (pixel && isRound) {
      context.beginPath();
      context.arc(...pixel, radius, 0, 2 * Math.PI);
      context.fill();
      context.stroke();
    } else if (pixel) {
      context.fillRect(Math.round(pixel[0] - side / 2), Math.round(pixel[1] - side / 2), side, side);
    }
  }
}

/** @param {CanvasRenderingContext2D} context @param {number} density @param {Pixel} pixel @param {string} name */
function drawStation(context, density, [x, y], name) {
  const size = 4.5 * density;
  Object.assign(context, { fillStyle: COLOURS.contact, strokeStyle: COLOURS.edge, lineWidth: density, lineJoin: "round" });
  context.beginPath();
  context.moveTo(x, y - size);
  context.lineTo(x + size, y + size);
  context.lineTo(x - size, y + size);
  context.closePath();
  context.fill();
  context.stroke();

  Object.assign(context, { font: `500 ${11 * density}px system-ui, sans-serif`, fillStyle: COLOURS.satellite, lineWidth: 2.5 * density });
  context.strokeText(name, x + 2.5 * size, y + size);
  context.fillText(name, x + 2.5 * size, y + size);
}

/** @param {CanvasRenderingContext2D} context @param {Camera} camera @param {Scene} scene @param {Instant} instant */
export function drawFleet(context, camera, { stations, contacts }, instant) {
  const positions = positionsAt(instant);
  const pixels = Array.from({ length: positions.length / 3 }, (_, index) => camera.project(positions, index));
  const sites = stations.map((station) => camera.project(station.position));
  drawTrails(context, camera, pixels, instant);

  Object.assign(context, { strokeStyle: COLOURS.contact, lineWidth: (pixels.length > 30 ? 1 : 2) * camera.density });
  context.beginPath();
  for (const { satellite, station, from_s, to_s } of contacts) {
    if (from_s <= instant.time && instant.time <= to_s) addLine(context, sites[station], pixels[satellite]);
  }
  context.stroke();

  sites.forEach((site, index) => site && drawStation(context, camera.density, site, sites.length > MAX_NAMED_STATIONS ? "" : stations[index].name));
  drawSatellites(context, camera.density, pixels);
}
