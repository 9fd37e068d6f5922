// A stop on its way to another place, by pointer or by keys. The server prices each place.

import * as api from "../api.js";
import { moved, reassigned, stated } from "../day/plans.js";
import { formWithPlan } from "../day/request.js";
import { doneOn, isDone } from "../day/under_way.js";
import { edit } from "./session.js";
import { state, update } from "./state.js";
import { report } from "./trouble.js";

/** @import {Day, Offer, Plan, Problem, Source, StatedRoute, Target} from "../types.js" */
/** @typedef {{routes: StatedRoute[], plan: Plan}} Trial */

export class Move {
  /**
   * Null while the plan may not be edited, and for a stop that is done.
   * @param {Source} source
   * @param {(move: Move) => void} [onChange]
   */
  static of(source, onChange = () => {}) {
    const { day, plan, reading, search, isFresh } = state;
    return day &&
      plan &&
      reading?.problem &&
      isFresh &&
      !search &&
      !isDone(day, reading.problem, plan, source)
      ? new Move(day, reading.problem, plan, source, onChange)
      : null;
  }

  /**
   * @param {Day} day
   * @param {Problem} problem
   * @param {Plan} plan
   * @param {Source} source
   * @param {(move: Move) => void} onChange
   */
  constructor(day, problem, plan, source, onChange) {
    this.day = day;
    this.problem = problem;
    this.plan = plan;
    this.source = source;
    this.onChange = onChange;
    /** @type {Target | null} */
    this.target = null;
    /** @type {Trial | Error | null} Of the target, once the server has answered. */
    this.trial = null;
    /** @type {Promise<{offers: Offer[]}> | null} */
    this.suggestion = null;
    /** @type {Promise<void> | null} */
    this.asking = null;
  }

  /** @param {Target} target */
  async #routesWith({ vehicle, index }) {
    const { day, problem, plan, source } = this;
    if (vehicle === null) return reassigned(problem, plan.routes, source.id);
    if (index !== null) return moved(problem, plan.routes, source, vehicle, index);
    this.suggestion ??= api.suggest(formWithPlan(day, plan.routes, source.id));
    const offer = (await this.suggestion).offers.find((it) => it.vehicle === vehicle);
    return offer
      ? reassigned(problem, plan.routes, source.id, { vehicle, stops: offer.stops })
      : moved(problem, plan.routes, source, vehicle, 0);
  }

  /** One question is under way at a time, and it is always about the latest target. */
  async #ask() {
    while (this.target && !this.trial) {
      const { target } = this;
      const trial = await this.#routesWith(target)
        .then(async (routes) => ({ routes, plan: await api.check(formWithPlan(this.day, routes)) }))
        .catch((/** @type {Error} */ error) => error);
      if (target === this.target) this.trial = trial;
    }
    this.asking = null;
    this.onChange(this);
  }

  /**
   * Nothing can come before what is done.
   * @param {Target} target
   */
  #inFuture(target) {
    const route = this.plan.routes.find((it) => it.vehicle === target.vehicle);
    if (!route || target.index === null) return target;
    const first = doneOn(this.day, this.problem, route).lastIndexOf(true) + 1;
    return { ...target, index: Math.max(target.index, first) };
  }

  /** @param {Target | null} wish */
  aim(wish) {
    const target = wish && this.#inFuture(wish);
    if (target?.vehicle === this.target?.vehicle && target?.index === this.target?.index) return;
    this.target = target;
    this.trial = null;
    if (target) this.asking ??= this.#ask();
    this.onChange(this);
  }

  /** With no target, nothing changes. */
  async drop() {
    const { day, problem, plan, source, target } = this;
    await this.asking;
    if (!target || !this.trial || state.day !== day) return;
    const select = () =>
      update("light", { selected: { stop: source.id, vehicle: target.vehicle } });
    if (this.trial instanceof api.Outage) {
      // The edit is made all the same, and is priced once the server is back.
      const routes =
        target.vehicle === null
          ? reassigned(problem, plan.routes, source.id)
          : moved(problem, plan.routes, source, target.vehicle, target.index ?? 0);
      return edit({ plan: stated(routes) }).then(select);
    }
    if (this.trial instanceof Error) return report(this.trial);
    const after = stated(this.trial.plan.routes);
    if (JSON.stringify(after) !== JSON.stringify(stated(plan.routes)))
      edit({ plan: after }, this.trial.plan);
    select();
  }
}
