// What a move would do, shown before the stop is let go.

import { lateVisits, nameOf, newViolations, stopOf, vehicleName, journeyOf } from "../day/plans.js";
import { byId, h, refill } from "../dom.js";
import * as format from "../format.js";
import { plain } from "../words.js";

/** @import {Move, Trial} from "../app/moving.js" */
/** @import {RouteMap} from "../map/route_map.js" */

const MOST_VIOLATIONS = 3;

/**
 * The ids of the visits before and after the stop, with its own between them.
 * @param {Move} move
 * @param {Trial} trial
 */
function surroundings({ problem, source, target }, trial) {
  const route =
    trial.plan.routes.find((it) => it.vehicle === target?.vehicle) ??
    trial.plan.routes.find((it) => it.stops.includes(source.id));
  const ids = route ? journeyOf(problem, route).visits.map((it) => it.id) : [];
  const call = ids.indexOf(source.id);
  return call < 0 ? [] : ids.slice(Math.max(0, call - 1), call + 2);
}

/**
 * @param {Move} move
 * @param {Trial} trial
 */
function consequences(move, trial) {
  const { problem, plan, source } = move;
  const change =
    trial.plan.cost === null || plan.cost === null ? null : trial.plan.cost - plan.cost;
  const broken = newViolations(plan, trial.plan);
  const later = lateVisits(trial.plan).length - lateVisits(plan).length;
  const [before] = surroundings(move, trial);
  return [
    before !== undefined &&
      before !== source.id &&
      h("small", {}, `After ${nameOf(problem, before)}`),
    h(
      "b",
      { class: `change ${change !== null && change < 0 ? "gain" : ""}` },
      change === null ? "No road" : format.signed(change, (it) => format.cost(problem, it)),
    ),
    ...broken
      .slice(0, MOST_VIOLATIONS)
      .map((it) =>
        h("p", { class: "violation" }, plain(it.message.replace(/^route \d+ \((.*?)\): /, "$1: "))),
      ),
    broken.length > MOST_VIOLATIONS &&
      h("p", { class: "violation" }, `And ${broken.length - MOST_VIOLATIONS} more.`),
    broken.length === 0 &&
      h(
        "p",
        { class: "fine" },
        later > 0 ? `Allowed, but ${later} more would be late.` : "No limit is broken.",
      ),
  ];
}

/**
 * Marks the place in the list, and returns its element.
 * @param {Move} move
 */
function markInList({ target, source }) {
  const panel = byId("panel");
  if (!target) return panel.querySelector(`[data-stop="${CSS.escape(source.id)}"]`);
  const section = panel.querySelector(
    target.vehicle === null ? "#unserved" : `[data-vehicle="${CSS.escape(target.vehicle)}"]`,
  );
  const mark =
    section?.querySelector(`[data-index="${target.index}"]`) ?? section?.firstElementChild;
  mark?.classList.add("aimed");
  return mark;
}

/**
 * With no move, it is hidden. Returns the place's element in the list.
 * @param {Move | null} move
 * @param {RouteMap} map
 */
export function showVerdict(move, map) {
  document.body.classList.toggle("moving", move !== null);
  for (const element of document.querySelectorAll(".aimed")) element.classList.remove("aimed");
  const trial = move?.trial instanceof Error ? null : move?.trial;
  map.sketch =
    move && trial
      ? surroundings(move, trial).flatMap((id) =>
          [stopOf(move.problem, id)?.position].filter((it) => it !== undefined),
        )
      : null;
  map.redraw();
  if (!move) return void refill(byId("verdict"));
  const { problem, source, target } = move;
  const where = !target
    ? ""
    : target.vehicle === null
      ? " is left out"
      : ` → ${vehicleName(problem, target.vehicle)}`;
  const waiting =
    move.trial instanceof Error
      ? plain(move.trial.message)
      : target
        ? "…"
        : "Move it to a route, or press Escape.";
  refill(
    byId("verdict"),
    h("strong", {}, nameOf(problem, source.id), where),
    trial ? consequences(move, trial) : h("small", {}, waiting),
  );
  return markInList(move);
}
