import { colour, fontFamily } from "../common/theme.js";
import { number } from "../common/words.js";
import { colourOf, inkOn, needsOutline } from "./palette.js";

export const axisHeight = 26;

/** @param {number} machines */
export function laneHeightFor(machines) {
  return machines <= 2 ? 60 : machines <= 6 ? 46 : machines <= 15 ? 32 : machines <= 30 ? 22 : 16;
}

/**
 * The gaps between operations, and the pauses within them, through which a machine stays on.
 * @param {LaneView} lane
 */
export function idleGaps({ begins, ends, off, closed }) {
  const restarts = new Set(off.map(([, to]) => to));
  const gaps = begins.flatMap((begin, k) => (k > 0 && begin > ends[k - 1] ? [[ends[k - 1], begin]] : []));
  let k = 0;
  for (const [from, to] of closed) {
    while (ends[k] <= from) {
      k++;
    }
    if (begins[k] <= from) {
      gaps.push([gaps.at(-1)?.[1] === from ? gaps.pop()?.[0] ?? from : from, to]);
    }
  }
  return gaps.filter(([, to]) => !restarts.has(to));
}

/**
 * Paints one frame of a Gantt chart. It goes straight to a canvas, because a charting library's object for each of 30,000 bars
 * would take seconds.
 */
export class Painter {
  #pen;
  #shop;
  #schedule;
  #viewport;
  #width;
  #scale;
  #lane;
  #prefix;
  #font = fontFamily();

  /**
   * Sizes and clears the canvas.
   * @param {HTMLCanvasElement} canvas
   * @param {ShopView} shop
   * @param {ScheduleView} schedule
   * @param {import("./viewport.js").Viewport} viewport
   */
  constructor(canvas, shop, schedule, viewport) {
    this.#shop = shop;
    this.#schedule = schedule;
    this.#viewport = viewport;
    this.#width = canvas.clientWidth;
    this.#scale = viewport.scale(this.#width);
    this.#lane = laneHeightFor(shop.machines.length);
    const letters = /^\D*(?=\d)/.exec(shop.jobs[0].id)?.[0] ?? "";
    this.#prefix = shop.jobs.every((job) => job.id.startsWith(letters)) ? letters.length : 0;
    canvas.width = Math.round(this.#width * devicePixelRatio);
    canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
    this.#pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    this.#pen.scale(devicePixelRatio, devicePixelRatio);
    this.#pen.textBaseline = "middle";
  }

  get #isDense() {
    return this.#lane < 32;
  }

