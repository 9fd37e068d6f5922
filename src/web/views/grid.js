// A table of stops or of vehicles, with each column's role above it and each finding below its row.

import { attach, select } from "../app/actions.js";
import { edit } from "../app/session.js";
import { state, update } from "../app/state.js";
import { sourceOf } from "../day/plans.js";
import { withCell, withRole } from "../day/tables.js";
import { button, checkbox, classes, filePicker, h, menu, textField } from "../dom.js";
import { count } from "../format.js";
import { positionsInTable } from "../map/scene.js";
import { plain, roleLabel } from "../words.js";
import { ownFindings, rowsOf } from "./findings.js";
import { editRow } from "./row_form.js";

/** @import {Day, Reading, ReadTable, Table, TableName} from "../types.js" */
/** @typedef {{level: string, text: string}} Remark */

const ROWS_A_PAGE = 60;
const TIMED_ROLES =
  /^(opens|closes|window|service|release|shift|max_late|max_ride|max_duration|max_driving_time)\b/;
const TIME_UNITS = [
  ["", "As written"],
  ["h", "In hours"],
  ["min", "In minutes"],
  ["s", "In seconds"],
  ["hh.mm", "Like 9.30"],
  ["hhmm", "Like 0930"],
];

/** What part of which table is in view. */
let view = { of: "", page: 0, sought: "", onlyFlagged: false };

/** @param {Partial<typeof view>} changes */
function look(changes) {
  view = { ...view, page: 0, ...changes };
  update("day");
}

/**
 * Edits build on the day as it is by then, which may be later than the one drawn.
 * @param {TableName} name
 * @param {(table: Table) => Table} change
 */
function editTable(name, change) {
  const table = state.day?.[name];
  if (table) edit({ [name]: change(table) });
}

/**
 * @param {Day} day
 * @param {Reading} reading
 * @param {TableName} name
 */
function remarksByRow(day, reading, name) {
  /** @type {Map<number, Remark[]>} */
  const remarks = new Map();
  const add = (/** @type {number} */ row, /** @type {Remark} */ remark) =>
    remarks.set(row, [...(remarks.get(row) ?? []), remark]);
  for (const finding of ownFindings(reading)) {
    for (const row of rowsOf(finding, reading, name))
      add(row, { level: finding.level, text: plain(finding.message) });
  }
  // The server stops at the first such row.
  if (name === "stops" && !reading.problem && reading.tables.stops && !day.files.matrix) {
    const { positions } = positionsInTable(day, reading);
    const isFault =
      positions.some(Boolean) || reading.findings.some((it) => it.message.includes("latitude"));
    for (const [row, position] of positions.entries()) {
      if (!position && isFault && !remarks.has(row))
        add(row, { level: "error", text: "This stop has no position." });
    }
  }
  return remarks;
}

/**
 * @param {TableName} name
 * @param {Table} table
 * @param {ReadTable | undefined} found
 * @param {number} index
 */
function heading(name, table, found, index) {
  const column = table.columns[index];
  const read = found?.columns[index];
  const [, chosen, unit = ""] = /^(\w*)(?: \((.*)\))?/.exec(column.role ?? "") ?? [];
  const role = chosen || (read?.doubt ? "" : (read?.role ?? ""));
  const roles = (found?.roles ?? [role])
    .map((it) => [it, roleLabel(it)])
    .sort((a, b) => a[1].localeCompare(b[1]));
  const choose = (/** @type {string} */ value) =>
    editTable(name, (it) => withRole(it, index, value || undefined));
  const isBare =
    TIMED_ROLES.test(role) &&
    !/\((h|min|s)\w*\)/i.test(column.name) &&
    table.rows.slice(0, 50).some((it) => it[index] && !it[index].includes(":"));
  return h(
    "th",
    {
      scope: "col",
      class: classes({
        error: read?.doubt,
        warning: read?.idle,
        idle: ["note", "ignore"].includes(role),
      }),
    },
    h("span", {}, column.name || "(no name)"),
    menu(role, [["", role ? "Let ruta decide" : "Choose…"], ...roles], choose, {
      id: `role-${index}`,
      "data-key": `role ${index}`,
      "aria-label": `Role of ${column.name}`,
    }),
    isBare &&
      menu(unit, TIME_UNITS, (it) => choose(it ? `${role} (${it})` : role), {
        "data-key": `unit ${index}`,
        "aria-label": `Unit of ${column.name}`,
      }),
  );
}

/**
 * Enter and the arrows move up and down, as in a spreadsheet.
 * @param {KeyboardEvent} event
 */
function stepBetweenRows(event) {
  const step = { ArrowUp: -1, ArrowDown: 1, Enter: 1 }[event.key];
  const here = event.target;
  if (!step || !(here instanceof HTMLInputElement) || !(event.currentTarget instanceof HTMLElement))
    return;
  const column = [
    ...event.currentTarget.querySelectorAll(`input[data-column="${here.dataset.column}"]`),
  ];
  const next = column[column.indexOf(here) + step];
  event.preventDefault();
  if (next instanceof HTMLInputElement) next.focus();
}

/** @param {number} row */
function selectStopOf(row) {
  const id = state.reading?.problem?.stops.find((it) => it.row === row)?.id;
  if (id !== undefined && id !== state.selected.stop)
    select({ stop: id, vehicle: state.plan && sourceOf(state.plan, id).vehicle });
}

