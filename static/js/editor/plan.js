// The plan as shown: the saved one with the unsaved edits on top. The server applies the same
// edits for good, so this needs to be right only in what can be seen.

import { distance, middle } from "./geometry.js";

const NEW_SPACE = { name: "", capacity: null, zone: "", team: "", at_once: null, one_way: "", closed: false };
const NEW_DOOR = { entrance: false, name: "", at_once: null };
const NEW_LINE = { to_floor: null, one_way: false, closed: false, capacity: null };
const COLLECTIONS = ["spaces", "doors", "paths", "segments", "walls"];
// The collections that the server gives back for an edit that it works out.
const WORKED_OUT = ["spaces", "doors", "walls"];
const SAME_POINT_METRES = 0.05;

const near = (a, b) => distance(a, b) < SAME_POINT_METRES;
const isSpace = (edit) => (space) => space.floor === edit.floor && space.room === edit.room;
const isDoor = (edit) => (door) => door.floor === edit.floor && near(door.points[0], edit.points[0]);

function isLine(edit) {
  const floors = (line) => [line.floor, line.to_floor ?? line.floor].sort().join("\n");
  const follows = (a, b) => a.length === b.length && a.every((point, i) => near(point, b[i]));
  return (line) =>
    floors(line) === floors(edit) &&
    (follows(line.points, edit.points) || follows(line.points.toReversed(), edit.points));
}

const change = (items, test, values) => Object.assign(items.find(test) ?? {}, values);
const without = (items, test) => items.filter((item) => !test(item));
const placed = ({ floor, points, to_floor = null, values }) => ({ floor, points, to_floor, ...values });

const OPERATIONS = {
  add_floor(plan, { floor, values }) {
    plan.floors = [...plan.floors, { name: floor, ...values }].sort((a, b) => a.level - b.level);
  },
  delete_floor(plan, { floor }) {
    plan.floors = without(plan.floors, ({ name }) => name === floor);
    for (const name of COLLECTIONS) {
      plan[name] = without(plan[name], (item) => item.floor === floor || item.to_floor === floor);
    }
  },
  add_space(plan, { floor, points, values }, key) {
    const rings = [[...points, points[0]]];
    plan.spaces.push({ ...NEW_SPACE, key, floor, rings, centre: middle(points), ...values });
  },
  set_space(plan, edit) {
    const stated = "kind" in edit.values ? { guessed: false } : {};
    change(plan.spaces, isSpace(edit), { ...edit.values, ...stated, derived: false });
  },
  delete_space: (plan, edit) => (plan.spaces = without(plan.spaces, isSpace(edit))),
  add_door: (plan, edit, key) => plan.doors.push({ ...NEW_DOOR, key, ...placed(edit) }),
  set_door: (plan, edit) => change(plan.doors, isDoor(edit), { ...edit.values, derived: false }),
  move_door: (plan, edit) => change(plan.doors, isDoor(edit), { points: [edit.points[1]], derived: false }),
  delete_door: (plan, edit) => (plan.doors = without(plan.doors, isDoor(edit))),
  add_path: (plan, edit, key) => plan.paths.push({ ...NEW_LINE, key, ...placed(edit) }),
  set_path: (plan, edit) => change(plan.paths, isLine(edit), placed(edit)),
  delete_path: (plan, edit) => (plan.paths = without(plan.paths, isLine(edit))),
  set_segment: (plan, edit) => change(plan.segments, isLine(edit), placed(edit)),
};

/** Holds the plan, the floor in view and the selection, and fires "change" when any changes. */
export class Plan extends EventTarget {
  /** Each step is the list of edits that one Undo takes back. */
  steps = [];
  floor = null;
  #selected = new Set();
  #outcomes = new WeakMap();
  #kind = "office";

  /** Add collections of the saved plan, and how further edits change what is shown, by their op. */
  extend(collections, operations) {
    COLLECTIONS.push(...collections);
    Object.assign(OPERATIONS, operations);
  }

