// Hands the mouse to the tool in use, and keeps the points that have been clicked with it.

import { distance, snap } from "./geometry.js";
import { byId } from "./page.js";

const SNAP_PIXELS = 10;

/**
 * A tool has a button with its name in `data-tool`, and any of these:
 * - `click(point, { picked, event })`, where `picked` is the `{ collection, item }` under the mouse;
 * - `snap(point)`, which moves a point before it is clicked or sketched;
 * - `sketch(points)`, the line to show for the points so far and the mouse;
 * - `reset()`, called when it is chosen, left or started over, and `leave()`;
 * - `drags`, if dragging the mouse is its own and must not move the map.
 */
export class Toolbox {
  name = "select";
  /** The points of what is being drawn. */
  points = [];
  #tools = {};
  #picked = null;
  #buttons = [...document.querySelectorAll("[data-tool]")];

  constructor(plan, view) {
    Object.assign(this, { plan, view });
    view.addEventListener("pick", ({ detail }) => {
      this.#picked = detail;
      // Leaflet passes a click on a shape on to the map, but not one on a marker.
      if (detail.marker) this.#click(view.fromMap(detail.marker.getLatLng()), detail.event);
    });
    view.map.on("click", (event) => this.#click(view.fromMap(event.latlng), event.originalEvent));
    view.map.on("mousemove", (event) => {
      if (this.#tool.sketch) view.showSketch(this.#tool.sketch([...this.points, this.#snapped(view.fromMap(event.latlng))]));
    });
    for (const button of this.#buttons) button.addEventListener("click", () => this.choose(button.dataset.tool));
  }

  add(name, tool) {
    this.#tools[name] = tool;
  }

  choose(name) {
    this.#tool.reset?.();
    this.#tool.leave?.();
    this.name = name;
    this.view.map.dragging[this.#tool.drags ? "disable" : "enable"]();
    this.view.map.getContainer().classList.toggle("drawing", name !== "select");
    for (const button of this.#buttons) {
      button.ariaPressed = String(button.dataset.tool === name);
      if (button.dataset.tool === name) byId("hint").textContent = button.dataset.hint;
    }
    for (const form of document.querySelectorAll("[data-with-tool]")) form.hidden = form.dataset.withTool !== name;
    this.startOver();
  }

  startOver() {
    this.#tool.reset?.();
    this.points = [];
    this.view.showSketch();
  }

  /** Metres within which the mouse means a thing. */
  get reach() {
    return SNAP_PIXELS * this.view.metresPerPixel;
  }

  isNear(point, other) {
    return Boolean(other) && distance(point, other) <= this.reach;
  }

  /** Add a point to those being drawn, unless it repeats the last. Returns how many there are. */
  mark(point) {
    if (!this.isNear(point, this.points.at(-1))) this.points.push(point);
    this.view.showSketch(this.points);
    return this.points.length;
  }

  /** The points that were drawn, which are then forgotten. */
  take() {
    const { points } = this;
    this.startOver();
    return points;
  }

  /** Make an edit on the floor in view. */
  edit(op, points, values = {}) {
    this.plan.edit({ op, floor: this.plan.floor, points, values });
  }

  get outlines() {
    return this.plan.onFloor("spaces").flatMap((space) => space.rings);
  }

  /** On to a corner or a line, or else level or upright with the last point where it nearly is. */
  snapTo(point, lines, further = []) {
    const found = snap(point, { corners: [...lines.flat(), ...further], lines }, this.reach);
    if (found || !this.points.length) return found ?? point;
    const [here, last] = [this.view.toMap(point), this.view.toMap(this.points.at(-1))];
    const square = (axis) => (Math.abs(here[axis] - last[axis]) < this.reach ? last : here)[axis];
    return this.view.fromMap({ lat: square("lat"), lng: square("lng") });
  }

  get #tool() {
    return this.#tools[this.name] ?? {};
  }

  #snapped(point) {
    return this.#tool.snap?.(point) ?? point;
  }

  #click(point, event) {
    const picked = this.#picked;
    this.#picked = null;
    this.#tool.click?.(this.#snapped(point), { picked, event });
  }
}
