// The plan as a list: each route with its stops, the spare vehicles, and what is not served.

import { pointAt, select, takeOutOfService, togglePinOfRoute } from "../app/actions.js";
import { edit } from "../app/session.js";
import { state, update } from "../app/state.js";
import {
  isCustomer,
  journeyOf,
  nameOf,
  spareVehicles,
  stopOf,
  unservedOf,
  vehicleName,
} from "../day/plans.js";
import { rowOfVehicle } from "../day/tables.js";
import { doneOn, orderOf, withDone } from "../day/under_way.js";
import { button, byId, checkbox, classes, h } from "../dom.js";
import * as format from "../format.js";
import { plain, whyUnserved, withoutRoute } from "../words.js";
import { noonBox } from "./noon.js";
import { editRow } from "./row_form.js";

/** @import {Day, Plan, Problem, Reading, Route, Visit} from "../types.js" */
/** @typedef {{day: Day, problem: Problem, plan: Plan, faulty: Set<string | undefined>}} Context */

const MOST_UNSERVED_LISTED = 300;

/** The vehicles whose stops are listed. Listing all would be slow, and hard to read. */
const unfolded = new Set();
let revealed = state.selected;

/** @param {string} vehicle */
export function unfold(vehicle) {
  if (!unfolded.has(vehicle)) update("day");
  unfolded.add(vehicle);
}

/**
 * @param {Problem} problem
 * @param {Visit} visit
 */
function timeOf(problem, { begins }) {
  return begins !== undefined && h("time", {}, format.moment(problem, begins));
}

/**
 * @param {string} id
 * @param {string | null} vehicle
 * @param {number} index
 */
function asStop(id, vehicle, index) {
  return {
    "data-stop": id,
    "data-index": index,
    "data-key": `stop ${id}`,
    tabindex: 0,
    "aria-describedby": "moving-help",
    onclick: () => select({ stop: id, vehicle }),
    onfocus: () => pointAt({ stop: id, vehicle }),
    onblur: () => pointAt({}),
    onpointerenter: () => pointAt({ stop: id, vehicle }),
  };
}

/**
 * @param {Context} context
 * @param {Route} route
 * @param {Visit} visit
 * @param {number} index
 * @param {boolean} isDone
 */
function visitRow({ day, problem, plan, faulty }, route, visit, index, isDone) {
  const { id, late } = visit;
  if (!isCustomer(problem, id)) {
    const what = index < 0 ? "Start at" : index < route.stops.length ? "Reload at" : "End at";
    return h(
      "li",
      { class: "depot", "data-index": Math.min(index, route.stops.length) },
      h("span", {}, `${what} ${nameOf(problem, id)}`),
      timeOf(problem, visit),
    );
  }
  const isDriven = day.noon?.driven.some(
    (it) => it.stops.includes(id) || it.stops.includes(orderOf(problem, id)),
  );
  const tick = (/** @type {boolean} */ value) =>
    edit(withDone(state.day ?? day, problem, plan, { id, vehicle: route.vehicle, index }, value));
  const name = nameOf(problem, id);
  const hours = format.windows(problem, stopOf(problem, id)?.windows ?? []);
  const part = route.amounts?.[index]?.map((it, load) => `${problem.loads[load]} ${it}`).join(", ");
  return h(
    "li",
    {
      class: classes({ stop: true, done: isDone, faulty: faulty.has(id) }),
      ...asStop(id, route.vehicle, index),
    },
    h("b", { class: "number" }, index + 1),
    h("span", {}, name, h("small", {}, [hours, part].filter(Boolean).join(" · "))),
    day.pins.stops.includes(id) && h("em", { class: "tag" }, "Pinned"),
    Boolean(late) && h("em", { class: "tag late" }, `${format.minutes(problem, late ?? 0)} late`),
    timeOf(problem, visit),
    isDriven &&
      checkbox(isDone, tick, {
        "aria-label": `${name} is done`,
        "data-key": `done ${id}`,
        onclick: (/** @type {Event} */ event) => event.stopPropagation(),
      }),
  );
}

/**
 * @param {Problem} problem
 * @param {Route} route
 */
