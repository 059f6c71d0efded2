// Mending what was read: fill an area, draw a wall, merge two rooms. The server works out the
// outlines, and rooms take the numbers that the drawing has in them.

export function install(editor) {
  const { plan, tools, underlay } = editor;

  function reshape(op, points, values = {}) {
    return editor.whileBusy(async () => {
      await editor.reshape({ op, floor: plan.floor, points, values });
      if (op === "merge_spaces") return;
      // Twice, since one half of a split room may be holding the other's number.
      for (const space of [...plan.selected("spaces"), ...plan.selected("spaces")]) takeWrittenNumber(space.key);
    });
  }

  function takeWrittenNumber(key) {
    const spaces = plan.onFloor("spaces");
    const space = spaces.find((each) => each.key === key);
    const written = underlay.numbersIn(space.rings);
    const room = written.find((number) => !spaces.some((other) => other.room === number));
    if (room && !written.includes(space.room)) {
      plan.amend({ op: "set_space", floor: space.floor, room: space.room, values: { room } });
    }
  }

  tools.add("fill", {
    click(point, { picked }) {
      const space = picked?.collection === "spaces" ? picked.item : null;
      if (space && !space.derived && space.kind !== "corridor") plan.select([space]);
      else reshape("fill_space", [point], plan.nextRoom());
    },
  });

  tools.add("wall", {
    snap: (point) => tools.snapTo(point, [...tools.outlines, ...plan.onFloor("walls").map((wall) => wall.points)]),
    sketch: (points) => points,
    click: (point) => tools.mark(point) === 2 && reshape("add_wall", tools.take()),
  });

  tools.add("merge", {
    sketch: (points) => (points.length > 1 ? points : []),
    click: (point) => tools.mark(point) === 2 && reshape("merge_spaces", tools.take()),
  });
}
