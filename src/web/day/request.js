// A day, as the forms that the server takes.

import { OPTIONS } from "../words.js";
import { stated } from "./plans.js";
import { csvOf, rowOfVehicle, rowWith, withCell, withColumn } from "./tables.js";

/** @import {Day, Plan, Reading, StatedRoute, TableName} from "../types.js" */

/** @type {TableName[]} */
export const TABLES = ["stops", "vehicles"];

/** @param {Day} day */
function chosenRoles(day) {
  return TABLES.flatMap((table) =>
    (day[table]?.columns ?? []).flatMap(({ role }, index) =>
      role ? [[`${table}:#${index + 1}`, role]] : [],
    ),
  );
}

/** @param {Day} day */
function optionsOf(day) {
  /** @type {Record<string, unknown>} */
  const options = { column: Object.fromEntries(chosenRoles(day)) };
  for (const [keyword, value] of Object.entries(day.options)) {
    const isList = OPTIONS[keyword]?.isList && typeof value === "string";
    options[keyword] = isList ? value.split(",").map((it) => it.trim()) : value;
  }
  if (day.noon) options.now = day.noon.now;
  return options;
}

/**
 * @param {FormData} form
 * @param {string} field
 * @param {StatedRoute[]} routes
 */
function addPlan(form, field, routes) {
  form.set(field, new File([JSON.stringify({ routes })], `${field}.json`));
}

/** @param {Day} day */
export function formOf(day) {
  const form = new FormData();
  if (day.stops) form.set("file", new File([csvOf(day.stops)], "stops.csv"));
  if (day.vehicles) form.set("fleet", new File([csvOf(day.vehicles)], "vehicles.csv"));
  for (const [field, { name, text }] of Object.entries(day.files))
    form.set(field, new File([text], name));
  form.set("name", day.name);
  form.set("options", JSON.stringify(optionsOf(day)));
  if (day.noon) addPlan(form, "initial", day.noon.driven);
  if (day.noon?.done) addPlan(form, "lock", day.noon.done);
  return form;
}

/**
 * @param {Day} day
 * @param {StatedRoute[]} routes
 * @param {string} [stop] To find a place for.
 */
export function formWithPlan(day, routes, stop) {
  const form = formOf(day);
  addPlan(form, "plan", stated(routes));
  if (stop !== undefined) form.set("stop", stop);
  return form;
}

/**
 * Each pinned stop requires the vehicle that it is on.
 * @param {Day} day
 * @param {Reading} reading
 * @param {Plan} plan
 */
function withPinnedStops(day, reading, plan) {
  if (!day.stops || !reading.problem || day.pins.stops.length + day.pins.routes.length === 0)
    return day;
  const [table, column] = withColumn(day.stops, reading.tables.stops, "vehicle");
  const rowOf = new Map(
    reading.problem.stops.filter((it) => !it.depot).map((it) => [it.id, it.row]),
  );
  const rows = [...table.rows];
  for (const { vehicle, stops } of plan.routes) {
    for (const stop of stops) {
      const row = rowOf.get(stop) ?? null;
      const isPinned = day.pins.routes.includes(vehicle) || day.pins.stops.includes(stop);
      if (isPinned && row !== null) rows[row] = rowWith(rows[row], column, vehicle);
    }
  }
  return { ...day, stops: { ...table, rows } };
}

/**
 * These vehicles may serve no more stops than they have.
 * @param {Day} day
 * @param {Reading} reading
 * @param {StatedRoute[]} routes
 */
function withFullRoutes(day, { problem, tables }, routes) {
  if (!day.vehicles || !problem || routes.length === 0) return day;
  const depots = new Set(problem.stops.filter((it) => it.depot).map((it) => it.id));
  const [table, column] = withColumn(day.vehicles, tables.vehicles, "max_stops");
  const vehicles = routes.reduce((sofar, { vehicle, stops }) => {
    const customers = stops.filter((it) => !depots.has(it)).length;
    return withCell(sofar, rowOfVehicle(problem, vehicle), column, String(customers));
  }, table);
  return { ...day, vehicles };
}

/**
 * A search that starts from the plan in hand and honours its pins. Once the day is under way, locks
 * say what is done, so a pinned route keeps only its stops.
 * @param {Day} day
 * @param {Reading} reading
 * @param {Plan | null} plan
 */
export function formForSearch(day, reading, plan) {
  if (!plan) return formOf(day);
  const locked = day.noon
    ? []
    : stated(plan.routes.filter((it) => day.pins.routes.includes(it.vehicle)));
  const form = formOf(withFullRoutes(withPinnedStops(day, reading, plan), reading, locked));
  if (!day.noon) addPlan(form, "initial", stated(plan.routes));
  if (locked.length > 0) addPlan(form, "lock", locked);
  return form;
}
