// Runs a search as a job, and shows its best plan as it improves.

import * as api from "../api.js";
import { stated } from "../day/plans.js";
import { formForSearch } from "../day/request.js";
import { amend, edit, judge } from "./session.js";
import { state, update } from "./state.js";
import { patiently, report } from "./trouble.js";

/** @import {Job} from "../types.js" */

/** A proof may take for ever, so without a limit of the user's it gets this one. */
const SECONDS_FOR_PROOF = 60;

/** @type {Promise<Job> | null} */
let submission = null;

export async function plan() {
  if (!state.day || state.search) return;
  const search = { progress: null, costs: [] };
  const { day } = state;
  update("day", { search, failure: "" });
  const { reading, plan: start } =
    state.isFresh && state.reading ? { ...state, reading: state.reading } : await judge(day);
  if (state.search !== search) return;
  if (!reading.problem)
    return update("day", {
      search: null,
      failure: "the day cannot be planned until what is marked in red is settled",
    });
  const form = formForSearch(day, reading, start);
  if (day.options.gap && !day.options.time_limit)
    form.set(
      "time_limit",
      String(Math.min(SECONDS_FOR_PROOF, state.server?.time_limit ?? Infinity)),
    );
  try {
    submission = api.submit(form);
    const { id } = await submission;
    if (state.search !== search) return;
    update("day", { tab: state.tab === "compare" ? "compare" : "routes", placing: null });
    amend({ job: id });
    await follow(id);
  } catch (error) {
    update("day", { search: null });
    report(error);
  }
}

export async function stop() {
  const id = state.day?.job ?? (await submission?.catch(() => null))?.id;
  if (id) await api.stopJob(id).catch(report);
}

/**
 * Until the job ends, or another day is opened.
 * @param {string} id
 * @param {NonNullable<typeof state.search>} search
 * @returns {Promise<Job | null>}
 */
async function watchJob(id, search) {
  const LEAST_PAUSE = 400;
  let shown = { cost: NaN, until: 0 };
  for await (const { progress } of api.eventsOf(id)) {
    if (state.search !== search) return null;
    search.progress = progress;
    update("status", { isOffline: false });
    if (!progress || progress.cost === null) continue;
    search.costs.push([progress.seconds, progress.cost]);
    const began = performance.now();
    if (progress.cost === shown.cost || began < shown.until) continue;
    const { record } = await api.job(id);
    if (!record || state.search !== search) continue;
    if (record.cost !== shown.cost) update("day", { plan: record });
    // A large plan is slow to fetch and to draw, so it is fetched less often.
    shown = {
      cost: record.cost ?? NaN,
      until: began + Math.max(LEAST_PAUSE, 8 * (performance.now() - began)),
    };
  }
  const job = await api.job(id);
  if (["queued", "running"].includes(job.status)) throw new api.Outage("the server is restarting");
  return job;
}

/**
 * Also for a job that an earlier visit began.
 * @param {string} id
 */
export async function follow(id) {
  const search = state.search ?? { progress: null, costs: [] };
  update("day", { search });
  const job = await patiently(() => watchJob(id, search)).catch((/** @type {Error} */ error) => ({
    error,
    record: null,
  }));
  if (!job || state.search !== search) return;
  update("day", { search: null, isFresh: false });
  if (job.record) {
    const { routes, lower_bound: bound, proved_optimal: isProved, notes } = job.record;
    await edit({ plan: stated(routes), outcome: { bound, isProved, notes }, job: null });
  } else {
    amend({ job: null });
  }
  if (job.error) report(`planning failed: ${job.error.message}`);
}
