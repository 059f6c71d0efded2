// Placing desks: one, a row, or a grid that fills the selected rooms.

import { byId, on, onSubmit } from "../page.js";
import { deskEdits, makeStep } from "./edits.js";
import { desksIn, grid, row } from "./layout.js";

// Metres between neighbours in a row, and between rows, before they are rounded in the unit.
const USUAL = { along: 1.6, across: 2.4 };

export function install(editor) {
  const { plan, tools } = editor;
  const inputs = [...document.querySelectorAll("[data-spacing]")];
  const metres = (input) => input.valueAsNumber * plan.saved.unit.metres;
  plan.addEventListener("change", () => {
    for (const input of inputs) input.value ||= (USUAL[input.dataset.spacing] / plan.saved.unit.metres).toFixed(1);
  });

  tools.add("desk", { click: (point) => tools.edit("add_desks", [point]) });

  const rowForm = byId("desk-row");
  const rowOf = (ends) => (ends.length === 2 && rowForm.checkValidity() ? row(...ends, metres(rowForm.elements.along)) : ends);
  onSubmit("desk-row", () => {});
  tools.add("desk-row", {
    snap: (point) => tools.snapTo(point, []),
    sketch: rowOf,
    click: (point) => rowForm.reportValidity() && tools.mark(point) === 2 && tools.edit("add_desks", rowOf(tools.take())),
  });

  onSubmit("desk-grid", ({ elements, dataset }) => {
    const gaps = [elements.along, elements.across].map(metres);
    const edits = plan.selected("spaces").map((room) => ({ op: "add_desks", floor: room.floor, points: grid(plan, room, gaps), values: {} }));
    const filled = edits.filter(({ points }) => points.length);
    if (!filled.length) return editor.say(dataset.full, { warning: true });
    const rooms = plan.selected("spaces");
    plan.edit(...filled);
    plan.select(rooms);
  });
  on("clear-desks", "click", () => makeStep(plan, deskEdits("delete_desks", desksIn(plan, plan.selected("spaces")))));
}
