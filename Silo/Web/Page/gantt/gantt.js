import { fill, h, oncePerFrame, onWidth } from "../common/dom.js";
import { routesOf } from "../common/routes.js";
import { onTheme } from "../common/theme.js";
import { Tooltips } from "./describe.js";
import { Highlight } from "./highlight.js";
import { Layout } from "./layout.js";
import { Painter } from "./painter.js";
import { Surface } from "./surface.js";

/** A press that moves further than this many pixels is a drag, and no click. */
const clickSlack = 4;

/** One schedule's Gantt chart, with its pointer and keyboard handling. */
export class Gantt {
  #shop;
  #clock;
  #viewport;
  #layout;
  #choose;
  #canvas = h("canvas");
  #overlay = h("canvas");
  #tooltip = h("div", { class: "tooltip", role: "status", hidden: true });
  #redraw = oncePerFrame(() => this.#draw());

  /** @type {ScheduleView | null} */
  #schedule = null;

  /** @type {Tooltips | null} */
  #tooltips = null;

  /** @type {number | null} The job whose way is shown. */
  #chosen = null;

  /** @type {Place | null} The operation that is pointed at, or that the arrow keys have reached. */
  #current = null;

  /** @type {{ x: number, start: number, hasMoved: boolean } | null} */
  #grip = null;

