import { Clock } from "../common/clock.js";
import { button, field, fill, h, select, table } from "../common/dom.js";
import { quantitiesOf } from "../common/quantity.js";
import { count, number } from "../common/words.js";
import { comparison } from "../explorer/comparison.js";
import { recommend } from "../explorer/recommend.js";
import { json } from "./api.js";
import { form, openDialog, upload } from "./forms.js";

const mostLateJobsListed = 200;
const mostNamedAhead = 3;

/** What the time between a job's release and its end can go to. */
const uses = {
  processing: "Processing",
  queue: "Queue",
  changeovers: "Changeovers",
  breaks: "Breaks",
  beforeBreaks: "Waiting for a break to pass",
  starved: "Waiting for a job ahead",
  held: "Held back",
  frozen: "Frozen",
  lags: "Lags between steps",
  otherJobs: "Waiting for other jobs",
  resources: "Waiting for a resource",
};

/**
 * Scores a planner's own order against the front, and tells where each late job's time went.
 * @param {string} run The path of the run.
 * @param {FrontView} front
 * @param {import("../explorer/explorer.js").Explorer} explorer
 * @param {AbortSignal} signal
 */
export function openReview(run, front, explorer, signal) {
  const { shown } = explorer;
  const clock = new Clock(front.shop.clock);
  const source = select([["list", "My own list"], ["due", "Due-date order"], ["shown", `Schedule ${shown + 1}`]]);
  const list = h("textarea", { rows: 5, placeholder: front.shop.jobs.slice(0, 3).map((job) => job.id).join("\n") });
  const file = h("input", { type: "file" });
  const hasChoice = front.shop.kind === "parallel" || front.shop.kind === "job";
  const own = h("div", { class: "stack" },
    field(`One job on each line${hasChoice ? ", and its machine after a comma if you like" : ""}`, list),
    field("Or a text or CSV file", file));
  const outcome = h("div", { class: "stack" });
  source.addEventListener("change", () => (own.hidden = source.value !== "list"));
  list.addEventListener("input", () => (file.value = ""));

  const submit = async () => {
    fill(outcome);

    /** @type {ReviewView} */
    const review = await (source.value === "shown" ? json(`${run}/schedules/${shown}/review`)
      : source.value === "due" ? json(`${run}/review`)
      : json(`${run}/review`, upload(file.files?.[0], { order: list.value })));
    const show = (/** @type {number} */ index) => {
      outcome.closest("dialog")?.close();
      explorer.show(index);
    };
    fill(outcome,
      source.value !== "shown" && score(front, review, source.value === "due" ? "Due-date order" : "Your order", show),
      lateJobs(front.shop, clock, review));
  };
  openDialog("Check an order", "How does it compare, and why are its late jobs late?", signal,
    h("div", { class: "stack" }, form("Check", submit, h("div", { class: "fields" }, field("Order", source)), own), outcome));
}

/**
 * Sets the order beside the best of the schedules that beat it, or beside the recommended one if none does.
 * @param {FrontView} front
 * @param {ReviewView} review
 * @param {string} name
 * @param {(index: number) => void} show
 */
function score(front, { values, standings }, name, show) {
  const quantities = quantitiesOf(front);
  const tally = (/** @type {string} */ wanted) => standings.filter((standing) => standing === wanted).length;
  const all = count(standings.length, "schedule");
  const verdict = tally("better") > 0 ? `is beaten by ${number(tally("better"))} of the ${all} found.`
    : tally("worse") > 0 ? `beats ${number(tally("worse"))} of the ${all} found.`
    : tally("same") > 0 ? "is as good as a schedule that was found."
    : "is a trade-off of its own: no schedule found is as good in every objective.";
  const rival = recommend(front, { weights: null, limits: values }).best ?? front.recommended;
  return [
    h("p", { class: "verdict" }, `${name} ${verdict} `,
      button(`Show schedule ${rival + 1}`, () => show(rival), { class: "link" })),
    comparison(quantities, quantities.length, { name, values }, { name: `Schedule ${rival + 1}`, values: front.points[rival] }),
  ];
}

/**
 * @param {ShopView} shop
 * @param {Clock} clock
 * @param {ReviewView} review
 */
function lateJobs(shop, clock, { lateJobs: late, bottleneck }) {
  if (late.length === 0) {
    return h("p", { role: "status" }, "No job is late.");
  }
  const used = Object.entries(uses).filter(([use]) => late.some((job) => job.time[use] > 0));
  const hasDelays = late.some((job) => job.delays.length > 0);
  const names = ["Job", ...(hasDelays ? ["Waited for"] : []), "Queued behind"];
  const line = (/** @type {DelayView} */ { place, time }) => h("div", { class: "whole" }, `${place} (${clock.duration(time)})`);
  const rows = late.slice(0, mostLateJobsListed).map(({ job, tardiness, time, behind, delays }) => [
    job,
    ...(hasDelays ? [delays.map(line)] : []),
    behind.slice(0, mostNamedAhead).join(", ") + (behind.length > mostNamedAhead ? ", …" : ""),
    h("span", { class: "worse" }, clock.duration(tardiness)),
    ...used.map(([use]) => (time[use] > 0 ? clock.duration(time[use]) : "–")),
  ]);
  const some = rows.length < late.length ? ` (the ${rows.length} latest)` : "";
  return [
    bottleneck && shop.machines.length + shop.resources.length > 1 && h("p", { class: "bottleneck" },
      "The bottleneck is ",
      h("strong", {}, bottleneck.place),
      `: it cost the late jobs ${clock.duration(bottleneck.time)} in all.`),
    h("h3", {}, `${count(late.length, "late job")}: where the time from release to end went${some}`),
    h("div", { class: "short" },
      table("Late jobs", [...names, "Late by", ...used.map(([, label]) => label)], rows, names.length)),
  ];
}
