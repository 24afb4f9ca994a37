// Keeps the steps of the animation around the present time, and asks a worker for those that come next.

/** @import { Ask, Instant, Scene, Step } from "./types.d.ts" */

/** So many steps are kept behind the present one, for the trails and the swaths. */
const KEPT_STEPS = 160;
/** The next scene is asked for when fewer steps than this lie ahead. */
const LOOKAHEAD = 4;
/** A request that has had no answer for this long, in milliseconds, is made again. */
const PATIENCE = 2000;

/** The outlines of the land, which every globe of the page shares. @type {number[][]} */
let land = [];

export class Scenes {
  /** The scene that came last, which has the stations, the area and the contacts. @type {Scene | null} */
  latest = null;
  /** Whether the latest scene was made before the last edit. */
  isOutdated = true;
  /** Whether the last request found no satellite to show. */
  isEmpty = false;
  /** @type {Map<number, Step>} */
  #steps = new Map();
  /** The request whose answer is awaited. @type {{ timer: ReturnType<typeof setTimeout> } | null} */
  #request = null;

  /** @param {Ask} ask @param {(scene: Scene | null) => void} onReply */
  constructor(ask, onReply) {
    this.ask = ask;
    this.onReply = onReply;
  }

  get land() {
    return land;
  }

  /** Gives up the awaited answer, since the time has jumped or the scenario has changed. */
  abandonRequest() {
    clearTimeout(this.#request?.timer);
    this.#request = null;
    this.isEmpty = false;
  }

  /** Returns the steps around a time, s, or null if they are not at hand. @param {number} time @returns {Instant | null} */
  instant(time) {
    const position = time / (this.latest?.step_s ?? 1);
    // A month's first step may come a little after the month's first moment.
    const number = Math.floor(position) + Number(!this.#steps.has(Math.floor(position)));
    const next = this.#steps.get(number + 1);
    const past = [];
    for (let step; (step = this.#steps.get(number - past.length)); ) past.push(step);
    return next && past.length > 0 ? { time, past, next, share: Math.max(0, position - number) } : null;
  }

  /** Asks for what is needed to play on from a time, s, unless it is at hand or on its way. @param {number} time */
  fetch(time) {
    const isJump = this.isOutdated || !this.instant(time);
    const hasEnough = !isJump && this.#steps.has(Math.floor(time / (this.latest?.step_s ?? 1)) + LOOKAHEAD);
    if (hasEnough || this.#request || this.isEmpty) return;

    const giveUp = () => {
      this.abandonRequest();
      this.onReply(null);
    };
    const request = (this.#request = { timer: setTimeout(giveUp, PATIENCE) });
    this.ask(time, isJump, land.length === 0, (json) => {
      if (this.#request !== request) return;
      this.abandonRequest();
      this.#keep(JSON.parse(json), isJump);
    });
  }

  /** @param {Scene | null} scene @param {boolean} isJump */
  #keep(scene, isJump) {
    const size = (/** @type {Scene | null} */ of) => `${of?.step_s} ${of?.steps[0].satellites.length}`;
    if (isJump || size(scene) !== size(this.latest)) this.#steps.clear();
    this.isOutdated = false;
    this.isEmpty = !scene;

    if (scene) {
      land = scene.land ?? land;
      this.latest = scene;
      scene.steps.forEach((step, index) => this.#steps.set(scene.first_step + index, step));
      [...this.#steps.keys()].filter((number) => number < scene.first_step - KEPT_STEPS).forEach((number) => this.#steps.delete(number));
    }
    this.onReply(scene);
  }
}