function factsOf(problem, route) {
  const { visits } = journeyOf(problem, route);
  const hours = [visits[0].arrival, visits.at(-1)?.departure].flatMap((it) =>
    it === undefined ? [] : format.moment(problem, it),
  );
  const capacity = problem.vehicles[rowOfVehicle(problem, route.vehicle)]?.capacity ?? [];
  const fullness = Math.max(
    0,
    ...capacity.map((it, load) => (it > 0 ? route.loads[load] / it : 0)),
  );
  const stops = route.stops.filter((it) => isCustomer(problem, it)).length;
  const facts = [
    format.count(stops, "stop"),
    format.length(problem, route.length),
    hours.join("–"),
    fullness > 0 && `${Math.round(100 * fullness)}% full`,
  ];
  return facts.filter(Boolean).join(" · ");
}

/**
 * @param {Context} context
 * @param {Route} route
 */
function routeBody(context, route) {
  const { day, problem } = context;
  const { vehicle } = route;
  const { visits, lead } = journeyOf(problem, route);
  const done = doneOn(day, problem, route);
  const row = rowOfVehicle(problem, vehicle);
  const actions = [
    button(
      day.pins.routes.includes(vehicle) ? "Unpin route" : "Pin route",
      () => togglePinOfRoute(vehicle),
      { "data-key": `pin ${vehicle}` },
    ),
    button("Edit vehicle", () => editRow("vehicles", row)),
    problem.vehicles[row]?.available &&
      button("Take out of service", () => takeOutOfService(vehicle)),
  ];
  return [
    day.vehicles && row >= 0 && !state.search && h("div", { class: "actions" }, actions),
    h(
      "ol",
      {},
      visits.map((visit, call) => visitRow(context, route, visit, call - lead, done[call - lead])),
    ),
  ];
}

/**
 * @param {Context} context
 * @param {Route} route
 */
function routeSection(context, route) {
  const { day, problem, plan } = context;
  const { vehicle } = route;
  const row = problem.vehicles[rowOfVehicle(problem, vehicle)];
  const violations = plan.violations?.filter((it) => it.vehicle === vehicle) ?? [];
  const late = route.visits?.filter((it) => it.late).length ?? 0;
  const isOpen = unfolded.has(vehicle);
  const toggle = () => {
    unfolded[isOpen ? "delete" : "add"](vehicle);
    select(isOpen ? {} : { vehicle });
    update("day");
  };
  const header = h(
    "button",
    {
      class: "head",
      "data-key": `route ${vehicle}`,
      "aria-expanded": String(isOpen),
      onclick: toggle,
      onpointerenter: () => pointAt({ vehicle }),
    },
    h(
      "span",
      {},
      h("strong", {}, vehicleName(problem, vehicle)),
      row?.driver && ` · ${row.driver}`,
      h("small", {}, factsOf(problem, route)),
    ),
    day.pins.routes.includes(vehicle) && h("em", { class: "tag" }, "Pinned"),
    row?.available === false && h("em", { class: "tag late" }, "Out of service"),
    late > 0 && h("em", { class: "tag late" }, `${late} late`),
    !problem.cost_is_distance && h("b", {}, format.cost(problem, route.cost)),
  );
  return h(
    "section",
    {
      class: "route",
      "data-vehicle": vehicle,
      "--colour": format.colour(route.number),
      onpointerleave: () => pointAt({}),
    },
    header,
    violations
      .slice(0, isOpen ? 5 : 1)
      .map((it) => h("p", { class: "violation" }, withoutRoute(it.message))),
    isOpen && routeBody(context, route),
  );
}

/** @param {Context} context */
function unservedSection({ day, problem, plan }) {
  const unserved = unservedOf(problem, plan);
  const row = (/** @type {Plan["unserved"][0]} */ { id, reason }) =>
    h(
      "li",
      { class: "stop", ...asStop(id, null, 0) },
      h("b", { class: "number" }, "!"),
      h(
        "span",
        {},
        nameOf(problem, id),
        h("small", {}, whyUnserved(reason, day.outcome !== null || state.search !== null)),
      ),
      day.pins.stops.includes(id) && h("em", { class: "tag" }, "Pinned"),
    );
  const more = unserved.length - MOST_UNSERVED_LISTED;
  return h(
    "section",
    {
      id: "unserved",
      class: classes({ route: true, vacant: unserved.length === 0 }),
      onpointerleave: () => pointAt({}),
    },
    h(
      "h3",
      { class: "head" },
      unserved.length > 0 ? `Not served: ${unserved.length}` : "Drop a stop here to leave it out",
    ),
    h(
      "ol",
      {},
      unserved.slice(0, MOST_UNSERVED_LISTED).map(row),
      more > 0 && h("li", { class: "depot" }, `and ${more} more`),
    ),
  );
}

