import { Folding } from "./folding.js";

/** The room that a tick's label needs, in pixels: for each letter, and around it. */
const [letterWidth, labelGap] = [7.5, 14];

/**
 * The part of the time axis that the charts of a board show, and where it lies across their width. The axis may be folded, so
 * `start`, `length` and `whole` are places on it, while `from` and `to` are times.
 */
export class Viewport extends EventTarget {
  start = 0;
  length = 1;
  whole = 1;
  folding = new Folding([], 1);

  /** The margins, in pixels. */
  left = 64;
  right = 56;

  get from() {
    return this.folding.timeOf(this.start);
  }

  get to() {
    return this.folding.timeOf(this.start + this.length);
  }

  get isWhole() {
    return this.length === this.whole;
  }

  /**
   * Takes another axis, and keeps the times in view.
   * @param {Folding} folding
   * @param {number} end The last time that matters.
   */
  reach(folding, end) {
    const { isWhole, from, to } = this;
    this.folding = folding;
    this.whole = 1.01 * folding.placeOf(end) || 1;
    this.show(folding.placeOf(from), isWhole ? this.whole : folding.placeOf(to) - folding.placeOf(from));
  }

  /**
   * @param {number} start
   * @param {number} length
   */
  show(start, length) {
    this.length = Math.min(this.whole, Math.max(length, this.whole / 20000));
    this.start = Math.max(0, Math.min(start, this.whole - this.length));
    this.dispatchEvent(new Event("change"));
  }

  /**
   * @param {number} factor
   * @param {number} [time] The time that stays in place; by default, the middle.
   */
  zoom(factor, time) {
    const fixed = time === undefined ? this.start + this.length / 2 : this.folding.placeOf(time);
    this.show(fixed - (fixed - this.start) / factor, this.length / factor);
  }

  /**
   * The pixels for each unit of time that is not folded.
   * @param {number} width
   */
  scale(width) {
    return Math.max(1, width - this.left - this.right) / this.length;
  }

  /**
   * @param {number} time
   * @param {number} width
   */
  xOf(time, width) {
    return this.left + (this.folding.placeOf(time) - this.start) * this.scale(width);
  }

  /**
   * @param {number} x
   * @param {number} width
   */
  timeAt(x, width) {
    return this.folding.timeOf(this.start + (x - this.left) / this.scale(width));
  }

  /**
   * The ticks whose labels have room. Dates come first: the end of each fold, and then each midnight that is not folded away.
   * @param {import("../common/clock.js").Clock} clock
   * @param {number} width
   */
  ticks(clock, width) {
    const { from, to } = this;
    const folds = this.folding.folds.filter((fold) => fold[1] >= from && fold[0] <= to);
    const round = clock.ticks(from, to, Math.max(2, (to - from) * this.scale(width) / 76))
      .filter(({ time }) => !folds.some((fold) => fold[0] <= time && time <= fold[1]));
    const openings = folds.filter((fold) => fold[1] <= to).map(([closing, opening]) => clock.tickAfter(closing, opening));
    const all = [...openings, ...round];
    const isDated = !clock.hasDates || all.some((tick) => tick.isMajor && tick.time === from);
    const wanted = [...all.filter((tick) => tick.isMajor), ...(isDated ? [] : [clock.tickAfter(null, from)]), ...all];

    /** @type {(import("../common/clock.js").Tick & { x: number })[]} */
    const placed = [];
    for (const tick of wanted) {
      const x = this.xOf(tick.time, width);
      const room = (/** @type {string} */ label) => (label.length + tick.label.length) * letterWidth / 2 + labelGap;
      if (placed.every((other) => Math.abs(other.x - x) >= room(other.label))) {
        placed.push({ ...tick, x });
      }
    }
    return placed.sort((a, b) => a.x - b.x);
  }
}
