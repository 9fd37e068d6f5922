// The open day: its edits, their history, and what the server makes of each.

import * as api from "../api.js";
import { withNewNames, withoutOldAmounts } from "../day/following.js";
import { fitted } from "../day/plans.js";
import { formOf, formWithPlan } from "../day/request.js";
import { newId, save } from "./saving.js";
import { state, update } from "./state.js";
import { patiently, report } from "./trouble.js";

/** @import {Day, Plan, Reading} from "../types.js" */

const MOST_UNDONE = 200;

/** @type {{past: Day[], future: Day[]}} */
export const history = { past: [], future: [] };
/** @type {Day | null} That of which state.reading is. */
let lastRead = null;

/**
 * @param {Day} one
 * @param {Day | null} other
 */
function isSameProblem(one, other) {
  const parts = /** @type {const} */ (["stops", "vehicles", "files", "options", "noon"]);
  return parts.every((part) => one[part] === other?.[part]);
}

/**
 * A faulty option is refused before any table is read.
 * @param {Day} day
 * @returns {Promise<Reading>}
 */
async function readingOf(day) {
  try {
    return await api.read(formOf(day));
  } catch (error) {
    if (!(error instanceof api.Refusal)) throw error;
    const message = error.message.replace(/^options\.(\w+)/, "`$1`");
    return { tables: {}, findings: [{ level: "error", message, stops: [] }], problem: null };
  }
}

/**
 * @param {Day} day
 * @param {Reading | null} [known]
 * @returns {Promise<{reading: Reading, plan: Plan | null}>}
 */
export async function judge(day, known) {
  const reading = known ?? (await patiently(() => readingOf(day)));
  if (!reading.problem || !day.plan) return { reading, plan: null };
  const form = formWithPlan(day, fitted(reading.problem, day.plan));
  return { reading, plan: (await patiently(() => api.check(form)).catch(report)) ?? null };
}

/** @param {Day} day */
async function refresh(day) {
  const found = await judge(day, isSameProblem(day, lastRead) ? state.reading : null);
  if (state.day !== day) return;
  lastRead = day;
  update("day", { ...found, isFresh: true });
}

/**
 * @param {Day} day
 * @param {Plan} [plan] What the server makes of it, if that is known.
 */
function show(day, plan) {
  update("day", { day, plan: plan ?? state.plan, isFresh: plan !== undefined });
  return plan ? Promise.resolve() : refresh(day);
}

/**
 * @param {Day} day
 * @param {Plan} [plan]
 */
function become(day, plan) {
  save(state.id, day);
  return show(day, plan);
}

/**
 * A change that is no step for undoing.
 * @param {Partial<Day>} changes
 */
export function amend(changes) {
  if (state.day)
    become({ ...state.day, ...changes }, state.isFresh ? (state.plan ?? undefined) : undefined);
}

/**
 * Resolves once the server has judged the day.
 * @param {Partial<Day>} changes
 * @param {Plan} [plan] What the server makes of it, if that is known.
 */
export async function edit(changes, plan) {
  if (!state.day) return;
  if (state.search)
    return report("the day cannot be changed while it is being planned; press Stop first");
  const { day: before, reading } = state;
  /** @type {Day} */
  let day = { ...before, outcome: null, ...changes };
  try {
    if (reading) day = withoutOldAmounts(before, withNewNames(before, day, reading), reading);
  } catch (error) {
    return report(error);
  }
  history.past = [...history.past.slice(1 - MOST_UNDONE), { ...before, job: null }];
  history.future = [];
  state.failure = "";
  await become(day, plan);
}

/**
 * @param {Day[]} from
 * @param {Day[]} to
 */
function step(from, to) {
  const day = state.search ? undefined : from.pop();
  if (!day || !state.day) return;
  to.push(state.day);
  become(day);
}

export const undo = () => step(history.past, history.future);
export const redo = () => step(history.future, history.past);

/**
 * @param {string} id
 * @param {Day | null} day
 */
export async function open(id, day) {
  history.past = [];
  history.future = [];
  lastRead = null;
  const nothing = {
    reading: null,
    plan: null,
    search: null,
    selected: {},
    pointed: {},
    placing: null,
    failure: "",
  };
  update("day", { ...nothing, id, day, tab: day?.plan || day?.job ? "routes" : "stops" });
  if (day) await show(day);
}

/** @param {Day} day */
export function create(day) {
  const id = newId();
  save(id, day);
  window.history.pushState(null, "", `#${id}`);
  return open(id, day);
}
