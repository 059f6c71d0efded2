// Draws the floor in view with Leaflet, turned so that the building lies across the page.

import { distance, edges, middle, turn } from "./geometry.js";
import { svgElement } from "./page.js";

const PADDING = { padding: [20, 20] };
// Metres. The same proportions as the drawings that the server makes.
const LARGEST_TEXT = 0.9;
const CHARACTER_WIDTH = 0.68;
const ARROW_METRES = 0.5;
// Pixels either side of a line in which a click still means that line.
const GRIP = 5;
// Metres a pixel beyond which doors at their full size would hide the rooms.
const FAR = 0.1;
const EMPTY_FLOOR = [[0, 0], [40, 25]];

const classes = (names) => Object.keys(names).filter((name) => names[name]).join(" ");

/**
 * Fires "pick" with the clicked item, "moved" when a door has been dragged, and "draw" when other
 * features may add their layers to `floor`.
 */
export class View extends EventTarget {
  #picture = null;

  constructor(element, plan) {
    super();
    this.plan = plan;
    this.map = L.map(element, {
      crs: L.CRS.Simple,
      minZoom: -3,
      maxZoom: 8,
      zoomSnap: 0.25,
      attributionControl: false,
      doubleClickZoom: false,
      boxZoom: false,
    }).setView([0, 0], 3);
    this.map.on("zoomend", () => element.classList.toggle("far", this.metresPerPixel > FAR));
    this.map.createPane("picture").style.zIndex = 300;
    this.map.createPane("numbers").style.zIndex = 450;
    [this.floor, this.route, this.sketch] = [0, 1, 2].map(() => L.layerGroup().addTo(this.map));
    plan.addEventListener("change", () => this.#draw());
  }

  toMap = (point) => L.latLng(turn(point, -this.plan.saved.angle).toReversed());
  fromMap = ({ lat, lng }) => turn([lng, lat], this.plan.saved.angle);

  get metresPerPixel() {
    return 2 ** -this.map.getZoom();
  }

  fit(points = this.#extent()) {
    this.map.fitBounds(points.map(this.toMap), { ...PADDING, maxZoom: 5, animate: false });
  }

  /** The corners of a rectangle that is upright on the screen. */
  rectangle(first, second) {
    const [a, b] = [this.toMap(first), this.toMap(second)];
    return [first, this.fromMap({ lat: a.lat, lng: b.lng }), second, this.fromMap({ lat: b.lat, lng: a.lng })];
  }

  /** An `svg` in metres that covers these points, its `layer`, and how to `place` a point in it. */
  overlay(points, pane) {
    const bounds = L.latLngBounds(points.map(this.toMap));
    const [west, north] = [bounds.getWest(), bounds.getNorth()];
    const viewBox = `0 0 ${bounds.getEast() - west} ${north - bounds.getSouth()}`;
    const svg = svgElement("svg", { viewBox, "aria-hidden": true });
    const place = (point) => {
      const { lat, lng } = this.toMap(point);
      return `${(lng - west).toFixed(2)} ${(north - lat).toFixed(2)}`;
    };
    return { svg, place, layer: L.svgOverlay(svg, bounds, { pane }) };
  }

  /** Show a layer whose click picks an item of one of the plan's collections. */
  pickable(layer, collection, item) {
    layer.on("click", ({ originalEvent }) => {
      const detail = { collection, item, event: originalEvent, marker: layer instanceof L.Marker ? layer : null };
      this.dispatchEvent(new CustomEvent("pick", { detail }));
    });
    return layer.addTo(this.floor);
  }

  #draw() {
    this.floor.clearLayers();
    this.#drawPicture();
    const spaces = this.plan.onFloor("spaces");
    // Corridors first, because rooms may stand inside them, and the selection last.
    const order = (space) => (space.kind === "corridor" ? 0 : this.plan.isSelected(space) ? 2 : 1);
    for (const space of spaces.toSorted((a, b) => order(a) - order(b))) this.#drawSpace(space);
    this.#line(this.plan.onFloor("walls").map((wall) => wall.points), "wall").addTo(this.floor);
    for (const line of this.plan.onFloor("segments")) if (!line.to_floor) this.#drawLine(line, false);
    for (const line of this.plan.onFloor("paths")) this.#drawLine(line, true);
    for (const door of this.plan.onFloor("doors")) this.#drawDoor(door);
    this.#drawNumbers(spaces.filter((space) => space.kind !== "corridor"));
    this.dispatchEvent(new Event("draw"));
  }

  showRoute(lines = []) {
    this.route.clearLayers();
    this.#line(lines, "route").addTo(this.route);
  }

  /** What is being drawn: a line through `points`, with a dot on each. */
  showSketch(points = []) {
    this.sketch.clearLayers();
    this.#line([points], "sketch").setStyle({ fill: false }).addTo(this.sketch);
    for (const point of points) {
      const options = { radius: 3, className: "sketch", interactive: false };
      L.circleMarker(this.toMap(point), options).addTo(this.sketch);
    }
  }

