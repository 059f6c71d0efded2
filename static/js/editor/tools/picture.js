// A picture to trace: adding it, moving it and taking it away.

import { byId, on, onSubmit } from "../page.js";
import { post } from "../server.js";

export function changePicture(editor, fields, form) {
  return editor.whileBusy(async () => {
    await post(editor.plan.floorInView.picture_url, fields, form);
    await editor.reload({ keepEdits: true });
    editor.enterFloor(editor.plan.floor);
  });
}

export const asFields = ([[x1, y1], [x2, y2]]) => ({ x1, y1, x2, y2 });

export function install(editor) {
  const { plan, tools } = editor;
  tools.add("align", {
    snap: (point) => tools.snapTo(point, tools.outlines),
    sketch: (points) => points,
    click: (point) => tools.mark(point) === 2 && changePicture(editor, asFields(tools.take())),
  });
  on("remove-picture", "click", () => changePicture(editor, { remove: "" }));
  onSubmit("picture", (form) => changePicture(editor, {}, form));
  plan.addEventListener("change", () => {
    for (const control of document.querySelectorAll("[data-picture]")) control.hidden = !plan.floorInView.picture;
    // A floor that is not saved yet has nowhere to keep a picture.
    byId("picture").parentElement.hidden = !plan.floorInView.picture_url;
  });
  editor.addEventListener("floor", () => {
    const { picture } = plan.floorInView;
    if (picture?.scaled === false) tools.choose("scale");
    else if (["scale", "align"].includes(tools.name)) tools.choose(picture ? "rectangle" : "select");
  });
}
