// Edits of the open day that several views offer.

import { attachment, dayFrom, fieldOf, vehiclesFrom } from "../day/importing.js";
import { stated } from "../day/plans.js";
import { columnWith, withCell, withColumn, withOwnRow, withVehicleIds } from "../day/tables.js";
import { ask, labelled, menu } from "../dom.js";
import { create, edit } from "./session.js";
import { state, update } from "./state.js";
import { report } from "./trouble.js";

/** @import {Light, Point} from "../types.js" */

/** @param {Light} selected */
export const select = (selected) => update("light", { selected });

/** @param {Light} pointed */
export function pointAt(pointed) {
  if (pointed.stop !== state.pointed.stop || pointed.vehicle !== state.pointed.vehicle)
    update("light", { pointed });
}

/**
 * @param {File[]} files
 * @param {Parameters<typeof dayFrom>[1]} [settings]
 */
export function openFiles(files, settings) {
  return dayFrom(files, settings).then(create).catch(report);
}

/**
 * @param {string} field
 * @param {File} file
 */
export async function attach(field, file) {
  const { day } = state;
  if (!day) return;
  try {
    if (field === "fleet" && day.stops) await edit({ vehicles: await vehiclesFrom(day, file) });
    else await edit({ files: { ...day.files, [field]: await attachment(file) } });
  } catch (error) {
    report(error);
  }
}

/**
 * One file may join the open day, if its name or the open tab suggests that and the user agrees.
 * @param {File[]} files
 */
export function takeDropped(files) {
  const [file] = files;
  const guess = state.tab === "vehicles" && fieldOf(file) === "file" ? "fleet" : fieldOf(file);
  if (!state.day || files.length > 1 || guess === "file") return openFiles(files);
  const uses = [
    ["file", "The orders of another day"],
    ["fleet", "This day's vehicles"],
    ["matrix", "This day's distances"],
    ["travel_times", "This day's travel times"],
  ];
  const use = menu(guess, uses, () => {}, {});
  ask(`What is in “${file.name}”?`, [labelled("It has", use)], {
    label: "Go on",
    act: () => (use.value === "file" ? openFiles(files) : attach(use.value, file)),
  });
}

/**
 * @param {string} keyword
 * @param {string | boolean} value
 */
export function setOption(keyword, value) {
  const others = Object.entries(state.day?.options ?? {}).filter(([name]) => name !== keyword);
  edit({ options: Object.fromEntries(value ? [...others, [keyword, value]] : others) });
}

/**
 * @param {string[]} list
 * @param {string} item
 */
function toggled(list, item) {
  return list.includes(item) ? list.filter((it) => it !== item) : [...list, item];
}

/** @param {string} stop */
export function togglePinOfStop(stop) {
  if (state.day) edit({ pins: { ...state.day.pins, stops: toggled(state.day.pins.stops, stop) } });
}

/** @param {string} vehicle */
function ownRowOf(vehicle) {
  const { day, reading, plan, isFresh } = state;
  if (!day?.vehicles || !reading?.problem || !plan || !isFresh) return null;
  const inUse = plan.routes.map((it) => it.vehicle);
  const [named, idColumn] = withVehicleIds(day.vehicles, reading);
  const found = reading.tables.vehicles;
  const [table, row] = withOwnRow(named, idColumn, found, reading.problem, vehicle, inUse);
  return { table, row, idColumn, found, day, plan };
}

/** @param {string} vehicle */
export function togglePinOfRoute(vehicle) {
  const own = ownRowOf(vehicle);
  if (own)
    edit({
      vehicles: own.table,
      pins: { ...own.day.pins, routes: toggled(own.day.pins.routes, vehicle) },
    });
}

/** @param {string} vehicle */
export function takeOutOfService(vehicle) {
  const own = ownRowOf(vehicle);
  if (!own) return;
  const { day, plan, row, idColumn } = own;
  const [table, column] = withColumn(own.table, own.found, "available");
  // Beside a "no", a column of ticks would no longer mean that the other empty cells say no.
  const hasTicks =
    table.rows.some((it) => it[column]) && table.rows.every((it) => /^x?$/i.test(it[column] ?? ""));
  const itsStops = plan.routes.find((it) => it.vehicle === vehicle)?.stops ?? [];
  const [id, was = ""] = [table.rows[row][idColumn], table.rows[row][column]];
  /** @type {import("../types.js").Withdrawal} */
  const withdrawal = { id, idColumn, column, was, when: day.noon ? "noon" : "morning" };
  edit({
    vehicles: {
      ...withCell(table, row, column, hasTicks ? "" : "no"),
      withdrawn: [...(table.withdrawn ?? []), withdrawal],
    },
    plan: stated(plan.routes),
    pins: {
      stops: day.pins.stops.filter((it) => !itsStops.includes(it)),
      routes: day.pins.routes.filter((it) => it !== vehicle),
    },
  });
}

/**
 * Writes a position into the row that is being placed.
 * @param {Point} position
 */
export function place([east, north]) {
  const { day, reading, placing } = state;
  if (!day?.stops || placing === null) return;
  const found = reading?.tables.stops;
  const roles =
    columnWith(found, "x") >= 0 && columnWith(found, "latitude") < 0
      ? ["y", "x"]
      : ["latitude", "longitude"];
  const hasCommas = day.stops.rows.some((it) =>
    /^-?\d+,\d+$/.test(it[columnWith(found, roles[0])] ?? ""),
  );
  const texts = [north, east].map((it) => it.toFixed(5).replace(".", hasCommas ? "," : "."));
  let { stops } = day;
  const joint = columnWith(found, "position");
  if (joint >= 0) {
    const isEastFirst = /^(lon|lng)/i.test(stops.columns[joint].name);
    stops = withCell(stops, placing, joint, (isEastFirst ? texts.toReversed() : texts).join(", "));
  }
  for (const [index, role] of joint < 0 ? roles.entries() : []) {
    const [table, column] = withColumn(stops, found, role);
    stops = withCell(table, placing, column, texts[index]);
  }
  state.placing = null;
  edit({ stops });
}
