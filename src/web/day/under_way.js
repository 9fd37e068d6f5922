// The day as it stands at a later hour: the plan that is being driven, and what of it is done.

import { isCustomer, journeyOf, stated, stopOf, withoutPartNumber } from "./plans.js";
import { backInService } from "./tables.js";

/** @import {Day, Plan, Problem, Route, Source, StatedRoute} from "../types.js" */

/**
 * The plan in hand becomes the one that is being driven.
 * @param {Day} day
 * @param {Plan} plan
 * @param {string} now
 * @returns {Partial<Day>}
 */
export function underWay({ noon }, plan, now) {
  const driven = plan.routes.map(({ vehicle, stops, amounts, visits }) => ({
    vehicle,
    stops,
    amounts,
    visits: visits?.map(({ id, begins, on_board, aboard }) => ({ id, begins, on_board, aboard })),
  }));
  const morning = noon?.morning ?? stated(plan.routes);
  return { noon: { now, driven, morning, done: null }, plan: stated(plan.routes) };
}

/**
 * @param {Day} day
 * @returns {Partial<Day>}
 */
export function backToMorning({ noon, vehicles }) {
  return { noon: null, plan: noon?.morning ?? null, vehicles: backInService(vehicles, "noon") };
}

/**
 * The server makes a stop of each part of a split order that has left, and numbers it.
 * @param {Problem} problem
 * @param {string} id
 */
export function orderOf(problem, id) {
  const whole = withoutPartNumber(id);
  return typeof stopOf(problem, id)?.row !== "number" && stopOf(problem, whole) ? whole : id;
}

/**
 * For each of the route's stops, whether it is done. A reload is not.
 * @param {Day} day
 * @param {Problem} problem
 * @param {Route} route
 */
export function doneOn({ noon }, problem, route) {
  const { visits, lead } = journeyOf(problem, route);
  const ticked = noon?.done?.find((it) => it.vehicle === route.vehicle)?.stops;
  const left = ticked?.map((id) => orderOf(problem, id)) ?? [];
  return route.stops.map((id, index) => {
    if (!noon || !isCustomer(problem, id)) return false;
    if (!noon.done) return Boolean(visits[index + lead].done);
    const at = left.indexOf(orderOf(problem, id));
    return at >= 0 && left.splice(at, 1).length > 0;
  });
}

/**
 * @param {Day} day
 * @param {Problem} problem
 * @param {Plan} plan
 * @param {Source} source
 */
export function isDone(day, problem, plan, { vehicle, index }) {
  const route = plan.routes.find((it) => it.vehicle === vehicle);
  return route !== undefined && doneOn(day, problem, route)[index];
}

/**
 * No stop can pass a reload, so the trips before a done stop are over, and those after an undone
 * one have not begun.
 * @param {boolean[]} done
 * @param {boolean[]} reloads
 * @param {number} index
 * @param {boolean} value
 */
function ticked(done, reloads, index, value) {
  const before = reloads.lastIndexOf(true, index);
  const after = reloads.indexOf(true, index);
  const follows = (/** @type {number} */ at) => (value ? at < before : after >= 0 && at > after);
  return done.map((it, at) => (!reloads[at] && (at === index || follows(at)) ? value : it));
}

/**
 * @param {Problem} problem
 * @param {StatedRoute} route
 * @param {number[]} indices
 * @returns {StatedRoute}
 */
function chosen(problem, { vehicle, stops, amounts }, indices) {
  return {
    vehicle,
    stops: indices.map((at) => orderOf(problem, stops[at])),
    amounts: amounts && indices.map((at) => amounts[at]),
  };
}

/**
 * Marks a visit as done or not. A route's done stops come first, with the reloads between them.
 * @param {Day} day
 * @param {Problem} problem
 * @param {Plan} plan
 * @param {Source} source
 * @param {boolean} value
 * @returns {Partial<Day>}
 */
export function withDone(day, problem, plan, source, value) {
  if (!day.noon) return {};
  const parts = plan.routes.map((route) => {
    const reloads = route.stops.map((id) => !isCustomer(problem, id));
    const known = doneOn(day, problem, route);
    const done =
      route.vehicle === source.vehicle ? ticked(known, reloads, source.index, value) : known;
    const last = done.lastIndexOf(true);
    const isPast = (/** @type {number} */ at) => done[at] || (reloads[at] && at < last);
    const all = [...route.stops.keys()];
    // The server adds these two kinds of stop itself, after it has read what is done.
    const isOfDay = (/** @type {number} */ at) =>
      !/ \((position|cancelled goods)\)$/.test(route.stops[at]);
    return {
      past: chosen(problem, route, all.filter(isPast).filter(isOfDay)),
      whole: chosen(problem, route, [...all.filter(isPast), ...all.filter((at) => !isPast(at))]),
    };
  });
  return {
    noon: { ...day.noon, done: parts.map((it) => it.past) },
    plan: parts.map((it) => it.whole),
  };
}
