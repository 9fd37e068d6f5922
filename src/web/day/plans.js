// What the page works out from a plan, and its edits of one. The server alone judges them.

import { rowOfVehicle } from "./tables.js";

/** @import {Plan, Problem, Route, Source, StatedRoute, Stop, Visit, Violation} from "../types.js" */

/** @type {WeakMap<Problem, Map<string, Stop>>} */
const indices = new WeakMap();

/**
 * @param {Problem} problem
 * @param {string} id
 */
export function stopOf(problem, id) {
  if (!indices.has(problem)) indices.set(problem, new Map(problem.stops.map((it) => [it.id, it])));
  return indices.get(problem)?.get(id);
}

/**
 * @param {Problem} problem
 * @param {string} id
 */
export const nameOf = (problem, id) => stopOf(problem, id)?.name ?? id;
/**
 * @param {Problem} problem
 * @param {string} id
 */
export const isCustomer = (problem, id) => !stopOf(problem, id)?.depot;
/**
 * @param {Problem} problem
 * @param {string} vehicle
 */
export const vehicleName = (problem, vehicle) =>
  problem.vehicles.length === 0 || /^\d+$/.test(vehicle) ? `Vehicle ${vehicle}` : vehicle;

/** @param {string} id Such as "Mill (2)". */
export const withoutPartNumber = (id) => id.replace(/ \(\d+\)$/, "");

/**
 * @param {StatedRoute[]} routes
 * @returns {StatedRoute[]}
 */
export function stated(routes) {
  return routes.map(({ vehicle, stops, amounts }) => ({ vehicle, stops, amounts }));
}

/**
 * The visits from the start to the end, and how many of them come before the first stop.
 * @param {Problem} problem
 * @param {Route} route
 * @returns {{visits: Visit[], lead: number}}
 */
export function journeyOf(problem, route) {
  const visits =
    route.visits ?? [problem.depot, ...route.stops, problem.depot].map((id) => ({ id }));
  const hasStart = visits.length === route.stops.length + 2 || visits[0].id !== route.stops[0];
  return { visits, lead: hasStart ? 1 : 0 };
}

/**
 * Fetching a customer's goods from a broken vehicle does not count as a stop of its own.
 * @param {Problem} problem
 * @param {Plan} plan
 */
export function unservedOf(problem, plan) {
  return plan.unserved.filter(({ id }) => {
    const stop = stopOf(problem, id);
    return !(
      problem.now !== null &&
      stop?.deliver_to &&
      stop.row === null &&
      id.includes(" (from ")
    );
  });
}

/** @param {Plan} plan */
export function lateVisits(plan) {
  return plan.routes.flatMap((route) => route.visits?.filter((it) => it.late) ?? []);
}

/**
 * @param {Plan} plan
 * @param {string} id
 * @param {string | null} [vehicle]
 * @returns {Source}
 */
export function sourceOf(plan, id, vehicle) {
  const holders = plan.routes.filter((it) => it.stops.includes(id));
  const route = holders.find((it) => it.vehicle === vehicle) ?? holders[0];
  return { id, vehicle: route?.vehicle ?? null, index: route?.stops.indexOf(id) ?? 0 };
}

/**
 * One from each row that has any left.
 * @param {Problem} problem
 * @param {Plan} plan
 */
export function spareVehicles(problem, plan) {
  if (problem.vehicles.length === 0)
    return [String(Math.max(0, ...plan.routes.map((it) => it.number)) + 1)];
  const used = new Set(plan.routes.map((it) => it.vehicle));
  return problem.vehicles.flatMap(({ id, count, available }) => {
    for (let number = 1; available && number <= (count ?? Infinity); ++number) {
      const name = count === 1 ? id : `${id}-${number}`;
      if (!used.has(name)) return [name];
    }
    return [];
  });
}

/**
 * Without stops that are gone, and with no reload that has become needless.
 * @param {Problem} problem
 * @param {StatedRoute} route
 * @param {(id: string, index: number) => boolean} keeps
 */
