// Choosing, adding and deleting floors.

import { byId, on, onSubmit } from "./page.js";

export function install(editor) {
  const { plan } = editor;
  plan.addEventListener("change", () => {
    const { word } = byId("floor").dataset;
    const options = plan.shown.floors.map(({ name }) => new Option(`${word} ${name}`, name, false, name === plan.floor));
    byId("floor").replaceChildren(...options);
    byId("delete-floor").disabled = options.length === 1;
  });
  // The selection stays, so that an office's route can be followed from floor to floor.
  on("floor", "change", ({ target }) => editor.enterFloor(target.value));
  on("delete-floor", "click", () => {
    plan.edit({ op: "delete_floor", floor: plan.floor });
    editor.enterFloor(plan.floor);
  });
  onSubmit("floors", ({ elements }) => {
    const floor = elements.name.value.trim();
    if (floor && !plan.shown.floors.some(({ name }) => name === floor)) {
      plan.edit({ op: "add_floor", floor, values: { level: elements.level.valueAsNumber } });
    }
    if (floor) editor.enterFloor(floor);
  });
}
