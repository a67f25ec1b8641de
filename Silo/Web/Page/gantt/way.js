import { button, h, table } from "../common/dom.js";
import { routesOf } from "../common/routes.js";

/** The most jobs that are offered as links on either side of the chosen one. */
const mostLinked = 12;

/**
 * The chosen job's way in words: its operations with the wait before each, and the jobs before and after it.
 * @param {ShopView} shop
 * @param {import("../common/clock.js").Clock} clock
 * @param {ScheduleView} schedule
 * @param {number} index
 * @param {{ choose: (job: number | null) => void, zoom: () => void }} actions
 */
export function wayPanel(shop, clock, schedule, index, { choose, zoom }) {
  const job = shop.jobs[index];
  const late = schedule.tardiness[index];
  const successors = [...shop.jobs.keys()].filter((other) => shop.jobs[other].after.includes(index));
  const links = (/** @type {string} */ label, /** @type {number[]} */ jobs) => jobs.length > 0 && h("span", { class: "links" },
    label,
    jobs.slice(0, mostLinked).map((other) => button(shop.jobs[other].id, () => choose(other), { class: "link" })),
    jobs.length > mostLinked && "…");
  return h("div", { class: "way" },
    h("div", { class: "spread" },
      h("div", { class: "about" },
        h("h3", { "aria-live": "polite" }, `The way of ${job.id}`),
        job.due !== null && h("span", {}, `Due ${clock.deadline(job.due)}`),
        late > 0 && h("span", { class: "worse" }, `Late by ${clock.duration(late)}`),
        job.deadline !== null && h("span", {}, `Deadline ${clock.deadline(job.deadline)}`),
        links("After", job.after),
        links("Before", successors)),
      h("div", { class: "tools" }, button("Zoom to it", zoom), button("Show all jobs", () => choose(null)))),
    h("div", { class: "short" }, steps(shop, clock, schedule, index)));
}

/**
 * @param {ShopView} shop
 * @param {import("../common/clock.js").Clock} clock
 * @param {ScheduleView} schedule
 * @param {number} index
 */
function steps(shop, clock, schedule, index) {
  const job = shop.jobs[index];
  const route = routesOf(shop, schedule)[index];
  const starts = route.map(({ m, k }) => schedule.lanes[m].starts[k]);
  const ends = route.map(({ m, k }) => schedule.lanes[m].ends[k]);
  const rows = route.map(({ m }, i) => {
    const wait = starts[i] - (i > 0 ? ends[i - 1] : job.release);
    return [
      ...(job.steps ? [job.steps[i].id] : []),
      shop.machines[m],
      wait > 0 ? clock.duration(wait) : "–",
      clock.moment(starts[i]),
      clock.moment(ends[i]),
    ];
  });
  const names = [...(job.steps ? ["Step"] : []), "Machine"];
  return table("Way", [...names, "Waited", "Start", "End"], rows, names.length);
}
