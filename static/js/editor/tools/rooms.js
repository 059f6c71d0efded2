// Drawing a room by its corners.

import { distance, snap } from "../geometry.js";

export function install({ plan, view, tools }) {
  const addRoom = (points) => tools.edit("add_space", points, plan.nextRoom());

  tools.add("rectangle", {
    snap: (point) => snap(point, { corners: tools.outlines.flat(), lines: tools.outlines }, tools.reach),
    sketch: (points) => (points.length === 2 ? [...view.rectangle(...points), points[0]] : points),
    click(point) {
      if (tools.mark(point) < 2) return;
      const corners = view.rectangle(...tools.points);
      if (Math.min(distance(corners[0], corners[1]), distance(corners[1], corners[2])) > view.metresPerPixel) {
        tools.startOver();
        addRoom(corners);
      } else {
        tools.points.pop();
      }
    },
  });

  tools.add("outline", {
    snap: (point) => tools.snapTo(point, tools.outlines),
    sketch: (points) => points,
    click(point) {
      const ends = [tools.points[0], tools.points.at(-1)];
      if (tools.points.length > 2 && ends.some((end) => tools.isNear(point, end))) addRoom(tools.take());
      else tools.mark(point);
    },
  });
}
