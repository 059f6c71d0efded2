// Selecting by a click, and by dragging a box.

export function install({ plan, view, tools }) {
  tools.add("select", {
    click(_point, { picked, event }) {
      const others = event.shiftKey && picked?.collection === "spaces" ? plan.selected("spaces") : [];
      if (others.includes(picked?.item)) plan.select(others.filter((space) => space !== picked.item));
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
    const inside = (space) => space.kind !== "corridor" && box.contains(view.toMap(space.centre));
    const kept = event.shiftKey ? plan.selected("spaces") : [];
    start = null;
    tools.startOver();
    plan.select([...kept, ...plan.onFloor("spaces").filter(inside)]);
  });
}
