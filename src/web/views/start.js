// The first screen: files to open, samples, and the days that are stored.

import * as api from "../api.js";
import { openFiles } from "../app/actions.js";
import { list, remove } from "../app/saving.js";
import { report } from "../app/trouble.js";
import { ask, button, byId, filePicker, h, labelled, refill } from "../dom.js";

const SAMPLES = [
  {
    file: "grocer",
    name: "A grocer's morning",
    about: "120 shops and kitchens, with chilled goods and time windows",
  },
  {
    file: "mixed",
    name: "A mixed fleet in town",
    about: "Vans and cargo bikes, two depots, reloads and collections",
  },
];

/** @param {typeof SAMPLES[0]} sample */
async function openSample({ file, name }) {
  const files = await Promise.all([
    api.sample(`${file}-stops.csv`),
    api.sample(`${file}-vehicles.csv`),
  ]);
  await openFiles([new File([files[0]], `${name}.csv`), files[1]], { isSample: true });
}

function dropZone() {
  const sheet = h("input", { type: "text", placeholder: "Orders" });
  const encoding = h("input", { type: "text", placeholder: "cp1250" });
  const take = (/** @type {File[]} */ files) =>
    openFiles(files, { sheet: sheet.value, encoding: encoding.value });
  return h(
    "section",
    { class: "drop" },
    h("h2", {}, "Drop today's orders here"),
    h(
      "p",
      {},
      "An Excel workbook or a CSV file, with your own column names. If your vehicles are in a second file, drop both.",
    ),
    filePicker("Choose files", take, { id: "files", multiple: true }),
    h(
      "details",
      {},
      h("summary", {}, "Another sheet or encoding"),
      h("div", { class: "fields" }, labelled("Sheet", sheet), labelled("Encoding", encoding)),
    ),
  );
}

/** @param {{id: string, name: string, saved: string}} day */
function dayRow({ id, name, saved }) {
  const when = new Date(saved).toLocaleString(undefined, {
    dateStyle: "medium",
    timeStyle: "short",
  });
  const confirm = () =>
    ask(`Delete “${name}”?`, [h("p", {}, "This cannot be undone.")], {
      label: "Delete",
      act: () => remove(id).then(showStart, report),
    });
  return h(
    "li",
    {},
    h("a", { href: `#${id}` }, h("strong", {}, name), h("small", {}, when)),
    button("Delete", confirm, { class: "quiet", "aria-label": `Delete ${name}` }),
  );
}

export async function showStart() {
  const days = h("section");
  const card = (/** @type {typeof SAMPLES[0]} */ sample) =>
    h(
      "button",
      { class: "sample", onclick: () => openSample(sample).catch(report) },
      h("strong", {}, sample.name),
      h("small", {}, sample.about),
    );
  refill(
    byId("start"),
    h("h1", {}, "Plan the day"),
    dropZone(),
    days,
    h(
      "section",
      {},
      h("h2", {}, "Or try a sample"),
      h("div", { class: "samples" }, SAMPLES.map(card)),
    ),
  );
  const stored = (await list().catch(report)) ?? [];
  if (stored.length > 0)
    refill(days, h("h2", {}, "Your days"), h("ul", { id: "days" }, stored.map(dayRow)));
}
