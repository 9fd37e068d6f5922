// The day's options, in a form.

import { attach, setOption } from "../app/actions.js";
import { edit } from "../app/session.js";
import { state } from "../app/state.js";
import { button, checkbox, filePicker, h, labelled, menu, textField } from "../dom.js";
import { OPTION_GROUPS, OPTIONS, optionsIn } from "../words.js";

/** @import {Day} from "../types.js" */

const ATTACHMENTS = { matrix: "Distances", travel_times: "Travel times" };

/**
 * What was typed, as the server must get it.
 * @param {string} keyword
 * @param {string} text
 */
function asMeant(keyword, text) {
  const { example, isInHours } = OPTIONS[keyword];
  const number = /^\d+([.,]\d\d?)?$/.test(text) ? Number(text.replace(",", ".")) : NaN;
  if (isInHours && number <= 24 && state.reading?.problem?.clock_times !== false)
    return `${Math.floor(number)}:${String(Math.round(60 * (number % 1))).padStart(2, "0")}`;
  return /^\d+$/.test(example ?? "") && number >= 0 ? String(number) : text;
}

/**
 * @param {Day} day
 * @param {string} keyword
 * @param {string} where Tells it from the same option's field elsewhere.
 */
function optionField(day, keyword, where) {
  const { label, example, hint, choices } = OPTIONS[keyword];
  const value = day.options[keyword] ?? "";
  const set = (/** @type {string | boolean} */ it) => setOption(keyword, it);
  const attributes = { name: keyword, "data-key": `${where} ${keyword}` };
  if (choices) return labelled(label, menu(String(value), choices, set, attributes), hint);
  if (!example) return labelled(label, checkbox(value === true, set, attributes), hint);
  return labelled(
    label,
    textField(String(value), (it) => set(asMeant(keyword, it)), {
      ...attributes,
      placeholder: `such as ${example}`,
    }),
    hint,
  );
}

/**
 * Those of the options that a message names.
 * @param {Day} day
 * @param {string} message
 */
export function optionFields(day, message) {
  return optionsIn(message).map((keyword) => optionField(day, keyword, message));
}

/**
 * @param {Day} day
 * @param {string} field
 * @param {string} label
 */
function attachmentField(day, field, label) {
  const { [field]: file, ...others } = day.files;
  const control = file
    ? button(`Remove ${file.name}`, () => edit({ files: others }))
    : filePicker("Choose a CSV file…", ([chosen]) => attach(field, chosen), {
        "aria-label": label,
      });
  return h("div", { class: "field" }, h("span", {}, label), control);
}

/** @param {Day} day */
export function optionsPanel(day) {
  const group = (/** @type {string} */ title, /** @type {HTMLElement[]} */ fields) =>
    h(
      "fieldset",
      { class: "group", disabled: state.search !== null },
      h("legend", {}, title),
      h("div", { class: "fields" }, fields),
    );
  return [
    ...Object.entries(OPTION_GROUPS).map(([title, options]) =>
      group(
        title,
        Object.keys(options).map((it) => optionField(day, it, "form")),
      ),
    ),
    group(
      "Your own tables of roads",
      Object.entries(ATTACHMENTS).map(([field, label]) => attachmentField(day, field, label)),
    ),
  ];
}
