// A map of a scene. Leaflet pans, zooms and shows the tiles, and a canvas above it has the rest.

import { h } from "../dom.js";
import { spread } from "./markers.js";
import { paintLines, paintMarkers, stroke } from "./painter.js";

/** @import {Light, Point, Server, Target} from "../types.js" */
/** @import {Marker, Pixel} from "./painter.js" */
/** @import {Scene} from "./scene.js" */

/** Debian has no types for Leaflet. */
const { L } = /** @type {any} */ (window);
const WORLD = 256;
/** Plain x and y are laid out over so many degrees at the equator, where the map is flat. */
const PLANE_DEGREES = 0.5;

/**
 * @param {Pixel} point
 * @param {Pixel} from
 * @param {Pixel} to
 */
function distanceToLeg(point, from, to) {
  return L.LineUtil.pointToSegmentDistance(L.point(point), L.point(from), L.point(to));
}

export class RouteMap {
  /** @param {HTMLElement} element */
  constructor(element) {
    this.element = element;
    const settings = {
      zoomAnimation: false,
      zoomSnap: 0.25,
      wheelPxPerZoomLevel: 90,
      maxZoom: 22,
      attributionControl: false,
    };
    this.leaflet = L.map(element, settings).setView([30, 0], 2);
    this.scale = L.control.scale({ imperial: false });
    this.canvas = element.appendChild(h("canvas"));
    this.credit = element.appendChild(h("div", { class: "credit", hidden: true }));
    /** @type {Scene} */
    this.scene = { onEarth: true, pins: [], lines: [] };
    /** From a position to degrees: less the centre, and times the factor. */
    this.frame = { centre: [0, 0], factor: 1 };
    this.isFramed = false;
    /** @type {{selected: Light, pointed: Light}} */
    this.lights = { selected: {}, pointed: {} };
    /** @type {Point[] | null} The legs that a move would make. */
    this.sketch = null;
    /** @type {{key: string, markers: Marker[]}} In the world's pixels. */
    this.layout = { key: "", markers: [] };
    this.tiles = null;
    this.isDue = false;
    /** Until the user moves it, the view follows the map's size. */
    this.isMoved = false;
    this.leaflet.on("move zoom", () => this.redraw());
    this.leaflet.on("movestart", () => (this.isMoved = true));
    new ResizeObserver(() => this.#resize()).observe(element);
  }

  #resize() {
    if (!this.isFramed || !this.isMoved) this.fit();
    this.leaflet.invalidateSize({ animate: false });
    this.redraw();
  }

  /**
   * @param {Scene} scene
   * @param {boolean} [isNew] It is another day's, so the view is fitted to it.
   */
  show(scene, isNew = false) {
    const hasOtherStops = scene.pins.length !== this.scene.pins.length && !this.isMoved;
    if (isNew || hasOtherStops || scene.onEarth !== this.scene.onEarth) this.isFramed = false;
    this.scene = scene;
    this.layout.key = "";
    if (!this.isFramed) this.fit();
    if (scene.onEarth) this.scale.addTo(this.leaflet);
    else this.scale.remove();
    this.redraw();
  }

  /** @param {Server["tiles"] | null} source */
  showTiles(source) {
    if (Boolean(source) === Boolean(this.tiles)) return;
    this.tiles?.remove();
    this.tiles =
      source && L.tileLayer(source.url, { maxZoom: 22, maxNativeZoom: 19 }).addTo(this.leaflet);
    this.credit.textContent = source?.attribution ?? "";
    this.credit.hidden = !source;
  }

  fit() {
    const { pins, onEarth } = this.scene;
    if (pins.length === 0 || this.element.clientHeight === 0) return;
    this.leaflet.invalidateSize({ animate: false });
    const box = L.bounds(pins.map((it) => it.position));
    const size = Math.max(box.getSize().x, box.getSize().y) || 1;
    this.frame = onEarth
      ? { centre: [0, 0], factor: 1 }
      : { centre: [box.min.x, box.min.y], factor: PLANE_DEGREES / size };
    this.layout.key = "";
    this.isFramed = true;
    this.leaflet.fitBounds(
      pins.map((it) => this.#degreesOf(it.position)),
      { padding: [36, 36], maxZoom: 16, animate: false },
    );
    this.isMoved = false;
  }

  /**
   * A map may cross the 180th meridian, so longitudes are taken from the first stop's.
   * @param {Point} position
   */
  #degreesOf([east, north]) {
    const { centre, factor } = this.frame;
    const turns = this.scene.onEarth
      ? Math.round((east - (this.scene.pins[0]?.position[0] ?? 0)) / 360)
      : 0;
    return [(north - centre[1]) * factor, (east - centre[0]) * factor - 360 * turns];
  }

