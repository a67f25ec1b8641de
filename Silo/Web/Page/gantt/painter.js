import { routesOf, stepAt } from "../common/routes.js";
import { colour } from "../common/theme.js";
import { number } from "../common/words.js";
import { axisHeight } from "./layout.js";
import { colourOf, inkOn, needsOutline } from "./palette.js";

/** A bar that is narrower or lower than this gets no name, and one that is narrower than that no gap to the next. */
const [leastLabelled, leastParted] = [14, 4];

/**
 * The gaps between operations, and the pauses within them, through which a machine stays on.
 * @param {LaneView} lane
 */
export function idleGaps({ begins, ends, off, pauses }) {
  const restarts = new Set(off.map(([, to]) => to));
  const gaps = begins.flatMap((begin, k) => (k > 0 && begin > ends[k - 1] ? [[ends[k - 1], begin]] : []));
  return [...gaps, ...pauses].filter(([, to]) => !restarts.has(to));
}

/**
 * Each job's name without the letters that all names begin with, and only its first word if that tells the jobs apart.
 * @param {ShopView} shop
 */
function shortNames({ jobs }) {
  const letters = /^\D*(?=\d)/.exec(jobs[0].id)?.[0] ?? "";
  const prefix = jobs.every((job) => job.id.startsWith(letters)) ? letters.length : 0;
  const names = jobs.map((job) => job.id.slice(prefix));
  const words = names.map((name) => name.split(" ")[0]);
  return new Set(words).size === jobs.length ? words : names;
}

/**
 * Paints one frame of a Gantt chart. It goes straight to a canvas, because a charting library's object for each of 30,000 bars
 * would take seconds.
 */
export class Painter {
  #surface;
  #pen;
  #layout;
  #shop;
  #schedule;
  #hatch;
  #shortNames;

  /**
   * @param {import("./surface.js").Surface} surface
   * @param {ShopView} shop
   * @param {ScheduleView} schedule
   */
  constructor(surface, shop, schedule) {
    this.#surface = surface;
    this.#pen = surface.pen;
    this.#layout = surface.layout;
    this.#shop = shop;
    this.#schedule = schedule;
    this.#hatch = surface.hatch();
    this.#shortNames = shortNames(shop);
  }

