// Makes the globe's elements, and turns gestures and keys into moves of its camera.

/** @import { Camera } from "./camera.js" */

const ZOOM_STEP = 1.4;
/** An arrow key turns the globe as a drag by this many pixels does. */
const KEY_DRAG = 30;
/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Record<string, string>} attributes @param {(Node | string)[]} children
 */
function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
  made.append(...children);
  return made;
}

/** Fills the globe's host, and returns the elements that change. @param {Element} host */
export function makeElements(host) {
  const label = "The Earth and the satellites. The arrow keys turn it, plus and minus zoom, and the space bar plays or pauses.";
  const canvas = element("canvas", { role: "img", tabindex: "0", "aria-label": label });
  const zoomIn = element("button", { "aria-label": "Zoom the globe in" }, "+");
  const zoomOut = element("button", { "aria-label": "Zoom the globe out" }, "−");
  const date = element("time", {});
  const play = element("button", {}, "Play");
  const slider = element("input", { type: "range", min: "0", step: "60", "aria-label": "Time" });
  const caption = element("p", { class: "caption", "aria-live": "polite" });

  const view = element("div", { class: "view" }, canvas, date, element("div", { class: "magnify" }, zoomIn, zoomOut));
  host.replaceChildren(view, element("div", { class: "player" }, play, slider), caption);
  return { view, canvas, zoomIn, zoomOut, date, play, slider, caption };
}

/** @param {ReturnType<typeof makeElements>} elements @param {Camera} camera @param {() => void} onMove */
export function steer({ canvas, zoomIn, zoomOut, play }, camera, onMove) {
  const zoom = (/** @type {number} */ factor) => {
    camera.set({ zoom: camera.zoom * factor });
    onMove();
  };
  const drag = (/** @type {number} */ right, /** @type {number} */ down) => {
    camera.drag(right, down);
    onMove();
  };
  zoomIn.onclick = () => zoom(ZOOM_STEP);
  zoomOut.onclick = () => zoom(1 / ZOOM_STEP);

  /** The last event of each pointer that is down. @type {Map<number, PointerEvent>} */
  const pointers = new Map();
  canvas.onpointerdown = (event) => {
    pointers.set(event.pointerId, event);
    canvas.setPointerCapture(event.pointerId);
  };
  canvas.onpointerup = canvas.onpointercancel = (event) => pointers.delete(event.pointerId);
  canvas.onpointermove = (event) => {
    const last = pointers.get(event.pointerId);
    if (!last) return;
    pointers.set(event.pointerId, event);

    const other = [...pointers.values()].find((pointer) => pointer !== event);
    if (!other) return drag(event.clientX - last.clientX, event.clientY - last.clientY);
    const apart = (/** @type {PointerEvent} */ { clientX, clientY }) => Math.max(1, Math.hypot(clientX - other.clientX, clientY - other.clientY));
    zoom(apart(event) / apart(last));
  };

  // The wheel scrolls the page as usual, unless the globe has the focus or a touchpad is pinched.
  const onWheel = (/** @type {WheelEvent} */ event) => {
    if (!event.ctrlKey && document.activeElement !== canvas) return;
    event.preventDefault();
    zoom(Math.exp(-Math.sign(event.deltaY) * Math.min(Math.abs(event.deltaY) / 100, 0.25)));
  };
  canvas.addEventListener("wheel", onWheel, { passive: false });

  canvas.onkeydown = (event) => {
    const arrow = ARROWS[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (arrow) drag(KEY_DRAG * arrow[0], KEY_DRAG * arrow[1]);
    else if (event.key === "+" || event.key === "=") zoom(ZOOM_STEP);
    else if (event.key === "-") zoom(1 / ZOOM_STEP);
    else if (event.key === " ") play.click();
    else return;
    event.preventDefault();
    event.stopPropagation();
  };
}
