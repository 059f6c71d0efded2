// Plane geometry on [x, y] points in metres.

export const distance = ([x1, y1], [x2, y2]) => Math.hypot(x2 - x1, y2 - y1);

export const edges = (points) => points.slice(1).map((point, index) => [points[index], point]);

export function middle(points) {
  const mean = (axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length;
  return [mean(0), mean(1)];
}

export function turn([x, y], angle) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [x * cos - y * sin, x * sin + y * cos];
}

function nearestOnEdge([x, y], [[x1, y1], [x2, y2]]) {
  const [dx, dy] = [x2 - x1, y2 - y1];
  const along = Math.min(1, Math.max(0, ((x - x1) * dx + (y - y1) * dy) / (dx * dx + dy * dy || 1)));
  return [x1 + along * dx, y1 + along * dy];
}

function nearest(point, candidates, reach) {
  let best = null;
  for (const candidate of candidates) {
    const away = distance(point, candidate);
    if (away <= reach) [best, reach] = [candidate, away];
  }
  return best;
}

export function nearestOnLine(point, line) {
  return nearest(point, edges(line).map((edge) => nearestOnEdge(point, edge)), Infinity) ?? line[0];
}

/** Whether a point is inside closed rings, of which any may be a hole in another. */
export function contains(rings, [x, y]) {
  const crosses = ([[x1, y1], [x2, y2]]) => y1 > y !== y2 > y && x < x1 + ((y - y1) * (x2 - x1)) / (y2 - y1);
  return rings.flatMap(edges).filter(crosses).length % 2 === 1;
}

/** The nearest corner within reach, or else the nearest point on a line, or else null. */
export function snap(point, { corners = [], lines = [] }, reach) {
  const onLines = () => lines.flatMap(edges).map((edge) => nearestOnEdge(point, edge));
  return nearest(point, corners, reach) ?? nearest(point, onLines(), reach);
}
