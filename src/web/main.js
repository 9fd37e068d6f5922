// Starts the page, and opens the day that its address names.

import * as api from "./api.js";
import { takeDropped } from "./app/actions.js";
import { follow } from "./app/planning.js";
import { load, resumeSaving } from "./app/saving.js";
import { open } from "./app/session.js";
import { state, update } from "./app/state.js";
import { patiently, report } from "./app/trouble.js";
import { ask, h, labelled } from "./dom.js";
import { startBar } from "./views/bar.js";
import { startCard } from "./views/card.js";
import { startComparison } from "./views/comparison.js";
import { startDragging } from "./views/dragging.js";
import { startFigures } from "./views/figures.js";
import { startMap } from "./views/map.js";
import { startPanel } from "./views/panel.js";
import { showStart } from "./views/start.js";
import { startTimeline } from "./views/timeline.js";

/** @type {Promise<string> | null} Several requests may be refused at once. */
let tokenAsked = null;

function askForToken() {
  tokenAsked ??= new Promise((resolve) => {
    const field = h("input", { type: "password", required: true, pattern: "\\s*[!-~]+\\s*" });
    const content = [labelled("Token", field, "Whoever runs this server can give it to you")];
    ask("This server needs its token", content, { label: "Go on", act: () => {} }).addEventListener(
      "close",
      () => {
        tokenAsked = null;
        resolve(field.checkValidity() ? field.value.trim() : "");
      },
    );
  });
  return tokenAsked;
}

async function navigate() {
  const id = location.hash.slice(1);
  const day = /^[0-9a-f]{32}$/.test(id)
    ? await load(id).catch((error) => /** @type {Error} */ (error))
    : null;
  if (id !== location.hash.slice(1)) return;
  if (!day || day instanceof Error) {
    await open("", null);
    if (day) report(day);
    return showStart();
  }
  await open(id, day);
  if (day.job && state.id === id) await follow(day.job);
}

function acceptFiles() {
  for (const type of ["dragenter", "dragover", "dragleave", "drop"]) {
    addEventListener(type, (event) => {
      if (!(event instanceof DragEvent) || !event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("receiving", type === "dragover");
      if (type === "drop" && event.dataTransfer.files.length > 0)
        takeDropped([...event.dataTransfer.files]);
    });
  }
}

api.onTokenNeeded(askForToken);
startBar();
startPanel();
startFigures();
startTimeline();
startCard();
/** Tests ask it where a stop is drawn. */
export const map = startMap();
startDragging(map);
startComparison(map);
acceptFiles();
resumeSaving();
addEventListener("hashchange", navigate);
update("day", { server: await patiently(api.about) });
await navigate();
