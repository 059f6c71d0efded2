// The edits that change many desks or rooms at once.

import { MOST_DESKS } from "./layout.js";

/** As few edits as will do `op` to the desks, each with the values that `valuesFor` gives it. */
export function deskEdits(op, desks, valuesFor = () => ({})) {
  const edits = [];
  const filling = new Map();
  for (const desk of desks) {
    const values = valuesFor(desk);
    const kind = JSON.stringify([desk.floor, values]);
    if (!filling.has(kind) || filling.get(kind).points.length === MOST_DESKS) {
      edits.push({ op, floor: desk.floor, points: [], values });
      filling.set(kind, edits.at(-1));
    }
    filling.get(kind).points.push(desk.points[0]);
  }
  return edits;
}

export const roomEdits = (rooms, valuesFor) =>
  rooms.map((space) => ({ op: "set_space", floor: space.floor, room: space.room, values: valuesFor(space) }));

/** Make one step of the edits, if there are any. */
export function makeStep(plan, edits) {
  if (edits.length) plan.edit(...edits);
}
