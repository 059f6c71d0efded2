// What the features of the editor share: the plan, its view, the tools, messages and saving.

import { byId, on } from "./page.js";
import { Plan } from "./plan.js";
import { Refusal, fetchPlan, post, saveEdits, tryEdits } from "./server.js";
import { Toolbox } from "./toolbox.js";
import { Underlay } from "./underlay.js";
import { View } from "./view.js";

/** Fires "floor" when another floor comes into view, and "delete" for the Delete key. */
export class Editor extends EventTarget {
  plan = new Plan();
  view = new View(byId("map"), this.plan);
  tools = new Toolbox(this.plan, this.view);
  underlay = new Underlay(this);
  #stepsSeen = 0;

  start() {
    this.plan.addEventListener("change", () => this.#showState());
    on("undo", "click", () => this.plan.undo());
    on("save", "click", () => this.whileBusy(() => this.save()));
    document.addEventListener("keydown", (event) => this.#key(event));
    addEventListener("beforeunload", (event) => this.plan.steps.length && event.preventDefault());
    this.tools.choose("select");
    this.whileBusy(async () => {
      await this.reload({ keepEdits: false });
      this.#openAt(Object.fromEntries(new URLSearchParams(location.search)));
    });
  }

  say(text, { warning = false } = {}) {
    Object.assign(byId("message"), { textContent: text, hidden: !text });
    byId("message").classList.toggle("warning", warning);
  }

  /** Run something that talks to the server, with the editor at rest meanwhile. */
  async whileBusy(work) {
    const setBusy = (busy) => {
      byId("editor").ariaBusy = String(busy);
      for (const part of document.querySelectorAll("#editor > :not(.messages)")) part.inert = busy;
    };
    setBusy(true);
    this.say("");
    try {
      await work();
    } catch (error) {
      this.report(error);
    } finally {
      setBusy(false);
    }
  }

  report(error) {
    this.say(error instanceof Refusal ? error.message : byId("message").dataset.fault, { warning: true });
    if (!(error instanceof Refusal)) reportError(error);
  }

  /** Make an edit whose outcome only the server can work out. Call it within `whileBusy`. */
  async reshape(edit) {
    const outcome = await tryEdits([...this.plan.edits, edit]);
    this.plan.editWithOutcome(edit, outcome);
    return outcome;
  }

  /** Resolves to whether someone else has saved under this person's unsaved edits. */
  async reload({ keepEdits }) {
    const saved = await fetchPlan();
    const crossed = keepEdits && this.plan.steps.length > 0 && saved.revision !== this.plan.saved.revision;
    if (crossed) byId("crossed").hidden = false;
    this.plan.load(saved, { keepEdits });
    return crossed;
  }

  /** Store the unsaved edits, and any `further` ones. Resolves to whether they were stored. */
  async save(...further) {
    const [bar, stage, cancel] = byId("saving").children;
    byId("crossed").hidden = true;
    try {
      const job = await saveEdits([...this.plan.edits, ...further], this.plan.saved.revision, (progress, address) => {
        byId("saving").hidden = false;
        [bar.value, stage.textContent] = [progress.fraction ?? 0, progress.stage];
        cancel.onclick = () => post(address, {}).catch((error) => this.report(error));
      });
      if (job.state !== "done") return false;
      const { consequences } = job.result;
      // They are stored now, even if the new plan cannot be fetched.
      this.plan.steps = [];
      await this.reload({ keepEdits: false });
      this.say([byId("message").dataset.saved, ...consequences].join(" "), { warning: consequences.length > 0 });
      return true;
    } catch (error) {
      if (!(error instanceof Refusal && (await this.reload({ keepEdits: true })))) throw error;
      return false;
    } finally {
      byId("saving").hidden = true;
    }
  }

  enterFloor(name) {
    this.plan.showFloor(name);
    this.tools.startOver();
    this.view.fit();
    this.dispatchEvent(new Event("floor"));
  }

  /** Select something, and bring the point into view. */
  goTo(item, point) {
    this.tools.choose("select");
    this.plan.showFloor(item.floor);
    this.plan.select([item]);
    this.view.map.panInside(this.view.toMap(point), { padding: [60, 60], animate: false });
  }

  /** Other pages link to a floor, and to a room or a point on it. */
  #openAt({ floor, room, x, y }) {
    this.enterFloor(this.plan.shown.floors.some(({ name }) => name === floor) ? floor : this.plan.floor);
    const space = this.plan.onFloor("spaces").find((each) => each.room === room);
    const point = [x, y].map(Number);
    if (space) this.goTo(space, space.centre);
    else if (point.every(Number.isFinite)) this.view.fit([point]);
  }

  #showState() {
    const unsaved = this.plan.steps.length > 0;
    byId("undo").disabled = byId("save").hidden = !unsaved;
    byId("done").hidden = unsaved;
    // Whatever was said, such as "Saved", was about the plan before these edits.
    if (unsaved && this.#stepsSeen !== this.plan.steps.length) this.say("");
    this.#stepsSeen = this.plan.steps.length;
  }

  #key(event) {
    if (event.target.closest("input, select") || byId("editor").ariaBusy === "true") return;
    if (event.key === "Escape") this.tools.startOver();
    else if (event.key === "Delete") this.dispatchEvent(new Event("delete"));
    else if (event.key === "z" && (event.ctrlKey || event.metaKey)) this.plan.undo();
  }
}
