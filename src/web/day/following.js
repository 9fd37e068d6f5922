// Plans and pins repeat the ids and the loads of the tables, so they must follow an edit of those.

import { columnWith } from "./tables.js";

/** @import {Day, Reading, StatedRoute, Table, TableName} from "../types.js" */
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
 * Null if no id has changed.
 * @param {Day} before
 * @param {Day} after
 * @param {Reading} reading
 * @param {TableName} name
 */
function renamingIn(before, after, reading, name) {
  const column = columnWith(reading.tables[name], "id");
  const row = changedRow(before[name], after[name], column);
  if (row < 0) return null;
  const ids = before[name]?.rows.map((it) => it[column]) ?? [];
  const [from, to] = [ids[row], after[name]?.rows[row][column]];
  if (!from || ids.indexOf(from) !== ids.lastIndexOf(from)) return null;
  if (!to) throw new Error(`the plan knows “${from}” by that name, so it cannot be left empty`);
  if (ids.includes(to)) throw new Error(`another row is called “${to}” already`);
  return { from, to, ids };
}

/**
 * Also renames the ids that the server derives from a row's, such as "van-2" and "Mill (2)".
 * @param {ReturnType<typeof renamingIn>} renaming
 * @param {RegExp} ending
 * @returns {Renamer}
 */
function renamer(renaming, ending) {
  if (!renaming) return (id) => id;
  const { from, to, ids } = renaming;
  const isDerived = (/** @type {string} */ id) =>
    id.startsWith(from) && ending.test(id.slice(from.length)) && !ids.includes(id);
  return (id) => (id === from || isDerived(id) ? to + id.slice(from.length) : id);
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
  const ofStop = renamingIn(before, after, reading, "stops");
  const ofVehicle = renamingIn(before, after, reading, "vehicles");
  if (!ofStop && !ofVehicle) return after;
  const stop = renamer(ofStop, /^ \((\d+|from .*)\)$/);
  const vehicle = renamer(ofVehicle, /^-\d+$/);
  return {
    ...after,
    plan: renamed(plan, stop, vehicle),
    pins: { stops: pins.stops.map(stop), routes: pins.routes.map(vehicle) },
    noon: noon && {
      ...noon,
      driven: renamed(noon.driven, stop, vehicle),
      done: noon.done && renamed(noon.done, stop, vehicle),
      morning: { ...noon.morning, plan: renamed(noon.morning.plan, stop, (id) => id) },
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
