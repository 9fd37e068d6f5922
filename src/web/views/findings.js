// What the server has to say of the day, and what can be done about it there and then.

import { edit } from "../app/session.js";
import { state, update } from "../app/state.js";
import { stopOf } from "../day/plans.js";
import { TABLES } from "../day/request.js";
import { withRole } from "../day/tables.js";
import { button, h } from "../dom.js";
import { plain, roleLabel } from "../words.js";
import { optionFields } from "./options.js";
import { editRow } from "./row_form.js";

/** @import {Day, Finding, ReadColumn, Reading, TableName} from "../types.js" */

/**
 * The server words these for a command line, and all in one. The page has each column speak for
 * itself.
 */
const ABOUT_COLUMNS = /not understood, and (?!or)|look like \w+; say which/;

/** @param {Reading} reading */
export function ownFindings(reading) {
  return reading.findings.filter((it) => !ABOUT_COLUMNS.test(it.message));
}

/**
 * The rows that it is about.
 * @param {Finding} finding
 * @param {Reading} reading
 * @param {TableName} table
 */
export function rowsOf(finding, { problem }, table) {
  if (finding.table !== table) return [];
  if (typeof finding.row === "number") return [finding.row];
  return table === "stops" && problem
    ? finding.stops.flatMap((id) => stopOf(problem, id)?.row ?? [])
    : [];
}

/**
 * The level of each error and warning that belongs to a tab.
 * @param {Reading} reading
 * @param {string} tab
 */
export function troublesIn(reading, tab) {
  const columns = reading.tables[/** @type {TableName} */ (tab)]?.columns ?? [];
  return [
    ...ownFindings(reading)
      .filter((it) => it.level !== "note" && (it.table ?? "options") === tab)
      .map((it) => it.level),
    ...columns.flatMap((it) => (it.doubt ? ["error"] : it.idle ? ["warning"] : [])),
  ];
}

/**
 * @param {string} level
 * @param {string} text
 * @param {(import("../dom.js").Child | import("../dom.js").Child[])[]} remedies
 */
function notice(level, text, ...remedies) {
  return h(
    "div",
    { class: `finding ${level}` },
    h("p", {}, text),
    h("div", { class: "remedies" }, ...remedies),
  );
}

/**
 * @param {Day} day
 * @param {TableName} name
 * @param {number[]} columns
 * @param {string} role
 */
function giveRole(day, name, columns, role) {
  const table = day[name];
  if (table)
    edit({ [name]: columns.reduce((sofar, column) => withRole(sofar, column, role), table) });
}

/**
 * @param {Day} day
 * @param {TableName} name
 * @param {ReadColumn[]} columns
 */
function columnNotices(day, name, columns) {
  const choose = (/** @type {number} */ index) => () => {
    update("day", { tab: name });
    requestAnimationFrame(() => document.getElementById(`role-${index}`)?.focus());
  };
  const notices = columns.flatMap((it, index) =>
    it.doubt
      ? notice(
          "error",
          `The column “${it.name}” of the ${name} ${it.doubt}. Say what it is, so that nothing is overlooked.`,
          button("Choose its role", choose(index)),
          button("It is only a note", () => giveRole(day, name, [index], "note")),
        )
      : [],
  );
  const idle = [...columns.keys()].filter((index) => columns[index].idle);
  if (idle.length === 0) return notices;
  const list = idle.map((index) => `“${columns[index].name}”`).join(", ");
  const text = `The plan takes no account of ${list}. If that matters, choose a role above the column.`;
  return [
    ...notices,
    notice(
      "warning",
      text,
      button("That is right", () => giveRole(day, name, idle, "note")),
    ),
  ];
}

/**
 * The roles that a message advises for the table's columns.
 * @param {Day} day
 * @param {Finding} finding
 */
function advisedRoles(day, { table: name, message }) {
  const table = name && day[name];
  if (!name || !table) return [];
  const advice = [...message.matchAll(/`column` (?:'([^']*)=([^']*)'|([^\s=]+)=(\w+))/g)]
    .map((it) => ({
      index: table.columns.findIndex((column) => column.name === (it[1] ?? it[3])),
      role: it[2] ?? it[4],
    }))
    .filter((it) => it.index >= 0 && it.role !== "ROLE");
  return advice.map(({ index, role }) =>
    button(`Read “${table.columns[index].name}” as ${roleLabel(role)}`, () =>
      giveRole(day, name, [index], role),
    ),
  );
}

/**
 * @param {Day} day
 * @param {Reading} reading
 * @param {Finding} finding
 */
function findingNotice(day, reading, finding) {
  const { table, level, message } = finding;
  const [row] = table && day[table] ? rowsOf(finding, reading, table) : [];
  const correct =
    table &&
    row !== undefined &&
    button(`Correct row ${row + 1} of the ${table}`, () => editRow(table, row));
  return notice(
    level,
    plain(message),
    optionFields(day, message),
    advisedRoles(day, finding),
    correct,
  );
}

/**
 * @param {Day} day
 * @param {string} remark
 */
function remarkNotice(day, remark) {
  const dismiss = () =>
    edit({ remarks: day.remarks.filter((it) => it !== remark), outcome: day.outcome });
  return notice("warning", plain(remark), button("Understood", dismiss));
}

/**
 * Errors show on every tab, and the rest beside the tables.
 * @param {Day} day
 * @param {Reading} reading
 */
export function findingsBox(day, reading) {
  const isTable = TABLES.some((it) => it === state.tab);
  const belongs = (/** @type {Finding} */ it) =>
    it.level === "error" || (it.table ?? "options") === state.tab;
  const notices = [
    ...ownFindings(reading)
      .filter(belongs)
      .map((it) => findingNotice(day, reading, it)),
    ...TABLES.flatMap((name) =>
      columnNotices(day, name, day[name] ? (reading.tables[name]?.columns ?? []) : []).filter(
        (it) => name === state.tab || it.matches(".error"),
      ),
    ),
    ...(isTable ? day.remarks.map((it) => remarkNotice(day, it)) : []),
  ];
  // A problem that is no table has no columns to speak for themselves.
  if (!day.stops)
    notices.push(
      ...reading.findings
        .filter((it) => ABOUT_COLUMNS.test(it.message))
        .map((it) => notice(it.level, plain(it.message))),
    );
  return h("div", { id: "findings" }, notices);
}
