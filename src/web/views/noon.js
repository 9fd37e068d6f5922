// Planning again once the vehicles have left.

import { edit } from "../app/session.js";
import { state } from "../app/state.js";
import { backToMorning, underWay } from "../day/under_way.js";
import { ask, button, h, labelled } from "../dom.js";
import { moment, writtenMoment } from "../format.js";
import { editRow } from "./row_form.js";

/** @import {Day, Plan, Problem} from "../types.js" */

/**
 * @param {Day} day
 * @param {Problem} problem
 * @param {Plan} plan
 */
function askForTime(day, problem, plan) {
  const clock = new Date();
  const suggested = problem.clock_times
    ? writtenMoment(problem, 60 * clock.getHours() + clock.getMinutes())
    : "";
  const pattern = problem.clock_times ? ".*\\d{1,2}:[0-5]\\d" : "[\\d.]+";
  const time = h("input", {
    type: "text",
    name: "now",
    value: suggested,
    required: true,
    pattern,
    title: "A time such as 12:30",
  });
  const content = [
    h(
      "p",
      {},
      "What the plan had begun by then is marked as done, and you can correct that. Goods stay on their vehicles.",
    ),
    labelled("What time is it?", time),
  ];
  ask("The day is under way", content, {
    label: "Go on",
    act: () => edit(underWay(day, plan, time.value.trim())),
  });
  time.select();
}

/**
 * @param {Day} day
 * @param {Problem} problem
 * @param {Plan} plan
 */
export function noonBox(day, problem, plan) {
  if (!problem.timed || state.search) return null;
  const add = day.stops && button("Add an order", () => editRow("stops", null));
  if (!day.noon)
    return h(
      "div",
      { class: "tools" },
      add,
      button("The day is under way…", () => askForTime(day, problem, plan)),
    );
  return h(
    "div",
    { id: "noon" },
    h(
      "p",
      {},
      h("strong", {}, `It is ${moment(problem, problem.now ?? 0)}. `),
      "Open a route to tick what is done or to take its vehicle out, and then plan again.",
    ),
    h(
      "div",
      { class: "actions" },
      add,
      button("It is later now…", () => askForTime(day, problem, plan)),
      button("Back to the morning", () => edit(backToMorning(day))),
    ),
  );
}
