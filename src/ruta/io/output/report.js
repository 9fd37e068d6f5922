"use strict";

const map = document.querySelector("svg.map");
const tooltip = document.getElementById("tooltip");
const view = map.viewBox.baseVal;
const whole = { x: view.x, y: view.y, width: view.width, height: view.height };
const mostZoom = 500;

// Our tooltip replaces the browser's slow one.
for (const title of map.querySelectorAll("title")) {
  title.parentNode.dataset.tip = title.textContent;
  title.remove();
}

/** Lights the route that the element belongs to, on the map and in the table. */
function light(element) {
  const route = element?.closest("[data-route]")?.dataset.route;
  for (const lit of document.querySelectorAll(".lit")) lit.classList.remove("lit");
  for (const part of document.querySelectorAll(`[data-route="${route}"]`)) part.classList.add("lit");
}

function showTip(event) {
  const tip = event.target.closest("[data-tip]")?.dataset.tip;
  tooltip.hidden = !tip;
  tooltip.textContent = tip ?? "";
  tooltip.style.left = `${event.clientX + 14}px`;
  tooltip.style.top = `${event.clientY + 14}px`;
}

function mapPoint(event) {
  return new DOMPoint(event.clientX, event.clientY).matrixTransform(map.getScreenCTM().inverse());
}

function show(box) {
  Object.assign(view, box);
  // Markers grow a little, so that they become easy to point at without covering each other.
  map.style.setProperty("--marker-scale", (view.width / whole.width) ** 0.7);
}

/** Zooms in by `factor`, keeping the point `fixed` where it is. */
function zoom(factor, fixed = { x: view.x + view.width / 2, y: view.y + view.height / 2 }) {
  const width = Math.min(Math.max(view.width / factor, whole.width / mostZoom), whole.width);
  const ratio = width / view.width;
  show({
    x: fixed.x - (fixed.x - view.x) * ratio,
    y: fixed.y - (fixed.y - view.y) * ratio,
    width,
    height: view.height * ratio,
  });
}

let grabbed = null;
map.addEventListener("pointerdown", (event) => {
  grabbed = mapPoint(event);
  map.setPointerCapture(event.pointerId);
});
map.addEventListener("lostpointercapture", () => (grabbed = null));
map.addEventListener("pointermove", (event) => {
  if (!grabbed) return;
  const now = mapPoint(event);
  view.x += grabbed.x - now.x;
  view.y += grabbed.y - now.y;
});
map.addEventListener(
  "wheel",
  (event) => {
    event.preventDefault();
    zoom(Math.exp(-event.deltaY / 400), mapPoint(event));
  },
  { passive: false },
);

document.getElementById("zoom-in").addEventListener("click", () => zoom(2));
document.getElementById("zoom-out").addEventListener("click", () => zoom(0.5));
document.getElementById("zoom-reset").addEventListener("click", () => show(whole));
document.addEventListener("focusin", (event) => light(event.target));
document.addEventListener("pointerover", (event) => {
  light(event.target);
  showTip(event);
});
