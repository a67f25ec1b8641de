import { facts } from "../common/dom.js";
import { number } from "../common/words.js";

/**
 * The tooltip of the operation at position `k` on machine `m`.
 * @param {ShopView} shop
 * @param {import("../common/clock.js").Clock} clock
 * @param {ScheduleView} schedule
 * @param {number} m
 * @param {number} k
 */
export function describeOperation(shop, clock, schedule, m, k) {
  const { jobs, begins, starts, ends, speeds, closed } = schedule.lanes[m];
  const job = shop.jobs[jobs[k]];
  const late = schedule.tardiness[jobs[k]];
  const pauses = closed.filter(([from, to]) => from >= begins[k] && to <= ends[k]);
  const paused = pauses.reduce((sum, [from, to]) => sum + to - from, 0);
  return facts(job.isPinned ? `${job.id} (pinned)` : job.id, [
    ["Machine", shop.machines[m]],
    job.family !== null && ["Family", shop.families[job.family]],
    starts[k] > begins[k] && ["Setup from", clock.moment(begins[k])],
    ["Start", clock.moment(starts[k])],
    ["End", clock.moment(ends[k])],
    paused > 0 && ["Paused for", clock.duration(paused)],
    speeds !== null && ["Speed", `×${number(speeds[k])}`],
    job.release > 0 && ["Release", clock.moment(job.release)],
    job.due !== null && ["Due", clock.deadline(job.due)],
    late > 0 && ["Late by", clock.duration(late)],
  ]);
}

/**
 * What a machine does at a time: the position of the operation there, if any, and a tooltip, if there is something to tell.
 * @param {ShopView} shop
 * @param {import("../common/clock.js").Clock} clock
 * @param {ScheduleView} schedule
 * @param {number} m
 * @param {number} time
 */
export function describeMoment(shop, clock, schedule, m, time) {
  const { begins, ends, closed, off } = schedule.lanes[m];
  const k = ends.findIndex((end) => end >= time);
  if (k >= 0 && begins[k] <= time) {
    return { position: k, tooltip: describeOperation(shop, clock, schedule, m, k) };
  }
  const period = closed.find(([from, to]) => from <= time && time <= to);
  const state = k <= 0 ? null : off.some(([, to]) => to === begins[k]) ? "Switched off" : "Idle";
  const [from, to] = period ?? [ends[k - 1], begins[k]];
  const title = period ? `Break${state ? `, ${state.toLowerCase()}` : ""}` : state;
  return {
    position: null,
    tooltip: title === null ? null : facts(title, [
      ["Machine", shop.machines[m]],
      ["From", clock.moment(from)],
      ["To", clock.moment(to)],
      ["Length", clock.duration(to - from)],
    ]),
  };
}