  /** @param {import("../common/clock.js").Clock} clock */
  chart(clock) {
    this.#frame(clock);
    this.#clip();
    const hatch = this.#hatch();
    const { from, to } = this.#viewport;
    this.#pen.font = `11px ${this.#font}`;
    this.#pen.textAlign = "center";
    for (const [m, lane] of this.#schedule.lanes.entries()) {
      const visible = [...lane.jobs.keys()].filter((k) => lane.ends[k] >= from && lane.begins[k] <= to);
      if (this.#shop.frozenUntil[m] > 0) {
        this.#bar(colour("frozen"), 0, this.#shop.frozenUntil[m], axisHeight + m * this.#lane, this.#lane);
      }
      visible.forEach((k) => this.#operation(m, k));
      this.#closed(m, hatch);
      this.#gaps(m);
      visible.forEach((k) => this.#label(m, k));
      if (this.#shop.kind !== "flow" || m === this.#shop.machines.length - 1) {
        lane.jobs.forEach((job) => this.#due(m, job));
      }
    }
  }

  /**
   * Outlines a job on every machine, and draws its due date across them all.
   * @param {number} job
   */
  highlight(job) {
    const pen = this.#pen;
    this.#clip();
    pen.strokeStyle = colour("ink");
    pen.lineWidth = 2;
    for (const [m, lane] of this.#schedule.lanes.entries()) {
      const k = lane.jobs.indexOf(job);
      if (k >= 0) {
        const [top, height] = this.#band(m, 1);
        pen.strokeRect(this.#x(lane.begins[k]), top, this.#x(lane.ends[k]) - this.#x(lane.begins[k]), height);
      }
    }
    const { due } = this.#shop.jobs[job];
    if (due !== null) {
      pen.fillStyle = colour(this.#schedule.tardiness[job] > 0 ? "late" : "ink");
      pen.fillRect(this.#x(due) - 1, axisHeight, 2, this.#lane * this.#shop.machines.length);
    }
  }

  /** @param {import("../common/clock.js").Clock} clock */
  #frame(clock) {
    const pen = this.#pen;
    const { machines } = this.#shop;
    const { left, right } = this.#viewport;
    pen.textAlign = "center";
    for (const tick of this.#viewport.ticks(clock, this.#width)) {
      pen.font = `${tick.isMajor ? "600 " : ""}12px ${this.#font}`;
      pen.fillStyle = colour(tick.isMajor ? "ink" : "muted");
      pen.fillText(tick.label, this.#x(tick.time), 10);
      pen.fillStyle = colour(tick.isMajor ? "line" : "grid");
      pen.fillRect(Math.round(this.#x(tick.time)), axisHeight - 5, 1, this.#lane * machines.length + 5);
    }
    pen.textAlign = "right";
    pen.font = `${this.#lane < 20 ? 11 : 13}px ${this.#font}`;
    for (const [m, name] of machines.entries()) {
      const top = axisHeight + m * this.#lane;
      pen.fillStyle = colour("grid");
      pen.fillRect(left, top + this.#lane - 1, this.#width - left - right, 1);
      pen.fillStyle = colour("ink");
      pen.fillText(this.#shortened(name, left - 10), left - 10, top + this.#lane / 2);
    }
  }

  /**
   * @param {number} m
   * @param {number} k
   */
  #operation(m, k) {
    const lane = this.#schedule.lanes[m];
    const job = lane.jobs[k];
    const [top, height] = this.#band(m, lane.speeds ? Math.max(0.45, lane.speeds[k] / this.#shop.fastest) : 1);
    if (lane.starts[k] > lane.begins[k]) {
      this.#bar(colour("setup"), lane.begins[k], lane.starts[k], ...this.#band(m, 0.3));
    }
    const parting = this.#x(lane.ends[k]) - this.#x(lane.starts[k]) > 4 ? 1 / this.#scale : 0;
    const end = lane.ends[k] - parting;
    const fill = colourOf(this.#shop, job);
    this.#bar(colour(fill), lane.starts[k], end, top, height);
    if (needsOutline(fill) && parting > 0) {
      this.#pen.strokeStyle = colour("setup");
      this.#pen.strokeRect(this.#x(lane.starts[k]) + 0.5, top + 0.5, this.#x(end) - this.#x(lane.starts[k]) - 1, height - 1);
    }
    if (this.#schedule.tardiness[job] > 0 && lane.ends[k] === this.#schedule.completions[job]) {
      const [bandTop, bandHeight] = this.#band(m, 1);
      this.#bar(colour("late"), lane.starts[k], end, bandTop + bandHeight + 1, this.#isDense ? 2 : 4);
    }
  }

  /**
   * Closed periods lie over the bars, so that a job that pauses shows where it does.
   * @param {number} m
   * @param {CanvasPattern | string} hatch
   */
  #closed(m, hatch) {
    for (const [from, to] of this.#schedule.lanes[m].closed) {
      this.#bar(hatch, from, to, axisHeight + m * this.#lane, this.#lane - 1);
    }
  }

  /** @param {number} m */
  #gaps(m) {
    const lane = this.#schedule.lanes[m];
    const top = axisHeight + (m + 0.5) * this.#lane - 1;
    idleGaps(lane).forEach(([from, to]) => this.#bar(colour("idle"), from, to, top, this.#isDense ? 1 : 2));
    this.#pen.fillStyle = colour("restart");
    for (const [from, to] of lane.off) {
      for (let x = this.#x(from) + 1; x < this.#x(to) - 2; x += 6) {
        this.#pen.fillRect(x, top, 2, 2);
      }
    }
  }

  /**
   * Writes a job's name on the longest piece of it that is in view, where it fits, if need be without the letters that all
   * names begin with.
   * @param {number} m
   * @param {number} k
   */
  #label(m, k) {
    const lane = this.#schedule.lanes[m];
    const [from, to] = [Math.max(lane.starts[k], this.#viewport.from), Math.min(lane.ends[k], this.#viewport.to)];
    if (this.#x(to) - this.#x(from) < (this.#isDense ? 22 : 14)) {
      return;
    }
    const edges = [from, ...lane.closed.filter((period) => period[1] > from && period[0] < to).flat(), to];
    const pieces = edges.flatMap((edge, i) => (i % 2 === 0 ? [[this.#x(edge), this.#x(edges[i + 1])]] : []));
    const [left, right] = pieces.reduce((a, b) => (b[1] - b[0] > a[1] - a[0] ? b : a));
    const { id } = this.#shop.jobs[lane.jobs[k]];
    const text = [...(lane.speeds ? [`${id} ×${number(lane.speeds[k])}`] : []), id, id.slice(this.#prefix)]
      .find((candidate) => this.#pen.measureText(candidate).width <= right - left - 4);
    if (text) {
      this.#pen.fillStyle = inkOn(colourOf(this.#shop, lane.jobs[k]));
      this.#pen.fillText(text, (left + right) / 2, axisHeight + (m + 0.5) * this.#lane + 0.5);
    }
  }

  /**
   * @param {number} m
   * @param {number} job
   */
  #due(m, job) {
    const { due } = this.#shop.jobs[job];
    if (due !== null && due >= this.#viewport.from && due <= this.#viewport.to) {
      const [pen, x, size] = [this.#pen, this.#x(due), this.#isDense ? 3 : 4];

      // A thin lane has no room above its bars. A flow line's due dates belong to no machine, so they can go on the axis.
      const top = this.#isDense && this.#shop.kind === "flow" ? axisHeight - 6 : axisHeight + m * this.#lane + 1;
      const isMissed = this.#schedule.tardiness[job] > 0;
      pen.beginPath();
      pen.moveTo(x - size, top);
      pen.lineTo(x + size, top);
      pen.lineTo(x, top + size * 1.5);
      pen.closePath();
      pen.fillStyle = pen.strokeStyle = colour(isMissed ? "late" : "muted");
      pen.stroke();
      if (isMissed) {
        pen.fill();
      }
    }
  }

  /**
   * @param {string | CanvasPattern} style
   * @param {number} from
   * @param {number} to
   * @param {number} top
   * @param {number} height
   */
  #bar(style, from, to, top, height) {
    this.#pen.fillStyle = style;
    this.#pen.fillRect(this.#x(from), top, Math.max(0.5, this.#x(to) - this.#x(from)), height);
  }

  /**
   * The top and the height of a bar that fills this share of the room in its lane.
   * @param {number} m
   * @param {number} share
   * @returns {[number, number]}
   */
  #band(m, share) {
    const height = 2 * Math.round(share * (this.#lane - (this.#isDense ? 6 : 16)) / 2);
    return [axisHeight + m * this.#lane + (this.#lane - height) / 2, height];
  }

  /** @param {number} time */
  #x(time) {
    return Math.max(-10, Math.min(this.#width + 10, this.#viewport.xOf(time, this.#width)));
  }

  #clip() {
    const { left, right } = this.#viewport;
    this.#pen.beginPath();
    this.#pen.rect(left, 0, this.#width - left - right, this.#pen.canvas.height);
    this.#pen.clip();
  }

  #hatch() {
    const pen = /** @type {OffscreenCanvasRenderingContext2D} */ (new OffscreenCanvas(6, 6).getContext("2d"));
    pen.fillStyle = colour("closed");
    pen.fillRect(0, 0, 6, 6);
    pen.fillStyle = colour("line");
    for (let i = 0; i < 6; i++) {
      pen.fillRect(i, 5 - i, 1, 1);
    }
    return this.#pen.createPattern(pen.canvas, "repeat") ?? colour("closed");
  }

  /**
   * @param {string} text
   * @param {number} width
   */
  #shortened(text, width) {
    const letters = [...text].slice(0, 40);
    let shown = text;
    while (letters.pop() && this.#pen.measureText(shown).width > width) {
      shown = `${letters.join("")}…`;
    }
    return shown;
  }
}
