// From dropped files to a day.

import * as api from "../api.js";
import { formOf } from "./request.js";
import { backInService, columnWith, tableOf } from "./tables.js";

/** @import {Day, Reading, ReadTable, Table} from "../types.js" */

export const FORMAT_VERSION = 1;

/** @type {[string, RegExp][]} What a file's name tells of it, by its field in a request. */
const CLUES = [
  [
    "fleet",
    /fleet|veh[ií]c|v[ée][ií]c|\bvans\b|truck|flot|frota|fahrzeug|fuhrpark|voertuig|wagen/i,
  ],
  ["travel_times", /times|durations/i],
  ["matrix", /matrix|distan/i],
];

/** @param {File} file */
export function fieldOf(file) {
  return CLUES.find(([, clue]) => clue.test(file.name.replaceAll("_", " ")))?.[0] ?? "file";
}

/**
 * Where names tell nothing, or tell the same, the smaller file has the vehicles.
 * @param {File[]} files
 */
function sorted(files) {
  /** @type {Record<string, File>} */
  const byField = {};
  const unknown = [];
  for (const file of files.toSorted((a, b) => a.size - b.size)) {
    const clue = fieldOf(file);
    if (clue === "file" || byField[clue]) unknown.unshift(file);
    else byField[clue] = file;
  }
  // One of them has the stops, even if it is called “delivery times”.
  const misnamed = Object.keys(byField).find((it) => it !== "fleet") ?? "fleet";
  if (unknown.length === 0) {
    unknown.push(byField[misnamed]);
    delete byField[misnamed];
  }
  for (const file of unknown) {
    const field = ["file", "fleet"].find((it) => !byField[it]);
    if (!field)
      throw new Error(
        `it is not clear what ${file.name} is for; open the stops and the vehicles first`,
      );
    byField[field] = file;
  }
  return byField;
}

/**
 * @param {string} name
 * @returns {Day}
 */
function blankDay(name) {
  const pins = { stops: [], routes: [] };
  const nothing = {
    stops: null,
    vehicles: null,
    plan: null,
    outcome: null,
    noon: null,
    basis: null,
    job: null,
  };
  return {
    format_version: FORMAT_VERSION,
    name,
    files: {},
    options: {},
    remarks: [],
    pins,
    ...nothing,
  };
}

/** @param {Reading} reading */
function firstError(reading) {
  return new Error(
    reading.findings.find((it) => it.level === "error")?.message ?? "this file has no such table",
  );
}

/**
 * What is said of the files and not of their tables, such as that rows were hidden.
 * @param {Day} day
 * @param {FormData} dropped
 * @param {boolean} bringsVehicles
 */
async function lostFindings(day, dropped, bringsVehicles) {
  const form = formOf(day);
  const ofTables = await api.read(form);
  if (bringsVehicles) form.delete("fleet");
  for (const [field, value] of dropped) form.set(field, value);
  const ofFiles = await api.read(form);
  const gist = (/** @type {string} */ message) => message.replace(/\d+/g, "").slice(0, 40);
  const kept = new Set(ofTables.findings.map((it) => gist(it.message)));
  return ofFiles.findings.map((it) => it.message).filter((it) => !kept.has(gist(it)));
}

/**
 * Plans name stops by their ids, so an edit must neither shift those nor make another column the id.
 * @param {Table} table
 * @param {Reading} reading
 */
function withIds(table, reading) {
  const id = columnWith(reading.tables.stops, "id");
  if (id >= 0)
    return {
      ...table,
      columns: table.columns.with(id, { ...table.columns[id], role: "id", isGuess: true }),
    };
  const rows = table.rows.map((cells, index) => [String(index), ...cells]);
  return { ...table, columns: [{ name: "stop id" }, ...table.columns], rows };
}

/**
 * As many vans as are needed, whose capacities the user is then asked for.
 * @param {ReadTable} stops
 * @returns {Table}
 */
function firstVehicles(stops) {
  const loads = stops.columns.filter((it) => it.role === "demand").map((it) => it.name);
  const names = ["id", "count", ...(loads.length === 1 ? ["capacity"] : loads)];
  return {
    separator: stops.separator,
    columns: names.map((name) => ({ name })),
    rows: [["Van", "unlimited"]],
  };
}

