/** @type {WeakMap<ScheduleView, Place[][]>} */
const known = new WeakMap();

/**
 * Each job's operations, in the order of its route.
 * @param {ShopView} shop
 * @param {ScheduleView} schedule
 */
export function routesOf(shop, schedule) {
  let routes = known.get(schedule);
  if (!routes) {
    routes = shop.jobs.map(() => []);
    for (const [m, lane] of schedule.lanes.entries()) {
      for (const [k, job] of lane.jobs.entries()) {
        routes[job][lane.steps?.[k] ?? (shop.kind === "flow" ? m : 0)] = { m, k };
      }
    }
    known.set(schedule, routes);
  }
  return routes;
}

/**
 * The step that an operation is; null outside routes.
 * @param {ShopView} shop
 * @param {LaneView} lane
 * @param {number} k
 */
export function stepAt(shop, lane, k) {
  return shop.jobs[lane.jobs[k]].steps?.[lane.steps?.[k] ?? 0] ?? null;
}

/**
 * A job, and all that it comes after, directly or through others.
 * @param {ShopView} shop
 * @param {number} job
 */
export function withPredecessors(shop, job) {
  // A set's iterator also visits what is added meanwhile.
  const jobs = new Set([job]);
  for (const each of jobs) {
    shop.jobs[each].after.forEach((other) => jobs.add(other));
  }
  return jobs;
}

/**
 * Whether a job can be more than one bar of the chart, so that there is a way to show.
 * @param {ShopView} shop
 */
export function hasWays({ kind, resources, jobs }) {
  return kind === "job" || kind === "flow" || resources.length > 0 || jobs.some((job) => job.after.length > 0);
}
