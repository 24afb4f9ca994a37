// Draws the Earth: the sea, the land, the scenario's area, and the night.

import { clamp } from "./camera.js";
import { addOutline } from "./layer.js";

/** @import { Camera } from "./camera.js" */
/** @import { Points } from "./types.d.ts" */

const COLOURS = { sea: "#3d85c0", land: "#c5d3b4", coast: "#24587f", area: "#ff2e88" };
/** The night is computed on a square of this many pixels, and stretched over the view. */
export const NIGHT_SIZE = { width: 128, height: 128 };
const NIGHT = { colour: [6, 14, 44], opacity: 135 };
/** The night is complete where the sine of the Sun's depression is this large, which is the end of civil twilight. */
const TWILIGHT = 0.1;

/** @param {CanvasRenderingContext2D} context @param {Camera} camera @param {Points[]} land */
export function drawEarth(context, camera, land) {
  const { width, height, radius, density } = camera;
  const [x, y] = [width / 2, height / 2];

  const air = context.createRadialGradient(x, y, radius, x, y, 1.05 * radius);
  air.addColorStop(0, "#6cb8ff88");
  air.addColorStop(1, "#6cb8ff00");
  context.fillStyle = air;
  context.fillRect(0, 0, width, height);

  context.clip(camera.disc());
  context.fillStyle = COLOURS.sea;
  context.fillRect(0, 0, width, height);

  // The land is one path, so that no seam shows between neighbours. Its fill covers all of its stroke but the coasts.
  const outlines = new Path2D();
  land.forEach((ring) => addOutline(outlines, camera.outline(ring)));
  Object.assign(context, { strokeStyle: COLOURS.coast, fillStyle: COLOURS.land, lineWidth: density, lineJoin: "bevel" });
  context.stroke(outlines);
  context.fill(outlines);

  const shade = context.createRadialGradient(x - 0.25 * radius, y - 0.3 * radius, 0.2 * radius, x, y, radius);
  shade.addColorStop(0, "#ffffff22");
  shade.addColorStop(0.7, "#0a1e4611");
  shade.addColorStop(1, "#0a1e4666");
  context.fillStyle = shade;
  context.fillRect(0, 0, width, height);
}

/** Draws the area's points, larger if they are few. @param {CanvasRenderingContext2D} context @param {Camera} camera @param {Points} area */
export function drawArea(context, camera, area) {
  context.fillStyle = COLOURS.area;
  const side = (area.length < 60 ? 5 : 2) * camera.density;
  for (let index = 0; 3 * index < area.length; index++) {
    const pixel = camera.project(area, index);
    if (pixel) context.fillRect(pixel[0] - side / 2, pixel[1] - side / 2, side, side);
  }
}

/** Returns the part of the canvas that the Earth fills, as its left, top, width and height. @param {Camera} camera */
export function earthBox({ width, height, radius }) {
  const [across, down] = [Math.min(2 * radius, width), Math.min(2 * radius, height)];
  return /** @type {const} */ ([(width - across) / 2, (height - down) / 2, across, down]);
}

/** Draws the night within `earthBox`. @param {CanvasRenderingContext2D} context @param {Camera} camera @param {number[]} sun */
export function drawNight(context, camera, sun) {
  const [sunRight, sunUp, sunToward] = camera.axes.map((axis) => axis[0] * sun[0] + axis[1] * sun[1] + axis[2] * sun[2]);
  const [, , across, down] = earthBox(camera);
  const image = context.createImageData(NIGHT_SIZE.width, NIGHT_SIZE.height);
  const [red, green, blue] = NIGHT.colour;

  for (let row = 0, at = 0; row < image.height; row++) {
    const up = ((0.5 - (row + 0.5) / image.height) * down) / camera.radius;
    for (let column = 0; column < image.width; column++, at += 4) {
      const right = (((column + 0.5) / image.width - 0.5) * across) / camera.radius;
      const toward = Math.sqrt(Math.max(0, 1 - right * right - up * up));
      const sineOfElevation = right * sunRight + up * sunUp + toward * sunToward;
      image.data[at] = red;
      image.data[at + 1] = green;
      image.data[at + 2] = blue;
      image.data[at + 3] = NIGHT.opacity * clamp(-sineOfElevation / TWILIGHT, 0, 1);
    }
  }
  context.putImageData(image, 0, 0);
}
