// Elements are made here and never from markup, so users' text stays text.

/** @typedef {Node | string | number | boolean | null | undefined} Child */
/** @typedef {Record<string, any>} Attributes A name "onclick" is a listener, and "--x" a style. */

/**
 * @template {HTMLElement | SVGElement} Made
 * @param {Made} element
 * @param {Attributes} attributes
 * @param {(Child | Child[])[]} children
 */
function furnish(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === false || value === null || value === undefined) continue;
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (name.startsWith("--")) element.style.setProperty(name, value);
    else element.setAttribute(name, value === true ? "" : value);
  }
  for (const child of children.flat()) {
    if (child instanceof Node) element.append(child);
    else if (child === 0 || (child && child !== true)) element.append(String(child));
  }
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes]
 * @param {(Child | Child[])[]} children
 */
export function h(tag, attributes = {}, ...children) {
  return furnish(document.createElement(tag), attributes, children);
}

/**
 * @param {string} tag
 * @param {Attributes} [attributes]
 * @param {(Child | Child[])[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return furnish(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {Record<string, unknown>} names Those with a true value count. */
export function classes(names) {
  return Object.keys(names)
    .filter((name) => names[name])
    .join(" ");
}

/**
 * @param {string} label
 * @param {() => unknown} act
 * @param {Attributes} [attributes]
 */
export function button(label, act, attributes = {}) {
  return h("button", { type: "button", "data-key": label, onclick: act, ...attributes }, label);
}

let isRefilling = false;

/**
 * Replaces the children. The element whose data-key had the focus gets it again, with what was
 * being typed in it.
 * @param {HTMLElement} container
 * @param {(Child | Child[])[]} children
 */
export function refill(container, ...children) {
  const old = container.contains(document.activeElement) ? document.activeElement : null;
  isRefilling = true;
  container.replaceChildren();
  furnish(container, {}, children);
  isRefilling = false;
  const key = old?.getAttribute("data-key");
  const heir = key && container.querySelector(`[data-key="${CSS.escape(key)}"]`);
  if (!(heir instanceof HTMLElement)) return;
  heir.focus({ preventScroll: true });
  if (!(old instanceof HTMLInputElement && heir instanceof HTMLInputElement) || old.type !== "text")
    return;
  if (old.value !== old.defaultValue) heir.value = old.value;
  heir.setSelectionRange(old.selectionStart, old.selectionEnd);
}

/**
 * A text that is committed by Enter or by leaving it, and restored by Escape.
 * @param {string} value
 * @param {(text: string) => unknown} commit
 * @param {Attributes} attributes
 */
export function textField(value, commit, attributes) {
  const field = h("input", {
    type: "text",
    value,
    autocomplete: "off",
    spellcheck: "false",
    ...attributes,
  });
  const settle = () => {
    if (isRefilling || field.value === field.defaultValue) return;
    field.defaultValue = field.value;
    commit(field.value.trim());
  };
  field.addEventListener("blur", settle);
  field.addEventListener("keydown", (event) => {
    if (event.key === "Enter") settle();
    if (event.key === "Escape") field.value = field.defaultValue;
  });
  return field;
}

/**
 * @param {string} chosen
 * @param {string[][]} choices Each is a value and its label.
 * @param {(value: string) => unknown} choose
 * @param {Attributes} attributes
 */
export function menu(chosen, choices, choose, attributes) {
  const options = choices.map(([value, label]) =>
    h("option", { value, selected: value === chosen }, label),
  );
  const select = h("select", attributes, options);
  select.addEventListener("change", () => choose(select.value));
  return select;
}

/**
 * @param {boolean} checked
 * @param {(checked: boolean) => unknown} change
 * @param {Attributes} attributes
 */
export function checkbox(checked, change, attributes) {
  const box = h("input", { type: "checkbox", checked, ...attributes });
  box.addEventListener("change", () => change(box.checked));
  return box;
}

/**
 * @param {string} label
 * @param {(files: File[]) => unknown} take
 * @param {Attributes} [attributes]
 */
export function filePicker(label, take, attributes = {}) {
  const input = h("input", { type: "file", class: "unseen", ...attributes });
  input.addEventListener("change", () => {
    const files = [...(input.files ?? [])];
    input.value = "";
    if (files.length > 0) take(files);
  });
  return h("label", { class: "button" }, label, input);
}

/**
 * Shows a form above the page. `act` is called if its last button is pressed.
 * @param {string} title
 * @param {Child[]} content
 * @param {{label: string, act: () => unknown}} main
 * @param {Child} [aside] Another button.
 */
export function ask(title, content, main, aside) {
  const dialog = h("dialog", { "aria-label": title, onclose: () => dialog.remove() });
  const submit = (/** @type {Event} */ event) => {
    event.preventDefault();
    dialog.close();
    main.act();
  };
  const buttons = [
    aside,
    button("Cancel", () => dialog.close()),
    h("button", { class: "primary" }, main.label),
  ];
  dialog.append(
    h(
      "form",
      { onsubmit: submit },
      h("h2", {}, title),
      h("div", { class: "body" }, content),
      h("footer", {}, buttons),
    ),
  );
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/**
 * @param {string} label
 * @param {HTMLElement} control
 * @param {string} [hint]
 */
export function labelled(label, control, hint) {
  const isBox = control instanceof HTMLInputElement && ["checkbox", "radio"].includes(control.type);
  return h(
    "label",
    { class: isBox ? "field tick" : "field" },
    h("span", {}, label),
    control,
    hint && h("small", {}, hint),
  );
}

/**
 * @param {string} name
 * @param {Blob} content
 */
export function download(name, content) {
  const href = URL.createObjectURL(content);
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
