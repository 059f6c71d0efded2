// Numbering a row of rooms, by clicking its first and its last.

import { byId, onSubmit } from "../page.js";

export function install(editor) {
  const { plan, tools } = editor;
  const { room, step } = byId("numbering").elements;
  onSubmit("numbering", () => {});

  tools.add("number", {
    sketch: (points) => (points.length > 1 ? points : []),
    click(point) {
      const isSingle = tools.isNear(point, tools.points[0]);
      if (!byId("numbering").reportValidity() || (tools.mark(point) < 2 && !isSingle)) return;
      const values = { room: room.value.trim(), step: step.valueAsNumber };
      const edit = { op: "number_spaces", floor: plan.floor, points: tools.take(), values };
      editor.whileBusy(async () => {
        room.value = (await editor.reshape(edit)).next_number;
        plan.select([]);
      });
    },
  });
}