  #extent() {
    const points = [
      ...(this.plan.floorInView.picture?.corners ?? []),
      ...this.plan.onFloor("spaces").flatMap((space) => space.rings[0]),
      ...this.plan.onFloor("paths").flatMap((path) => path.points),
    ];
    const elsewhere = this.plan.shown.spaces.map((space) => space.centre);
    return [points, elsewhere, EMPTY_FLOOR].find((found) => found.length > 1);
  }

  #line(lines, className, options = { interactive: false }) {
    return L.polyline(lines.map((line) => line.map(this.toMap)), { className, ...options });
  }

  #drawPicture() {
    const floor = this.plan.floorInView;
    this.map.getContainer().classList.toggle("tracing", Boolean(floor.picture));
    if (this.#picture?.of !== floor.picture) {
      this.#picture?.layer?.remove();
      const layer =
        floor.picture &&
        L.imageOverlay(`${floor.picture_url}?${Date.now()}`, floor.picture.corners.map(this.toMap), { pane: "picture", alt: "" });
      this.#picture = { of: floor.picture, layer: layer?.addTo(this.map) };
    }
    if (floor.picture) {
      const wells = this.plan.shown.spaces.filter((s) => s.floor !== floor.name && ["stairs", "lift"].includes(s.kind));
      this.#line(wells.map((well) => well.rings[0]), "ghost").addTo(this.floor);
    }
  }

  #drawSpace(space) {
    const { fills } = this.plan.saved;
    const className = classes({
      space: true,
      guessed: space.guessed || space.derived,
      unreachable: space.unreachable || space.closed,
      selected: this.plan.isSelected(space),
    });
    const rings = space.rings.map((ring) => ring.map(this.toMap));
    const fillColor = Object.hasOwn(fills, space.kind) ? fills[space.kind] : fills[""];
    const layer = this.pickable(L.polygon(rings, { className, fillColor }), "spaces", space);
    layer.getElement().dataset.room = space.room;
  }

  #drawLine(line, drawn) {
    const className = classes({
      line: true,
      drawn,
      faint: line.through_room,
      closed: line.closed,
      ruled: line.one_way || line.closed || line.capacity !== null,
      selected: this.plan.isSelected(line),
    });
    const collection = drawn ? "paths" : "segments";
    if (line.to_floor) {
      const end = line.points.at(line.floor === this.plan.floor ? 0 : -1);
      this.pickable(L.circleMarker(this.toMap(end), { className, radius: 7 }), collection, line);
      return;
    }
    this.#line(line.one_way ? [line.points, arrow(line.points)] : [line.points], className).addTo(this.floor);
    // A line that crosses a room must not keep the room from being clicked.
    if (!line.through_room) {
      this.pickable(this.#line([line.points], "grip", { weight: 2 * GRIP }), collection, line);
    }
  }

  #drawDoor(door) {
    const { entrance, derived } = door;
    const className = classes({ door: true, entrance, guessed: derived, selected: this.plan.isSelected(door) });
    const size = entrance ? 14 : 8;
    const icon = L.divIcon({ className, iconSize: [size, size] });
    const marker = L.marker(this.toMap(door.points[0]), { icon, draggable: true, keyboard: false });
    this.pickable(marker, "doors", door).on("dragend", () => {
      this.dispatchEvent(new CustomEvent("moved", { detail: { door, to: this.fromMap(marker.getLatLng()) } }));
    });
  }

  #drawNumbers(spaces) {
    if (!spaces.length) return;
    const { svg, place, layer } = this.overlay(spaces.flatMap((space) => space.rings[0]), "numbers");
    const { pictograms } = this.plan.saved;
    for (const space of spaces) {
      const box = L.latLngBounds(space.rings[0].map(this.toMap));
      const size = Math.min(LARGEST_TEXT, (box.getEast() - box.getWest()) / ((space.room.length + 1) * CHARACTER_WIDTH));
      const group = svg.appendChild(svgElement("g", { transform: `translate(${place(space.centre)}) scale(${size / 10})` }));
      const hasSymbol = Object.hasOwn(pictograms, space.kind);
      group.appendChild(svgElement("text", { y: hasSymbol ? 10 : 3.5 })).textContent = space.room;
      if (!hasSymbol) continue;
      const [fill, d] = pictograms[space.kind];
      const symbol = group.appendChild(svgElement("g", { class: "symbol", transform: "translate(0 -5) scale(0.55)" }));
      symbol.append(svgElement("rect", { x: -10, y: -10, width: 20, height: 20, rx: 4, fill }), svgElement("path", { d }));
    }
    layer.addTo(this.floor);
  }
}

/** An arrowhead in the middle of a line's longest edge. */
function arrow(points) {
  const [from, to] = edges(points).reduce((a, b) => (distance(...a) > distance(...b) ? a : b));
  const tip = middle([from, to]);
  const back = Math.atan2(from[1] - to[1], from[0] - to[0]);
  const barb = (angle) => turn([ARROW_METRES, 0], back + angle).map((step, axis) => tip[axis] + step);
  return [barb(0.5), tip, barb(-0.5)];
}
