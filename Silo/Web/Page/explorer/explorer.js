import { Clock } from "../common/clock.js";
import { button, card, fill, h, notes, problem } from "../common/dom.js";
import { quantitiesOf, rangeOf } from "../common/quantity.js";
import { count, number } from "../common/words.js";
import { Board } from "../gantt/board.js";
import { energyCard, machinesCard, resourcesCard } from "./breakdown.js";
import { comparison } from "./comparison.js";
import { figuresOf, figureTiles } from "./figures.js";
import { JobTable } from "./jobs.js";
import { Plots } from "./plots.js";
import { prioritiesCard } from "./priorities.js";
import { least, recommend } from "./recommend.js";

/** A front and the schedule chosen from it. The node's page and the report differ only in the source of the schedules. */
export class Explorer {
  #front;
  #source;
  #quantities;
  #clock;
  #board;
  #jobs;
  #plots;
  #allowed;
  #title = h("h2", { class: "shown-title", "aria-live": "polite" });
  #message = h("div");
  #tiles = h("dl", { class: "tiles" });
  #compared = h("div");
  #breakdown = h("div", { class: "halves" });
  #keep = button("Compare with another", () => this.#toggleKept());
  #asked = 0;

  /** @type {import("./plots.js").Marks} */
  #marks;

  /** The index of the schedule on the screen. */
  shown;

  /**
   * @param {FrontView} front
   * @param {ScheduleSource} source
   * @param {AbortSignal} signal
   */
  constructor(front, source, signal) {
    this.#front = front;
    this.#source = source;
    this.#quantities = quantitiesOf(front);
    this.#clock = new Clock(front.shop.clock);
    this.#board = new Board(front.shop, this.#clock, signal);
    this.#jobs = new JobTable(front.shop, this.#clock, (job) => this.#board.reveal(job));
    this.#allowed = front.points.map(() => true);
    this.#marks = { recommended: front.recommended, kept: null, shown: front.recommended };
    this.shown = front.recommended;
    this.#plots = front.points.length > 1 ? new Plots(front, this.#quantities, source, signal, (i) => this.show(i)) : null;
    const steps = [button("‹ Previous", () => this.#step(-1)), button("Next ›", () => this.#step(1)), this.#keep];
    this.element = h("div", { class: "stack" },
      notes(front.notes),
      this.#plots && h("div", { class: this.#quantities.length === 2 ? "choice" : "stack" },
        card("Trade-offs", { hint: "Each point is a schedule. Lower and further left is better. Click one to see it." },
          this.#plots.element),
        prioritiesCard(front, this.#quantities, (priorities) => this.#weigh(priorities))),
      h("div", { class: "spread" }, this.#title, this.#plots && h("div", { class: "tools" }, steps)),
      this.#message, this.#tiles, this.#compared, this.#board.element, this.#breakdown, this.#jobs.element);
    this.show(front.recommended);
  }

  /**
   * Shows a schedule. Of several that are asked for in quick succession, the last wins.
   * @param {number} wanted
   */
  async show(wanted) {
    const index = this.#nearestHeld(wanted);
    const { kept } = this.#marks;
    const turn = ++this.#asked;
    this.#marks.shown = index;
    this.#plots?.mark(this.#marks);
    try {
      const [schedule, other] =
        await Promise.all([this.#source.get(index), kept === null || kept === index ? null : this.#source.get(kept)]);
      if (turn === this.#asked) {
        const remark = `This report has the figures of schedule ${wanted + 1}, but not its timing. This is the nearest it has.`;
        fill(this.#message, index !== wanted && notes([remark]));
        this.#draw(index, schedule, other);
      }
    } catch (error) {
      if (turn === this.#asked) {
        this.#marks.shown = this.shown;
        this.#plots?.mark(this.#marks);
        fill(this.#message, problem(error));
      }
    }
  }

  /**
   * @param {number} index
   * @param {ScheduleView} schedule
   * @param {ScheduleView | null} other The one that is kept to compare.
   */
  #draw(index, schedule, other) {
    const [front, quantities, clock] = [this.#front, this.#quantities, this.#clock];
    const { kept } = this.#marks;
    const [name, keptName] = [`Schedule ${index + 1}`, `Schedule ${(kept ?? 0) + 1}`];
    const figures = figuresOf(front, quantities, schedule);
    const valuesOf = (/** @type {ScheduleView} */ view) => figures.map((quantity) => view.figures[quantity.name]);
    this.shown = index;
    this.#name();
    fill(this.#tiles, figureTiles(front, quantities, clock, schedule));
    fill(this.#compared, kept !== null && card("Side by side", {}, other
      ? comparison(figures, quantities.length, { name: keptName, values: valuesOf(other) }, { name, values: valuesOf(schedule) })
      : h("p", { class: "hint", role: "status" }, `${keptName} is kept. Now choose another point, or press Previous or Next.`)));
    this.#board.show({ name, schedule }, other && { name: keptName, schedule: other });
    fill(this.#breakdown,
      energyCard(front.shop, schedule), machinesCard(front.shop, clock, schedule), resourcesCard(front.shop, clock, schedule));
    this.#jobs.show(schedule);
  }

  #name() {
    const { length } = this.#front.points;
    fill(this.#title,
      length > 1 ? `Schedule ${this.shown + 1} of ${number(length)}` : "The schedule",
      length > 1 && this.shown === this.#marks.recommended && h("span", { class: "badge recommended" }, "Recommended"));
  }

  /** @param {import("./recommend.js").Priorities} priorities */
  #weigh(priorities) {
    const { allowed, best } = recommend(this.#front, priorities);
    const hasMoved = best !== this.#marks.recommended;
    const within = allowed.filter(Boolean).length;
    this.#allowed = allowed;
    this.#marks.recommended = best;
    this.#plots?.limit(allowed);
    this.#plots?.mark(this.#marks);
    this.#name();
    if (best === null) {
      return "No schedule is within these limits.";
    }
    if (hasMoved) {
      this.show(best);
    }
    const among = within < allowed.length ? `, of ${count(within, "schedule")} within the limits` : "";
    return `Schedule ${best + 1} is recommended${among}.`;
  }

  /**
   * Goes to the next schedule that is within the limits, if any is, and round at the ends.
   * @param {number} direction
   */
  #step(direction) {
    const { length } = this.#allowed;
    const from = this.#marks.shown ?? 0;
    const isAnyAllowed = this.#allowed.includes(true);
    const next = least(this.#allowed, (isAllowed, i) =>
      ((isAllowed || !isAnyAllowed) && this.#source.holds(i) ? (direction * (i - from) + length - 1) % length : Infinity));
    this.show(next ?? from);
  }

  #toggleKept() {
    this.#marks.kept = this.#marks.kept === null ? this.shown : null;
    this.#keep.textContent = this.#marks.kept === null ? "Compare with another" : "Stop comparing";
    this.show(this.shown);
  }

  /**
   * The schedule itself if the source has it, and else the nearest that it has, within the limits if possible.
   * @param {number} index
   */
  #nearestHeld(index) {
    if (this.#source.holds(index)) {
      return index;
    }
    const { points, objectives, recommended } = this.#front;
    const widths = objectives.map((_, k) => rangeOf(this.#front, k)).map(([low, high]) => high - low || 1);
    const distance = (/** @type {number[]} */ point) => Math.hypot(...point.map((v, k) => (v - points[index][k]) / widths[k]));
    return least(points, (point, i) =>
      (this.#source.holds(i) ? distance(point) + (this.#allowed[i] ? 0 : widths.length) : Infinity)) ?? recommended;
  }
}
