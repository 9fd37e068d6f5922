// What becomes of errors: an outage is waited out, and anything else is shown.

import { Outage } from "../api.js";
import { state, update } from "./state.js";

/** @param {number} milliseconds */
export function pause(milliseconds) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** @param {unknown} error */
export function report(error) {
  update("day", { failure: error instanceof Error ? error.message : String(error) });
}

/**
 * Tries again for as long as the server cannot be reached.
 * @template Result
 * @param {() => Promise<Result>} attempt
 */
export async function patiently(attempt) {
  for (;;) {
    try {
      const result = await attempt();
      if (state.isOffline) update("status", { isOffline: false });
      return result;
    } catch (error) {
      update("status", { isOffline: error instanceof Outage });
      if (!state.isOffline) throw error;
      await pause(1000);
    }
  }
}
