// What if: a copy of the day with one thing changed, beside the day itself.

import { plan as search } from "../app/planning.js";
import { load } from "../app/saving.js";
import { create, judge } from "../app/session.js";
import { state, update, watch } from "../app/state.js";
import { withOneVehicleFewer, withWiderWindows } from "../day/variants.js";
import { button, byId, h } from "../dom.js";
import { signed } from "../format.js";
import { RouteMap } from "../map/route_map.js";
import { sceneOf } from "../map/scene.js";
import { figuresOf, partsOf } from "./figures.js";
import { showStreets } from "./map.js";

/** @import {Day, Plan, Problem, Reading} from "../types.js" */
/** @import {Figure} from "./figures.js" */

/** @type {{of: string, found: {day: Day, reading: Reading, plan: Plan | null} | Error | null}} The original of the open day. */
let basis = { of: "", found: null };

/**
 * Null until it has been fetched.
 * @param {Day} day
 */
function basisOf(day) {
  if (!day.basis) return null;
  if (basis.of === state.id) return basis.found;
  /** @type {typeof basis} */
  const asked = (basis = { of: state.id, found: null });
  load(day.basis)
    .then(async (original) => ({ day: original, ...(await judge(original)) }))
    .catch((/** @type {Error} */ error) => error)
    .then((found) => {
      asked.found = found;
      update("day");
    });
  return null;
}

/**
 * @param {Day} day
 * @param {string} question
 * @param {Partial<Day> | null} changes With none, the user makes them.
 */
async function tryOut(day, question, changes) {
  const opened = create({
    ...day,
    ...changes,
    name: `${day.name}, ${question}`,
    basis: state.id,
    outcome: null,
    job: null,
  });
  update("day", { tab: changes ? "compare" : "options" });
  await opened;
  if (changes) await search();
}

/**
 * @param {Day} day
 * @param {Reading} reading
 * @param {Problem} problem
 * @param {Plan} plan
 */
function questions(day, reading, problem, plan) {
  const margin = h("input", {
    type: "number",
    value: 30,
    min: 1,
    required: true,
    "aria-label": "By how much",
    "data-key": "margin",
  });
  const unit = problem.clock_times ? " min" : "";
  const widen = () =>
    margin.reportValidity() &&
    tryOut(
      day,
      `windows ${margin.value}${unit} wider`,
      withWiderWindows(day, reading, margin.valueAsNumber),
    );
  const question = (
    /** @type {import("../dom.js").Child[]} */ text,
    /** @type {() => unknown} */ act,
    /** @type {string} */ id,
  ) =>
    h(
      "li",
      {},
      h("span", {}, text),
      button("Try it", act, { id, "data-key": id, disabled: state.search !== null }),
    );
  return h(
    "ul",
    { id: "questions" },
    plan.routes.length > 1 &&
      !day.noon &&
      question(
        [`… we drove with one vehicle fewer, so with ${plan.routes.length - 1}?`],
        () => tryOut(day, "one vehicle fewer", withOneVehicleFewer(day, plan)),
        "fewer",
      ),
    day.stops &&
      problem.stops.some((it) => !it.depot && it.windows.length > 0) &&
      question(["… each window were ", margin, `${unit} wider at both ends?`], widen, "wider"),
    question(
      ["… something else changed? Edit a copy, plan it, and come back here."],
      () => tryOut(day, "changed", null),
      "other",
    ),
  );
}

/**
 * @param {Figure[]} before
 * @param {Figure[]} after
 * @param {boolean} [isPart]
 */
function rowsOf(before, after, isPart) {
  return after.flatMap(({ label, value, write }) => {
    const old = before.find((it) => it.label === label)?.value ?? 0;
    const change = signed(value - old, write);
    const trend = change.startsWith("+") ? "loss" : change.startsWith("−") ? "gain" : "same";
    const row = h(
      "tr",
      { class: isPart && "part" },
      h("th", {}, label),
      h("td", {}, write(old)),
      h("td", {}, write(value)),
      h("td", { class: trend }, trend === "same" ? "–" : change),
    );
    return isPart && old === 0 && value === 0 ? [] : [row];
  });
}

/**
 * @param {Day} day
 * @param {Problem} problem
 * @param {Plan} plan
 */
function comparison(day, problem, plan) {
  const original = basisOf(day);
  if (!original) return [h("p", { class: "help" }, "Fetching the original…")];
  if (original instanceof Error || !original.plan || !original.reading.problem)
    return [h("p", { class: "help" }, "The original is gone, or has no plan.")];
  const [cost, ...others] = rowsOf(
    figuresOf(original.reading.problem, original.plan),
    figuresOf(problem, plan),
  );
  const parts = problem.cost_is_distance
    ? []
    : rowsOf(partsOf(original.reading.problem, original.plan), partsOf(problem, plan), true);
  const header = h(
    "tr",
    {},
    ["", "Original", "This copy", "Change"].map((it) => h("th", {}, it)),
  );
  const servesFewer = plan.unserved.length > original.plan.unserved.length;
  return [
    h("table", { id: "comparison" }, h("thead", {}, header), h("tbody", {}, cost, parts, others)),
    servesFewer &&
      h(
        "p",
        { class: "finding warning" },
        "The copy serves fewer stops, so the two costs are not for the same work.",
      ),
    h(
      "div",
      { class: "tools" },
      h("a", { class: "button", href: `#${day.basis}` }, "Back to the original"),
    ),
  ];
}

/**
 * @param {Day} day
 * @param {Reading} reading
 */
export function comparisonPanel(day, reading) {
  const { plan } = state;
  const { problem } = reading;
  if (!plan || !problem)
    return [
      h(
        "p",
        { class: "empty" },
        "Plan the day first. You can then try a change on a copy, and see both side by side.",
      ),
    ];
  return [
    ...(day.basis ? comparison(day, problem, plan) : []),
    h("h2", {}, "What if …"),
    questions(day, reading, problem, plan),
  ];
}

/**
 * @param {RouteMap} leader
 * @param {RouteMap} follower
 */
function keepInStep(leader, follower) {
  leader.leaflet.on("move", () => {
    const { leaflet } = leader;
    const isApart =
      follower.leaflet.getZoom() !== leaflet.getZoom() ||
      follower.leaflet
        .latLngToContainerPoint(leaflet.getCenter())
        .distanceTo(follower.leaflet.getSize().divideBy(2)) > 2;
    if (isApart && !byId("basis-frame").hidden && leader.element.matches(":hover, :focus-within"))
      follower.leaflet.setView(leaflet.getCenter(), leaflet.getZoom(), { animate: false });
  });
}

/** @param {RouteMap} own */
export function startComparison(own) {
  const other = new RouteMap(byId("basis-map"));
  /** @type {unknown} */
  let shown = null;
  keepInStep(own, other);
  keepInStep(other, own);
  watch(["day"], () => {
    const { day, tab } = state;
    if (basis.of !== state.id) basis = { of: "", found: null };
    const found = day && tab === "compare" ? basisOf(day) : null;
    const original = found instanceof Error ? null : found;
    if (original !== shown) {
      shown = original;
      byId("basis-frame").hidden = byId("own-name").hidden = !original;
      if (original) other.show(sceneOf(original.day, original.reading, original.plan), true);
      own.fit();
    }
    byId("basis-name").textContent = original?.day.name ?? "";
    byId("own-name").textContent = day?.name ?? "";
    if (original) showStreets(other);
  });
}
