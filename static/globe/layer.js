// What the globe's layers share.

/** @import { Pixel } from "./types.d.ts" */

/** @param {HTMLCanvasElement} canvas */
export const contextOf = (canvas) => /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));

/** Adds a closed outline to a path. @param {Path2D} path @param {Pixel[]} pixels */
export function addOutline(path, pixels) {
  // An outline is closed by a line, since closePath() takes longer the more a path already holds.
  pixels.forEach(([x, y], index) => (index === 0 ? path.moveTo(x, y) : path.lineTo(x, y)));
  if (pixels.length > 0) path.lineTo(...pixels[0]);
}

/** A picture that is kept from frame to frame, and is drawn again only when what it shows has changed. */
export class Layer {
  #canvas = document.createElement("canvas");
  /** @type {unknown[]} */
  #shown = [];

  /**
   * @param {{ width: number, height: number }} size
   * @param {unknown[]} shown Everything on which the picture depends.
   * @param {(context: CanvasRenderingContext2D) => void} draw
   */
  picture({ width, height }, shown, draw) {
    if (shown.some((part, index) => part !== this.#shown[index])) {
      this.#shown = shown;
      Object.assign(this.#canvas, { width, height });
      draw(contextOf(this.#canvas));
    }
    return this.#canvas;
  }
}
