// Runs the animated globe: it keeps the time, follows the page's state, and draws a frame when one is needed.

import { Camera, clamp, EARTH_RADIUS } from "./camera.js";
import { makeElements, steer } from "./controls.js";
import { Painter } from "./painter.js";
import { Scenes } from "./scenes.js";

/** @import { Ask, LonLat, PageState, Scene } from "./types.d.ts" */

const STEPS_A_SECOND = 4;
/** After an edit the globe leaves the workers alone for this long, in milliseconds, since another edit may follow. */
const QUIET_AFTER_EDIT = 250;
/** The view holds the whole fleet, unless that is farther out than this many Earth radii. */
const GREATEST_REACH = 2.5;
const MAX_DENSITY = 2;

/** Returns the distance from the Earth's centre, in Earth radii, that the view should hold. @param {Scene} scene */
function reachOf({ steps: [{ satellites }] }) {
  let farthest = 1.1 * EARTH_RADIUS;
  for (let at = 0; at < satellites.length; at += 3) farthest = Math.max(farthest, Math.hypot(...satellites.slice(at, at + 3)));
  return Math.min((1.03 * farthest) / EARTH_RADIUS, GREATEST_REACH);
}

export class Globe {
  /** @type {PageState | null} */
  #state = null;
  /** The time that is shown, s, or null until the scenario's opening time is known. @type {number | null} */
  #time = null;
  #isPlaying = !matchMedia("(prefers-reduced-motion: reduce)").matches;
  /** Whether the user has chosen a time in this scenario. */
  #hasJumped = false;
  #isInSight = false;
  /** The place of the moment that the user asked to be shown. @type {LonLat | null} */
  #marked = null;
  /** The sentence on that moment, while the globe stands at it. */
  #remark = "";
  /** The place that the scenario last had in its middle, as text. */
  #middle = "";
  /** The pending animation frame, and the time of the one before it if the globe is moving. */
  #frame = 0;
  #lastFrameTime = NaN;
  /** The timer that ends the quiet after an edit. @type {ReturnType<typeof setTimeout> | undefined} */
  #quiet;
  #isNewFleet = true;
  #isDisposed = false;
  #camera = new Camera();