  /**
   * @param {ShopView} shop
   * @param {import("../common/clock.js").Clock} clock
   * @param {import("./viewport.js").Viewport} viewport
   * @param {AbortSignal} signal
   * @param {(job: number | null) => void} choose Told of the job that the user chooses, or that they choose none.
   */
  constructor(shop, clock, viewport, signal, choose) {
    this.#layout = new Layout(shop);
    this.#choose = choose;
    this.#shop = shop;
    this.#clock = clock;
    this.#viewport = viewport;
    /** @type {HTMLElement} */
    this.element = h("div", {
      class: "gantt",
      tabindex: 0,
      role: "application",
      style: `height:${this.#layout.height}px`,
      pointerdown: (event) => this.#press(event),
      pointermove: (event) => this.#move(event),
      pointerup: () => this.#grip?.hasMoved === false && choose(this.#currentJob),
      lostpointercapture: () => (this.#grip = null),
      pointerleave: (event) => event.pointerType === "mouse" && this.#point(null, null),
      blur: () => this.#point(null, null),
      dblclick: (event) => viewport.zoom(2, this.#timeAt(event)),
      wheel: (event) => this.#wheel(event),
      keydown: (event) => this.#key(event),
    }, this.#canvas, this.#overlay, this.#tooltip);
    onWidth(this.element, signal, () => this.#draw());
    onTheme(signal, this.#redraw);
    viewport.addEventListener("change", this.#redraw);
  }

  /**
   * @param {string} name
   * @param {ScheduleView} schedule
   */
  show(name, schedule) {
    this.#schedule = schedule;
    this.#tooltips = new Tooltips(this.#shop, this.#clock, schedule);
    this.element.ariaLabel = `Gantt chart of ${name.toLowerCase()}. Arrow keys go from job to job; plus and minus zoom.`;
    this.#point(null, null);
    this.#redraw();
  }

  /** @param {number | null} job */
  showWay(job) {
    this.#chosen = job;
    this.#highlight();
  }

  /**
   * Points at a job's last operation.
   * @param {number} job
   */
  reveal(job) {
    const last = this.#schedule && routesOf(this.#shop, this.#schedule)[job].at(-1);
    if (last) {
      this.element.focus({ preventScroll: true });
      this.#goTo(last.m, last.k);
    }
  }

  get #currentJob() {
    return this.#schedule && this.#current && this.#schedule.lanes[this.#current.m].jobs[this.#current.k];
  }

  #draw() {
    if (this.#schedule && this.element.clientWidth > 0) {
      const start = performance.now();
      new Painter(new Surface(this.#canvas, this.#layout, this.#viewport), this.#shop, this.#schedule).chart(this.#clock);
      this.#highlight();

      // For the browser's profiler, and for the benchmark of the page.
      performance.clearMeasures("gantt");
      performance.measure("gantt", { start });
    }
  }

  #highlight() {
    const [chosen, current] = [this.#chosen, this.#currentJob];
    const isNeeded = chosen !== null || current !== null;
    this.#overlay.style.visibility = isNeeded ? "visible" : "hidden";
    if (this.#schedule && isNeeded) {
      const highlight = new Highlight(new Surface(this.#overlay, this.#layout, this.#viewport), this.#shop, this.#schedule);
      if (chosen !== null) {
        highlight.way(chosen);
      }
      if (current !== null && current !== chosen) {
        highlight.outline(current);
      }
    }
  }

  /**
   * @param {Place | null} operation
   * @param {{ content: HTMLElement, lane: { top: number, height: number }, time: number } | null} tooltip
   */
  #point(operation, tooltip) {
    if (operation?.m !== this.#current?.m || operation?.k !== this.#current?.k) {
      this.#current = operation;
      this.#highlight();
    }
    this.#tooltip.hidden = !tooltip;
    if (tooltip) {
      const width = this.element.clientWidth;
      const { offsetWidth, offsetHeight } = fill(this.#tooltip, tooltip.content);
      const x = this.#viewport.xOf(tooltip.time, width);
      const below = tooltip.lane.top + tooltip.lane.height;
      const fits = this.element.getBoundingClientRect().top + below + offsetHeight < innerHeight;
      this.#tooltip.style.left = `${Math.max(0, Math.min(x + 12, width - offsetWidth))}px`;
      this.#tooltip.style.top = `${fits ? below : tooltip.lane.top - offsetHeight}px`;
    }
  }

  /** @param {MouseEvent} event */
  #timeAt(event) {
    const { left, width } = this.element.getBoundingClientRect();
    return this.#viewport.timeAt(event.clientX - left, width);
  }

  /** @param {PointerEvent} event */
  #press(event) {
    this.#move(event);
    if (event.button === 0) {
      this.#grip = { x: event.clientX, start: this.#viewport.start, hasMoved: false };
      this.element.setPointerCapture(event.pointerId);
    }
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const viewport = this.#viewport;
    const time = this.#timeAt(event);
    const y = event.clientY - this.element.getBoundingClientRect().top;
    if (this.#grip) {
      this.#grip.hasMoved ||= Math.abs(event.clientX - this.#grip.x) > clickSlack;
    }
    if (this.#grip?.hasMoved && !viewport.isWhole) {
      const moved = (event.clientX - this.#grip.x) / viewport.scale(this.element.clientWidth);
      this.#point(null, null);
      viewport.show(this.#grip.start - moved, viewport.length);
      return;
    }
    const found = time >= viewport.from && time <= viewport.to ? this.#find(y, time) : null;
    this.#point(found?.place ?? null, found?.tooltip ? { content: found.tooltip, lane: found.lane, time } : null);
  }

  /**
   * What lies at a height and a time, and in which lane.
   * @param {number} y
   * @param {number} time
   */
  #find(y, time) {
    const [layout, tooltips] = [this.#layout, this.#tooltips];
    const m = layout.machineAt(y);
    if (tooltips && m !== null) {
      return { ...tooltips.machineAt(m, time), lane: { top: layout.top(m), height: layout.lane } };
    }
    const row = layout.resourceAt(y);
    return tooltips && row && { ...tooltips.resourceAt(row.r, row.unit, time), lane: layout.resources[row.r] };
  }

  /**
   * The plain wheel is left to the page. A pinch on a touchpad arrives as the wheel with Ctrl.
   * @param {WheelEvent} event
   */
  #wheel(event) {
    if (event.ctrlKey || event.metaKey) {
      event.preventDefault();
      this.#point(null, null);
      this.#viewport.zoom(2 ** (-Math.max(-50, Math.min(50, event.deltaY)) / 100), this.#timeAt(event));
    }
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    const lanes = this.#schedule?.lanes ?? [];
    const { m, k } = this.#current ?? { m: lanes.findIndex((lane) => lane.jobs.length > 0), k: -1 };
    const start = lanes[m]?.starts[k];
    const cross = (/** @type {number} */ next) => {
      const after = lanes[next]?.ends.findIndex((end) => end > (start ?? -1));
      this.#goTo(next, after < 0 ? lanes[next].jobs.length - 1 : after);
    };
    const zoom = (/** @type {number} */ factor) => {
      this.#viewport.zoom(factor, start);
      this.#goTo(m, k);
    };
    const follow = (/** @type {number} */ steps) => {
      const route = this.#schedule ? routesOf(this.#shop, this.#schedule)[lanes[m].jobs[k]] ?? [] : [];
      const next = route[route.findIndex((place) => place.m === m && place.k === k) + steps];
      this.#goTo(next?.m ?? m, next?.k ?? k);
    };
    /** @type {Record<string, () => void>} */
    const actions = {
      ArrowRight: () => this.#goTo(m, k + 1),
      ArrowLeft: () => this.#goTo(m, Math.max(0, k - 1)),
      ArrowDown: () => cross(lanes.findIndex((lane, other) => other > m && lane.jobs.length > 0)),
      ArrowUp: () => cross(lanes.findLastIndex((lane, other) => other < m && lane.jobs.length > 0)),
      Home: () => this.#goTo(m, 0),
      End: () => this.#goTo(m, lanes[m].jobs.length - 1),
      "+": () => zoom(2),
      "=": () => zoom(2),
      "-": () => zoom(0.5),
      0: () => zoom(1 / 1e6),
      PageDown: () => follow(1),
      PageUp: () => follow(-1),
      Enter: () => this.#choose(this.#currentJob),
      Escape: () => {
        this.#point(null, null);
        this.#choose(null);
      },
    };
    if (lanes[m] && actions[event.key] && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      actions[event.key]();
    }
  }

  /**
   * Points at an operation, if there is one, and brings it into view.
   * @param {number} m
   * @param {number} k
   */
  #goTo(m, k) {
    const viewport = this.#viewport;
    const time = this.#schedule?.lanes[m]?.starts[k];
    if (this.#tooltips && time !== undefined) {
      if (time < viewport.from || time > viewport.to) {
        viewport.show(viewport.folding.placeOf(time) - viewport.length / 3, viewport.length);
      }
      const lane = { top: this.#layout.top(m), height: this.#layout.lane };
      this.#point({ m, k }, { content: this.#tooltips.operation({ m, k }), lane, time });
    }
  }
}
