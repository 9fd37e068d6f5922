// Each vehicle's day along one axis of time. A row is a few paths, however many stops it has.

import { pointAt, select } from "../app/actions.js";
import { state, watch } from "../app/state.js";
import { isCustomer, journeyOf, stopOf, vehicleName } from "../day/plans.js";
import { byId, h, refill, svg } from "../dom.js";
import { colour, moment } from "../format.js";
import { showTipOfStop } from "./tip.js";

/** @import {Plan, Problem, Route} from "../types.js" */

const WIDTH = 1000;
const KINDS = ["driving", "waiting", "service", "late", "break"];

let axis = { from: 0, to: 1 };
/** @type {Plan | null} */
let drawn = null;

/** @param {number} time */
const share = (time) =>
  (Math.min(Math.max(time, axis.from), axis.to) - axis.from) / (axis.to - axis.from);

/**
 * @param {number} begins
 * @param {number} ends
 * @param {number} top
 * @param {number} height
 */
function box(begins, ends, top, height) {
  const width = Math.max(1.2, WIDTH * (share(ends) - share(begins)));
  return `M${(WIDTH * share(begins)).toFixed(1)} ${top}h${width.toFixed(1)}v${height}h${-width.toFixed(1)}z`;
}

/**
 * @param {Problem} problem
 * @param {Route} route
 */
function pathsOf(problem, route) {
  const visits = route.visits ?? [];
  const paths = {
    driving: box(visits[0].arrival ?? 0, visits.at(-1)?.departure ?? 0, 8, 4),
    waiting: "",
    service: "",
    late: "",
    break: "",
  };
  for (const {
    id,
    arrival = 0,
    begins = 0,
    departure = 0,
    late,
    breaks = [],
    breaks_after: after = [],
  } of visits) {
    if (begins > arrival + 1e-6) paths.waiting += box(arrival, begins, 6, 8);
    if (departure > begins || isCustomer(problem, id))
      paths[late ? "late" : "service"] += box(begins, departure, 3, 14);
    for (const it of [...breaks, ...after]) paths.break += box(it.begins, it.ends, 6, 8);
  }
  return Object.entries(paths).map(([kind, d]) => d && svg("path", { class: kind, d }));
}

/**
 * The route under the pointer, its nearest stop, and where a stop would go then.
 * @param {Element | null} element
 * @param {number} clientX
 */
export function spotAt(element, clientX) {
  const track = element?.closest("#timeline svg[data-vehicle]");
  const route = state.plan?.routes.find((it) => it.vehicle === track?.getAttribute("data-vehicle"));
  const problem = state.reading?.problem;
  if (!track || !route || !problem) return null;
  const { left, width } = track.getBoundingClientRect();
  const time = axis.from + ((clientX - left) / width) * (axis.to - axis.from);
  const { visits, lead } = journeyOf(problem, route);
  const own = visits.slice(lead, lead + route.stops.length);
  const gaps = own.map(({ id, begins = 0, departure = 0 }) =>
    isCustomer(problem, id) ? Math.max(begins - time, time - departure) : Infinity,
  );
  const nearest = gaps.indexOf(Math.min(...gaps));
  const isNear = (gaps[nearest] / (axis.to - axis.from)) * width < 8;
  return {
    vehicle: route.vehicle,
    nearest,
    stop: isNear ? own[nearest].id : undefined,
    index: own.filter((it) => (it.begins ?? 0) < time).length,
  };
}

/** @param {Problem} problem */
function ticks(problem) {
  const span = axis.to - axis.from;
  const power = 10 ** Math.floor(Math.log10(span / 8));
  const steps = [
    ...(problem.clock_times ? [15, 30, 60, 120, 240, 720, 1440] : []),
    ...[1, 2, 5, 10].map((it) => it * power),
  ];
  const step = steps.find((it) => span / it <= 9) ?? span;
  const first = Math.ceil(axis.from / step);
  const times = Array.from(
    { length: Math.ceil(axis.to / step) - first },
    (_, index) => (first + index) * step,
  );
  return times.filter((it) => share(it) < 0.96);
}

/** @param {PointerEvent} event */
function lightAt(event) {
  const spot = spotAt(event.target instanceof Element ? event.target : null, event.clientX);
  showTipOfStop(spot?.stop, event);
  return { stop: spot?.stop, vehicle: spot?.vehicle };
}

