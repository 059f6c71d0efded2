// The forms for the selected desks, and for the desks, limit and pools of the selected rooms.

import { byId, on, onSubmit } from "../page.js";
import { fill, read } from "../panel.js";
import { deskEdits, makeStep, roomEdits } from "./edits.js";
import { desksIn } from "./layout.js";

const NO_DESKS = ["stairs", "lift", "restroom"];

const shown = (item) => ({ ...item, pools: (item.pools ?? []).join("; "), closed: Boolean(item.closed), limit: item.limit ?? null });
const poolsIn = (text) => [...new Set(text.split(";").map((name) => name.trim()).filter(Boolean))];

export function install(editor) {
  const { plan } = editor;
  const deleteSelected = () => makeStep(plan, deskEdits("delete_desks", plan.selected("desks")));
  plan.addEventListener("change", () => {
    showDesks(plan);
    showRooms(plan);
  });
  editor.addEventListener("delete", deleteSelected);
  on("delete-desks", "click", deleteSelected);
  on("desks", "input", ({ target }) => target.name === "name" && checkName(plan, target));
  watch("desks", (values) => makeStep(plan, deskEdits("set_desks", plan.selected("desks"), () => values)));
  watch("sharing", (values) => makeStep(plan, roomEdits(plan.selected("spaces"), () => values)));
}

function watch(id, edit) {
  onSubmit(id, () => {});
  on(id, "change", ({ target }) => {
    if (target.reportValidity()) edit({ [target.name]: target.name === "pools" ? poolsIn(target.value) : read(target) });
  });
}

function checkName(plan, input) {
  const others = plan.onFloor("desks").filter((desk) => !plan.isSelected(desk));
  input.setCustomValidity(read(input) && others.some(({ name }) => name === read(input)) ? input.dataset.taken : "");
}

function showDesks(plan) {
  const [form, desks] = [byId("desks"), plan.selected("desks")];
  fill(form, desks.map(shown));
  const single = desks.length === 1 ? desks[0] : null;
  form.querySelector("h2").textContent = single ? `${form.dataset.one} ${single.name}` : `${desks.length} ${form.dataset.many}`;
  form.elements.name.parentElement.hidden = !single;
  byId("desk-cut-off").hidden = !single?.unreachable;
}

function showRooms(plan) {
  const rooms = plan.selected("spaces");
  const count = desksIn(plan, rooms).length;
  byId("room-desks").hidden = !rooms.length || rooms.some(({ kind }) => NO_DESKS.includes(kind));
  fill(byId("sharing"), rooms.map(shown));
  byId("desk-count").textContent = count;
  byId("clear-desks").hidden = byId("desks-go").hidden = !count;
  // The desks that are drawn take the place of the room's own number of them.
  if (count) byId("spaces").querySelector("[name=capacity]").parentElement.hidden = true;
}
