/** @typedef {[from: number, to: number]} Span */

/** What is left of a fold, as a share of the open time; with many folds, of all of them together. */
const [foldShare, allFoldsShare] = [0.012, 0.15];

/** Nights and weekends can be most of a plan. This maps times to places on an axis on which they are short. */
export class Folding {
  #times = [0];
  #places = [0];

  /** @type {Span[]} */
  folds = [];

  /**
   * @param {Span[]} closed The spans to fold, in time order.
   * @param {number} end
   */
  constructor(closed, end) {
    const open = closed.reduce((rest, [from, to]) => rest - (to - from), end);
    const kept = open * Math.min(foldShare, allFoldsShare / closed.length);
    this.folds = closed.filter(([from, to]) => kept > 0 && to - from > kept);
    let saved = 0;
    for (const [from, to] of this.folds) {
      this.#times.push(from, to);
      this.#places.push(from - saved, from - saved + kept);
      saved += to - from - kept;
    }
  }

  /** @param {number} time */
  placeOf(time) {
    return along(this.#times, this.#places, time);
  }

  /** @param {number} place */
  timeOf(place) {
    return along(this.#places, this.#times, place);
  }
}

/**
 * The spans up to the schedule's end in which every machine is closed.
 * @param {ScheduleView} schedule
 */
export function closedForAll({ lanes, end }) {
  const edges = lanes.flatMap((lane) => lane.closed.flatMap(([from, to]) => [[from, 1], [Math.min(to, end), -1]]));

  /** @type {Span[]} */
  const spans = [];
  let [closed, since] = [0, 0];
  for (const [time, change] of edges.sort((a, b) => a[0] - b[0])) {
    if (closed === lanes.length && time > since) {
      spans.push([spans.at(-1)?.[1] === since ? spans.pop()?.[0] ?? since : since, time]);
    }
    [closed, since] = [closed + change, time];
  }
  return spans;
}

/**
 * The line through the corners (xs, ys), which goes on with a slope of 1 at both ends.
 * @param {number[]} xs
 * @param {number[]} ys
 * @param {number} x
 */
function along(xs, ys, x) {
  let [low, high] = [0, xs.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    [low, high] = xs[middle] <= x ? [middle, high] : [low, middle];
  }
  const slope = high < xs.length && x > xs[low] ? (ys[high] - ys[low]) / (xs[high] - xs[low]) : 1;
  return ys[low] + (x - xs[low]) * slope;
}
