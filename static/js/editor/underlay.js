// The drawing that the floor in view was read from, shown under its rooms.

import { contains, distance, nearestOnLine } from "./geometry.js";
import { byId, on, svgElement } from "./page.js";
import { request } from "./server.js";

const NOTHING = { pens: [], texts: [] };
const ROOM_NUMBER = /^[\p{L}.-]{0,6}\d[\p{L}\d.-]{0,20}$/u;

export class Underlay {
  /** Each pen has a `name`, a `role`, `lines` and `fills`; each text a `centre` and a `height`. */
  drawing = NOTHING;
  #address = null;
  #layer = null;
  #groups = new Map();

  constructor(editor) {
    this.view = editor.view;
    editor.plan.addEventListener("change", () => this.#follow(editor.plan).catch((error) => editor.report(error)));
    on("show-drawing", "change", ({ target }) => byId("map").classList.toggle("bare", !target.checked));
  }

  /** The pen of the line nearest to a point within reach, or else of a fill under it. */
  penAt(point, reach) {
    let best = null;
    for (const pen of this.drawing.pens) {
      for (const line of [...pen.lines, ...pen.fills]) {
        const away = distance(point, nearestOnLine(point, line));
        if (away <= reach) [best, reach] = [pen, away];
      }
    }
    return best ?? this.drawing.pens.findLast((pen) => contains(pen.fills, point));
  }

  highlight(pen) {
    for (const [each, group] of this.#groups) group.classList.toggle("chosen", each === pen);
  }

  /** What is written in a room and looks like its number, the largest first. */
  numbersIn(rings) {
    return this.drawing.texts
      .filter(({ centre }) => contains(rings, centre))
      .sort((a, b) => b.height - a.height)
      .flatMap(({ text }) => text.split("\n").filter((line) => ROOM_NUMBER.test(line)));
  }

  async #follow({ floorInView: { drawing_url }, saved }) {
    const address = drawing_url ? `${drawing_url}?${saved.revision}` : null;
    if (address === this.#address) return;
    this.#address = address;
    for (const control of document.querySelectorAll("[data-drawing]")) control.hidden = !address;
    this.#show(NOTHING);
    const drawing = address ? await request(address) : NOTHING;
    if (address === this.#address) this.#show(drawing);
  }

  #show(drawing) {
    this.drawing = drawing;
    this.#layer?.remove();
    this.#groups.clear();
    byId("map").classList.toggle("over-drawing", drawing.pens.length > 0);
    if (!drawing.pens.length) return;
    const corners = drawing.pens.flatMap(({ lines, fills }) => [...lines, ...fills].flat());
    const { svg, place, layer } = this.view.overlay(corners, "picture");
    const path = (lines, className) =>
      svgElement("path", { class: className, d: lines.map((line) => `M${line.map(place).join(" ")}`).join("") });
    svg.classList.add("underlay");
    for (const pen of drawing.pens) {
      const group = svg.appendChild(svgElement("g"));
      group.append(path(pen.fills, "fills"), path(pen.lines, "lines"));
      this.#groups.set(pen, group);
    }
    for (const { text, centre, height } of drawing.texts) {
      const transform = `translate(${place(centre)}) scale(${height / 7}) translate(0 3.5)`;
      svg.appendChild(svgElement("text", { transform })).textContent = text.split("\n")[0];
    }
    this.#layer = layer.addTo(this.view.map);
  }
}
