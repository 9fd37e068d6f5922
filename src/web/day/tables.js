// Edits of a table. Each returns a new one.

/** @import {Problem, Reading, ReadTable, Table} from "../types.js" */

/**
 * @param {ReadTable} found
 * @returns {Table}
 */
export function tableOf(found) {
  return {
    separator: found.separator,
    columns: found.columns.map(({ name }) => ({ name })),
    rows: found.rows,
  };
}

/**
 * It keeps its separator, which is a clue to its decimal mark.
 * @param {Table} table
 */
export function csvOf(table) {
  const line = (/** @type {string[]} */ cells) =>
    cells.map((it) => `"${it.replaceAll('"', '""')}"`).join(table.separator);
  return `\uFEFF${[table.columns.map((it) => it.name), ...table.rows].map(line).join("\n")}\n`;
}

/**
 * @param {string[]} cells
 * @param {number} column
 * @param {string} text
 */
export function rowWith(cells, column, text) {
  const changed = Array.from({ length: Math.max(cells.length, column + 1) }, (_, at) =>
    at === column ? text : (cells[at] ?? ""),
  );
  return changed.slice(0, changed.findLastIndex((it) => it !== "") + 1);
}

/**
 * @param {Table} table
 * @param {number} row
 * @param {number} column
 * @param {string} text
 * @returns {Table}
 */
export function withCell(table, row, column, text) {
  return { ...table, rows: table.rows.with(row, rowWith(table.rows[row], column, text)) };
}

/**
 * @param {Table} table
 * @param {number} column
 * @param {string | undefined} role
 * @returns {Table}
 */
export function withRole(table, column, role) {
  const others = table.columns.map((it) =>
    it.isGuess && role === it.role ? { name: it.name } : it,
  );
  return { ...table, columns: others.with(column, { name: table.columns[column].name, role }) };
}

/**
 * Or -1.
 * @param {ReadTable | undefined} found
 * @param {string} role
 */
export function columnWith(found, role) {
  return found?.columns.findIndex((it) => it.role === role) ?? -1;
}

/**
 * The column that has this role, which is added under the role's name if there is none.
 * @param {Table} table
 * @param {ReadTable | undefined} found
 * @param {string} role
 * @returns {[Table, number]}
 */
export function withColumn(table, found, role) {
  const known = columnWith(found, role);
  if (known >= 0) return [table, known];
  const isTaken = table.columns.some((it) => it.name.toLowerCase() === role);
  const column = isTaken ? { name: `${role} (added)`, role } : { name: role };
  return [{ ...table, columns: [...table.columns, column] }, table.columns.length];
}

/**
 * Without a column of ids, vehicles are known by their rows, which may shift. Returns that column too.
 * @param {Table} table
 * @param {Reading} reading
 * @returns {[Table, number]}
 */
export function withVehicleIds(table, { tables, problem }) {
  const known = columnWith(tables.vehicles, "id");
  if (!problem || known >= 0) return [table, known];
  const [named, column] = withColumn(table, tables.vehicles, "id");
  const rows = named.rows.map((it, row) => rowWith(it, column, problem.vehicles[row]?.id ?? ""));
  return [{ ...named, rows }, column];
}

/**
 * Also forgets where each vehicle is, since that too holds only for the hour.
 * @param {Table | null} table
 * @param {"noon"} [since] Without it, those that were taken out in the morning come back too.
 * @returns {Table | null}
 */
export function backInService(table, since) {
  if (!table) return null;
  const back = table.withdrawn?.filter((it) => !since || it.when === since) ?? [];
  const position = table.columns.findIndex((it) => (it.role ?? it.name) === "at");
  const rows = table.rows.map((cells) => {
    const found = back.find((it) => cells[it.idColumn] === it.id);
    const mended = found ? rowWith(cells, found.column, found.was) : cells;
    return position < 0 ? mended : rowWith(mended, position, "");
  });
  return { ...table, rows, withdrawn: table.withdrawn?.filter((it) => !back.includes(it)) };
}

/**
 * The index of the row that a vehicle belongs to, or -1.
 * @param {Problem} problem
 * @param {string} vehicle
 */
export function rowOfVehicle(problem, vehicle) {
  const own = problem.vehicles.findIndex((it) => it.id === vehicle);
  return own >= 0
    ? own
    : problem.vehicles.findIndex((it) => it.id === vehicle.replace(/-\d+$/, ""));
}

/**
 * Gives a vehicle a row of its own, as it needs before anything can be said of it alone. Those in
 * use keep their names.
 * @param {Table} table
 * @param {number} idColumn
 * @param {ReadTable | undefined} found
 * @param {Problem} problem
 * @param {string} vehicle
 * @param {string[]} inUse
 * @returns {[Table, number]}
 */
export function withOwnRow(table, idColumn, found, problem, vehicle, inUse) {
  const MOST_LISTED = 30;
  const row = rowOfVehicle(problem, vehicle);
  const { id, count } = problem.vehicles[row];
  if (count === 1) return [table, row];
  const copy = (/** @type {string} */ name, /** @type {string} */ howMany) =>
    rowWith(rowWith(table.rows[row], idColumn, name), columnWith(found, "count"), howMany);
  const listed =
    count !== null && count <= MOST_LISTED
      ? Array.from({ length: count }, (_, index) => `${id}-${index + 1}`)
      : inUse.filter((it) => rowOfVehicle(problem, it) === row);
  const rows = listed.map((name) => copy(name, "1"));
  if (count === null || count > listed.length)
    rows.push(copy(`${id} spare`, count === null ? "unlimited" : String(count - listed.length)));
  return [{ ...table, rows: table.rows.toSpliced(row, 1, ...rows) }, row + listed.indexOf(vehicle)];
}
