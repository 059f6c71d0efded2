// Measuring a known length: it sizes a picture to trace, or else has the drawing read again.

import { distance } from "../geometry.js";
import { byId, onSubmit } from "../page.js";
import { fetchMetres } from "../server.js";
import { asFields, changePicture } from "./picture.js";

export function install(editor) {
  const { plan, view, tools } = editor;
  const form = byId("scale");
  let points = [];

  tools.add("scale", {
    leave: () => (form.hidden = true),
    sketch: (sketched) => (sketched.length > 1 ? sketched : points),
    click(point) {
      if (tools.mark(point) < 2) return;
      points = tools.take();
      view.showSketch(points);
      const { name, metres } = plan.saved.unit;
      byId("measured").textContent = `${(distance(...points) / metres).toFixed(2)} ${name}`;
      form.hidden = false;
      form.elements.distance.focus();
    },
    reset: () => (points = []),
  });

  onSubmit("scale", () => {
    if (!points.length) return;
    if (plan.floorInView.picture) return changePicture(editor, asFields(points), form);
    editor.whileBusy(async () => {
      const values = { metres: await fetchMetres(form.elements.distance.value) };
      if (await editor.save({ op: "set_scale", floor: plan.floor, points, values })) editor.enterFloor(plan.floor);
    });
  });

  plan.addEventListener("change", () => {
    document.querySelector("[data-tool=scale]").hidden = !plan.floorInView.picture && !plan.floorInView.drawing_url;
  });
}