  /** @param {Element} host @param {Ask} ask */
  constructor(host, ask) {
    this.elements = makeElements(host);
    this.scenes = new Scenes(ask, (scene) => this.#receive(scene));
    this.painter = new Painter(this.elements.canvas, this.#camera, this.scenes);

    const { view, play, slider } = this.elements;
    steer(this.elements, this.#camera, () => this.#wake());
    play.onclick = () => this.#setPlaying(!this.#isPlaying);
    slider.oninput = () => this.#jump(slider.valueAsNumber);
    this.#setPlaying(this.#isPlaying);

    const sight = new IntersectionObserver((entries) => {
      this.#isInSight = entries[entries.length - 1].isIntersecting;
      this.#wake();
    });
    this.observers = [sight, new ResizeObserver(() => this.#resize())];
    this.observers.forEach((observer) => observer.observe(view));
  }

  /** Takes the page's state, as JSON. @param {string} json */
  follow(json) {
    const [before, state] = [this.#state, /** @type {PageState} */ (JSON.parse(json))];
    this.#state = state;
    this.elements.slider.max = String(state.duration);

    if (state.generation !== before?.generation) [this.#time, this.#middle, this.#hasJumped] = [null, "", false];
    // A mission's first figures come before its coverage has chosen a time to open at.
    if (before?.opening === 0 && state.opening > 0 && !this.#hasJumped) this.#time = null;
    if (before && (state.generation !== before.generation || state.revision !== before.revision)) this.#outdate();
    if (before && state.moment && state.moment.number !== before.moment?.number) {
      this.#jump(state.moment.time);
      [this.#marked, this.#remark] = [state.moment.place, state.moment.caption];
      this.#writeCaption();
      if (this.#marked) this.#camera.set({ place: this.#marked });
    }
    this.#wake();
  }

  dispose() {
    this.#isDisposed = true;
    this.observers.forEach((observer) => observer.disconnect());
    this.scenes.abandonRequest();
    cancelAnimationFrame(this.#frame);
  }

  #outdate() {
    this.scenes.abandonRequest();
    [this.scenes.isOutdated, this.#isNewFleet, this.#marked, this.#remark] = [true, true, null, ""];
    clearTimeout(this.#quiet);
    this.#quiet = setTimeout(() => {
      this.#quiet = undefined;
      this.#wake();
    }, QUIET_AFTER_EDIT);
  }

  /** @param {boolean} isPlaying */
  #setPlaying(isPlaying) {
    [this.#isPlaying, this.#remark] = [isPlaying, ""];
    this.#writeCaption();
    this.elements.play.textContent = isPlaying ? "Pause" : "Play";
    this.#wake();
  }

  /** Goes to a time, s, and stays there. @param {number} time */
  #jump(time) {
    [this.#time, this.#hasJumped] = [time, true];
    this.scenes.isEmpty = false;
    this.#setPlaying(false);
  }

  #resize() {
    const { view, canvas } = this.elements;
    const density = Math.min(devicePixelRatio, MAX_DENSITY);
    const size = { width: Math.round(view.clientWidth * density), height: Math.round(view.clientHeight * density) };
    Object.assign(canvas, size);
    this.#camera.set({ ...size, density });
    this.#draw();
  }

  /** @param {Scene | null} scene */
  #receive(scene) {
    if (scene && this.#isNewFleet) {
      this.#isNewFleet = false;
      this.#camera.set({ reach: reachOf(scene) });
    }
    if (scene && scene.middle.join() !== this.#middle) {
      this.#middle = scene.middle.join();
      this.#camera.set({ place: this.#marked ?? scene.middle, zoom: 1 });
    }
    this.#writeCaption();
    this.#wake();
  }

  #writeCaption() {
    const { caption } = this.elements;
    const text = this.scenes.isEmpty ? "No satellite is in orbit at this time." : this.#remark || (this.scenes.latest?.caption ?? "");
    if (text !== caption.textContent) caption.textContent = text;
    caption.classList.toggle("remark", text !== "" && text === this.#remark);
  }

  /** Asks for a frame. A browser gives none to a hidden tab. */
  #wake() {
    if (!this.#isDisposed && this.#isInSight) this.#frame ||= requestAnimationFrame((now) => this.#onFrame(now));
  }

  /** @param {number} now */
  #onFrame(now) {
    this.#frame = 0;
    const { scenes } = this;
    const state = this.#state;
    const elapsed = clamp(now - this.#lastFrameTime || 0, 0, 100) / 1000;
    this.#lastFrameTime = NaN;
    if (!state) return;

    if (state.isCurrent && !this.#quiet) {
      this.#time = clamp(this.#time ?? state.opening, 0, state.duration);
      if (this.#isPlaying && !state.mustRest && !scenes.isOutdated && scenes.latest && scenes.instant(this.#time)) {
        const later = this.#time + elapsed * STEPS_A_SECOND * scenes.latest.step_s;
        if (later > state.duration) this.#time = 0;
        else if (scenes.instant(later)) this.#time = later;
        this.#lastFrameTime = now;
        this.#wake();
      }
      scenes.fetch(this.#time);
    }
    // While an answer is on its way, the last picture stays, so that the page's thread is free for that answer.
    if (!scenes.isOutdated || this.#camera.version !== this.drawnVersion) this.#draw();
  }

  #draw() {
    const { date, slider } = this.elements;
    const time = this.#time ?? 0;
    const instant = this.scenes.instant(time);
    this.painter.paint(instant, this.#marked);
    this.drawnVersion = this.#camera.version;
    if (!this.scenes.latest) return;

    const moment = new Date(Date.parse(this.scenes.latest.start) + 1000 * time).toISOString();
    const text = `${moment.slice(0, 16).replace("T", " ")} UTC`;
    if (text !== date.textContent) {
      date.textContent = text;
      slider.valueAsNumber = time;
      slider.setAttribute("aria-valuetext", text);
    }
  }
}