/**
 * @param {Problem} problem
 * @param {string} vehicle
 */
function spareSection(problem, vehicle) {
  return h(
    "section",
    { class: "route vacant", "data-vehicle": vehicle },
    h("div", { class: "head" }, `${vehicleName(problem, vehicle)} is not used`),
  );
}

/**
 * The search's own remarks, without those on the reading, which the tables show.
 * @param {Day} day
 * @param {Reading} reading
 */
function searchNotes(day, reading) {
  const isOfSearch = (/** @type {string} */ note) =>
    !/^(Columns|Vehicles' columns|Units|the starting plan was repaired|dropped)\b|\.(csv|json)(:\d+)?: /.test(
      note,
    ) && !reading.findings.some((it) => note.endsWith(it.message));
  return (day.outcome?.notes ?? [])
    .filter(isOfSearch)
    .map((it) => h("p", { class: "finding note" }, plain(it)));
}

/**
 * @param {Day} day
 * @param {Reading} reading
 */
export function routesPanel(day, reading) {
  const { plan, search } = state;
  const { problem } = reading;
  if (!plan || !problem) {
    const text = search
      ? "Looking for the first routes…"
      : problem
        ? "Press Plan to make the routes."
        : "Settle what is marked in red to see the routes.";
    return [h("p", { class: "empty" }, text)];
  }
  const context = {
    day,
    problem,
    plan,
    faulty: new Set(plan.violations?.map((it) => it.stop)),
  };
  const general = plan.violations?.filter((it) => !it.vehicle && it.code !== "not_served") ?? [];
  const unserved = unservedSection(context);
  return [
    noonBox(day, problem, plan),
    ...searchNotes(day, reading),
    ...general.slice(0, 5).map((it) => h("p", { class: "finding error" }, plain(it.message))),
    plan.unserved.length > 0 && unserved,
    ...plan.routes.map((route) => routeSection(context, route)),
    ...spareVehicles(problem, plan)
      .slice(0, 30)
      .map((it) => spareSection(problem, it)),
    plan.unserved.length === 0 && unserved,
    h(
      "p",
      { id: "moving-help", class: "help" },
      "Drag a stop to move it. With the keyboard, press Space on a stop, move it with the arrows, and press Space again.",
    ),
  ];
}

/** Marks what is selected or pointed at, and scrolls to a new selection. */
export function lightRoutes() {
  const { selected, pointed } = state;
  const panel = byId("panel");
  for (const element of panel.querySelectorAll(".lit, .selected"))
    element.classList.remove("lit", "selected");
  const rowOf = (/** @type {string} */ id) =>
    panel.querySelector(`[data-stop="${CSS.escape(id)}"]`) ??
    (state.tab === "stops" && state.reading?.problem
      ? panel.querySelector(`[data-row="${stopOf(state.reading.problem, id)?.row}"]`)
      : null);
  const sectionOf = (/** @type {string | null | undefined} */ vehicle) =>
    vehicle ? panel.querySelector(`[data-vehicle="${CSS.escape(vehicle)}"]`) : null;
  for (const [name, { stop, vehicle }] of Object.entries({ selected, lit: pointed })) {
    for (const element of [stop !== undefined && rowOf(stop), sectionOf(vehicle)])
      if (element) element.classList.add(name);
  }
  if (selected === revealed) return;
  if (selected.vehicle && selected.stop !== undefined && !unfolded.has(selected.vehicle))
    return unfold(selected.vehicle);
  const element =
    selected.stop === undefined
      ? sectionOf(selected.vehicle)?.firstElementChild
      : rowOf(selected.stop);
  // On a narrow screen the whole page scrolls, and must stay at the map.
  if (
    element &&
    getComputedStyle(panel).overflowY !== "visible" &&
    !element.contains(document.activeElement)
  )
    element.scrollIntoView({ block: "nearest" });
  if (element || state.tab !== "routes") revealed = selected;
}
