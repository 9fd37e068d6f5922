// Draws a scene on a canvas, which stays quick with thousands of stops where elements would not.

/** @import {Light, Point} from "../types.js" */
/** @import {Disc} from "./markers.js" */
/** @import {Line, Pin} from "./scene.js" */

/** @typedef {{x: number, y: number}} Pixel */
/** @typedef {Disc & {pin: Pin, home: Pixel}} Marker Its home is where the stop really is. */

const INK = "#17212e";
const ALARM = "#d6182f";
const LEAST_NUMBERED = 7;

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Pixel[]} points
 */
function trace(pen, points) {
  points.forEach(({ x, y }, index) => (index === 0 ? pen.moveTo(x, y) : pen.lineTo(x, y)));
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Pixel[][]} paths
 * @param {string} colour
 * @param {number} width
 * @param {number} opacity
 */
export function stroke(pen, paths, colour, width, opacity) {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width, globalAlpha: opacity });
  pen.beginPath();
  for (const path of paths) trace(pen, path);
  pen.stroke();
}

/**
 * The legs from and to the depot are fainter, as they would hide the rest.
 * @param {CanvasRenderingContext2D} pen
 * @param {Line[]} lines
 * @param {(position: Point) => Pixel} pixelOf
 * @param {string[]} lit
 */
export function paintLines(pen, lines, pixelOf, lit) {
  const faint = Math.max(0.06, Math.min(0.4, 4 / lines.length));
  for (const line of lines) {
    const isLit = lit.includes(line.vehicle);
    const strength = isLit || lit.length === 0 ? 1 : 0.25;
    const width = isLit ? 3.5 : lines.length > 40 ? 1 : 2;
    if (line.roads) {
      stroke(
        pen,
        line.roads.map((it) => it.map(pixelOf)),
        line.colour,
        width,
        0.85 * strength,
      );
      continue;
    }
    const calls = line.calls.map(pixelOf);
    const end = line.lead + line.stops;
    stroke(
      pen,
      [calls.slice(0, line.lead + 1), calls.slice(end - 1)],
      line.colour,
      isLit ? 2 : 1,
      isLit ? 0.8 : faint * strength,
    );
    stroke(pen, [calls.slice(line.lead, end)], line.colour, width, 0.9 * strength);
  }
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Marker} marker
 */
function paintMarker(pen, { x, y, radius, pin, home }) {
  if (radius >= LEAST_NUMBERED && Math.hypot(x - home.x, y - home.y) > radius)
    stroke(pen, [[home, { x, y }]], "#66717f", 0.7, pen.globalAlpha);
  const isHollow = !pin.isDepot && (!pin.colour || pin.isDone);
  pen.fillStyle = pin.isDepot ? INK : isHollow ? "white" : (pin.colour ?? INK);
  pen.strokeStyle = pin.isLate ? ALARM : isHollow ? (pin.colour ?? ALARM) : "white";
  pen.lineWidth = pin.isLate ? 3 : 1.5;
  pen.beginPath();
  if (pin.isDepot) pen.roundRect(x - 8, y - 8, 16, 16, 3);
  else pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fill();
  if (radius > 4 || isHollow || pin.isLate) pen.stroke();
  const label = pin.isDepot
    ? "D"
    : pin.isDone
      ? "✓"
      : pin.index !== undefined
        ? String(pin.index + 1)
        : isHollow
          ? "!"
          : "";
  if (!label || radius < LEAST_NUMBERED) return;
  pen.fillStyle = isHollow ? (pin.colour ?? ALARM) : "white";
  pen.font = `600 ${Math.round(radius * (label.length > 2 ? 0.9 : 1.15))}px system-ui, sans-serif`;
  pen.fillText(label, x, y + 0.5);
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Marker[]} markers
 * @param {string[]} lit
 * @param {Light[]} ringed
 */
export function paintMarkers(pen, markers, lit, ringed) {
  Object.assign(pen, { textAlign: "center", textBaseline: "middle" });
  const isBright = (/** @type {Marker} */ { pin }) =>
    lit.length === 0 || !pin.vehicle || lit.includes(pin.vehicle);
  for (const turn of [false, true]) {
    pen.globalAlpha = turn ? 1 : 0.3;
    for (const marker of markers) if (isBright(marker) === turn) paintMarker(pen, marker);
  }
  Object.assign(pen, { strokeStyle: INK, lineWidth: 2.5 });
  for (const { x, y, radius } of markers.filter(({ pin }) =>
    ringed.some((it) => it.stop === pin.id),
  )) {
    pen.beginPath();
    pen.arc(x, y, radius + 4, 0, 2 * Math.PI);
    pen.stroke();
  }
}
