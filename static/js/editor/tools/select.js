// Selecting by a click, and by dragging a box.

export function install({ plan, view, tools }) {
  tools.add("select", {
    click(_point, { picked, event }) {
      const adds = event.shiftKey && ["spaces", "desks"].includes(picked?.collection);
      const others = adds ? plan.selected(picked.collection) : [];
      if (others.includes(picked?.item)) plan.select(others.filter((item) => item !== picked.item));
      else plan.select(picked ? [...others, picked.item] : []);
    },
  });

  tools.add("box", { drags: true });
  let start = null;
  const at = (event) => view.map.mouseEventToLatLng(event);
  view.map.getContainer().addEventListener("pointerdown", (event) => {
    if (tools.name === "box" && !event.target.closest(".leaflet-control")) start = at(event);
  });
  document.addEventListener("pointermove", (event) => {
    if (start) view.showSketch([...view.rectangle(view.fromMap(start), view.fromMap(at(event))), view.fromMap(start)]);
  });
  document.addEventListener("pointerup", (event) => {
    if (!start) return;
    const box = L.latLngBounds(start, at(event));
    const inside = (point) => box.contains(view.toMap(point));
    const rooms = plan.onFloor("spaces").filter((space) => space.kind !== "corridor" && inside(space.centre));
    const desks = plan.onFloor("desks").filter((desk) => inside(desk.points[0]));
    // A box around desks that holds no whole room means the desks.
    const ofDesks = desks.length > 0 && !rooms.some((space) => space.rings[0].every(inside));
    const kept = event.shiftKey ? plan.selected(ofDesks ? "desks" : "spaces") : [];
    start = null;
    tools.startOver();
    plan.select([...kept, ...(ofDesks ? desks : rooms)]);
  });
}