/**
 * The latest day whose stops have most of these columns.
 * @param {Table} stops
 */
async function precedentOf(stops) {
  const MOST_TRIED = 12;
  for (const { id } of (await api.listDays()).slice(0, MOST_TRIED)) {
    const { day } = await api.loadDay(id);
    if (day.format_version !== FORMAT_VERSION || day.basis || day.isSample) continue;
    const shared = stops.columns.filter(({ name }) =>
      day.stops?.columns.some((it) => it.name === name),
    );
    if (shared.length > 0.7 * stops.columns.length) return day;
  }
  return null;
}

/**
 * @param {Table} table
 * @param {Table | null | undefined} earlier
 * @returns {Table}
 */
function withRolesOf(table, earlier) {
  const chosen = earlier?.columns.filter((it) => it.role && !it.isGuess) ?? [];
  const columns = table.columns.map(
    (column) => chosen.find((it) => it.name === column.name) ?? column,
  );
  const hasChosenId = columns.some((it) => it.role === "id" && !it.isGuess);
  return {
    ...table,
    columns: columns.map((it) => (it.isGuess && hasChosenId ? { name: it.name } : it)),
  };
}

/**
 * @param {Day} day
 * @param {Table} stops
 * @param {Day} precedent
 * @returns {Day}
 */
function following(day, stops, precedent) {
  const taken = day.vehicles ? "roles and options" : "roles, vehicles and options";
  return {
    ...day,
    stops: withRolesOf(stops, precedent.stops),
    vehicles: day.vehicles
      ? withRolesOf(day.vehicles, precedent.vehicles)
      : backInService(precedent.vehicles),
    options: precedent.options,
    remarks: [...day.remarks, `the ${taken} are as you left them in “${precedent.name}”`],
  };
}

/**
 * @param {File[]} files
 * @param {{isSample?: boolean, sheet?: string, encoding?: string}} [settings]
 * @returns {Promise<Day>}
 */
export async function dayFrom(files, { isSample, ...ofReading } = {}) {
  const byField = sorted(files);
  const form = new FormData();
  for (const [field, value] of Object.entries({ ...byField, ...ofReading }))
    if (value) form.set(field, value);
  const reading = await api.read(form);
  const { stops, vehicles } = reading.tables;
  if (!stops && !reading.problem) throw firstError(reading);

  const day = { ...blankDay(byField.file.name.replace(/\.\w+$/, "")), isSample };
  // A problem in JSON has more than its tables, so it stays whole, as a benchmark's file does.
  const isTable = stops && !/\.json$/i.test(byField.file.name);
  for (const [field, file] of Object.entries(byField)) {
    if (!isTable || !["file", "fleet"].includes(field)) day.files[field] = await attachment(file);
  }
  if (!isTable) return day;
  day.stops = tableOf(stops);
  day.vehicles = vehicles ? tableOf(vehicles) : null;
  const own = withIds(day.stops, reading);
  const precedent = isSample ? null : await precedentOf(own);
  const ready = precedent
    ? following(day, own, precedent)
    : {
        ...day,
        stops: own,
        vehicles: day.vehicles ?? firstVehicles(stops),
        options: { allow_unserved: true },
      };
  const lost = await lostFindings(
    { ...ready, stops: withRolesOf(day.stops, ready.stops) },
    form,
    Boolean(vehicles),
  );
  return { ...ready, remarks: [...lost, ...ready.remarks] };
}

/**
 * A file that is sent as it is.
 * @param {File} file
 */
export async function attachment(file) {
  try {
    return {
      name: file.name,
      text: new TextDecoder("utf-8", { fatal: true }).decode(await file.arrayBuffer()),
    };
  } catch (cause) {
    throw new Error(`${file.name} must be saved as text in UTF-8, such as “CSV UTF-8”`, { cause });
  }
}

/**
 * @param {Day} day
 * @param {File} file
 */
export async function vehiclesFrom(day, file) {
  const form = formOf({ ...day, vehicles: null, noon: null });
  form.set("fleet", file, `new ${file.name}`);
  const reading = await api.read(form);
  if (!reading.tables.vehicles) throw firstError(reading);
  return withRolesOf(tableOf(reading.tables.vehicles), day.vehicles);
}
