// The plan to print or to download, as the server writes it.

import * as api from "../api.js";
import { state } from "../app/state.js";
import { report } from "../app/trouble.js";
import { vehicleName } from "../day/plans.js";
import { formWithPlan } from "../day/request.js";
import { button, download, h, menu } from "../dom.js";

/** @import {Day, Plan} from "../types.js" */

/** Each is a selector of the report's parts. A note may say that the plan breaks a limit. */
const PARTS = [
  [".driver, .note", "All drivers' sheets"],
  ["*", "The whole report"],
];

/**
 * @param {Day} day
 * @param {Plan} plan
 * @param {string} extension
 */
function written(day, plan, extension) {
  return api.render(formWithPlan(day, plan.routes), extension);
}

/**
 * Shows parts of the report in a frame, and resolves to those as a file.
 * @param {HTMLIFrameElement} frame
 * @param {string} html
 * @param {string} keep
 * @returns {Promise<Blob>}
 */
function view(frame, html, keep) {
  frame.addEventListener("load", () => frame.contentWindow?.postMessage({ html, keep }, "*"), {
    once: true,
  });
  frame.src = "page/viewer.html";
  return new Promise((resolve) => {
    addEventListener("message", function take({ source, data }) {
      if (source !== frame.contentWindow && frame.isConnected) return;
      removeEventListener("message", take);
      if (frame.isConnected) resolve(new Blob([data], { type: "text/html" }));
    });
  });
}

export async function showSheets() {
  const { day, plan } = state;
  const problem = state.reading?.problem;
  if (!day || !plan || !problem) return;
  const html = await written(day, plan, "html").then((it) => it.text(), report);
  if (!html) return;
  const choices = [
    ...PARTS,
    ...plan.routes.map((it) => [`#route-${it.number}, .note`, vehicleName(problem, it.vehicle)]),
  ];
  const holder = h("div", { class: "preview" });
  let frame = h("iframe");
  let shown = { label: "", file: Promise.resolve(new Blob()) };
  const choose = (/** @type {string} */ keep) => {
    frame = h("iframe", { title: "Preview" });
    shown = {
      label: choices.find(([it]) => it === keep)?.[1] ?? "",
      file: view(frame, html, keep),
    };
    holder.replaceChildren(frame);
  };
  const fetching = (/** @type {string} */ extension) => () =>
    written(day, plan, extension).then(
      (it) => download(`${day.name}.${extension}`, it),
      (error) => (dialog.close(), report(error)),
    );
  const tools = [
    menu(PARTS[0][0], choices, choose, { "aria-label": "What to print" }),
    button(
      "Print",
      () => shown.file.then(() => frame.contentWindow?.postMessage({ print: true }, "*")),
      { class: "primary" },
    ),
    button(
      "Download these",
      async () => download(`${day.name}, ${shown.label}.html`, await shown.file),
      { title: "One file, which also fits a phone" },
    ),
    button("Excel workbook", fetching("xlsx")),
    button("CSV", fetching("csv")),
    button("Close", () => dialog.close(), { class: "quiet" }),
  ];
  /** @type {HTMLDialogElement} */
  const dialog = h(
    "dialog",
    { id: "sheets", "aria-label": "Print or download", onclose: () => dialog.remove() },
    h("div", { class: "tools" }, tools),
    holder,
  );
  document.body.append(dialog);
  dialog.showModal();
  choose(PARTS[0][0]);
}
