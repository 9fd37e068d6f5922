// Numbers, times and colours, as the printed outputs have them too.

/** @import {Problem, Stop} from "./types.js" */

const MINUTES_A_DAY = 1440;

/**
 * @param {number} value
 * @param {number} least
 * @param {number} [most]
 */
export function decimal(value, least, most = least) {
  return value.toLocaleString("en", { minimumFractionDigits: least, maximumFractionDigits: most });
}

/**
 * @param {number} amount
 * @param {string} noun
 */
export function count(amount, noun) {
  return `${decimal(amount, 0)} ${noun}${amount === 1 ? "" : "s"}`;
}

/**
 * @param {Problem} problem
 * @param {number} value
 */
export function length(problem, value) {
  return `${decimal(value, problem.on_earth ? 1 : 0, 1)} ${problem.distance_unit}`.trim();
}

/**
 * @param {Problem} problem
 * @param {number | null} value
 */
export function cost(problem, value) {
  if (value === null) return "no road";
  return problem.cost_is_distance
    ? `${decimal(value, 0, 2)} ${problem.distance_unit}`.trim()
    : decimal(value, 2);
}

/**
 * @param {number} change
 * @param {(size: number) => string} format
 */
export function signed(change, format) {
  const size = format(Math.abs(change));
  return size === format(0) ? "no change" : `${change < 0 ? "−" : "+"}${size}`;
}

/**
 * @param {Problem} problem
 * @param {number} time
 */
export function duration(problem, time) {
  if (!problem.clock_times) return decimal(time, 0, 1);
  const minutes = Math.round(time);
  return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}`;
}

/**
 * @param {Problem} problem
 * @param {number} time
 */
export function minutes(problem, time) {
  return problem.clock_times ? `${Math.ceil(time - 1e-6)} min` : decimal(time, 0, 1);
}

/**
 * @param {Problem} problem
 * @param {number} time
 */
export function moment(problem, time) {
  return problem.clock_times ? duration(problem, time).padStart(5, "0") : decimal(time, 0, 1);
}

/**
 * As a table's cell must have it to be read back.
 * @param {Problem} problem
 * @param {number} time
 */
export function writtenMoment(problem, time) {
  if (!problem.clock_times) return String(time);
  if (!problem.first_day) return moment(problem, time);
  const date = new Date(Date.parse(problem.first_day) + Math.round(time) * 60_000);
  return `${date.toISOString().slice(0, 10)} ${moment(problem, Math.round(time) % MINUTES_A_DAY)}`;
}

/**
 * @param {Problem} problem
 * @param {Stop["windows"]} ranges
 * @param {typeof moment} [write]
 */
export function windows(problem, ranges, write = moment) {
  const text = (/** @type {Stop["windows"][0]} */ [opens, closes]) => {
    if (closes === null) return `from ${write(problem, opens)}`;
    if (opens === 0) return `by ${write(problem, closes)}`;
    return [opens, closes].map((it) => write(problem, it)).join(write === moment ? "–" : " - ");
  };
  return ranges.map(text).join("; ");
}

/**
 * That of io/output/drawing.cpp, so that a route looks the same in print.
 * @param {number} number From 1.
 */
export function colour(number) {
  const index = number - 1;
  const hue = (0.58 + 0.381966 * index) % 1;
  const channel = (/** @type {number} */ sextant) => {
    const at = (sextant + 6 * hue) % 6;
    return [195, 215, 140, 170][index % 4] * (1 - 0.85 * Math.max(0, Math.min(at, 4 - at, 1)));
  };
  return `rgb(${Math.round(channel(5))} ${Math.round(0.9 * channel(3))} ${Math.round(channel(1))})`;
}
