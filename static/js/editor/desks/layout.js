// Where the desks of a row or a grid stand, and which room a desk is in. Lengths are metres.

import { contains, distance, edges, nearestOnLine, turn } from "../geometry.js";

// From a desk's middle: to a wall, and to a door, which needs room to open and to walk in.
const OFF_WALL = 0.7;
const OFF_DOOR = 1.3;
/** The most desks in one room or row. It is also the most points that one edit takes. */
export const MOST_DESKS = 1000;
// A grid of more places than this is a slip in the spacing, and would stall the page.
const MOST_TRIED = 20_000;

/** Desks from one end towards the other, `gap` apart. */
export function row([x1, y1], [x2, y2], gap) {
  const length = Math.hypot(x2 - x1, y2 - y1);
  const count = Math.min(MOST_DESKS, Math.floor(length / gap + 0.5) + 1);
  const step = length && gap / length;
  return Array.from({ length: count }, (_, n) => [x1 + n * step * (x2 - x1), y1 + n * step * (y2 - y1)]);
}

/** A grid along the room's longest wall, centred, and clear of whatever else is on the floor. */
export function grid(plan, room, [along, across]) {
  const [from, to] = edges(room.rings[0]).reduce((a, b) => (distance(...a) >= distance(...b) ? a : b));
  const angle = Math.atan2(to[1] - from[1], to[0] - from[0]);
  const upright = room.rings[0].map((point) => turn(point, -angle));
  const [xs, ys] = [along, across].map((gap, axis) => centred(upright.map((point) => point[axis]), gap));
  if (xs.length * ys.length > MOST_TRIED) return [];

  const here = (collection) => plan.shown[collection].filter(({ floor }) => floor === room.floor);
  const box = L.bounds(room.rings[0]);
  const touching = (line) => box.intersects(L.bounds(line));
  const inner = here("spaces").filter((other) => touching(other.rings[0]) && area(other) < area(room));
  const walls = [...[room, ...inner].flatMap(({ rings }) => rings), ...here("walls").map(({ points }) => points).filter(touching)];
  const clearOf = (items, least, point) => items.every(({ points }) => distance(points[0], point) >= least);
  const [doors, desks] = [here("doors"), here("desks")];
  const fits = (point) =>
    contains(room.rings, point) &&
    !inner.some(({ rings }) => contains(rings, point)) &&
    walls.every((wall) => distance(point, nearestOnLine(point, wall)) > OFF_WALL - 0.01) &&
    clearOf(doors, OFF_DOOR, point) &&
    clearOf(desks, 0.75 * Math.min(along, across), point);
  return ys.flatMap((y) => xs.map((x) => turn([x, y], angle))).filter(fits).slice(0, MOST_DESKS);
}

/** The desks that stand in any of these rooms. */
export const desksIn = (plan, rooms) =>
  plan.shown.desks.filter((desk) => rooms.some((room) => room.floor === desk.floor && contains(room.rings, desk.points[0])));

function centred(values, gap) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const count = Math.min(MOST_TRIED + 1, Math.max(0, Math.floor((high - low - 2 * OFF_WALL) / gap) + 1));
  return Array.from({ length: count }, (_, n) => (low + high) / 2 + (n - (count - 1) / 2) * gap);
}

const area = ({ rings }) => Math.abs(edges(rings[0]).reduce((sum, [[x1, y1], [x2, y2]]) => sum + x1 * y2 - x2 * y1, 0)) / 2;
