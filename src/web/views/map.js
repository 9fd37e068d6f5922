// The map of the open day: pointing, selecting, placing a stop, and the street map beneath.

import * as api from "../api.js";
import { place, pointAt, select } from "../app/actions.js";
import { state, update, watch } from "../app/state.js";
import { formWithPlan } from "../day/request.js";
import { columnWith } from "../day/tables.js";
import { button, byId, checkbox, h, refill } from "../dom.js";
import { RouteMap } from "../map/route_map.js";
import { sceneOf } from "../map/scene.js";
import { showTipOfStop } from "./tip.js";

const STREETS = "ruta-street-map";

/**
 * The public tiles are asked for only once the user has turned them on.
 * @param {RouteMap} map
 */
export function showStreets(map) {
  const tiles = state.server?.tiles;
  const isOn = (localStorage.getItem(STREETS) ?? String(tiles?.on)) === "true";
  map.showTiles(tiles && isOn && map.scene.onEarth && state.reading ? tiles : null);
  return isOn;
}

/**
 * Straight lines stay if the roads cannot be had.
 * @param {RouteMap} map
 */
async function addRoads(map) {
  const { day, plan, server, isFresh, search } = state;
  if (!server?.roads || !day || !plan || !isFresh || search) return;
  const { lines } = map.scene;
  const file = await api.render(formWithPlan(day, plan.routes), "geojson").catch(() => null);
  for (const { geometry, properties } of file ? JSON.parse(await file.text()).features : []) {
    const line =
      properties.kind === "route" && lines.find((it) => it.vehicle === properties.vehicle);
    if (line)
      line.roads = geometry.type === "LineString" ? [geometry.coordinates] : geometry.coordinates;
  }
  map.redraw();
}

/** @param {RouteMap} map */
function drawTools(map) {
  const { day, reading, placing } = state;
  const toggle = (/** @type {boolean} */ isOn) => {
    localStorage.setItem(STREETS, String(isOn));
    update("day");
  };
  const streets = checkbox(showStreets(map), toggle, { id: "streets", "data-key": "streets" });
  refill(
    byId("map-tools"),
    map.scene.onEarth && h("label", { class: "button" }, streets, "Street map"),
    button("Fit", () => map.fit()),
  );
  const wasPlacing = map.element.classList.contains("placing");
  map.element.classList.toggle("placing", placing !== null);
  const name =
    placing !== null &&
    (day?.stops?.rows[placing]?.[columnWith(reading?.tables.stops, "id")] || `row ${placing + 1}`);
  refill(
    byId("placing"),
    name && [
      h(
        "span",
        {},
        `Click where “${name}” is, or move the map with the arrow keys and press Enter.`,
      ),
      button("Cancel", () => update("day", { placing: null })),
    ],
  );
  if (name && !wasPlacing) map.element.focus();
}

/** @param {RouteMap} map */
function listen(map) {
  /** @type {(event: MouseEvent, slack?: number) => import("../types.js").Light} */
  const lightAt = (event, slack = 3) => {
    const pin = map.markerAt(event, slack)?.pin;
    return pin
      ? { stop: pin.id, vehicle: pin.vehicle }
      : { vehicle: event.type === "click" ? map.legAt(event, 6)?.vehicle : undefined };
  };
  map.element.addEventListener("pointermove", (event) => {
    const light = event.buttons === 0 ? lightAt(event) : {};
    map.element.classList.toggle("on-stop", "stop" in light);
    showTipOfStop(light.stop, event);
    pointAt(light);
  });
  map.element.addEventListener("pointerleave", (event) => {
    showTipOfStop(undefined, event);
    pointAt({});
  });
  map.leaflet.on("click", (/** @type {{originalEvent: MouseEvent}} */ { originalEvent: event }) => {
    if (state.placing !== null) place(map.positionAt(event));
    else select(lightAt(event, 8));
  });
  map.element.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target === map.element) place(map.positionAt());
    if (event.key === "Escape") update("day", { placing: null, selected: {} });
  });
}

/** @param {RouteMap} map */
function widthUnderCard(map) {
  const card = byId("card");
  const isOnMap = card.offsetParent !== null && 1.5 * card.offsetWidth < map.element.clientWidth;
  return isOnMap ? card.offsetWidth + 110 : 0;
}

export function startMap() {
  const map = new RouteMap(byId("map"));
  let shown = { id: "", reading: state.reading, plan: state.plan };
  listen(map);
  watch(["day"], () => {
    const { id, day, reading, plan } = state;
    if (id !== shown.id || reading !== shown.reading || plan !== shown.plan) {
      // A fault in an option leaves the tables unread, and the map as it was.
      const isUnread = reading && !reading.problem && !reading.tables.stops && id === shown.id;
      if (!isUnread)
        map.show(
          day && reading ? sceneOf(day, reading, plan) : { onEarth: true, pins: [], lines: [] },
          id !== shown.id,
        );
      shown = { id, reading, plan };
      addRoads(map);
    }
    drawTools(map);
  });
  watch(["day", "light"], () => {
    const { selected, pointed } = state;
    if (selected !== map.lights.selected && selected.stop !== undefined)
      map.reveal(selected.stop, widthUnderCard(map));
    map.lights = { selected, pointed };
    map.redraw();
  });
  return map;
}
