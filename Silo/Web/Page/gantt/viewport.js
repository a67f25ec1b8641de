/** The stretch of time that the charts of a board show, and where it lies across their width. */
export class Viewport extends EventTarget {
  from = 0;
  to = 1;
  end = 1;

  /** The margins, in pixels. */
  left = 64;
  right = 56;

  get length() {
    return this.to - this.from;
  }

  get isWhole() {
    return this.from === 0 && this.to === this.end;
  }

  /**
   * Sets the last time that can be shown, and keeps the zoom.
   * @param {number} end
   */
  reach(end) {
    const { isWhole } = this;
    this.end = end || 1;
    this.show(this.from, isWhole ? this.end : this.length);
  }

  /**
   * @param {number} from
   * @param {number} length
   */
  show(from, length) {
    const kept = Math.min(this.end, Math.max(length, this.end / 20000));
    this.from = Math.max(0, Math.min(from, this.end - kept));
    this.to = this.from + kept;
    this.dispatchEvent(new Event("change"));
  }

  /**
   * @param {number} factor
   * @param {number} [fixed] The time that stays in place.
   */
  zoom(factor, fixed = this.from + this.length / 2) {
    this.show(fixed - (fixed - this.from) / factor, this.length / factor);
  }

  /** @param {number} width */
  pixelsPerTime(width) {
    return Math.max(1, width - this.left - this.right) / this.length;
  }

  /**
   * @param {import("../common/clock.js").Clock} clock
   * @param {number} width
   */
  ticks(clock, width) {
    return clock.ticks(this.from, this.to, Math.max(2, (width - this.left - this.right) / 76));
  }
}