  load(saved, { keepEdits }) {
    this.saved = saved;
    if (!keepEdits) this.steps = [];
    this.#selected.clear();
    this.#rebuild();
  }

  get edits() {
    return this.steps.flat();
  }

  /** Make one step. What it adds becomes the selection. */
  edit(...edits) {
    const first = this.edits.length;
    this.steps.push(edits);
    if (edits[0].op.startsWith("add_")) this.#selected = new Set([`new ${first}`]);
    this.#rebuild();
  }

  /** Make one step whose outcome the server gave. The rooms that it changed become the selection. */
  editWithOutcome(edit, outcome) {
    const before = new Map(this.onFloor("spaces").map((space) => [space.room, space]));
    const kept = {};
    for (const name of WORKED_OUT) {
      const here = outcome[name].filter((item) => item.floor === edit.floor);
      kept[name] = here.map((item, index) => ({ ...item, key: `new ${this.edits.length} ${name}${index}` }));
    }
    this.#selected.clear();
    for (const space of kept.spaces) {
      const { key, unreachable, rings } = before.get(space.room) ?? {};
      if (String(rings) === String(space.rings)) Object.assign(space, { key, unreachable });
      else if (space.kind !== "corridor") this.#selected.add(space.key);
    }
    this.#outcomes.set(edit, kept);
    this.steps.push([edit]);
    this.#rebuild();
  }

  /** Add an edit to the last step. */
  amend(edit) {
    this.steps.at(-1).push(edit);
    this.#rebuild();
  }

  undo() {
    this.floor = this.steps.pop()?.[0].floor ?? this.floor;
    this.#rebuild();
  }

  showFloor(name) {
    this.floor = name;
    this.dispatchEvent(new Event("change"));
  }

  select(items) {
    this.#selected = new Set(items.map((item) => item.key));
    this.dispatchEvent(new Event("change"));
  }

  isSelected(item) {
    return this.#selected.has(item.key);
  }

  get hasSelection() {
    return COLLECTIONS.some((name) => this.selected(name).length);
  }

  selected(collection) {
    return this.shown[collection].filter((item) => this.isSelected(item));
  }

  onFloor(collection) {
    return this.shown[collection].filter((item) => item.floor === this.floor || item.to_floor === this.floor);
  }

  get floorInView() {
    return this.shown.floors.find(({ name }) => name === this.floor);
  }

  /** The number and kind for a new room. Rooms of one kind tend to be drawn in a row. */
  nextRoom() {
    const [last] = this.selected("spaces");
    if (last?.key.startsWith("new")) this.#kind = last.kind;
    return { room: this.#freeRoomNumber(), kind: this.#kind };
  }

  /** The next number after the last room drawn, or one that starts with the floor's name. */
  #freeRoomNumber() {
    const taken = new Set(this.onFloor("spaces").map((space) => space.room));
    const drawn = this.onFloor("spaces").findLast((space) => space.key.startsWith("new"));
    const [, stem, digits] = drawn?.room.match(/^(.*?)(\d{1,9})$/) ?? ["", this.floor.slice(0, 8), "01"];
    for (let number = Number(digits); ; number++) {
      const room = stem + String(number).padStart(digits.length, "0");
      if (!taken.has(room)) return room;
    }
  }

  #rebuild() {
    const shown = { floors: [...this.saved.floors] };
    for (const name of COLLECTIONS) {
      shown[name] = this.saved[name].map((item, index) => ({ ...item, key: `${name} ${index}` }));
    }
    this.edits.forEach((edit, index) => {
      const outcome = this.#outcomes.get(edit);
      if (!outcome) return OPERATIONS[edit.op](shown, edit, `new ${index}`);
      for (const name of WORKED_OUT) {
        const elsewhere = without(shown[name], (item) => item.floor === edit.floor);
        shown[name] = [...elsewhere, ...outcome[name].map((item) => ({ ...item }))];
      }
    });
    this.shown = shown;
    if (!this.floorInView) this.floor = shown.floors[0].name;
    this.dispatchEvent(new Event("change"));
  }
}
