// Copies of a day that answer "what if?"

import { windows, writtenMoment } from "../format.js";

/** @import {Day, Plan, Reading, Stop} from "../types.js" */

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
