// Paints the ground that the satellites' footprints have swept.

import { addOutline } from "./layer.js";

/** @import { Camera } from "./camera.js" */
/** @import { Instant, Pixel, Points, Step } from "./types.d.ts" */

/** The swaths are made of at most this many strips, each of which is one footprint's move in one step. */
const MAX_STRIPS = 500;
/** The colour of each equal part of the swaths, from the newest to the oldest. */
const AGES = ["#ffd60a88", "#ffd60a66", "#ffd60a44", "#ffd60a22"];

/** Returns the convex hull of some points, by Andrew's monotone chain. @param {Pixel[]} pixels */
function hull(pixels) {
  const chain = (/** @type {Pixel[]} */ sorted) => {
    const kept = [];
    for (const next of sorted) {
      while (kept.length >= 2) {
        const [a, b] = kept.slice(-2);
        if ((b[0] - a[0]) * (next[1] - a[1]) > (b[1] - a[1]) * (next[0] - a[0])) break;
        kept.pop();
      }
      kept.push(next);
    }
    return kept.slice(0, -1);
  };
  const sorted = [...pixels].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  return [...chain(sorted), ...chain(sorted.reverse())];
}

/**
 * Pairs each footprint of a step with the same one in another step. One that the other step lacks is paired with itself.
 * @param {Step} step @param {Step} other @returns {[Points, Points][]}
 */
function pairs(step, other) {
  const bySatellite = (/** @type {Step} */ { footprints }) => {
    /** @type {Map<number, Points[]>} */
    const rings = new Map();
    footprints.forEach(([satellite, ring]) => rings.set(satellite, [...(rings.get(satellite) ?? []), ring]));
    return rings;
  };
  const others = bySatellite(other);
  return [...bySatellite(step)].flatMap(([satellite, rings]) => {
    const theirs = others.get(satellite);
    return rings.map((ring, index) => /** @type {[Points, Points]} */ ([ring, theirs?.length === rings.length ? theirs[index] : ring]));
  });
}

/** @param {Path2D} path @param {Camera} camera @param {Points} from @param {Points} to */
function addStrip(path, camera, from, to) {
  addOutline(path, hull([...camera.outline(from), ...camera.outline(to)]));
}

/** Draws the swaths up to the latest step. @param {CanvasRenderingContext2D} context @param {Camera} camera @param {Step[]} past */
export function drawSwaths(context, camera, past) {
  const satellites = Math.max(1, past[0].satellites.length / 3);
  const steps = Math.min(past.length - 1, Math.ceil(MAX_STRIPS / satellites));
  const paths = AGES.map(() => new Path2D());
  for (let age = 0; age < steps; age++) {
    const path = paths[Math.floor((age * AGES.length) / steps)];
    pairs(past[age], past[age + 1]).forEach(([from, to]) => addStrip(path, camera, from, to));
  }
  paths.forEach((path, index) => {
    context.fillStyle = AGES[index];
    context.fill(path);
  });
}

/** Draws what each satellite sees at an instant. @param {CanvasRenderingContext2D} context @param {Camera} camera @param {Instant} instant */
export function drawFootprints(context, camera, { past, next, share }) {
  context.fillStyle = "#ffe566bb";
  for (const [from, to] of pairs(past[0], next)) {
    const path = new Path2D();
    const now = from.length === to.length ? Array.from(from, (value, index) => value + share * (to[index] - value)) : from;
    addStrip(path, camera, from, now);
    context.fill(path);
  }
}
