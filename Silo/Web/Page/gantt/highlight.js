import { routesOf, withPredecessors } from "../common/routes.js";
import { colour } from "../common/theme.js";
import { axisHeight } from "./layout.js";

/** How much of the card's colour lies over all that is not on the chosen job's way. */
const veil = 0.8;

/** A bar of less than a pixel must still be seen through the veil. */
const leastWidth = 2;

/** Marks jobs on a canvas that lies over a Gantt chart, so that pointing never repaints the chart. */
export class Highlight {
  #surface;
  #shop;
  #schedule;
  #routes;

  /**
   * @param {import("./surface.js").Surface} surface
   * @param {ShopView} shop
   * @param {ScheduleView} schedule
   */
  constructor(surface, shop, schedule) {
    this.#surface = surface;
    this.#shop = shop;
    this.#schedule = schedule;
    this.#routes = routesOf(shop, schedule);
    surface.clip();
  }

  /**
   * Fades all but a job and those that it comes after, and joins their operations.
   * @param {number} job
   */
  way(job) {
    const { pen, layout, width } = this.#surface;
    const jobs = withPredecessors(this.#shop, job);
    pen.globalAlpha = veil;
    pen.fillStyle = colour("card");
    pen.fillRect(0, axisHeight, width, layout.height);
    pen.globalAlpha = 1;
    this.#boxes(jobs).forEach((box) => pen.clearRect(...box));
    pen.strokeStyle = colour("ink");
    for (const each of jobs) {
      const route = this.#routes[each];
      pen.lineWidth = each === job ? 1.75 : 1;
      route.slice(1).forEach((place, i) => this.#arc(route[i], place));
      pen.setLineDash([4, 3]);
      this.#shop.jobs[each].after.forEach((other) => this.#arc(this.#routes[other][this.#routes[other].length - 1], route[0]));
      pen.setLineDash([]);
    }
    this.outline(job);
  }

  /**
   * Outlines a job in every lane, and draws its due date and its deadline across them all.
   * @param {number} job
   */
  outline(job) {
    const { pen } = this.#surface;
    const { due, deadline } = this.#shop.jobs[job];
    pen.strokeStyle = colour("ink");
    pen.lineWidth = 2;
    this.#boxes(new Set([job])).forEach((box) => pen.strokeRect(...box));
    this.#date(due, this.#schedule.tardiness[job] > 0 ? "late" : "ink", []);
    this.#date(deadline, "ink", [8, 4]);
  }

  /**
   * The bars of some jobs, on the machines and in the resources' lanes.
   * @param {Set<number>} jobs
   * @returns {[x: number, y: number, width: number, height: number][]}
   */
  #boxes(jobs) {
    const surface = this.#surface;
    const { lanes, resources } = this.#schedule;
    const blocks = [...jobs].flatMap((job) => this.#routes[job])
      .map(({ m, k }) => surface.box(lanes[m].begins[k], lanes[m].ends[k], ...surface.layout.band(m, 1)));
    const held = resources.flatMap(({ holds }, r) => holds.filter(({ m, k }) => jobs.has(lanes[m].jobs[k]))
      .map((hold) => surface.box(hold.from, hold.to, ...surface.layout.rows(r, hold))));
    return [...blocks, ...held].map(([x, y, width, height]) => [x, y, Math.max(leastWidth, width), height]);
  }

  /**
   * An arrow from one operation's end to the next one's start. It goes to the next lane at once and waits at its edge, as the job
   * does, so that its level part is the wait.
   * @param {Place} from
   * @param {Place} to
   */
  #arc(from, to) {
    const surface = this.#surface;
    const { pen, layout } = surface;
    const { lanes } = this.#schedule;
    const [leaves, starts] = [surface.x(lanes[from.m].ends[from.k]), surface.x(lanes[to.m].starts[to.k])];
    const down = to.m >= from.m ? 1 : -1;
    const edge = layout.middle(to.m) - down * layout.band(to.m, 1)[1] / 2;
    const head = layout.isDense ? 4 : 6;
    const level = edge - down * head;

    // From the head backwards, so that the dashes of arrows that meet lie on each other.
    pen.beginPath();
    pen.moveTo(starts, level);
    pen.lineTo(leaves, level);
    pen.lineTo(leaves, layout.middle(from.m));
    pen.stroke();
    pen.fillStyle = pen.strokeStyle;
    pen.beginPath();
    pen.moveTo(starts - 0.7 * head, level);
    pen.lineTo(starts + 0.7 * head, level);
    pen.lineTo(starts, edge);
    pen.fill();
  }

  /**
   * @param {number | null} time
   * @param {string} style
   * @param {number[]} dashes
   */
  #date(time, style, dashes) {
    const { pen, layout } = this.#surface;
    if (time !== null) {
      pen.strokeStyle = colour(style);
      pen.setLineDash(dashes);
      pen.beginPath();
      pen.moveTo(this.#surface.x(time), axisHeight);
      pen.lineTo(this.#surface.x(time), layout.height);
      pen.stroke();
      pen.setLineDash([]);
    }
  }
}