/**
 * @param {Problem} problem
 * @param {Route} route
 * @param {string} grid
 */
function rowOf(problem, route, grid) {
  const { vehicle } = route;
  const name = vehicleName(problem, vehicle);
  const track = svg(
    "svg",
    {
      "data-vehicle": vehicle,
      viewBox: `0 0 ${WIDTH} 20`,
      preserveAspectRatio: "none",
      role: "img",
      "aria-label": `The day of ${name}`,
    },
    svg("path", { class: "grid", d: grid }),
    svg("path", { class: "window" }),
    pathsOf(problem, route),
    problem.now !== null && svg("path", { class: "now", d: `M${WIDTH * share(problem.now)} 0V20` }),
    svg("path", { class: "cursor" }),
  );
  track.addEventListener("pointermove", (event) => pointAt(lightAt(event)));
  track.addEventListener("click", (event) => select(lightAt(/** @type {PointerEvent} */ (event))));
  const leave = (/** @type {PointerEvent} */ event) => {
    pointAt({});
    showTipOfStop(undefined, event);
  };
  return h(
    "div",
    { class: "row", "--colour": colour(route.number), onpointerleave: leave },
    h("span", { onclick: () => select({ vehicle }) }, name),
    track,
  );
}

function draw() {
  const problem = state.reading?.problem;
  const plan =
    problem?.timed && state.tab === "routes" && state.plan?.routes.length ? state.plan : null;
  if (plan === drawn) return;
  drawn = plan;
  if (!plan || !problem) return refill(byId("timeline"));
  const from = Math.min(...plan.routes.map((it) => it.visits?.[0].arrival ?? 0));
  const to = Math.max(from + 1, ...plan.routes.map((it) => it.visits?.at(-1)?.departure ?? 0));
  axis = { from: from - (to - from) / 100, to: to + (to - from) / 100 };
  const times = ticks(problem);
  const grid = times.map((it) => `M${WIDTH * share(it)} 0V20`).join("");
  refill(
    byId("timeline"),
    h(
      "div",
      { class: "row axis" },
      h("span"),
      h(
        "div",
        {},
        times.map((it) => h("time", { "--at": share(it) }, moment(problem, it))),
      ),
    ),
    plan.routes.map((route) => rowOf(problem, route, grid)),
    h(
      "ul",
      { class: "legend" },
      [...KINDS, "window"].map((it) => h("li", {}, h("i", { class: it }), it)),
    ),
  );
}

function light() {
  const problem = state.reading?.problem;
  for (const row of byId("timeline").querySelectorAll(".lit")) {
    row.classList.remove("lit");
    for (const mark of row.querySelectorAll(".cursor, .window")) mark.removeAttribute("d");
  }
  for (const { vehicle, stop } of [state.selected, state.pointed]) {
    const track =
      vehicle && byId("timeline").querySelector(`svg[data-vehicle="${CSS.escape(vehicle)}"]`);
    if (!track || !problem) continue;
    track.parentElement?.classList.add("lit");
    const visit = drawn?.routes
      .find((it) => it.vehicle === vehicle)
      ?.visits?.find((it) => it.id === stop);
    if (!visit) continue;
    track
      .querySelector(".cursor")
      ?.setAttribute("d", box(visit.begins ?? 0, visit.departure ?? 0, 1, 18));
    const windows = stopOf(problem, visit.id)?.windows.map(([opens, closes]) =>
      box(opens, closes ?? axis.to, 0, 20),
    );
    track.querySelector(".window")?.setAttribute("d", windows?.join("") ?? "");
  }
}

export function startTimeline() {
  let revealed = state.selected;
  watch(["day"], draw);
  watch(["day", "light"], () => {
    light();
    const row =
      revealed !== state.selected &&
      byId("timeline").querySelector(
        `svg[data-vehicle="${CSS.escape(state.selected.vehicle ?? "")}"]`,
      )?.parentElement;
    const { scrollTop, clientHeight } = row ? byId("timeline") : { scrollTop: 0, clientHeight: 0 };
    if (row && (row.offsetTop < scrollTop + 20 || row.offsetTop > scrollTop + clientHeight - 40))
      byId("timeline").scrollTop = row.offsetTop - clientHeight / 2;
    revealed = state.selected;
  });
}
