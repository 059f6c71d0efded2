// What may be wrong, as numbered pins on the map and a list beside it.

import { distance } from "./geometry.js";
import { byId, element, on } from "./page.js";

const PIN_PIXELS = 20;

export function install(editor) {
  const { plan, view } = editor;
  plan.extend(["doubts"], {
    settle_doubt(shown, { floor, points, values }) {
      const isSettled = (doubt) => doubt.floor === floor && doubt.topic === values.topic && !distance(doubt.point, points[0]);
      shown.doubts = shown.doubts.filter((doubt) => !isSettled(doubt));
    },
  });
  const numberOf = (doubt) => plan.shown.doubts.indexOf(doubt) + 1;

  view.addEventListener("draw", () => {
    for (const doubt of plan.onFloor("doubts")) {
      const className = plan.isSelected(doubt) ? "pin selected" : "pin";
      // Its corner is at the place, which leaves the room's number to be read.
      const shape = { iconSize: [PIN_PIXELS, PIN_PIXELS], iconAnchor: [0, PIN_PIXELS] };
      const icon = L.divIcon({ className, html: String(numberOf(doubt)), ...shape });
      const pin = L.marker(view.toMap(doubt.point), { icon, title: doubt.text, keyboard: false, zIndexOffset: 500 });
      view.pickable(pin, "doubts", doubt);
    }
  });

  plan.addEventListener("change", () => {
    const { doubts } = plan.shown;
    const items = doubts.map((doubt) => {
      const item = element("li");
      item.append(element("button", { textContent: doubt.text, onclick: () => editor.goTo(doubt, doubt.point) }));
      return item;
    });
    byId("doubts").hidden = !doubts.length;
    byId("doubts").querySelector(".badge").textContent = doubts.length;
    byId("doubts").querySelector("ol").replaceChildren(...items);
    const [chosen] = plan.selected("doubts");
    byId("doubt").hidden = !chosen;
    byId("doubt").querySelector("p").textContent = chosen?.text ?? "";
  });

  const goOn = (index) => {
    const next = plan.shown.doubts[index % plan.shown.doubts.length];
    if (next) editor.goTo(next, next.point);
  };
  on("next-doubt", "click", () => goOn(numberOf(plan.selected("doubts")[0])));
  on("settle", "click", () => {
    const [doubt] = plan.selected("doubts");
    const index = numberOf(doubt) - 1;
    plan.edit({ op: "settle_doubt", floor: doubt.floor, points: [doubt.point], values: { topic: doubt.topic } });
    goOn(index);
  });
}
