"use strict";

const tooltip = document.getElementById("tooltip");

// Our tooltip replaces the browser's, which is slow and does not answer a finger.
for (const title of document.querySelectorAll("svg title")) {
  title.parentNode.dataset.tip = title.textContent;
  title.remove();
}

/** Lights the route that the element belongs to, on the map and in the tables. */
function light(element) {
  const route = element?.closest("[data-route]")?.dataset.route;
  for (const lit of document.querySelectorAll(".lit")) lit.classList.remove("lit");
  for (const part of document.querySelectorAll(`[data-route="${route}"]`)) part.classList.add("lit");
}

function showTip(event) {
  const tip = event.target.closest("[data-tip]")?.dataset.tip;
  tooltip.hidden = !tip;
  tooltip.textContent = tip ?? "";
  tooltip.style.left = "0";
  const room = document.documentElement.clientWidth - tooltip.offsetWidth;
  tooltip.style.left = `${Math.min(event.clientX + 14, room)}px`;
  tooltip.style.top = `${event.clientY + 14}px`;
}

document.addEventListener("focusin", (event) => light(event.target));
document.addEventListener("pointerover", (event) => {
  light(event.target);
  showTip(event);
});

/** Lets the user zoom and move the map. */
function enliven(map) {
  const view = map.viewBox.baseVal;
  const whole = { x: view.x, y: view.y, width: view.width, height: view.height };
  const scale = map.querySelector(".scale");
  const mostZoom = 500;

  function mapPoint(event) {
    return new DOMPoint(event.clientX, event.clientY).matrixTransform(map.getScreenCTM().inverse());
  }

  /** A round length of about a hundred pixels, in the corner. */
  function drawScale(pixel) {
    const perPixel = pixel * scale.dataset.perUnit;
    const power = 10 ** Math.floor(Math.log10(120 * perPixel));
    const length = power * [5, 2, 1].find((digit) => digit * power <= 120 * perPixel || digit === 1);
    const corner = `${view.x + 12 * pixel} ${view.y + view.height - 10 * pixel}`;
    scale.setAttribute("transform", `translate(${corner}) scale(${pixel})`);
    scale.querySelector("path").setAttribute("d", `M0 -6V0H${length / perPixel}V-6`);
    scale.querySelector("text").textContent = `${+length.toPrecision(1)} ${scale.dataset.unit}`;
  }

  function show(box) {
    Object.assign(view, box);
    const pixel = 1 / map.getScreenCTM().a;
    const radius = scale.dataset.pinRadius / pixel;
    // Where there are few, the numbers stay legible on a small screen.
    const wanted = Math.min(Math.max(radius, scale.dataset.pinRadius > 8 ? 7.5 : 0), 10);
    map.style.setProperty("--pin-scale", wanted / radius);
    map.classList.toggle("zoomed", view.width < whole.width);
    drawScale(pixel);
  }

  /** Zooms in by `factor`, keeping the point `fixed` where it is. */
  function zoom(factor, fixed = { x: view.x + view.width / 2, y: view.y + view.height / 2 }) {
    const width = Math.max(view.width / factor, whole.width / mostZoom);
    const ratio = width / view.width;
    const x = fixed.x - (fixed.x - view.x) * ratio;
    const y = fixed.y - (fixed.y - view.y) * ratio;
    show(width < whole.width ? { x, y, width, height: view.height * ratio } : whole);
  }

  let grabbed = null;
  map.addEventListener("pointerdown", (event) => {
    if (!map.classList.contains("zoomed")) return;
    grabbed = mapPoint(event);
    map.setPointerCapture(event.pointerId);
  });
  map.addEventListener("lostpointercapture", () => (grabbed = null));
  map.addEventListener("pointermove", (event) => {
    if (!grabbed) return;
    const now = mapPoint(event);
    show({ x: view.x + grabbed.x - now.x, y: view.y + grabbed.y - now.y });
  });
  map.addEventListener(
    "wheel",
    (event) => {
      // With the whole map in view, scrolling down goes on down the page.
      if (event.deltaY > 0 && !map.classList.contains("zoomed")) return;
      event.preventDefault();
      zoom(Math.exp(-event.deltaY / 400), mapPoint(event));
    },
    { passive: false },
  );

  document.getElementById("zoom-in").addEventListener("click", () => zoom(2));
  document.getElementById("zoom-out").addEventListener("click", () => zoom(0.5));
  document.getElementById("zoom-reset").addEventListener("click", () => show(whole));
  addEventListener("beforeprint", () => show(whole));
  addEventListener("resize", () => show({}));
  show(whole);
}

document.querySelectorAll("svg.map").forEach(enliven);
