// What a map shows of a day.

import { journeyOf, stopOf } from "../day/plans.js";
import { columnWith } from "../day/tables.js";
import { colour } from "../format.js";

/** @import {Day, Plan, Point, Problem, Reading} from "../types.js" */

/**
 * @typedef {object} Pin
 * @property {string} id
 * @property {Point} position
 * @property {boolean} [isDepot]
 * @property {string} [vehicle]
 * @property {number} [index] Among its route's stops.
 * @property {string} [colour] It has none while it is not served.
 * @property {boolean} [isLate] Or it breaks a limit.
 * @property {boolean} [isDone]
 */

/**
 * @typedef {{vehicle: string, colour: string, calls: Point[], lead: number, stops: number, roads?:
 *   Point[][]}} Line
 */
/** @typedef {{onEarth: boolean, pins: Pin[], lines: Line[]}} Scene */

const UNPLANNED = "#44607f";

/**
 * By row, or null. A table that has a fault is no problem yet, but its stops can be shown.
 * @param {Day} day
 * @param {Reading} reading
 */
export function positionsInTable({ stops }, { tables }) {
  const at = (/** @type {string} */ role) => columnWith(tables.stops, role);
  const onEarth = at("latitude") >= 0 || at("x") < 0;
  const number = (/** @type {string | undefined} */ text) =>
    text ? Number(text.replace(",", ".")) : NaN;
  const positions = (stops?.rows ?? []).map((cells) => {
    const joint = cells[at("position")]?.match(/-?[\d.]+/g) ?? [];
    const north = number(cells[at(onEarth ? "latitude" : "y")] ?? joint[0]);
    const east = number(cells[at(onEarth ? "longitude" : "x")] ?? joint[1]);
    const isSound =
      Number.isFinite(east + north) &&
      (!onEarth || (Math.abs(north) <= 85 && Math.abs(east) <= 180));
    return isSound ? /** @type {Point} */ ([east, north]) : null;
  });
  return { onEarth, positions };
}

/**
 * @param {Day} day
 * @param {Reading} reading
 * @returns {Scene}
 */
function sceneOfTable(day, reading) {
  const { onEarth, positions } = positionsInTable(day, reading);
  const ids = columnWith(reading.tables.stops, "id");
  const pins = positions.flatMap((position, row) =>
    position ? [{ id: day.stops?.rows[row][ids] ?? "", position, colour: UNPLANNED }] : [],
  );
  return { onEarth, pins, lines: [] };
}

/**
 * @param {Problem} problem
 * @param {Plan["routes"][0]} route
 * @param {Set<string | undefined>} faulty
 * @returns {Pin[]}
 */
function pinsOf(problem, route, faulty) {
  const { visits, lead } = journeyOf(problem, route);
  return route.stops.flatMap((id, index) => {
    const { position, depot } = stopOf(problem, id) ?? {};
    const { late, done } = visits[index + lead];
    if (!position || depot) return [];
    return [
      {
        id,
        position,
        index,
        vehicle: route.vehicle,
        colour: colour(route.number),
        isLate: Boolean(late) || faulty.has(id),
        isDone: done,
      },
    ];
  });
}

/**
 * @param {Problem} problem
 * @param {Plan["routes"][0]} route
 * @returns {Line[]}
 */
function lineOf(problem, route) {
  const { visits, lead } = journeyOf(problem, route);
  const calls = visits.flatMap(({ id }) => {
    const position = stopOf(problem, id)?.position;
    return position ? [position] : [];
  });
  return calls.length < visits.length
    ? []
    : [
        {
          vehicle: route.vehicle,
          colour: colour(route.number),
          calls,
          lead,
          stops: route.stops.length,
        },
      ];
}

/**
 * @param {Day} day
 * @param {Reading} reading
 * @param {Plan | null} plan
 * @returns {Scene}
 */
export function sceneOf(day, reading, plan) {
  const { problem } = reading;
  if (!problem) return sceneOfTable(day, reading);
  const routes = plan?.routes ?? [];
  const faulty = new Set(plan?.violations?.map((it) => it.stop));
  const served = routes.flatMap((route) => pinsOf(problem, route, faulty));
  const shown = new Set(served.map((it) => it.id));
  const others = problem.stops.flatMap(({ id, position, depot }) =>
    position && !shown.has(id)
      ? [{ id, position, isDepot: depot, colour: plan ? undefined : UNPLANNED }]
      : [],
  );
  return {
    onEarth: problem.on_earth,
    pins: [...others, ...served],
    lines: routes.flatMap((route) => lineOf(problem, route)),
  };
}
