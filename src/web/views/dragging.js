// Moving a stop: by pointer from the list, the map or the timeline to any of them, or by keys.

import { select } from "../app/actions.js";
import { Move } from "../app/moving.js";
import { state } from "../app/state.js";
import { spareVehicles } from "../day/plans.js";
import { byId } from "../dom.js";
import { unfold } from "./routes.js";
import { spotAt } from "./timeline.js";
import { placeBeside } from "./tip.js";
import { showVerdict } from "./verdict.js";

/** @import {RouteMap} from "../map/route_map.js" */
/** @import {Source, Target} from "../types.js" */

const LEAST_DRAG = 5;
const EDGE = 36;

/**
 * @param {Element} row
 * @returns {Source}
 */
function sourceOfRow(row) {
  const vehicle = row.closest("[data-vehicle]")?.getAttribute("data-vehicle") ?? null;
  return {
    id: row.getAttribute("data-stop") ?? "",
    vehicle,
    index: Number(row.getAttribute("data-index")),
  };
}

/**
 * A finger must be able to scroll and to pan, so it takes only a stop's number, or the selected
 * stop.
 * @param {PointerEvent} event
 * @param {RouteMap} map
 * @returns {Source | null}
 */
function sourceAt(event, map) {
  const element = event.target instanceof Element ? event.target : null;
  const isFinger = event.pointerType === "touch";
  const row = element?.closest("li.stop");
  if (row)
    return element?.matches("input") || (isFinger && !element?.matches(".number"))
      ? null
      : sourceOfRow(row);
  const spot = spotAt(element, event.clientX);
  if (spot?.stop !== undefined && !isFinger)
    return { id: spot.stop, vehicle: spot.vehicle, index: spot.nearest };
  const marker =
    element && map.element.contains(element) && !element.closest(".leaflet-control")
      ? map.markerAt(event, isFinger ? 12 : 1)
      : null;
  if (!marker || marker.pin.isDepot || state.placing !== null) return null;
  const { id, vehicle = null, index = 0 } = marker.pin;
  return id === state.selected.stop || (!isFinger && marker.radius > 4)
    ? { id, vehicle, index }
    : null;
}

/**
 * @param {PointerEvent} event
 * @param {RouteMap} map
 * @returns {Target | null}
 */
function targetAt(event, map) {
  const element = document.elementFromPoint(event.clientX, event.clientY);
  if (element && map.element.contains(element)) return map.legAt(event, 30);
  const spot = spotAt(element, event.clientX);
  if (spot) return { vehicle: spot.vehicle, index: spot.index };
  const section = element?.closest("section.route");
  if (!section) return null;
  const vehicle = section.getAttribute("data-vehicle");
  const row = vehicle === null ? null : element?.closest("[data-index]");
  if (!row) return { vehicle, index: null };
  const { top, height } = row.getBoundingClientRect();
  const last = state.plan?.routes.find((it) => it.vehicle === vehicle)?.stops.length ?? 0;
  const index = Number(row.getAttribute("data-index")) + Number(event.clientY > top + height / 2);
  return { vehicle, index: Math.max(0, Math.min(index, last)) };
}

/** @param {PointerEvent} event */
function scrollAtEdges({ clientX, clientY }) {
  const panel = byId("panel");
  const { left, right, top, bottom } = panel.getBoundingClientRect();
  if (clientX < left || clientX > right) return;
  const step =
    clientY < Math.max(top, 0) + EDGE
      ? -10
      : clientY > Math.min(bottom, innerHeight) - EDGE
        ? 10
        : 0;
  if (step !== 0) (panel.scrollHeight > panel.clientHeight ? panel : window).scrollBy(0, step);
}

/**
 * @param {PointerEvent} down
 * @param {RouteMap} map
 */
function dragFrom(down, map) {
  const source = down.button === 0 && sourceAt(down, map);
  const ending = new AbortController();
  const move = source && Move.of(source, (it) => ending.signal.aborted || showVerdict(it, map));
  if (!move) return;
  /** @type {PointerEvent | null} The latest, once the pointer has gone far enough for a drag. */
  let latest = null;
  const follow = (/** @type {PointerEvent} */ event) => {
    if (
      !latest &&
      Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) < LEAST_DRAG
    )
      return;
    if (!latest) showVerdict(move, map);
    latest = event;
    move.aim(targetAt(event, map));
    placeBeside(byId("verdict"), event);
  };
  const scrolling = setInterval(() => latest && (scrollAtEdges(latest), follow(latest)), 30);
  const end = (/** @type {boolean} */ drops) => {
    ending.abort();
    clearInterval(scrolling);
    map.leaflet.dragging.enable();
    showVerdict(null, map);
    if (!latest) return;
    // The click that follows would select whatever is under the pointer.
    addEventListener("click", (event) => event.stopPropagation(), {
      capture: true,
      signal: AbortSignal.timeout(50),
    });
    if (drops) move.drop();
  };
  map.leaflet.dragging.disable();
  const { signal } = ending;
  addEventListener("pointermove", follow, { signal });
  addEventListener("pointerup", () => end(true), { signal });
  addEventListener("pointercancel", () => end(false), { signal });
  addEventListener("keydown", (event) => event.key === "Escape" && end(false), { signal });
}