function filtered(problem, route, keeps) {
  const kept = [...route.stops.keys()].filter((index) => keeps(route.stops[index], index));
  const atDepot = (/** @type {number} */ place) => !isCustomer(problem, route.stops[kept[place]]);
  const needed = kept.filter((_, place) => place === 0 || !atDepot(place) || !atDepot(place - 1));
  return {
    vehicle: route.vehicle,
    stops: needed.map((index) => route.stops[index]),
    amounts: route.amounts && needed.map((index) => route.amounts?.[index] ?? []),
  };
}

/**
 * @param {Problem} problem
 * @param {StatedRoute[]} routes
 */
function inUse(problem, routes) {
  return routes.filter((route) => route.stops.some((it) => isCustomer(problem, it)));
}

/**
 * After an edit of the tables, without what they no longer have.
 * @param {Problem} problem
 * @param {StatedRoute[]} routes
 */
export function fitted(problem, routes) {
  const isThere = (/** @type {StatedRoute} */ { vehicle }) => {
    const row = problem.vehicles[rowOfVehicle(problem, vehicle)];
    if (!row) return problem.vehicles.length === 0;
    const isCounted =
      row.id === vehicle || Number(vehicle.slice(row.id.length + 1)) <= (row.count ?? Infinity);
    return isCounted && (row.available || problem.now !== null);
  };
  const known = (/** @type {string} */ id) => stopOf(problem, id) !== undefined;
  // A search numbers the parts of a split order that are on a pinned route.
  const whole = (/** @type {StatedRoute} */ route) => ({
    ...route,
    stops: route.stops.map((id) => (known(id) || !route.amounts ? id : withoutPartNumber(id))),
  });
  return inUse(
    problem,
    routes.filter(isThere).map((route) => filtered(problem, whole(route), known)),
  );
}

/**
 * The routes with this one in the place of its vehicle's, and without the stop on any other.
 * @param {Problem} problem
 * @param {StatedRoute[]} routes
 * @param {string} id
 * @param {StatedRoute} [route]
 */
export function reassigned(problem, routes, id, route) {
  const stop = stopOf(problem, id);
  const gone = [id, stop?.deliver_to, stop?.pickup_from];
  const others = routes.map((it) =>
    it.vehicle === route?.vehicle ? route : filtered(problem, it, (each) => !gone.includes(each)),
  );
  return inUse(problem, route && !others.includes(route) ? [...others, route] : others);
}

/**
 * The routes with a stop before the one that has this index. To another vehicle, it takes the
 * other end of its shipment along.
 * @param {Problem} problem
 * @param {StatedRoute[]} routes
 * @param {Source} source
 * @param {string} vehicle
 * @param {number} index
 */
export function moved(problem, routes, source, vehicle, index) {
  const home = routes.find((it) => it.vehicle === source.vehicle);
  const host = routes.find((it) => it.vehicle === vehicle) ?? {
    vehicle,
    stops: [],
    amounts: home?.amounts && [],
  };
  const stop = stopOf(problem, source.id);
  const ids =
    host === home
      ? [source.id]
      : [stop?.pickup_from, source.id, stop?.deliver_to].filter((it) => it !== undefined);
  const amount = home?.amounts?.[source.index];
  const joined = {
    vehicle,
    stops: host.stops.toSpliced(index, 0, ...ids),
    amounts: amount && host.amounts?.toSpliced(index, 0, ...ids.map(() => amount)),
  };
  const left = (/** @type {StatedRoute} */ route) => {
    if (route === host)
      return filtered(
        problem,
        joined,
        (_, at) => host !== home || at !== source.index + Number(index <= source.index),
      );
    return route === home
      ? filtered(problem, route, (id, at) =>
          id === source.id ? at !== source.index : !ids.includes(id),
        )
      : route;
  };
  return inUse(problem, (routes.includes(host) ? routes : [...routes, host]).map(left));
}

/**
 * Those that a change makes, or makes worse.
 * @param {Plan} before
 * @param {Plan} after
 * @returns {Violation[]}
 */
export function newViolations(before, after) {
  const isKnown = (/** @type {Violation} */ found) =>
    before.violations?.some(
      (it) =>
        it.code === found.code &&
        it.vehicle === found.vehicle &&
        it.stop === found.stop &&
        (it.amount ?? 0) >= (found.amount ?? 0),
    );
  return after.violations?.filter((it) => !isKnown(it)) ?? [];
}
