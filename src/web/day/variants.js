// Copies of a day that answer "what if?", and the day as it stands at a later hour.

import { windows, writtenMoment } from "../format.js";
import { isCustomer, stated } from "./plans.js";

/** @import {Day, Plan, Problem, Reading, StatedRoute, Stop} from "../types.js" */

/**
 * @param {Day} day
 * @param {Plan} plan
 * @returns {Partial<Day>}
 */
export function withOneVehicleFewer(day, plan) {
  return {
    options: { ...day.options, vehicles: String(plan.routes.length - 1), allow_unserved: true },
  };
}

/**
 * @param {Stop["windows"]} ranges
 * @param {number} margin
 */
function widened(ranges, margin) {
  /** @type {Stop["windows"]} */
  const wider = [];
  for (const [opens, closes] of ranges) {
    const last = wider.at(-1);
    const overlaps = last && (last[1] ?? Infinity) >= opens - margin;
    wider.splice(wider.length - (overlaps ? 1 : 0), 1, [
      overlaps ? last[0] : Math.max(0, opens - margin),
      closes === null ? null : closes + margin,
    ]);
  }
  return wider;
}

/**
 * One new column has each window, wider by the margin at both ends, in place of those that had it.
 * @param {Day} day
 * @param {Reading} reading
 * @param {number} margin
 * @returns {Partial<Day>}
 */
export function withWiderWindows({ stops }, { problem, tables }, margin) {
  if (!stops || !problem) return {};
  const kept = [...stops.columns.keys()].filter(
    (index) => !["window", "opens", "closes"].includes(tables.stops?.columns[index].role ?? ""),
  );
  const rows = stops.rows.map((cells) => kept.map((index) => cells[index] ?? ""));
  for (const stop of problem.stops) {
    if (stop.row !== null)
      rows[stop.row].push(
        windows(problem, widened(stop.windows, stop.depot ? 0 : margin), writtenMoment),
      );
  }
  return {
    stops: {
      ...stops,
      columns: [...kept.map((index) => stops.columns[index]), { name: "window" }],
      rows,
    },
  };
}

/**
 * The plan in hand becomes the one that is being driven.
 * @param {Day} day
 * @param {Plan} plan
 * @param {string} now
 * @returns {Partial<Day>}
 */
export function underWay({ noon, vehicles }, plan, now) {
  const driven = plan.routes.map(({ vehicle, stops, amounts, visits }) => ({
    vehicle,
    stops,
    amounts,
    visits: visits?.map(({ id, begins, on_board, aboard }) => ({ id, begins, on_board, aboard })),
  }));
  const morning = noon?.morning ?? { plan: stated(plan.routes), vehicles };
  return { noon: { now, driven, morning, done: null }, plan: stated(plan.routes) };
}

/**
 * By vehicle, the stops that count as done.
 * @param {Day} day
 * @param {Plan} plan
 * @returns {StatedRoute[]}
 */
export function doneStops({ noon }, plan) {
  const byTime = (/** @type {Plan["routes"][0]} */ { vehicle, stops, visits }) => ({
    vehicle,
    stops: stops.filter((id) => visits?.some((it) => it.id === id && it.done)),
  });
  return noon ? (noon.done ?? plan.routes.map(byTime)) : [];
}

/**
 * Marks a stop as done or not. A route's done stops come first, with the reloads between them.
 * @param {Day} day
 * @param {Problem} problem
 * @param {Plan} plan
 * @param {string} stop
 * @param {boolean} isDone
 * @returns {Partial<Day>}
 */
export function withDone(day, problem, plan, stop, isDone) {
  if (!day.noon) return {};
  const ticked = new Set(
    doneStops(day, plan).flatMap((it) => it.stops.filter((id) => isCustomer(problem, id))),
  );
  ticked[isDone ? "add" : "delete"](stop);
  const parts = plan.routes.map(({ vehicle, stops }) => {
    const last = stops.findLastIndex((id) => ticked.has(id));
    const isPast = (/** @type {string} */ id, /** @type {number} */ at) =>
      ticked.has(id) || (at < last && !isCustomer(problem, id));
    return { vehicle, past: stops.filter(isPast), rest: stops.filter((id, at) => !isPast(id, at)) };
  });
  // The server adds these two kinds of stop itself, after it has read what is done.
  const isOfDay = (/** @type {string} */ id) => !/ \((position|cancelled goods)\)$/.test(id);
  return {
    noon: {
      ...day.noon,
      done: parts.map(({ vehicle, past }) => ({ vehicle, stops: past.filter(isOfDay) })),
    },
    plan: parts.map(({ vehicle, past, rest }) => ({ vehicle, stops: [...past, ...rest] })),
  };
}
