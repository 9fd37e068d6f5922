// One stop or vehicle in a form, which also offers the columns that its table lacks.

import { edit } from "../app/session.js";
import { state, update } from "../app/state.js";
import { stopOf } from "../day/plans.js";
import { columnWith, rowOfVehicle, rowWith, withVehicleIds } from "../day/tables.js";
import { ask, button, h, labelled } from "../dom.js";
import { roleLabel } from "../words.js";

/** @import {Column, Reading, Table, TableName} from "../types.js" */
/**
 * @typedef {{column: Column, index: number, input: HTMLInputElement, label: HTMLElement}} Field A
 *   new column has the index -1.
 */

/** @type {Record<TableName, Record<string, string>>} An example for each role that the form offers. */
const OFFERED = {
  stops: {
    window: "09:00-12:00",
    service: "0:10",
    priority: "high",
    skills: "chilled",
    vehicle: "Van 3",
    deliver_to: "A stop's id",
  },
  vehicles: {
    count: "3, or unlimited",
    shift: "07:00-16:00",
    break: "0:30@11:30-14:00",
    max_duration: "8:00",
    speed: "35",
    start: "A depot's id",
    end: "A depot's id, or open",
    fixed_cost: "40",
    cost_per_distance: "0.35",
    cost_per_hour: "20",
    max_stops: "30",
    skills: "chilled",
    reload: "yes",
    available: "no",
    at: "A stop's id, or 48.21, 16.37",
  },
};

/** @type {Record<string, string>} A role is not offered beside the one that says the same. */
const RIVALS = {
  window: "closes",
  shift: "closes",
  break: "break_duration",
  start: "start_latitude",
  end: "end_latitude",
};

/**
 * @param {TableName} name
 * @param {Table} table
 * @param {Reading} reading
 * @returns {{column: Column, label: string, example?: string}[]}
 */
function missingColumns(name, table, { tables }) {
  const lacks = (/** @type {string} */ role) =>
    columnWith(tables[name], role) < 0 &&
    columnWith(tables[name], RIVALS[role]) < 0 &&
    !table.columns.some((it) => it.name.toLowerCase() === role);
  const offered = Object.entries(OFFERED[name])
    .filter(([role]) => lacks(role))
    .map(([role, example]) => ({ column: { name: role }, label: roleLabel(role), example }));
  if (name === "stops") return offered;
  const loads = tables.stops?.columns.filter((it) => it.role === "demand") ?? [];
  const capacities = tables.vehicles?.columns.filter((it) => it.role === "capacity").length ?? 0;
  const unmatched =
    capacities < loads.length
      ? loads.filter((load) => !table.columns.some((it) => it.name === load.name))
      : [];
  const hasDriver = table.columns.some((it) => /driver/i.test(it.name));
  return [
    ...unmatched.map((it) => ({ column: { name: it.name }, label: `Capacity for ${it.name}` })),
    ...(hasDriver ? [] : [{ column: { name: "driver" }, label: "Driver" }]),
    ...offered,
  ];
}

/**
 * @param {TableName} name
 * @param {Table} table
 * @param {Reading} reading
 * @param {string[]} cells
 * @returns {Field[]}
 */
function fieldsOf(name, table, reading, cells) {
  const own = table.columns.map((column, index) => {
    const role = reading.tables[name]?.columns[index]?.role ?? "";
    const input = h("input", {
      type: "text",
      name: column.name,
      value: cells[index] ?? "",
      placeholder: OFFERED[name][role],
    });
    const hint =
      ["", "note", "ignore"].includes(role) ||
      roleLabel(role).toLowerCase() === column.name.toLowerCase()
        ? ""
        : roleLabel(role);
    return {
      column,
      index,
      input,
      label:
        column.name === role
          ? labelled(roleLabel(role), input)
          : labelled(column.name, input, hint),
    };
  });
  const more = missingColumns(name, table, reading).map(({ column, label, example }) => {
    const input = h("input", { type: "text", name: column.name, placeholder: example });
    return { column, index: -1, input, label: labelled(label, input) };
  });
  return [...own, ...more];
}

/**
 * @param {Table} table
 * @param {number} row It may be one past the last.
 * @param {Field[]} fields
 * @returns {Table}
 */
function filledIn(table, row, fields) {
  const columns = [...table.columns];
  let cells = table.rows[row] ?? [];
  for (const { column, index, input } of fields) {
    const text = input.value.trim();
    if (index >= 0 || text)
      cells = rowWith(cells, index >= 0 ? index : columns.push(column) - 1, text);
  }
  return { ...table, columns, rows: table.rows.toSpliced(row, 1, cells) };
}

/**
 * With that of a shipment's other end.
 * @param {Reading} reading
 * @param {number} row
 */
function rowsOfOrder({ problem }, row) {
  const stop = problem?.stops.find((it) => it.row === row);
  const partner = stop?.deliver_to ?? stop?.pickup_from;
  const other = problem && partner !== undefined ? stopOf(problem, partner)?.row : null;
  return [...new Set([row, other ?? row])];
}

/**
 * @param {TableName} name
 * @param {number | null} row Null for a new one.
 */
export function editRow(name, row) {
  const { day, reading } = state;
  const table = day?.[name];
  if (!table || !reading) return;
  const index = row ?? table.rows.length;
  // A new vehicle is most often like the last.
  const model =
    name === "vehicles"
      ? rowWith(table.rows.at(-1) ?? [], columnWith(reading.tables.vehicles, "id"), "")
      : [];
  const fields = fieldsOf(name, table, reading, table.rows[index] ?? model);
  const save = () => edit({ [name]: filledIn(table, index, fields) });
  const closing = (/** @type {() => unknown} */ act) => () => {
    dialog.close();
    act();
  };
  const ends = name === "stops" ? rowsOfOrder(reading, index) : [index];
  const remove = closing(() => {
    const [named] = name === "vehicles" ? withVehicleIds(table, reading) : [table];
    edit({ [name]: { ...named, rows: named.rows.filter((_, at) => !ends.includes(at)) } });
  });
  // One that has left can only be taken out of service.
  const { problem } = reading;
  const hasLeft =
    name === "vehicles" &&
    problem &&
    day.noon?.driven.some((it) => rowOfVehicle(problem, it.vehicle) === row);
  const place = closing(() => save().then(() => update("day", { placing: index })));
  const noun = name === "stops" ? "order" : "vehicle";
  const labels = (/** @type {boolean} */ isOwn) =>
    fields.filter((it) => it.index >= 0 === isOwn).map((it) => it.label);
  const content = [
    h("div", { class: "fields" }, labels(true)),
    h(
      "details",
      { open: name === "vehicles" },
      h("summary", {}, "More"),
      h("div", { class: "fields" }, labels(false)),
    ),
  ];
  const aside = h(
    "span",
    {},
    row !== null &&
      !hasLeft &&
      button(ends.length > 1 ? "Remove both ends" : "Remove", remove, { class: "quiet" }),
    name === "stops" && button("Place on the map", place),
  );
  const dialog = ask(
    row === null ? `A new ${noun}` : `Edit the ${noun}`,
    content,
    { label: "Save", act: save },
    aside,
  );
}
