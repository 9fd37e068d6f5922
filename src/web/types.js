// The shapes of what the server answers, and of what the page keeps. This file has no code.

// The server's, as docs/service.md and docs/json.md describe them.

/**
 * @typedef {object} Visit
 * @property {string} id
 * @property {number} [arrival]
 * @property {number} [begins]
 * @property {number} [departure]
 * @property {number} [late]
 * @property {number[]} [on_board]
 * @property {number[]} [amount]
 * @property {boolean} [done]
 * @property {boolean} [aboard]
 * @property {{begins: number, ends: number}[]} [breaks]
 * @property {{begins: number, ends: number}[]} [breaks_after]
 */

/** @typedef {{vehicle: string, stops: string[], amounts?: number[][]}} StatedRoute */
/**
 * @typedef {StatedRoute & {number: number, loads: number[], length: number, duration: number,
 * cost: number, visits?: Visit[]}} Route
 */
/**
 * @typedef {{code: string, message: string, stop?: string, vehicle?: string, amount?: number}}
 *   Violation
 */

/**
 * A record of a run, or what a check finds.
 * @typedef {object} Plan
 * @property {number | null} cost
 * @property {Record<string, number>} cost_parts
 * @property {Route[]} routes
 * @property {{id: string, reason: string}[]} unserved
 * @property {Violation[]} [violations]
 */

/**
 * @typedef {Plan & {lower_bound: number | null, proved_optimal: boolean, notes: string[]}}
 *   RunRecord
 */
/**
 * @typedef {{seconds: number, fraction: number, cost: number | null, lower_bound: number | null}}
 *   Progress
 */
/**
 * @typedef {{id: string, status: string, progress: Progress | null, error: {message: string} | null,
 *   record?: RunRecord | null}} Job
 */
/**
 * @typedef {{vehicle: string, feasible: boolean, extra_cost: number | null, after: string | null,
 *   stops: string[], violations: Violation[]}} Offer
 */

/**
 * @typedef {object} Stop
 * @property {string} id
 * @property {string} name
 * @property {string} address
 * @property {boolean} depot
 * @property {number | null} row
 * @property {[number, number | null][]} windows
 * @property {Point} [position]
 * @property {string} [deliver_to]
 * @property {string} [pickup_from]
 */

/** @typedef {[number, number]} Point East and north. */
/**
 * @typedef {{id: string, count: number | null, capacity: number[], available: boolean, driver:
 *   string}} VehicleRow
 */

/**
 * @typedef {object} Problem
 * @property {string} depot
 * @property {boolean} on_earth
 * @property {string} distance_unit
 * @property {boolean} cost_is_distance
 * @property {boolean} timed
 * @property {boolean} clock_times
 * @property {string | null} first_day
 * @property {number | null} now
 * @property {string[]} loads
 * @property {Stop[]} stops
 * @property {VehicleRow[]} vehicles
 */

/** @typedef {"stops" | "vehicles"} TableName */
/** @typedef {{name: string, role: string, doubt?: string, idle?: boolean}} ReadColumn */
/**
 * @typedef {{separator: string, columns: ReadColumn[], rows: string[][], roles: string[]}}
 *   ReadTable
 */
/**
 * @typedef {{level: string, message: string, table?: TableName, row?: number | null, stops:
 *   string[]}} Finding
 */
/**
 * @typedef {{tables: Partial<Record<TableName, ReadTable>>, findings: Finding[], problem: Problem |
 *   null}} Reading
 */
/** @typedef {{id: string, name: string, saved: string, revision: number, day?: Day}} StoredDay */
/**
 * @typedef {{roads: boolean, time_limit: number, tiles: {url: string, attribution: string, on:
 *   boolean}}} Server
 */

// The page's own. A day is never changed in place, so undoing is going back to an earlier one.

/**
 * @typedef {object} Column
 * @property {string} name
 * @property {string} [role] Without one, the server decides.
 * @property {boolean} [isGuess] The role is not the user's choice, so it is not remembered.
 */
/**
 * A vehicle that the user took out of service, with the cell that says so and what it said before.
 * @typedef {{id: string, idColumn: number, column: number, was: string, when: "morning" | "noon"}} Withdrawal
 */
/** @typedef {{separator: string, columns: Column[], rows: string[][], withdrawn?: Withdrawal[]}} Table */

/**
 * @typedef {object} Noon
 * @property {string} now
 * @property {(StatedRoute & {visits?: Visit[]})[]} driven
 * @property {StatedRoute[]} morning The plan before the day was under way.
 * @property {StatedRoute[] | null} done Null means as the driven plan has it.
 */

/**
 * @typedef {object} Day
 * @property {number} format_version
 * @property {string} name
 * @property {Table | null} stops Null where the problem is a file that is no table.
 * @property {Table | null} vehicles
 * @property {Record<string, {name: string, text: string}>} files By their fields in a request.
 * @property {Record<string, string | boolean>} options
 * @property {string[]} remarks On the dropped files, which the tables no longer show.
 * @property {StatedRoute[] | null} plan
 * @property {{bound: number | null, isProved: boolean, notes: string[]} | null} outcome Of the
 *   search, until any edit.
 * @property {{stops: string[], routes: string[]}} pins
 * @property {Noon | null} noon
 * @property {string | null} basis The id of the day of which this is a what-if.
 * @property {boolean} [isSample]
 * @property {string | null} job The id of the search that is under way.
 */

/**
 * @typedef {{id: string, vehicle: string | null, index: number}} Source A visit, or a stop that is
 *   not served.
 */
/**
 * Before the stop that now has this index. With no index it is the vehicle's best place, and with
 * no vehicle the stop is not served.
 * @typedef {{vehicle: string | null, index: number | null}} Target
 */
/** @typedef {{vehicle?: string | null, stop?: string}} Light What is pointed at, or selected. */

export {};
