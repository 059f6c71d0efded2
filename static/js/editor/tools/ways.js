// Doors, entrances, paths and links between floors.

import { snap } from "../geometry.js";

// A door belongs in a wall, so it is drawn to one from further off than other points.
const DOOR_REACHES = 2.5;

export function install({ plan, view, tools }) {
  const toWall = (point) => snap(point, { lines: tools.outlines }, DOOR_REACHES * tools.reach) ?? point;
  for (const name of ["door", "entrance"]) {
    tools.add(name, {
      snap: toWall,
      sketch: (points) => points,
      click: (point) => tools.edit("add_door", [point], { entrance: name === "entrance" }),
    });
  }
  view.addEventListener("moved", ({ detail: { door, to } }) => {
    plan.edit({ op: "move_door", floor: door.floor, points: [door.points[0], toWall(to)] });
  });

  const pointsOf = (collection) => plan.onFloor(collection).map((item) => item.points);
  tools.add("path", {
    snap: (point) => tools.snapTo(point, [...pointsOf("segments"), ...pointsOf("paths")], pointsOf("doors").flat()),
    sketch: (points) => points,
    click(point) {
      if (tools.points.length > 1 && tools.isNear(point, tools.points.at(-1))) tools.edit("add_path", tools.take());
      else tools.mark(point);
    },
  });

  let from = null;
  tools.add("link", {
    leave: () => (from = null),
    click(point, { picked }) {
      const space = picked?.collection === "spaces" ? picked.item : null;
      const isWell = ["stairs", "lift"].includes(space?.kind);
      const here = { floor: plan.floor, point: isWell ? space.centre : point, lift: space?.kind === "lift" };
      if (!from || from.floor === here.floor) {
        from = here;
        view.showSketch([here.point]);
        return;
      }
      const values = { way: from.lift || here.lift ? "lift" : "stairs" };
      plan.edit({ op: "add_path", floor: from.floor, to_floor: here.floor, points: [from.point, here.point], values });
      tools.choose("link");
    },
  });
}
