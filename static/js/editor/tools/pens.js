// Saying what a pen of the drawing draws, and having the drawing read again.

import { byId, on, onSubmit } from "../page.js";

export function install(editor) {
  const { plan, tools, underlay } = editor;
  const form = byId("pen");
  const { pen: list, role } = form.elements;

  function choose(pen) {
    list.replaceChildren(list.options[0], ...underlay.drawing.pens.map(({ name }) => new Option(name)));
    list.selectedIndex = underlay.drawing.pens.indexOf(pen) + 1;
    role.value = ["wall", "door", "nothing"].includes(pen?.role) ? pen.role : "";
    underlay.highlight(pen);
  }

  tools.add("pen", {
    click: (point) => choose(underlay.penAt(point, tools.reach)),
    reset: () => choose(null),
  });
  on("pen", "change", ({ target }) => target === list && choose(underlay.drawing.pens[list.selectedIndex - 1]));
  onSubmit("pen", () => {
    const values = { pen: underlay.drawing.pens[list.selectedIndex - 1].name, role: role.value };
    editor.whileBusy(async () => {
      if (await editor.save({ op: "set_pen", floor: plan.floor, values })) tools.choose("select");
    });
  });
}
