// The selected stop, and why it is where it is: what each other vehicle would make of it.

import * as api from "../api.js";
import { select, togglePinOfStop } from "../app/actions.js";
import { Move } from "../app/moving.js";
import { state, watch } from "../app/state.js";
import { journeyOf, nameOf, sourceOf, stopOf, vehicleName } from "../day/plans.js";
import { formWithPlan } from "../day/request.js";
import { isDone } from "../day/under_way.js";
import { button, byId, h, refill } from "../dom.js";
import * as format from "../format.js";
import { plain, whyUnserved, withoutRoute } from "../words.js";
import { editRow } from "./row_form.js";

/** @import {Day, Offer, Plan, Problem, Source, Stop} from "../types.js" */

const MOST_OFFERS = 40;

/** @type {{plan: Plan | null, id: string, answer: Offer[] | Error | null}} The latest question to the server. */
let asked = { plan: null, id: "", answer: null };
/** @type {unknown[]} What the card shows. */
let drawn = [];

/**
 * Null until the server has answered.
 * @param {Day} day
 * @param {Plan} plan
 * @param {string} id
 */
function offersFor(day, plan, id) {
  if (asked.plan === plan && asked.id === id) return asked.answer;
  /** @type {typeof asked} */
  const question = (asked = { plan, id, answer: null });
  api
    .suggest(formWithPlan(day, plan.routes, id))
    .then(
      (it) => it.offers,
      (/** @type {Error} */ error) => error,
    )
    .then((answer) => {
      question.answer = answer;
      draw();
    });
  return null;
}

/**
 * @param {Source} source
 * @param {string | null} vehicle
 */
function moveTo(source, vehicle) {
  const move = Move.of(source);
  move?.aim({ vehicle, index: null });
  return move?.drop();
}

/**
 * @param {Problem} problem
 * @param {Plan} plan
 * @param {Source} source
 * @param {Offer} offer
 * @param {number} base
 */
function offerRow(problem, plan, source, offer, base) {
  const number = plan.routes.find((it) => it.vehicle === offer.vehicle)?.number;
  const name = vehicleName(problem, offer.vehicle);
  const place = !number
    ? "Not used now"
    : offer.after === null
      ? "As its first stop"
      : `After ${nameOf(problem, offer.after)}`;
  const obstacle = offer.violations[0]?.message;
  const change = format.signed((offer.extra_cost ?? 0) - base, (it) => format.cost(problem, it));
  return h(
    "li",
    { class: offer.feasible ? "" : "prevented", "--colour": number && format.colour(number) },
    h("span", {}, h("strong", {}, name), h("small", {}, obstacle ? withoutRoute(obstacle) : place)),
    offer.feasible && [
      h("b", {}, change),
      button("Move", () => moveTo(source, offer.vehicle), { "aria-label": `Move to ${name}` }),
    ],
  );
}

/**
 * @param {Day} day
 * @param {Problem} problem
 * @param {Plan} plan
 * @param {Source} source
 */
function reasons(day, problem, plan, source) {
  const offers = offersFor(day, plan, source.id);
  if (!offers) return [h("p", { class: "help" }, "Asking the other vehicles…")];
  if (offers instanceof Error) return [h("p", { class: "violation" }, plain(offers.message))];
  const own = offers.find((it) => it.vehicle === source.vehicle);
  const others = offers.filter((it) => it !== own);
  const base = own?.extra_cost ?? 0;
  const [best] = others.filter((it) => it.feasible);
  const verdict = !best
    ? `No ${own ? "other " : ""}vehicle can take it as the routes are.`
    : !own
      ? "It could be added:"
      : (best.extra_cost ?? 0) >= base - 1e-6
        ? "It would cost no less elsewhere:"
        : "It could be cheaper elsewhere:";
  return [
    h("h3", {}, own ? `Why ${vehicleName(problem, own.vehicle)}?` : "Why is it not served?"),
    h("p", {}, own && `At its best place there, it adds ${format.cost(problem, base)}. `, verdict),
    h(
      "ul",
      { id: "offers" },
      others.slice(0, MOST_OFFERS).map((it) => offerRow(problem, plan, source, it, base)),
    ),
    others.length > MOST_OFFERS &&
      h("p", { class: "help" }, `${others.length - MOST_OFFERS} more are no better.`),
  ];
}

/**
 * @param {Problem} problem
 * @param {Plan | null} plan
 * @param {Stop} stop
 * @param {Source | null} source
 */
function facts(problem, plan, stop, source) {
  const route = plan?.routes.find((it) => it.vehicle === source?.vehicle);
  const journey = route && journeyOf(problem, route);
  const visit = source && journey?.visits[source.index + journey.lead];
  const reason = plan?.unserved.find((it) => it.id === stop.id)?.reason;
  const entries = {
    Window: format.windows(problem, stop.windows),
    Served: visit?.begins !== undefined && format.moment(problem, visit.begins),
    Late: visit?.late && format.minutes(problem, visit.late),
    "Deliver to": stop.deliver_to && nameOf(problem, stop.deliver_to),
    "Pick up from": stop.pickup_from && nameOf(problem, stop.pickup_from),
    "Not served": reason && whyUnserved(reason, Boolean(state.day?.outcome)),
  };
  return h(
    "dl",
    {},
    Object.entries(entries)
      .map(([term, text]) => text && h("div", {}, h("dt", {}, term), h("dd", {}, text)))
      .filter(Boolean),
  );
}

function draw() {
  const { day, reading, plan, selected, search, isFresh, tab, placing } = state;
  const subject = [day, reading, plan, selected, search, isFresh, tab, placing, asked.answer];
  if (subject.every((it, index) => it === drawn[index])) return;
  drawn = subject;
  const problem = reading?.problem;
  const stop =
    problem &&
    selected.stop !== undefined &&
    tab !== "compare" &&
    placing === null &&
    stopOf(problem, selected.stop);
  if (!day || !problem || !stop) return refill(byId("card"));
  const source = plan && !stop.depot ? sourceOf(plan, stop.id, selected.vehicle) : null;
  const isEditable = day.stops !== null && stop.row !== null && !search;
  const isPast = plan && source && isDone(day, problem, plan, source);
  const isPinned = day.pins.stops.includes(stop.id);
  const isServed = source?.vehicle && !search && !isPast;
  refill(
    byId("card"),
    h(
      "header",
      {},
      h("h2", {}, stop.name),
      button("×", () => select({}), { class: "quiet", "aria-label": "Close" }),
    ),
    h(
      "p",
      { class: "help" },
      [stop.name !== stop.id && stop.id, stop.address].filter(Boolean).join(" · "),
    ),
    facts(problem, plan, stop, source),
    h(
      "div",
      { class: "actions" },
      isEditable &&
        (isServed || isPinned) &&
        button(isPinned ? "Unpin" : "Pin to this vehicle", () => togglePinOfStop(stop.id), {
          "data-key": "pin",
        }),
      isEditable && button("Edit", () => editRow("stops", stop.row)),
      isServed && button("Leave out", () => moveTo(source, null)),
    ),
    plan &&
      source &&
      isFresh &&
      !search &&
      !isPast &&
      tab === "routes" &&
      reasons(day, problem, plan, source),
  );
}

export function startCard() {
  watch(["day", "light"], draw);
}
