// The plan in figures, and the search's progress.

import { state, watch } from "../app/state.js";
import { isCustomer, lateVisits, unservedOf } from "../day/plans.js";
import { byId, classes, h, refill, svg } from "../dom.js";
import * as format from "../format.js";
import { COST_PARTS } from "../words.js";

/** @import {Plan, Problem} from "../types.js" */
/**
 * @typedef {{label: string, value: number, write: (value: number) => string, isBad?: boolean}}
 *   Figure
 */

/**
 * @param {Problem} problem
 * @param {Plan} plan
 * @returns {Figure[]}
 */
export function figuresOf(problem, plan) {
  const sum = (/** @type {"length" | "duration"} */ member) =>
    plan.routes.reduce((total, it) => total + it[member], 0);
  const whole = (/** @type {number} */ it) => format.decimal(it, 0);
  return [
    {
      label: problem.cost_is_distance ? "Distance" : "Cost",
      value: plan.cost ?? Infinity,
      write: (/** @type {number} */ it) => format.cost(problem, it),
    },
    { label: "Routes", value: plan.routes.length, write: whole },
    !problem.cost_is_distance && {
      label: "Distance",
      value: sum("length"),
      write: (/** @type {number} */ it) => format.length(problem, it),
    },
    problem.timed && {
      label: problem.clock_times ? "Hours" : "Duration",
      value: sum("duration"),
      write: (/** @type {number} */ it) => format.duration(problem, it),
    },
    problem.timed && {
      label: "Late stops",
      value: lateVisits(plan).length,
      write: whole,
      isBad: true,
    },
    { label: "Not served", value: unservedOf(problem, plan).length, write: whole, isBad: true },
  ].filter((it) => it !== false);
}

/**
 * @param {Problem} problem
 * @param {Plan} plan
 * @returns {Figure[]}
 */
export function partsOf(problem, plan) {
  return Object.entries(COST_PARTS).map(([part, label]) => ({
    label,
    value: plan.cost_parts[part] ?? 0,
    write: (it) => format.cost(problem, it),
  }));
}

/**
 * @param {string} label
 * @param {string} text
 * @param {boolean} [isAlarming]
 */
function figure(label, text, isAlarming) {
  return h(
    "div",
    { class: classes({ alarming: isAlarming }), "data-figure": label },
    h("dt", {}, label),
    h("dd", {}, text),
  );
}

/**
 * @param {number | null} cost
 * @param {number | null | undefined} bound
 */
function gapOf(cost, bound) {
  return cost && typeof bound === "number"
    ? `${format.decimal(Math.ceil(1000 * Math.max(0, 1 - bound / cost)) / 10, 1)}%`
    : "";
}

/**
 * @param {Problem} problem
 * @param {Plan} plan
 */
function partsBar(problem, plan) {
  const parts = partsOf(problem, plan).filter((it) => it.value > 0);
  if (problem.cost_is_distance && parts.length < 2) return null;
  const bar = h(
    "div",
    { class: "bar" },
    parts.map((it, index) => h("i", { "--share": it.value, "data-shade": index })),
  );
  const legend = parts.map((it, index) =>
    h("li", {}, h("i", { "data-shade": index }), `${it.label} ${it.write(it.value)}`),
  );
  return h("div", { id: "parts" }, bar, h("ul", { "aria-label": "The cost's parts" }, legend));
}

function drawFigures() {
  const { plan, day, search } = state;
  const problem = state.reading?.problem;
  if (!problem || !day) return refill(byId("figures"));
  if (!plan) {
    const customers = problem.stops.filter((it) => isCustomer(problem, it.id));
    const vehicles = problem.vehicles
      .filter((it) => it.available)
      .reduce((total, it) => total + (it.count ?? Infinity), 0);
    const list = [
      figure("Stops", format.decimal(customers.length, 0)),
      figure(
        "With a window",
        format.decimal(customers.filter((it) => it.windows.length > 0).length, 0),
      ),
      vehicles > 0 && figure("Vehicles", vehicles < Infinity ? String(vehicles) : "As needed"),
    ];
    return refill(byId("figures"), h("dl", {}, list));
  }
  const outcome = search ? null : day.outcome;
  const gap = outcome?.isProved ? "0%" : gapOf(plan.cost, outcome?.bound);
  const broken = plan.violations?.filter((it) => it.code !== "not_served").length ?? 0;
  const isPinned = day.pins.stops.length + day.pins.routes.length > 0;
  const list = [
    ...figuresOf(problem, plan).map((it) =>
      figure(it.label, it.write(it.value), it.isBad && it.value > 0),
    ),
    broken > 0 && figure("Limits broken", String(broken), true),
    gap && figure(isPinned ? "Proved gap, as pinned" : "Proved gap", gap),
  ];
  refill(byId("figures"), h("dl", {}, list), partsBar(problem, plan));
}

/** @param {[number, number][]} costs Each with its second. */
function sparkline(costs) {
  const values = costs.map((it) => it[1]);
  const least = Math.min(...values);
  const range = Math.max(...values) - least || 1;
  const seconds = costs.at(-1)?.[0] || 1;
  const points = costs.map(
    ([second, cost]) => `${(100 * second) / seconds},${26 - (24 * (cost - least)) / range}`,
  );
  return svg(
    "svg",
    { viewBox: "0 0 100 28", preserveAspectRatio: "none", "aria-hidden": "true" },
    svg("polyline", { points: points.join(" ") }),
  );
}

function drawProgress() {
  const { search } = state;
  const progress = search?.progress;
  const gap = gapOf(progress?.cost ?? null, progress?.lower_bound);
  const text = progress
    ? `Planning for ${Math.floor(progress.seconds)} s${gap && `, proved gap ${gap}`}`
    : "Starting…";
  refill(
    byId("progress"),
    search && [
      sparkline(search.costs),
      h("span", {}, text),
      h("progress", { value: progress?.fraction, "aria-label": "Progress" }),
    ],
  );
}

export function startFigures() {
  watch(["day"], drawFigures);
  watch(["day", "status"], drawProgress);
}
