// Keeps markers from hiding each other, as io/output/markers.cpp does for the printed maps.

/** @typedef {{x: number, y: number, radius: number}} Disc In pixels. */

export const FULL_RADIUS = 9.5;
const LEAST_RADIUS = 2.2;
/** So many fit within the reach, and hardly have to move. */
const ROOMY = 5;
const REACH = 4 * FULL_RADIUS;
const GOLDEN_ANGLE = 2.399963;

/** Discs by square, so that those near a point are found quickly. */
class Grid {
  /** @param {number} side */
  constructor(side) {
    this.side = side;
    /** @type {Map<number, Disc[]>} */
    this.squares = new Map();
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  keyOf(x, y) {
    return Math.round(x / this.side) * 2 ** 25 + Math.round(y / this.side);
  }

  /** @param {Disc} disc */
  add(disc) {
    const key = this.keyOf(disc.x, disc.y);
    if (!this.squares.get(key)?.push(disc)) this.squares.set(key, [disc]);
  }

  /**
   * Counts, up to `enough`, those that come within `reach` of the point.
   * @param {number} x
   * @param {number} y
   * @param {number} reach
   * @param {number} enough
   */
  countNear(x, y, reach, enough) {
    let count = 0;
    for (let near = 0; near < 9; ++near) {
      const key = this.keyOf(
        x + ((near % 3) - 1) * this.side,
        y + (Math.floor(near / 3) - 1) * this.side,
      );
      for (const disc of this.squares.get(key) ?? []) {
        if (
          (disc.x - x) ** 2 + (disc.y - y) ** 2 < (reach + disc.radius) ** 2 &&
          ++count === enough
        )
          return count;
      }
    }
    return count;
  }
}

/**
 * Tries the places of a sunflower's seeds around it.
 * @param {Grid} placed
 * @param {Disc} disc
 * @param {number} tries
 * @returns {Disc}
 */
function atFreePlace(placed, disc, tries) {
  for (let seed = 0; seed < tries; ++seed) {
    const reach = 0.7 * disc.radius * Math.sqrt(seed);
    const x = disc.x + reach * Math.cos(GOLDEN_ANGLE * seed);
    const y = disc.y + reach * Math.sin(GOLDEN_ANGLE * seed);
    if (placed.countNear(x, y, disc.radius, 1) === 0) return { x, y, radius: disc.radius };
  }
  return disc;
}

/**
 * A disc for each point. Where points crowd, theirs are smaller, and one whose place is taken moves
 * to the nearest that is free. Points at one address count as one, so zooming in always parts them.
 * @param {{x: number, y: number, isFavoured: boolean}[]} points Those that are favoured keep their
 *   size.
 */
export function spread(points) {
  const places = new Grid(REACH);
  for (const { x, y } of points)
    if (places.countNear(x, y, 1e-6, 1) === 0) places.add({ x, y, radius: 0 });
  const placed = new Grid(2 * FULL_RADIUS);
  /** @type {Disc[]} */
  const discs = new Array(points.length);
  for (const turn of [true, false]) {
    points.forEach(({ x, y, isFavoured }, index) => {
      if (isFavoured !== turn) return;
      const crowd = isFavoured ? 0 : places.countNear(x, y, REACH, 100);
      const radius = Math.max(
        LEAST_RADIUS,
        FULL_RADIUS * Math.sqrt(ROOMY / Math.max(crowd, ROOMY)),
      );
      const tries = points.length <= 1000 || radius === FULL_RADIUS ? 200 : 6;
      placed.add((discs[index] = atFreePlace(placed, { x, y, radius }, tries)));
    });
  }
  return discs;
}