/**
 * @param {TableName} name
 * @param {Table} table
 * @param {number} row
 * @param {Remark[]} remarks
 * @param {number[]} widths
 */
function rowOf(name, table, row, remarks, widths) {
  const cells = table.rows[row];
  const cell = (/** @type {number} */ column) =>
    textField(
      cells[column] ?? "",
      (text) => editTable(name, (it) => withCell(it, row, column, text)),
      {
        "data-key": `cell ${row} ${column}`,
        "data-column": column,
        "aria-label": `${table.columns[column]?.name ?? "Extra cell"}, row ${row + 1}`,
        "--letters": widths[column] ?? 8,
      },
    );
  const place =
    name === "stops" &&
    button("Place on the map", () => update("day", { placing: row }), {
      "data-key": `place ${row}`,
    });
  const level = remarks.some((it) => it.level === "error")
    ? "error"
    : remarks.length > 0 && "warning";
  const isOfPlace = (/** @type {Remark} */ { text }) =>
    /position|latitude|longitude|coordinates|Atlantic|\b[xy] is\b/i.test(text);
  return [
    h(
      "tr",
      { class: level, "data-row": row, onfocusin: () => name === "stops" && selectStopOf(row) },
      h(
        "th",
        { scope: "row" },
        button(String(row + 1), () => editRow(name, row), {
          "aria-label": `Edit row ${row + 1}`,
          title: "Edit in a form",
        }),
      ),
      Array.from({ length: Math.max(cells.length, table.columns.length) }, (_, column) =>
        h("td", {}, cell(column)),
      ),
    ),
    ...remarks.map((it) =>
      h(
        "tr",
        { class: `remark ${it.level}` },
        h(
          "td",
          { colspan: table.columns.length + 1 },
          h("div", {}, it.text, isOfPlace(it) && place),
        ),
      ),
    ),
  ];
}

/**
 * @param {TableName} name
 * @param {Table} table
 * @param {boolean} hasRemarks
 */
function tools(name, table, hasRemarks) {
  const search = h("input", {
    type: "text",
    value: view.sought,
    placeholder: `Find among ${count(table.rows.length, "row")}`,
    "aria-label": "Find",
    "data-key": "find",
  });
  search.addEventListener("input", () => look({ sought: search.value }));
  const flagged = checkbox(view.onlyFlagged, (onlyFlagged) => look({ onlyFlagged }), {
    "data-key": "flagged",
  });
  return h(
    "div",
    { class: "tools" },
    search,
    hasRemarks && h("label", {}, flagged, "Only rows with remarks"),
    name === "vehicles" &&
      filePicker("From a file…", ([file]) => attach("fleet", file), { id: "vehicles-file" }),
    button(name === "stops" ? "Add an order" : "Add a vehicle", () => editRow(name, null)),
  );
}

/**
 * @param {number} page
 * @param {number} rows
 */
function pager(page, rows) {
  const last = Math.min(rows, (page + 1) * ROWS_A_PAGE);
  return h(
    "div",
    { class: "tools pager" },
    h("span", {}, `Rows ${page * ROWS_A_PAGE + 1} to ${last} of ${rows}`),
    button("Previous", () => look({ page: page - 1 }), { disabled: page === 0 }),
    button("Next", () => look({ page: page + 1 }), { disabled: last === rows }),
  );
}

/**
 * @param {Day} day
 * @param {Reading} reading
 * @param {TableName} name
 */
export function gridPanel(day, reading, name) {
  const table = day[name];
  if (!table)
    return [
      h(
        "p",
        { class: "empty" },
        `This day comes from a file that is no table, so its ${name} cannot be edited here.`,
      ),
    ];
  if (view.of !== `${state.id} ${name}`)
    view = { of: `${state.id} ${name}`, page: 0, sought: "", onlyFlagged: false };
  const remarks = remarksByRow(day, reading, name);
  const sought = view.sought.trim().toLowerCase();
  const isShown = (/** @type {number} */ row) =>
    (!view.onlyFlagged || remarks.size === 0 || remarks.has(row)) &&
    (!sought || table.rows[row].some((it) => it.toLowerCase().includes(sought)));
  const rows = [...table.rows.keys()].filter(isShown);
  const page = Math.min(view.page, Math.max(0, Math.ceil(rows.length / ROWS_A_PAGE) - 1));
  const shown = rows.slice(page * ROWS_A_PAGE, (page + 1) * ROWS_A_PAGE);
  const widths = table.columns.map((_, column) =>
    Math.min(26, Math.max(4, ...shown.map((row) => table.rows[row][column]?.length ?? 0))),
  );
  const sheet = h(
    "table",
    {},
    h(
      "thead",
      {},
      h(
        "tr",
        {},
        h("td"),
        table.columns.map((_, index) => heading(name, table, reading.tables[name], index)),
      ),
    ),
    h(
      "tbody",
      { onkeydown: stepBetweenRows },
      shown.flatMap((row) => rowOf(name, table, row, remarks.get(row) ?? [], widths)),
    ),
  );
  return [
    tools(name, table, remarks.size > 0),
    h("div", { class: "sheet" }, h("fieldset", { disabled: state.search !== null }, sheet)),
    rows.length > ROWS_A_PAGE && pager(page, rows.length),
  ];
}
