import { button, card, fill, h, swatch } from "../common/dom.js";
import { hasWays, routesOf, withPredecessors } from "../common/routes.js";
import { closedForAll, Folding } from "./folding.js";
import { Gantt } from "./gantt.js";
import { idleGaps } from "./painter.js";
import { colourOf, coloursByJob, familyColours } from "./palette.js";
import { PowerChart } from "./power.js";
import { Viewport } from "./viewport.js";
import { wayPanel } from "./way.js";

const mostFamiliesListed = 20;

/** The room on either side of a way that is zoomed to, as a share of its length. */
const wayMargin = 0.06;

/** @typedef {{ name: string, schedule: ScheduleView }} Named */

/** The Gantt chart and the power curve of a schedule, and of a second one on the same time axis. */
export class Board {
  #shop;
  #clock;
  #sheets;
  #way = h("div");
  #viewport = new Viewport();
  #legend = h("ul", { class: "legend" });
  #fold = h("input", { type: "checkbox", change: () => this.#layOut() });
  #foldLabel = h("label", { hidden: true }, this.#fold, "Fold closed time");

  /** @type {ScheduleView | null} The one that ends last. */
  #longest = null;

  /** @type {ScheduleView | null} */
  #shown = null;

  /** @type {number | null} The job whose way is shown. It stays chosen from one schedule to the next. */
  #chosen = null;

  /**
   * @param {ShopView} shop
   * @param {import("../common/clock.js").Clock} clock
   * @param {AbortSignal} signal
   */
  constructor(shop, clock, signal) {
    const viewport = this.#viewport;
    const names = [...shop.machines, ...shop.resources.flatMap(({ id }) => [id, "Resources"])];
    viewport.left = Math.min(150, Math.max(viewport.left, ...names.map((name) => 16 + 7.5 * name.length)));
    this.#shop = shop;
    this.#clock = clock;
    this.#fold.checked = clock.hasDates;
    this.#sheets = [0, 1].map(() => {
      const title = h("h3");
      const gantt = new Gantt(shop, clock, viewport, signal, (job) => this.#choose(job));
      const power = new PowerChart(shop, clock, viewport, signal);
      return { title, gantt, power, element: h("div", { hidden: true }, title, gantt.element, power.element) };
    });
    const scroll = h("input", { type: "range", class: "pan", max: 1000, "aria-label": "Position in time" });
    scroll.addEventListener("input", () =>
      viewport.show(scroll.valueAsNumber / 1000 * (viewport.whole - viewport.length), viewport.length));
    viewport.addEventListener("change", () => {
      scroll.hidden = viewport.isWhole;
      scroll.valueAsNumber = 1000 * viewport.start / (viewport.whole - viewport.length || 1);
    });
    const tools = [
      scroll,
      this.#foldLabel,
      button("−", () => viewport.zoom(0.5), { "aria-label": "Zoom out" }),
      button("+", () => viewport.zoom(2), { "aria-label": "Zoom in" }),
      button("Whole plan", () => viewport.show(0, viewport.whole)),
    ];
    const hint = `Point for details, ${hasWays(shop) ? "click a job for its way, " : ""}Ctrl + wheel to zoom, drag to pan.`;
    this.element = card("Gantt chart", { hint, tools }, this.#sheets.map((sheet) => sheet.element), this.#legend, this.#way);
  }

