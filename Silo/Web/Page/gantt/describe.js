import { facts } from "../common/dom.js";
import { stepAt } from "../common/routes.js";
import { number } from "../common/words.js";

const mostNamed = 5;

/** @typedef {{ place: Place | null, tooltip: HTMLElement | null }} Finding The operation at a point, and its tooltip. */

/**
 * The first few of some jobs, by name.
 * @param {ShopView} shop
 * @param {number[]} jobs
 */
export function jobNames(shop, jobs) {
  const names = jobs.slice(0, mostNamed).map((job) => shop.jobs[job].id).join(", ");
  return jobs.length > mostNamed ? `${names} and ${number(jobs.length - mostNamed)} more` : names;
}

/** The tooltips of one schedule's Gantt chart. */
export class Tooltips {
  #shop;
  #clock;
  #schedule;

  /**
   * @param {ShopView} shop
   * @param {import("../common/clock.js").Clock} clock
   * @param {ScheduleView} schedule
   */
  constructor(shop, clock, schedule) {
    this.#shop = shop;
    this.#clock = clock;
    this.#schedule = schedule;
  }

  /** @param {Place} place */
  operation({ m, k }) {
    const [shop, clock, lane] = [this.#shop, this.#clock, this.#schedule.lanes[m]];
    const { jobs, begins, starts, ends, speeds, pauses } = lane;
    const job = shop.jobs[jobs[k]];
    const step = stepAt(shop, lane, k);
    const { family, isPinned } = step ?? job;
    const late = this.#schedule.tardiness[jobs[k]];
    const paused = pauses.filter(([from, to]) => from >= begins[k] && to <= ends[k])
      .reduce((sum, [from, to]) => sum + to - from, 0);
    const held = this.#heldBy({ m, k });
    return facts(isPinned ? `${job.id} (pinned)` : job.id, [
      step !== null && ["Step", `${step.id} (${(lane.steps?.[k] ?? 0) + 1} of ${job.steps?.length})`],
      ["Machine", shop.machines[m]],
      family !== null && ["Family", shop.families[family]],
      starts[k] > begins[k] && ["Setup from", clock.moment(begins[k])],
      ["Start", clock.moment(starts[k])],
      ["End", clock.moment(ends[k])],
      paused > 0 && ["Paused for", clock.duration(paused)],
      speeds !== null && ["Speed", `×${number(speeds[k])}`],
      held.length > 0 && ["Holds", held.join(", ")],
      step !== null && step.lag > 0 && ["Lag after it", clock.duration(step.lag)],
      job.after.length > 0 && ["After", jobNames(shop, job.after)],
      job.release > 0 && ["Release", clock.moment(job.release)],
      job.due !== null && ["Due", clock.deadline(job.due)],
      job.deadline !== null && ["Deadline", clock.deadline(job.deadline)],
      late > 0 && ["Late by", clock.duration(late)],
    ]);
  }

  /**
   * What a machine does at a time.
   * @param {number} m
   * @param {number} time
   * @returns {Finding}
   */
  machineAt(m, time) {
    const { begins, ends, closed, off } = this.#schedule.lanes[m];
    const k = ends.findIndex((end) => end >= time);
    if (k >= 0 && begins[k] <= time) {
      return { place: { m, k }, tooltip: this.operation({ m, k }) };
    }
    const period = closed.find(([from, to]) => from <= time && time <= to);
    const state = k <= 0 ? null : off.some(([, to]) => to === begins[k]) ? "Switched off" : "Idle";
    const title = period ? `Break${state ? `, ${state.toLowerCase()}` : ""}` : state;
    const owner = this.#shop.machines[m];
    return { place: null, tooltip: title ? this.#span(title, ["Machine", owner], period ?? [ends[k - 1], begins[k]]) : null };
  }

  /**
   * Who has one unit of a resource at a time.
   * @param {number} r
   * @param {number} unit
   * @param {number} time
   * @returns {Finding}
   */
  resourceAt(r, unit, time) {
    const { holds, closed } = this.#schedule.resources[r];
    const { id, units } = this.#shop.resources[r];
    const current = holds.filter(({ from, to }) => from <= time && time < to);
    const hold = current.find((each) => each.unit <= unit && unit < each.unit + each.units);
    if (hold) {
      return { place: hold, tooltip: this.operation(hold) };
    }
    const period = closed.find(([from, to]) => from <= time && time <= to);
    const taken = current.reduce((sum, each) => sum + each.units, 0);
    return {
      place: null,
      tooltip: period ? this.#span("Closed", ["Resource", id], period)
        : facts(id, [["Free", `${number(units - taken)} of ${number(units)}`]]),
    };
  }

  /**
   * The resources of an operation, each with its units if they are several.
   * @param {Place} place
   */
  #heldBy({ m, k }) {
    const end = this.#schedule.lanes[m].ends[k];
    return this.#schedule.resources.flatMap(({ holds }, r) => {
      const own = holds.filter((hold) => hold.m === m && hold.k === k);
      const units = own.reduce((sum, hold) => sum + hold.units, 0);
      const name = `${units > 1 ? `${number(units)} × ` : ""}${this.#shop.resources[r].id}`;
      return own.length === 0 ? [] : [own.every((hold) => hold.to < end) ? `${name} (setup)` : name];
    });
  }

  /**
   * @param {string} title
   * @param {[name: string, value: string]} owner
   * @param {number[]} span
   */
  #span(title, owner, [from, to]) {
    const clock = this.#clock;
    return facts(title, [owner, ["From", clock.moment(from)], ["To", clock.moment(to)], ["Length", clock.duration(to - from)]]);
  }
}
