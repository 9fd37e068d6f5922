// The tabs at the side, and the one that is open.

import { state, update, watch } from "../app/state.js";
import { byId, h, refill } from "../dom.js";
import { comparisonPanel } from "./comparison.js";
import { findingsBox, troublesIn } from "./findings.js";
import { gridPanel } from "./grid.js";
import { optionsPanel } from "./options.js";
import { lightRoutes, routesPanel } from "./routes.js";

/** @import {Day, Reading} from "../types.js" */

/** @type {Record<string, {label: string, content: (day: Day, reading: Reading) => import("../dom.js").Child[]}>} */
const TABS = {
  stops: { label: "Stops", content: (day, reading) => gridPanel(day, reading, "stops") },
  vehicles: { label: "Vehicles", content: (day, reading) => gridPanel(day, reading, "vehicles") },
  options: { label: "Options", content: optionsPanel },
  routes: { label: "Routes", content: routesPanel },
  compare: { label: "What if", content: comparisonPanel },
};

let shown = "";

/**
 * @param {string} tab
 * @param {Reading | null} reading
 */
function tabButton(tab, reading) {
  const levels = reading ? troublesIn(reading, tab) : [];
  const badge =
    levels.length > 0 &&
    h("b", { class: `badge ${levels.includes("error") ? "error" : "warning"}` }, levels.length);
  const attributes = {
    "data-key": tab,
    "aria-current": tab === state.tab && "page",
    onclick: () => update("day", { tab, placing: null }),
  };
  return h("button", attributes, TABS[tab].label, badge);
}

function draw() {
  const { day, reading, tab } = state;
  byId("desk").dataset.tab = tab;
  refill(
    byId("tabs"),
    Object.keys(TABS).map((it) => tabButton(it, reading)),
  );
  const panel = byId("panel");
  const isSame = shown === `${state.id} ${tab}`;
  const scrolled = [panel, panel.querySelector(".sheet")].map((it) =>
    isSame && it ? { top: it.scrollTop, left: it.scrollLeft } : { top: 0, left: 0 },
  );
  shown = `${state.id} ${tab}`;
  refill(
    panel,
    day && reading
      ? [findingsBox(day, reading), ...TABS[tab].content(day, reading)]
      : h("p", { class: "empty" }, "Reading…"),
  );
  panel.scrollTo(scrolled[0]);
  panel.querySelector(".sheet")?.scrollTo(scrolled[1]);
}

export function startPanel() {
  watch(["day"], draw);
  watch(["day", "light"], lightRoutes);
}