  /**
   * @param {Named} shown
   * @param {Named | null} kept
   */
  show(shown, kept) {
    for (const [i, named] of [shown, kept].entries()) {
      const sheet = this.#sheets[i];
      sheet.element.hidden = !named;
      sheet.title.hidden = !kept;
      if (named) {
        sheet.title.textContent = named.name;
        sheet.gantt.show(named.name, named.schedule);
        sheet.power.show(named.schedule.energy);
      }
    }
    this.#longest = kept && kept.schedule.end > shown.schedule.end ? kept.schedule : shown.schedule;
    this.#shown = shown.schedule;
    this.#layOut();
    this.#choose(this.#chosen);
    fill(this.#legend, keysOf(this.#shop, kept ? [shown.schedule, kept.schedule] : [shown.schedule]));
  }

  /** @param {number} job */
  reveal(job) {
    const { gantt } = this.#sheets[0];
    this.#choose(job);
    this.#zoomToWay();
    gantt.element.scrollIntoView({ block: "center" });
    gantt.reveal(job);
  }

  /** @param {number | null} job */
  #choose(job) {
    const chosen = hasWays(this.#shop) ? job : null;
    const hadFocus = this.#way.contains(document.activeElement);
    const actions = { choose: (/** @type {number | null} */ other) => this.#choose(other), zoom: () => this.#zoomToWay() };
    this.#chosen = chosen;
    this.#sheets.forEach(({ gantt }) => gantt.showWay(chosen));
    fill(this.#way, this.#shown && chosen !== null && wayPanel(this.#shop, this.#clock, this.#shown, chosen, actions));
    if (hadFocus) {
      this.#sheets[0].gantt.element.focus({ preventScroll: true });
    }
  }

  #zoomToWay() {
    const [schedule, viewport] = [this.#shown, this.#viewport];
    if (schedule && this.#chosen !== null) {
      const routes = routesOf(this.#shop, schedule);
      const begin = [...withPredecessors(this.#shop, this.#chosen)].flatMap((job) => routes[job])
        .reduce((first, { m, k }) => Math.min(first, schedule.lanes[m].begins[k]), Infinity);
      const [from, to] = [viewport.folding.placeOf(begin), viewport.folding.placeOf(schedule.completions[this.#chosen])];
      viewport.show(from - wayMargin * (to - from), (1 + 2 * wayMargin) * (to - from) || viewport.length);
    }
  }

  #layOut() {
    if (this.#longest) {
      const { end } = this.#longest;
      const folding = new Folding(closedForAll(this.#longest), end);
      this.#foldLabel.hidden = folding.folds.length === 0;
      this.#viewport.reach(this.#fold.checked ? folding : new Folding([], end), end);
    }
  }
}

/**
 * The legend's entries for what the schedules contain.
 * @param {ShopView} shop
 * @param {ScheduleView[]} schedules
 */
function keysOf(shop, schedules) {
  const lanes = schedules.flatMap((schedule) => schedule.lanes);
  const resources = schedules.flatMap((schedule) => schedule.resources);
  const key = (/** @type {string} */ kind, /** @type {string} */ text) => h("li", {}, h("i", { class: `key ${kind}` }), text);
  const colours = shop.families.length > 0 && shop.families.length <= mostFamiliesListed
    ? shop.families.map((name, family) => h("li", {}, swatch(familyColours(shop)[family]), name))
    : [h("li", {}, swatch(colourOf(shop, 0)),
      `Processing${shop.families.length > 0 ? ", coloured by family" : coloursByJob(shop) ? ", coloured by job" : ""}`)];
  return [
    ...colours,
    lanes.some((lane) => lane.speeds) && key("speed", "Taller is faster"),
    lanes.some((lane) => lane.setup > 0) && key("setup", "Setup"),
    lanes.some((lane) => idleGaps(lane).length > 0) && key("idle", "Idle"),
    lanes.some((lane) => lane.off.length > 0) && key("off", "Switched off"),
    [...lanes, ...resources].some((lane) => lane.closed.length > 0) && key("closed", "Break"),
    shop.frozenUntil.some((time) => time > 0) && key("frozen", "Frozen"),
    shop.jobs.some((job) => job.due !== null) && key("due", "Due date"),
    shop.jobs.some((job) => job.deadline !== null) && key("deadline", "Deadline"),
    ...(schedules.some((schedule) => schedule.figures.tardyJobs > 0) ? [key("missed", "Missed"), key("late", "Late job")] : []),
    schedules.some((schedule) => schedule.energy?.surges.length) && key("restart", "Restart"),
    schedules.some((schedule) => schedule.energy?.prices.length) && key("price", "Price of energy"),
  ];
}
