// Small boxes that follow the pointer.

import { state } from "../app/state.js";
import { nameOf, stopOf, vehicleName } from "../day/plans.js";
import { byId, h, refill } from "../dom.js";
import { moment, windows } from "../format.js";

/**
 * Keeps it within the window.
 * @param {HTMLElement} box
 * @param {{clientX: number, clientY: number}} at
 */
export function placeBeside(box, { clientX, clientY }) {
  const isLow = clientY + 18 + box.offsetHeight > innerHeight;
  box.style.left = `${Math.max(4, Math.min(clientX + 14, innerWidth - box.offsetWidth - 4))}px`;
  box.style.top = `${isLow ? clientY - 18 - box.offsetHeight : clientY + 18}px`;
}

/**
 * With no stop, it is hidden.
 * @param {string | undefined} id
 * @param {PointerEvent} event
 */
export function showTipOfStop(id, event) {
  const tip = byId("tip");
  const problem = state.reading?.problem;
  tip.hidden =
    id === undefined ||
    event.pointerType === "touch" ||
    event.type === "click" ||
    event.buttons > 0;
  if (tip.hidden || id === undefined) return;
  const route = state.plan?.routes.find((it) => it.stops.includes(id));
  const begins = route?.visits?.find((it) => it.id === id)?.begins;
  const window = problem && windows(problem, stopOf(problem, id)?.windows ?? []);
  const facts = problem
    ? [
        route && vehicleName(problem, route.vehicle),
        begins !== undefined && moment(problem, begins),
        window && `window ${window}`,
      ]
    : [];
  refill(
    tip,
    h("strong", {}, problem ? nameOf(problem, id) : id),
    h("small", {}, facts.filter(Boolean).join(" · ")),
  );
  placeBeside(tip, event);
}
