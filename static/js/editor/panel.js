// The forms beside the map: they show the selection, and turn what is typed into edits.

import { byId } from "./page.js";

const BUILT_IN = ["office", "corridor", "stairs", "lift", "other"];
const ANOTHER_KIND = "?";

export function read(input) {
  if (input.type === "checkbox") return input.checked;
  if (input.type === "number") return input.value === "" ? null : input.valueAsNumber;
  return input.value.trim();
}

/** Where the items differ in a field, it is shown empty. */
export function fill(form, items) {
  form.hidden = !items.length;
  for (const input of form.querySelectorAll("[name]")) {
    const values = new Set(items.map((item) => item[input.name]));
    const [value] = values.size === 1 ? values : [];
    input.setCustomValidity("");
    input.dataset.hint ??= input.placeholder ?? "";
    input.placeholder = values.size > 1 ? form.dataset.mixed : input.dataset.hint;
    if (input.type === "checkbox") Object.assign(input, { checked: Boolean(value), indeterminate: values.size > 1 });
    else if (values.size > 1 && input.options) input.selectedIndex = -1;
    else input.value = value ?? "";
  }
}

export function install(editor) {
  const panel = new Panel(editor.plan);
  editor.plan.addEventListener("change", () => panel.show());
  editor.addEventListener("delete", () => panel.deleteSelection());
}

class Panel {
  constructor(plan) {
    this.plan = plan;
    this.#watch("spaces", (values) => this.#setSpaces(values));
    this.#watch("doors", (values) => this.#editDoor("set_door", values));
    this.#watch("lines", (values) => this.#editLine(values));
    byId("own-kind").addEventListener("change", ({ target }) => {
      if (read(target)) this.#setSpaces({ kind: read(target).toLowerCase() });
    });
    byId("confirm").addEventListener("click", () => this.#editSpaces("set_space", ({ kind }) => ({ kind })));
    byId("turn").addEventListener("click", () => this.#editLine({}, { turned: true }));
    for (const button of document.querySelectorAll("[data-delete]")) {
      button.addEventListener("click", () => this.deleteSelection());
    }
  }

  show() {
    const [spaces, doors, line] = [this.plan.selected("spaces"), this.plan.selected("doors"), this.#line];
    this.#showSpaces(spaces);
    fill(byId("doors"), doors);
    fill(byId("lines"), line ? [line] : []);
    byId("turn").hidden = !line?.one_way;
    byId("lines").querySelector("[data-delete]").hidden = !this.plan.selected("paths").length;
  }

  deleteSelection() {
    const [path] = this.plan.selected("paths");
    if (path) this.plan.edit({ op: "delete_path", floor: path.floor, to_floor: path.to_floor, points: path.points });
    else if (this.plan.selected("doors").length) this.#editDoor("delete_door", {});
    else if (this.#mayDeleteSpaces) this.#editSpaces("delete_space", () => ({}));
  }

  /** A derived corridor would only be worked out again. It can be closed instead. */
  get #mayDeleteSpaces() {
    return !this.plan.selected("spaces").some((space) => space.derived);
  }

  get #line() {
    return [...this.plan.selected("paths"), ...this.plan.selected("segments")][0];
  }

  #watch(id, edit) {
    byId(id).addEventListener("submit", (event) => event.preventDefault());
    byId(id).addEventListener("change", ({ target }) => {
      if (target.name === "room") this.#checkNumber(target);
      if (target.name && target.reportValidity()) edit({ [target.name]: read(target) });
    });
  }

  #checkNumber(input) {
    const others = this.plan.onFloor("spaces").filter((space) => !this.plan.isSelected(space));
    input.setCustomValidity(others.some(({ room }) => room === read(input)) ? input.dataset.taken : "");
  }

  #showSpaces(spaces) {
    const form = byId("spaces");
    const kinds = form.elements.kind;
    for (const { kind } of spaces) {
      if (![...kinds.options].some(({ value }) => value === kind)) kinds.add(new Option(kind, kind), kinds.length - 1);
    }
    fill(form, spaces);
    const single = spaces.length === 1 ? spaces[0] : null;
    const groups = spaces.map(({ kind }) => (BUILT_IN.includes(kind) ? kind : "facility"));
    form.querySelector("h2").textContent = single?.room ?? `${spaces.length} ${form.dataset.many}`;
    for (const label of form.querySelectorAll("[data-single]")) label.hidden = !single;
    for (const label of form.querySelectorAll("[data-for]")) {
      label.hidden = !groups.every((group) => label.dataset.for.split(" ").includes(group));
    }
    byId("own-kind").hidden = true;
    byId("why").textContent = single?.unreachable ?? "";
    byId("guess").hidden = !spaces.some((space) => space.guessed);
    form.querySelector("[data-delete]").hidden = !this.#mayDeleteSpaces;
  }

  #setSpaces(values) {
    if (values.kind === ANOTHER_KIND) {
      byId("own-kind").hidden = false;
      byId("own-kind").querySelector("input").focus();
    } else {
      this.#editSpaces("set_space", () => values);
    }
  }

  #editSpaces(op, valuesFor) {
    const edits = this.plan.selected("spaces").map((space) => ({
      op,
      floor: space.floor,
      room: space.room,
      values: valuesFor(space),
    }));
    if (edits.length) this.plan.edit(...edits);
  }

  #editDoor(op, values) {
    const [{ floor, points }] = this.plan.selected("doors");
    this.plan.edit({ op, floor, points, values });
  }

  #editLine(values, { turned = false } = {}) {
    const { floor, to_floor, points, one_way, closed, capacity } = this.#line;
    this.plan.edit({
      op: this.plan.selected("paths").length ? "set_path" : "set_segment",
      ...(turned && to_floor ? { floor: to_floor, to_floor: floor } : { floor, to_floor }),
      points: turned ? points.toReversed() : points,
      values: { one_way, closed, capacity, ...values },
    });
  }
}