/**
 * Up and down go along a route, and left and right to the best place on another.
 * @param {Move} move
 * @param {string} key
 * @returns {Target | null}
 */
function nextTarget({ problem, plan, source, target, trial }, key) {
  const vehicle = target ? target.vehicle : source.vehicle;
  const route = plan.routes.find((it) => it.vehicle === vehicle);
  if (key === "ArrowLeft" || key === "ArrowRight") {
    const all = [...plan.routes.map((it) => it.vehicle), ...spareVehicles(problem, plan), null];
    return {
      vehicle:
        all[(all.indexOf(vehicle) + (key === "ArrowLeft" ? all.length - 1 : 1)) % all.length],
      index: null,
    };
  }
  if (!route) return target;
  const step = key === "ArrowUp" ? -1 : 1;
  const offered =
    trial instanceof Error
      ? undefined
      : trial?.routes.find((it) => it.vehicle === vehicle)?.stops.indexOf(source.id);
  let index = (target ? (target.index ?? offered ?? 0) : source.index) + step;
  // Before itself and before the next stop are one place.
  if (vehicle === source.vehicle && index === source.index + 1) index += step;
  return { vehicle, index: Math.max(0, Math.min(index, route.stops.length)) };
}

/**
 * @param {Element} row
 * @param {RouteMap} map
 */
function carryFrom(row, map) {
  const ending = new AbortController();
  const show = (/** @type {Move} */ it) => {
    if (ending.signal.aborted) return;
    const mark = showVerdict(it, map);
    mark?.scrollIntoView({ block: "nearest" });
    const { right, top } = (mark ?? byId("panel")).getBoundingClientRect();
    placeBeside(byId("verdict"), { clientX: right, clientY: top - 18 });
  };
  const move = Move.of(sourceOfRow(row), show);
  if (!move) return;
  const end = () => {
    ending.abort();
    showVerdict(null, map);
  };
  const onKey = (/** @type {KeyboardEvent} */ event) => {
    if (event.key !== "Tab") event.preventDefault();
    event.stopPropagation();
    if (event.key.startsWith("Arrow")) {
      const target = nextTarget(move, event.key);
      if (target?.vehicle && target.index !== null) unfold(target.vehicle);
      return move.aim(target);
    }
    if ([" ", "Enter", "Escape", "Tab"].includes(event.key)) end();
    if (![" ", "Enter"].includes(event.key)) return;
    // The stop keeps the focus only if it is listed in its new place.
    if (move.target?.vehicle) unfold(move.target.vehicle);
    move.drop();
  };
  addEventListener("keydown", onKey, { capture: true, signal: ending.signal });
  addEventListener("pointerdown", end, { capture: true, signal: ending.signal });
  show(move);
}

/**
 * @param {KeyboardEvent} event
 * @param {RouteMap} map
 */
function onKeyInList(event, map) {
  const row = event.target;
  if (!(row instanceof HTMLElement) || !row.matches("li.stop, button.head")) return;
  const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  const isStop = row.matches("li.stop");
  if (step) {
    const all = /** @type {HTMLElement[]} */ ([
      ...byId("panel").querySelectorAll("li.stop, button.head"),
    ]);
    all[all.indexOf(row) + step]?.focus();
  } else if (isStop && event.key === " ") {
    carryFrom(row, map);
  } else if (isStop && event.key === "Enter") {
    const { id, vehicle } = sourceOfRow(row);
    select({ stop: id, vehicle });
    requestAnimationFrame(() => byId("card").querySelector("button")?.focus());
  } else {
    return;
  }
  event.preventDefault();
}

/** @param {RouteMap} map */
export function startDragging(map) {
  byId("desk").addEventListener("pointerdown", (event) => dragFrom(event, map), true);
  byId("panel").addEventListener("keydown", (event) => onKeyInList(event, map));
}
