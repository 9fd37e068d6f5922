// All that the views show, and how they learn of a change.

/** @import {Day, Light, Plan, Progress, Reading, Server} from "../types.js" */

export const state = {
  /** @type {Server | null} */
  server: null,
  /** Of the open day, or empty. */
  id: "",
  /** @type {Day | null} */
  day: null,
  /** @type {Reading | null} */
  reading: null,
  /** @type {Plan | null} As the server last judged it, or as the search has it so far. */
  plan: null,
  /** Whether those two are of the day as it is now. */
  isFresh: false,
  /** @type {{progress: Progress | null, costs: [number, number][]} | null} While a search runs. */
  search: null,
  tab: "stops",
  /** @type {Light} */
  selected: {},
  /** @type {Light} */
  pointed: {},
  /** @type {number | null} The row of the stop that is being placed on the map. */
  placing: null,
  /** What went wrong last, until it is dismissed. */
  failure: "",
  isOffline: false,
  isSaved: true,
};

/** @typedef {"day" | "light" | "status"} Topic */

/** @type {{topics: Topic[], draw: () => void}[]} */
const views = [];
/** @type {Set<Topic>} */
const due = new Set();
let isHeld = false;

function flush() {
  const topics = [...due].filter((it) => !isHeld || it !== "day");
  for (const topic of topics) due.delete(topic);
  for (const view of views) if (view.topics.some((it) => topics.includes(it))) view.draw();
}

/**
 * @param {Topic[]} topics
 * @param {() => void} draw
 */
export function watch(topics, draw) {
  views.push({ topics, draw });
}

/**
 * The views are drawn again at the next frame.
 * @param {Topic} topic
 * @param {Partial<typeof state>} [changes]
 */
export function update(topic, changes = {}) {
  Object.assign(state, changes);
  due.add(topic);
  requestAnimationFrame(flush);
}

// A button that is replaced while it is pressed gets no click, and a menu that is open closes.
addEventListener("pointerdown", () => (isHeld = true), true);
for (const type of ["pointerup", "pointercancel", "change", "keydown", "blur"]) {
  const release = (/** @type {Event} */ event) => {
    const isOfMenu = event.target instanceof HTMLSelectElement;
    const isOfField = ["change", "blur"].includes(type) && !isOfMenu && event.target !== window;
    if (isOfField || (type === "pointerup" && isOfMenu)) return;
    isHeld = false;
    requestAnimationFrame(flush);
  };
  addEventListener(type, release, true);
}
