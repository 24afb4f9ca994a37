// Puts the globe's layers together into one frame.

import { onGround } from "./camera.js";
import { drawArea, drawEarth, drawNight, earthBox, NIGHT_SIZE } from "./earth.js";
import { drawFleet } from "./fleet.js";
import { contextOf, Layer } from "./layer.js";
import { drawFootprints, drawSwaths } from "./swath.js";

/** @import { Camera } from "./camera.js" */
/** @import { Scenes } from "./scenes.js" */
/** @import { Instant, LonLat } from "./types.d.ts" */

export class Painter {
  #earth = new Layer();
  #night = new Layer();
  /** The Earth with its night and its swaths, which change only from one step to the next. */
  #ground = new Layer();

  /** @param {HTMLCanvasElement} canvas @param {Camera} camera @param {Scenes} scenes */
  constructor(canvas, camera, scenes) {
    this.context = contextOf(canvas);
    this.camera = camera;
    this.scenes = scenes;
  }

  /** @param {CanvasRenderingContext2D} context @param {Instant | null} instant */
  #drawGround(context, instant) {
    const { camera, scenes } = this;
    const earth = this.#earth.picture(camera, [camera.version, scenes.land], (layer) => drawEarth(layer, camera, scenes.land));
    context.drawImage(earth, 0, 0);
    if (!instant) return;

    const { sun } = instant.past[0];
    context.clip(camera.disc());
    context.drawImage(this.#night.picture(NIGHT_SIZE, [camera.version, sun], (layer) => drawNight(layer, camera, sun)), ...earthBox(camera));
    drawSwaths(context, camera, instant.past);
    drawArea(context, camera, scenes.latest?.area ?? []);
  }

  /** Draws the Earth, and the fleet if there is an instant. @param {Instant | null} instant @param {LonLat | null} marked */
  paint(instant, marked) {
    const { context, camera, scenes } = this;
    if (camera.width === 0 || camera.height === 0) return;

    const ground = this.#ground.picture(camera, [camera.version, scenes.latest, instant?.past[0]], (layer) => this.#drawGround(layer, instant));
    context.clearRect(0, 0, camera.width, camera.height);
    context.drawImage(ground, 0, 0);
    if (!instant || !scenes.latest) return;

    drawFootprints(context, camera, instant);
    drawFleet(context, camera, scenes.latest, instant);

    const mark = marked && camera.project(onGround(marked));
    if (mark) {
      Object.assign(context, { strokeStyle: "#fff", lineWidth: 2 * camera.density });
      context.beginPath();
      context.arc(...mark, 9 * camera.density, 0, 2 * Math.PI);
      context.stroke();
    }
  }
}