  /** @param {import("../common/clock.js").Clock} clock */
  chart(clock) {
    this.#axis(clock);
    this.#names();
    this.#surface.clip();
    this.#surface.setFont("11px");
    this.#pen.textAlign = "center";
    this.#schedule.lanes.forEach((_, m) => this.#machine(m));
    this.#schedule.resources.forEach((_, r) => this.#resource(r));

    // A job's dates are marked in the lane in which it ends.
    for (const [job, route] of routesOf(this.#shop, this.#schedule).entries()) {
      this.#due(route[route.length - 1].m, job);
      this.#deadline(route[route.length - 1].m, job);
    }
  }

  /** @param {import("../common/clock.js").Clock} clock */
  #axis(clock) {
    const [surface, pen] = [this.#surface, this.#pen];
    pen.textAlign = "center";
    for (const tick of surface.viewport.ticks(clock, surface.width)) {
      surface.setFont(tick.isMajor ? "600 12px" : "12px");
      pen.fillStyle = colour(tick.isMajor ? "ink" : "muted");
      pen.fillText(tick.label, surface.x(tick.time), 10);
      pen.fillStyle = colour(tick.isMajor ? "line" : "grid");
      pen.fillRect(Math.round(surface.x(tick.time)), axisHeight - 5, 1, this.#layout.height - axisHeight + 5);
    }
  }

  #names() {
    const [surface, pen, layout] = [this.#surface, this.#pen, this.#layout];
    const { left, right } = surface.viewport;
    const lane = (/** @type {string} */ name, /** @type {number} */ top, /** @type {number} */ height) => {
      pen.fillStyle = colour("grid");
      pen.fillRect(left, top + height - 1, surface.width - left - right, 1);
      pen.fillStyle = colour("ink");
      pen.fillText(surface.shortened(name, left - 10), left - 10, top + height / 2);
    };
    pen.textAlign = "right";
    surface.setFont(layout.lane < 20 ? "11px" : "13px");
    this.#shop.machines.forEach((name, m) => lane(name, layout.top(m), layout.lane));
    this.#shop.resources.forEach(({ id }, r) => lane(id, layout.resources[r].top, layout.resources[r].height));
    if (layout.resources.length > 0) {
      const { top } = layout.resources[0];
      surface.setFont("600 11px");
      pen.fillStyle = colour("muted");
      pen.fillText("Resources", left - 10, top - 8);
      pen.fillStyle = colour("line");
      pen.fillRect(left, top - 1, surface.width - left - right, 1);
    }
  }

  /** @param {number} m */
  #machine(m) {
    const [surface, layout, lane] = [this.#surface, this.#layout, this.#schedule.lanes[m]];
    const { from, to } = surface.viewport;
    const visible = [...lane.jobs.keys()].filter((k) => lane.ends[k] >= from && lane.begins[k] <= to);
    if (this.#shop.frozenUntil[m] > 0) {
      surface.bar(colour("frozen"), 0, this.#shop.frozenUntil[m], layout.top(m), layout.lane);
    }
    visible.forEach((k) => this.#operation(m, k));

    // Hatching lies over the bars, so that a job that pauses shows where it does.
    lane.pauses.forEach((pause) => surface.bar(this.#hatch, ...pause, ...layout.band(m, 1)));
    lane.closed.forEach((period) => surface.bar(this.#hatch, ...period, layout.top(m), layout.lane - 1));
    this.#gaps(m);
    visible.forEach((k) => this.#label({ m, k }, lane.starts[k], lane.ends[k], layout.middle(m)));
  }

  /** @param {number} r */
  #resource(r) {
    const [surface, layout] = [this.#surface, this.#layout];
    const { holds, closed } = this.#schedule.resources[r];
    const { from, to } = surface.viewport;
    const visible = holds.filter((hold) => hold.to >= from && hold.from <= to);
    visible.forEach((hold) => this.#work(hold, hold.from, hold.to, ...layout.rows(r, hold)));
    closed.forEach((period) => surface.bar(this.#hatch, ...period, layout.resources[r].top, layout.resources[r].height - 1));
    for (const hold of visible) {
      const [top, height] = layout.rows(r, hold);
      if (height >= leastLabelled) {
        this.#label(hold, hold.from, hold.to, top + height / 2);
      }
    }
  }

  /**
   * @param {number} m
   * @param {number} k
   */
  #operation(m, k) {
    const [surface, layout, lane] = [this.#surface, this.#layout, this.#schedule.lanes[m]];
    const job = lane.jobs[k];
    if (lane.starts[k] > lane.begins[k]) {
      surface.bar(colour("setup"), lane.begins[k], lane.starts[k], ...layout.band(m, 0.3));
    }
    const share = lane.speeds ? Math.max(0.45, lane.speeds[k] / this.#shop.fastest) : 1;
    const end = this.#work({ m, k }, lane.starts[k], lane.ends[k], ...layout.band(m, share));
    if (this.#schedule.tardiness[job] > 0 && lane.ends[k] === this.#schedule.completions[job]) {
      const [top, height] = layout.band(m, 1);
      surface.bar(colour("late"), lane.starts[k], end, top + height + 1, layout.isDense ? 2 : 4);
    }
  }

  /**
   * A bar in an operation's colour. Returns the time at which it ends on the screen: a pixel early, if it can spare one.
   * @param {Place} place
   * @param {number} from
   * @param {number} to
   * @param {number} top
   * @param {number} height
   */
  #work(place, from, to, top, height) {
    const surface = this.#surface;
    const isParted = surface.x(to) - surface.x(from) > leastParted;
    const end = isParted ? to - 1 / surface.viewport.scale(surface.width) : to;
    const fill = this.#colourAt(place);
    surface.bar(colour(fill), from, end, top, height);
    if (needsOutline(fill) && isParted) {
      this.#pen.strokeStyle = colour("setup");
      this.#pen.strokeRect(surface.x(from) + 0.5, top + 0.5, surface.x(end) - surface.x(from) - 1, height - 1);
    }
    return end;
  }

  /** @param {Place} place */
  #colourAt({ m, k }) {
    const lane = this.#schedule.lanes[m];
    return colourOf(this.#shop, lane.jobs[k], stepAt(this.#shop, lane, k)?.family);
  }

  /** @param {number} m */
  #gaps(m) {
    const [surface, lane] = [this.#surface, this.#schedule.lanes[m]];
    const top = this.#layout.middle(m) - 1;
    idleGaps(lane).forEach(([from, to]) => surface.bar(colour("idle"), from, to, top, this.#layout.isDense ? 1 : 2));
    this.#pen.fillStyle = colour("restart");
    for (const [from, to] of lane.off) {
      for (let x = surface.x(from) + 1; x < surface.x(to) - 2; x += 6) {
        this.#pen.fillRect(x, top, 2, 2);
      }
    }
  }

  /**
   * Writes a job's name on the longest piece of a bar that is in view, in the longest form that fits.
   * @param {Place} place
   * @param {number} start
   * @param {number} end
   * @param {number} y
   */
  #label(place, start, end, y) {
    const [surface, lane] = [this.#surface, this.#schedule.lanes[place.m]];
    const [from, to] = [Math.max(start, surface.viewport.from), Math.min(end, surface.viewport.to)];
    if (surface.x(to) - surface.x(from) < (this.#layout.isDense ? 22 : leastLabelled)) {
      return;
    }
    const edges = [from, ...lane.pauses.filter((pause) => pause[1] > from && pause[0] < to).flat(), to];
    const pieces = edges.flatMap((edge, i) => (i % 2 === 0 ? [[surface.x(edge), surface.x(edges[i + 1])]] : []));
    const [left, right] = pieces.reduce((a, b) => (b[1] - b[0] > a[1] - a[0] ? b : a));
    const { id } = this.#shop.jobs[lane.jobs[place.k]];
    const step = stepAt(this.#shop, lane, place.k);
    const name = step ? `${id}/${step.id}` : id;
    const fullest = lane.speeds ? `${name} ×${number(lane.speeds[place.k])}` : name;
    const text = [fullest, name, id, this.#shortNames[lane.jobs[place.k]]]
      .find((candidate) => this.#pen.measureText(candidate).width <= right - left - 4);
    if (text) {
      this.#pen.fillStyle = inkOn(this.#colourAt(place));
      this.#pen.fillText(text, (left + right) / 2, y + 0.5);
    }
  }

  /**
   * @param {number} m
   * @param {number} job
   */
  #due(m, job) {
    const { due } = this.#shop.jobs[job];
    const { viewport, layout, pen } = this.#surface;
    if (due !== null && due >= viewport.from && due <= viewport.to) {
      const [x, size] = [this.#surface.x(due), layout.isDense ? 3 : 4];

      // A thin lane has no room above its bars. A flow line's due dates belong to no machine, so they can go on the axis.
      const top = layout.isDense && this.#shop.kind === "flow" ? axisHeight - 6 : layout.top(m) + 1;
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
   * A closing bracket across the lane, with a rim that sets it off from the bars.
   * @param {number} m
   * @param {number} job
   */
  #deadline(m, job) {
    const { deadline } = this.#shop.jobs[job];
    const { viewport, layout, pen } = this.#surface;
    if (deadline !== null && deadline >= viewport.from && deadline <= viewport.to) {
      const [x, top, height] = [Math.round(this.#surface.x(deadline)), layout.top(m) + 1, layout.lane - 3];
      pen.fillStyle = colour("card");
      pen.fillRect(x - 2, top, 4, height);
      pen.fillStyle = colour("ink");
      pen.fillRect(x - 1, top, 2, height);
      pen.fillRect(x - 6, top, 6, 2);
      pen.fillRect(x - 6, top + height - 2, 6, 2);
    }
  }
}
