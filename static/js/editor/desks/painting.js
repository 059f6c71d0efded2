// Painting a pool on desks and rooms, by dragging over them.

import { contains, distance, nearestOnLine } from "../geometry.js";
import { byId, on, onSubmit } from "../page.js";
import { deskEdits, makeStep, roomEdits } from "./edits.js";
import { desksIn } from "./layout.js";

// Metres to either side of the mouse.
const BRUSH = 0.7;

const same = (first, second) => first.toLowerCase() === second.toLowerCase();

/** Returns a test of whether a desk or a room is in the pool that is being painted. */
export function install({ plan, view, tools }) {
  const form = byId("pool");
  const pool = () => form.elements.name.value.trim();
  const isIn = (item) => (item.pools ?? []).some((name) => same(name, pool()));
  const redraw = () => plan.saved && plan.showFloor(plan.floor);
  let stroke = null;

  function paint(line, erasing) {
    const touched = plan.onFloor("desks").filter(({ points: [at] }) => distance(at, nearestOnLine(at, line)) <= BRUSH);
    const offices = plan.onFloor("spaces").filter((room) => line.some((at) => contains(room.rings, at)));
    // A stroke among desks means those desks. One that touches none means its offices as a whole.
    const rooms = touched.length ? [] : offices.filter((room) => room.kind === "office" || desksIn(plan, [room]).length);
    const changing = (items) => items.filter((item) => isIn(item) === erasing);
    const values = ({ pools = [] }) => ({ pools: erasing ? pools.filter((name) => !same(name, pool())) : [...pools, pool()] });
    makeStep(plan, [...deskEdits("set_desks", changing(touched), values), ...roomEdits(changing(rooms), values)]);
  }

  const at = (event) => view.fromMap(view.map.mouseEventToLatLng(event));
  tools.add("pool", { drags: true, leave: () => queueMicrotask(redraw) });
  view.map.getContainer().addEventListener("pointerdown", (event) => {
    if (tools.name === "pool" && !event.target.closest(".leaflet-control") && form.reportValidity()) stroke = [at(event)];
  });
  document.addEventListener("pointermove", (event) => {
    if (!stroke || distance(stroke.at(-1), at(event)) < BRUSH) return;
    stroke.push(at(event));
    view.showSketch(stroke);
  });
  document.addEventListener("pointerup", (event) => {
    if (!stroke) return;
    const line = [...stroke, at(event)];
    stroke = null;
    tools.startOver();
    paint(line, event.shiftKey || form.elements.erase.checked);
  });

  onSubmit("pool", () => {});
  on("pool", "input", redraw);
  document.querySelector("[data-tool=pool]").addEventListener("click", () => plan.select([]));
  plan.addEventListener("change", () => {
    const names = new Set([...plan.shown.spaces, ...plan.shown.desks].flatMap(({ pools = [] }) => pools));
    byId("pool-names").replaceChildren(...[...names].sort().map((name) => new Option(name)));
  });
  return (item) => tools.name === "pool" && isIn(item);
}