  /**
   * Mercator's projection, without the objects that Leaflet's would make.
   * @returns {(position: Point) => Pixel}
   */
  #projection() {
    const size = WORLD * 2 ** this.leaflet.getZoom();
    return (position) => {
      const [latitude, longitude] = this.#degreesOf(position);
      return {
        x: size * (0.5 + longitude / 360),
        y: size * (0.5 - Math.asinh(Math.tan((latitude * Math.PI) / 180)) / (2 * Math.PI)),
      };
    };
  }

  #markers() {
    const MOST_FAVOURED = 150;
    const { pins } = this.scene;
    const { vehicle } = this.lights.selected;
    const key = `${this.leaflet.getZoom()} ${vehicle}`;
    if (key === this.layout.key) return this.layout.markers;
    const favours = vehicle && pins.filter((it) => it.vehicle === vehicle).length <= MOST_FAVOURED;
    const homes = pins.map((it) => it.position).map(this.#projection());
    const discs = spread(
      homes.map(({ x, y }, at) => ({
        x,
        y,
        isFavoured: Boolean(pins[at].isDepot || (favours && pins[at].vehicle === vehicle)),
      })),
    );
    this.layout = {
      key,
      markers: discs.map(({ x, y, radius }, at) => ({
        x,
        y,
        radius,
        pin: pins[at],
        home: homes[at],
      })),
    };
    return this.layout.markers;
  }

  redraw() {
    if (!this.isDue) requestAnimationFrame(() => this.#paint());
    this.isDue = true;
  }

  #paint() {
    this.isDue = false;
    const view = this.leaflet.getPixelBounds();
    this.canvas.width = this.element.clientWidth * devicePixelRatio;
    this.canvas.height = this.element.clientHeight * devicePixelRatio;
    const pen = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.translate(-view.min.x, -view.min.y);
    pen.lineJoin = "round";
    const { selected, pointed } = this.lights;
    const lit = [selected.vehicle, pointed.vehicle].filter((it) => typeof it === "string");
    const pixelOf = this.#projection();
    paintLines(pen, this.scene.lines, pixelOf, lit);
    const isInView = (/** @type {Marker} */ { x, y }) =>
      x > view.min.x - 20 && x < view.max.x + 20 && y > view.min.y - 20 && y < view.max.y + 20;
    paintMarkers(pen, this.#markers().filter(isInView), lit, [selected, pointed]);
    pen.setLineDash([6, 5]);
    if (this.sketch) stroke(pen, [this.sketch.map(pixelOf)], "#17212e", 2.5, 1);
  }

  /**
   * @param {{clientX: number, clientY: number}} event
   * @returns {Pixel}
   */
  #pixelAt(event) {
    return this.leaflet.mouseEventToContainerPoint(event).add(this.leaflet.getPixelBounds().min);
  }

  /**
   * @param {{clientX: number, clientY: number}} event
   * @param {number} [slack]
   */
  markerAt(event, slack = 3) {
    const { x, y } = this.#pixelAt(event);
    /** @type {Marker | null} */
    let nearest = null;
    for (const marker of this.#markers()) {
      const gap = Math.hypot(marker.x - x, marker.y - y) - marker.radius;
      if (gap < slack) [nearest, slack] = [marker, gap];
    }
    return nearest;
  }

  /**
   * The leg there. On a marker, it is the nearer of that stop's two.
   * @param {{clientX: number, clientY: number}} event
   * @param {number} slack
   * @returns {Target | null}
   */
  legAt(event, slack) {
    const point = this.#pixelAt(event);
    const pin = this.markerAt(event)?.pin;
    const pixelOf = this.#projection();
    /** @type {Target | null} */
    let nearest = null;
    let least = pin?.vehicle ? Infinity : slack;
    for (const { vehicle, calls, lead } of this.scene.lines.filter(
      (it) => !pin?.vehicle || it.vehicle === pin.vehicle,
    )) {
      const pixels = calls.map(pixelOf);
      for (let call = 1; call < calls.length; ++call) {
        const index = call - lead;
        if (pin?.index !== undefined && index !== pin.index && index !== pin.index + 1) continue;
        const gap = distanceToLeg(point, pixels[call - 1], pixels[call]);
        if (gap < least) [nearest, least] = [{ vehicle, index }, gap];
      }
    }
    return nearest;
  }

  /**
   * With no event, that of the map's centre.
   * @param {MouseEvent} [event]
   * @returns {Point}
   */
  positionAt(event) {
    const { lat, lng } = (
      event ? this.leaflet.mouseEventToLatLng(event) : this.leaflet.getCenter()
    ).wrap();
    const { centre, factor } = this.frame;
    return [lng / factor + centre[0], lat / factor + centre[1]];
  }

  /**
   * Pans to the stop if it is out of view.
   * @param {string} id
   * @param {number} covered The pixels at the right that something else hides.
   */
  reveal(id, covered) {
    const pin = this.scene.pins.find((it) => it.id === id);
    if (pin && this.isFramed)
      this.leaflet.panInside(this.#degreesOf(pin.position), {
        paddingTopLeft: [24, 24],
        paddingBottomRight: [24 + covered, 24],
        animate: false,
      });
  }
}
