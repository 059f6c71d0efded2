// Desks in the editor: how edits change them, how they are drawn, and their tools and forms.

import { distance } from "../geometry.js";
import { svgElement } from "../page.js";
import * as forms from "./forms.js";
import * as painting from "./painting.js";
import * as placing from "./placing.js";

// Metres. As in the drawings that the server makes, and as near as it takes two desks to be one.
const SIDE = 0.9;
const SAME_DESK = 0.3;
const CHARACTER_WIDTH = 0.62;

const isAt = (floor, points) => (desk) =>
  desk.floor === floor && points.some((point) => distance(point, desk.points[0]) <= SAME_DESK);

const OPERATIONS = {
  add_desks(plan, { floor, points }, key) {
    const added = points.filter((point) => !plan.desks.some(isAt(floor, [point])));
    // The first has the key that the plan selects, which is right for a desk placed by itself.
    const keyOf = (index) => (added.length === 1 ? key : `${key} ${index}`);
    plan.desks.push(...added.map((point, index) => ({ key: keyOf(index), floor, points: [point], name: "", pools: [] })));
  },
  set_desks(plan, { floor, points, values }) {
    for (const desk of plan.desks.filter(isAt(floor, points))) Object.assign(desk, values);
  },
  move_desk(plan, { floor, points: [from, to] }) {
    Object.assign(plan.desks.find(isAt(floor, [from])) ?? {}, { points: [to] });
  },
  delete_desks(plan, { floor, points }) {
    plan.desks = plan.desks.filter((desk) => !isAt(floor, points)(desk));
  },
};

export function install(editor) {
  editor.plan.extend(["desks"], OPERATIONS);
  const isPainted = painting.install(editor);
  placing.install(editor);
  forms.install(editor);
  editor.view.addEventListener("draw", () => draw(editor, isPainted));
}

function draw({ plan, view, tools }, isPainted) {
  for (const room of plan.onFloor("spaces").filter(isPainted)) {
    L.polygon(room.rings.map((ring) => ring.map(view.toMap)), { className: "painted", interactive: false }).addTo(view.floor);
  }
  const desks = plan.onFloor("desks");
  if (!desks.length) return;
  const corners = [];
  for (const desk of desks) {
    const { lat, lng } = view.toMap(desk.points[0]);
    const square = L.latLngBounds([lat - SIDE / 2, lng - SIDE / 2], [lat + SIDE / 2, lng + SIDE / 2]);
    const states = { painted: isPainted(desk), unreachable: desk.closed || desk.unreachable, selected: plan.isSelected(desk) };
    const className = ["desk", ...Object.keys(states).filter((state) => states[state])].join(" ");
    view.pickable(L.rectangle(square, { className }), "desks", desk).getElement().dataset.desk = desk.name;
    corners.push(view.fromMap(square.getSouthWest()), view.fromMap(square.getNorthEast()));
  }
  drawNames(view, desks, corners);
  const [chosen, ...others] = desks.filter((desk) => plan.isSelected(desk));
  if (chosen && !others.length && tools.name === "select") drawHandle(view, tools, chosen, desks);
}

function drawNames(view, desks, corners) {
  const { svg, place, layer } = view.overlay(corners, "numbers");
  for (const { name: whole, room, points } of desks.filter((desk) => desk.name)) {
    const name = whole.startsWith(`${room}-`) ? whole.slice(room.length + 1) : whole;
    const size = Math.min(SIDE / 2, SIDE / (name.length * CHARACTER_WIDTH));
    const transform = `translate(${place(points[0])}) scale(${size / 10})`;
    svg.appendChild(svgElement("text", { y: 3.5, transform })).textContent = name;
  }
  layer.addTo(view.floor);
}

function drawHandle(view, tools, desk, desks) {
  const icon = L.divIcon({ className: "desk-handle", iconSize: [18, 18] });
  const handle = L.marker(view.toMap(desk.points[0]), { icon, draggable: true, keyboard: false }).addTo(view.floor);
  handle.on("dragend", () => {
    const to = view.fromMap(handle.getLatLng());
    const isTaken = desks.some((other) => other !== desk && isAt(desk.floor, [to])(other));
    if (isTaken) handle.setLatLng(view.toMap(desk.points[0]));
    else tools.edit("move_desk", [desk.points[0], to]);
  });
}
