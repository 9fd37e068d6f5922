// The bar at the top, and what went wrong.

import { plan, stop } from "../app/planning.js";
import { amend, history, redo, undo } from "../app/session.js";
import { state, update, watch } from "../app/state.js";
import { button, byId, h, refill, textField } from "../dom.js";
import { plain } from "../words.js";
import { optionFields } from "./options.js";
import { showSheets } from "./sheets.js";

/** @param {import("../types.js").Day} day */
function planButton(day) {
  const attributes = { id: "plan", "data-key": "plan" };
  if (state.search) return button("Stop", stop, { ...attributes, class: "danger" });
  const label = day.noon ? `Plan from ${day.noon.now}` : day.plan ? "Plan again" : "Plan";
  return button(label, plan, { ...attributes, class: "primary" });
}

function drawBar() {
  const { day, search, failure } = state;
  byId("start").hidden = day !== null;
  byId("desk").hidden = day === null;
  byId("desk").ariaBusy = String(!state.isFresh || search !== null);
  document.title = day ? `${day.name} – ruta` : "ruta";
  const rename = (/** @type {string} */ name) => amend({ name: name || "Unnamed day" });
  refill(
    byId("title"),
    day &&
      textField(day.name, rename, {
        "aria-label": "The day's name",
        "data-key": "name",
        maxlength: 120,
      }),
  );
  refill(
    byId("tools"),
    day && [
      button("Undo", undo, {
        disabled: history.past.length === 0 || search !== null,
        title: "Ctrl+Z",
      }),
      button("Redo", redo, {
        disabled: history.future.length === 0 || search !== null,
        title: "Ctrl+Y",
      }),
      button("Print or download", showSheets, { disabled: !state.plan || search !== null }),
      planButton(day),
    ],
  );
  const dismiss = button("Dismiss", () => update("day", { failure: "" }));
  refill(
    byId("failure"),
    failure && [
      h("div", {}, h("p", {}, plain(failure)), day && optionFields(day, failure)),
      dismiss,
    ],
  );
}

function drawStatus() {
  const { day, isOffline, isSaved } = state;
  const text = isOffline
    ? "No connection. Your edits are kept, and will be saved once it is back."
    : !day
      ? ""
      : isSaved
        ? "Saved"
        : "Saving…";
  const status = byId("status");
  status.classList.toggle("offline", isOffline);
  if (status.textContent !== text) status.textContent = text;
}

/**
 * A text that is being typed has an undo of its own.
 * @param {KeyboardEvent} event
 */
function onKey(event) {
  const { target } = event;
  const isTyping =
    target instanceof HTMLInputElement &&
    target.value !== target.defaultValue &&
    target.type === "text";
  const key = event.key?.toLowerCase();
  if (
    !(event.ctrlKey || event.metaKey) ||
    !["z", "y"].includes(key) ||
    isTyping ||
    document.querySelector("dialog")
  )
    return;
  event.preventDefault();
  (key === "y" || event.shiftKey ? redo : undo)();
}

export function startBar() {
  watch(["day"], drawBar);
  watch(["day", "status"], drawStatus);
  addEventListener("keydown", onKey);
}
