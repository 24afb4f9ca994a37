// The globe's orthographic view of Earth-fixed space.

/** @import { LonLat, Pixel, Points } from "./types.d.ts" */

/** This many of a scene's units make an Earth radius. */
export const EARTH_RADIUS = 10_000;
const DEGREE = Math.PI / 180;
const [LEAST_ZOOM, GREATEST_ZOOM] = [0.2, 12];

/** @param {number} value @param {number} least @param {number} most */
export const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

/** Returns a place on the ground as a point of a scene. @param {LonLat} place */
export function onGround([lon, lat]) {
  const across = EARTH_RADIUS * Math.cos(lat * DEGREE);
  return [across * Math.cos(lon * DEGREE), across * Math.sin(lon * DEGREE), EARTH_RADIUS * Math.sin(lat * DEGREE)];
}

export class Camera {
  /** The place that is in the middle of the view. @type {LonLat} */
  place = [0, 20];
  zoom = 1;
  /** The distance from the Earth's centre that just fits in the view before any zoom, in Earth radii. */
  reach = 1.15;
  /** The canvas's size in its own pixels, and the number of those in a CSS pixel. */
  width = 0;
  height = 0;
  density = 1;
  /** The unit vectors to the right, upward and toward the viewer. */
  axes = [[0, 1, 0], [0, 0, 1], [1, 0, 0]];
  /** The Earth's radius on the canvas, in pixels. */
  radius = 1;
  /** It changes with the view, so that a layer knows when to draw itself again. */
  version = 0;

  /** @param {Partial<Pick<Camera, "place" | "zoom" | "reach" | "width" | "height" | "density">>} changes */
  set(changes) {
    Object.assign(this, changes);
    this.zoom = clamp(this.zoom, LEAST_ZOOM, GREATEST_ZOOM);
    this.place = [this.place[0], clamp(this.place[1], -90, 90)];
    this.radius = (this.zoom * Math.min(this.width, this.height)) / (2 * this.reach);

    const [lon, lat] = this.place.map((angle) => angle * DEGREE);
    this.axes = [
      [-Math.sin(lon), Math.cos(lon), 0],
      [-Math.sin(lat) * Math.cos(lon), -Math.sin(lat) * Math.sin(lon), Math.cos(lat)],
      [Math.cos(lat) * Math.cos(lon), Math.cos(lat) * Math.sin(lon), Math.sin(lat)],
    ];
    this.version += 1;
  }

  /** Turns the globe as a drag by so many CSS pixels would. @param {number} right @param {number} down */
  drag(right, down) {
    const angle = this.density / this.radius / DEGREE;
    this.set({ place: [this.place[0] - right * angle, this.place[1] + down * angle] });
  }

  /** Returns a point along the view's axes, in Earth radii. @param {Points} points @param {number} index */
  #inView(points, index) {
    const [x, y, z] = [points[3 * index], points[3 * index + 1], points[3 * index + 2]];
    const along = (/** @type {number[]} */ axis) => (x * axis[0] + y * axis[1] + z * axis[2]) / EARTH_RADIUS;
    return [along(this.axes[0]), along(this.axes[1]), along(this.axes[2])];
  }

  /** @param {number} right @param {number} up @returns {Pixel} */
  #pixel(right, up) {
    return [this.width / 2 + right * this.radius, this.height / 2 - up * this.radius];
  }

  /** Returns where a point is drawn, or null if the Earth hides it. @param {Points} points */
  project(points, index = 0) {
    const [right, up, toward] = this.#inView(points, index);
    return toward < 0 && right * right + up * up < 1 ? null : this.#pixel(right, up);
  }

  /**
   * Returns an outline on the ground, with its hidden points moved to the limb. It is empty if all of them are hidden.
   * @param {Points} ring @returns {Pixel[]}
   */
  outline(ring) {
    const pixels = [];
    let isSeen = false;
    for (let index = 0; 3 * index < ring.length; index++) {
      const [right, up, toward] = this.#inView(ring, index);
      const stretch = toward < 0 ? 1 / Math.hypot(right, up) : 1;
      isSeen ||= toward >= 0;
      pixels.push(this.#pixel(right * stretch, up * stretch));
    }
    return isSeen ? pixels : [];
  }

  /** Returns the outline of the Earth's disc. */
  disc() {
    const path = new Path2D();
    path.arc(this.width / 2, this.height / 2, this.radius, 0, 2 * Math.PI);
    return path;
  }
}
