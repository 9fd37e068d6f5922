// Plans and pins repeat the ids and the loads of the tables, so they must follow an edit of those.

import { columnWith } from "./tables.js";

/** @import {Day, Reading, StatedRoute, Table} from "../types.js" */
/** @typedef {(id: string) => string} Renamer */

/**
 * The first row whose cell in that column differs, where an edit has kept the rows and columns.
 * @param {Table | null} before
 * @param {Table | null} after
 * @param {number} column
 */
function changedRow(before, after, column) {
  if (!before || !after || column < 0 || before.rows.length !== after.rows.length) return -1;
  const changed = [...after.rows.keys()].filter((row) => after.rows[row] !== before.rows[row]);
  const [row] = changed;
  return changed.length === 1 && after.rows[row][column] !== before.rows[row][column] ? row : -1;
}

/**
 * Each row's id after an edit of one row or of the roles, by its id before. Null if none differs.
 * @param {Table | null} before
 * @param {Table | null} after
 * @param {number} column Of the ids before.
 */
function newIds(before, after, column) {
  if (!before || !after || before === after || column < 0) return null;
  const chosen = after.columns.findIndex((it, at) => it.role === "id" && at !== column);
  const isOfRoles = before.rows === after.rows;
  if (isOfRoles && chosen < 0 && (after.columns[column].role ?? "id") !== "id")
    throw new Error("the plan knows the rows by this column; first make another one the id");
  const source = isOfRoles && chosen >= 0 ? chosen : column;
  if (source === column && changedRow(before, after, column) < 0) return null;
  const ids = new Map(before.rows.map((it, row) => [it[column], after.rows[row][source]]));
  if (ids.size < before.rows.length) return null;
  const taken = new Set();
  for (const [from, to] of ids) {
    if (from && !to) throw new Error(`the plan needs a name for “${from}”, so it cannot be empty`);
    if (taken.has(to)) throw new Error(`another row is called “${to}” already`);
    taken.add(to);
  }
  return ids;
}

/**
 * Also renames the ids that the server derives from a row's, such as "van-2" and "Mill (2)".
 * @param {Map<string, string> | null} ids
 * @param {RegExp} ending
 * @returns {Renamer}
 */
function renamer(ids, ending) {
  return (id) => {
    const stem = ids?.has(id) ? id : id.replace(ending, "");
    return (ids?.get(stem) ?? stem) + id.slice(stem.length);
  };
}

/**
 * @template {StatedRoute & {visits?: import("../types.js").Visit[]}} Listed
 * @param {Listed[]} routes
 * @param {Renamer} stop
 * @param {Renamer} vehicle
 * @returns {Listed[]}
 */
function renamed(routes, stop, vehicle) {
  // Once the day is under way, the server adds stops that are named after a vehicle.
  const either = (/** @type {string} */ id) =>
    stop(id)
      .replace(/(?<= \(from ).*(?=\)$)/, vehicle)
      .replace(/^.*(?= \((?:position|cancelled goods)\)$)/, vehicle);
  return routes.map((it) => ({
    ...it,
    vehicle: vehicle(it.vehicle),
    stops: it.stops.map(either),
    visits: it.visits?.map((visit) => ({ ...visit, id: either(visit.id) })),
  }));
}

/**
 * The edited day, with its plans and pins in the new names. Throws if a name is empty or taken.
 * @param {Day} before
 * @param {Day} after
 * @param {Reading} reading
 * @returns {Day}
 */
export function withNewNames(before, after, reading) {
  const { plan, pins, noon } = after;
  if (!plan) return after;
  const ofStop = newIds(before.stops, after.stops, columnWith(reading.tables.stops, "id"));
  const ofVehicle = newIds(
    before.vehicles,
    after.vehicles,
    columnWith(reading.tables.vehicles, "id"),
  );
  if (!ofStop && !ofVehicle) return after;
  const stop = renamer(ofStop, / \((\d+|from .*)\)$/);
  const vehicle = renamer(ofVehicle, /-\d+$/);
  const { vehicles } = after;
  const withdrawn = vehicles?.withdrawn?.map((it) => ({
    ...it,
    id: vehicles.rows === before.vehicles?.rows ? it.id : vehicle(it.id),
  }));
  return {
    ...after,
    vehicles: vehicles && { ...vehicles, withdrawn },
    plan: renamed(plan, stop, vehicle),
    pins: { stops: pins.stops.map(stop), routes: pins.routes.map(vehicle) },
    noon: noon && {
      ...noon,
      driven: renamed(noon.driven, stop, vehicle),
      done: noon.done && renamed(noon.done, stop, vehicle),
      morning: renamed(noon.morning, stop, vehicle),
    },
  };
}

/**
 * A plan's amounts are of the loads as they were. Without them, the server shares each order anew.
 * @param {Day} before
 * @param {Day} after
 * @param {Reading} reading
 * @returns {Day}
 */
export function withoutOldAmounts(before, after, { tables }) {
  const hasNewLoad = tables.stops?.columns.some(
    ({ role }, column) => role === "demand" && changedRow(before.stops, after.stops, column) >= 0,
  );
  if (!hasNewLoad || !after.plan) return after;
  return { ...after, plan: after.plan.map(({ vehicle, stops }) => ({ vehicle, stops })) };
}
