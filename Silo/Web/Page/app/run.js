import { button, fill, h, notes, problem, tile } from "../common/dom.js";
import { quantitiesOf, Quantity } from "../common/quantity.js";
import { goals, number, roughly, span } from "../common/words.js";
import { Explorer } from "../explorer/explorer.js";
import { frontHeading, heading } from "../explorer/heading.js";
import { call, follow, hasEnded, json, patiently, whileKept } from "./api.js";
import { openReplanning } from "./replan.js";
import { openReview } from "./review.js";
import { badgeOf } from "./run-list.js";
import { SearchView } from "./search.js";

/**
 * A run's page: live while it searches, and then its explorer.
 * @param {HTMLElement} main
 * @param {string} id
 * @param {AbortSignal} signal
 */
export async function showRun(main, id, signal) {
  /** @type {RunStatus} */
  let status = await patiently(`runs/${id}`, signal);
  document.title = `${status.name} · OrleansSched`;
  if (!hasEnded(status)) {
    const live = new AbortController();
    const outline = await patiently(`page/runs/${id}/outline`, signal);
    status = await follow(status, signal, liveView(main, status, outline, AbortSignal.any([signal, live.signal])));
    signal.throwIfAborted();
    fill(main, heading(status.name, badgeOf(status), ["Timing the schedules…"], []));
    live.abort();
  }
  if (status.phase === "failed" || status.frontSize === 0) {
    const reason = problem(status.failure ?? "The search was stopped before it had a schedule.");
    reason.classList.add("sentence");
    fill(main, heading(status.name, badgeOf(status), [`Method: ${status.algorithm}`], []), reason, wayBack());
  } else {
    explore(main, status, await patiently(`page/runs/${id}/front`, signal), signal);
  }
  await whileKept(status, signal);
}

export function wayBack() {
  return h("p", {}, h("a", { href: "#/" }, "Back to the plans"));
}

/**
 * Fills the page with a running search, and returns what brings it up to date.
 * @param {HTMLElement} main
 * @param {RunStatus} first
 * @param {Outline} outline
 * @param {AbortSignal} signal
 */
function liveView(main, first, { clock, mode }, signal) {
  const quantities = first.objectives.map((name) => new Quantity(name, clock));
  const search = new SearchView(first, quantities, mode, signal);
  const [badge, message, tiles] = [h("span", { role: "status" }), h("div"), h("dl", { class: "tiles" })];
  const progress = h("progress", { "aria-label": "Progress" });
  const stop = button("Stop and keep the best", () =>
    call(`runs/${first.id}/cancel`, { method: "POST" }).catch((error) => fill(message, problem(error))));
  const waiting = h("div", {}, notes(["This plan waits for others to end, and then starts by itself. You can close the page."]));
  const details = [`Method: ${first.algorithm}`, quantities.length > 1 ? goals[mode] : ""];
  const remark = mode === "pareto" ? "lowest so far" : "in the best schedule so far";
  fill(main, heading(first.name, badge, details, [stop]), message, waiting, progress, tiles, search.element);
  return (/** @type {RunStatus} */ status) => {
    waiting.hidden = status.phase !== "queued";
    progress.hidden = tiles.hidden = !waiting.hidden;
    search.element.hidden = status.frontSize === 0;
    stop.textContent = waiting.hidden ? "Stop and keep the best" : "Take out of the queue";
    if (badge.textContent !== badgeOf(status).textContent) {
      fill(badge, badgeOf(status));
    }
    if (status.progress !== null) {
      progress.value = status.progress;
    }
    fill(tiles,
      status.best.map((value, k) => tile(quantities[k].label, quantities[k].digits(value), quantities[k].unit, remark)),
      mode === "pareto" && tile("Schedules", number(status.frontSize), "", "in the front"),
      tile("Evaluations", roughly(status.evaluations), "", `in ${span(Math.round(status.elapsed))}`));
    search.show(status);
  };
}

/**
 * @param {HTMLElement} main
 * @param {RunStatus} status
 * @param {FrontView} front
 * @param {AbortSignal} signal
 */
function explore(main, status, front, signal) {
  const run = `page/runs/${status.id}`;
  const get = (/** @type {number} */ index) => json(`${run}/schedules/${index}`, { signal });
  const explorer = new Explorer(front, { holds: () => true, get }, signal);
  const menu = h("details", { class: "menu" });
  const link = (/** @type {string} */ text, /** @type {string} */ path) => h("a", { href: `/api/${path}`, download: true }, text);
  const links = h("div");
  menu.append(h("summary", {
    class: "button",
    click: () => fill(links,
      link("This schedule for Excel", `${run}/schedules/${explorer.shown}/plan.xlsx`),
      link("This schedule as CSV", `${run}/schedules/${explorer.shown}/plan.csv`),
      link("Report that works offline (HTML)", `${run}/report.html`),
      link("Result (JSON)", `${run}/result.json`),
      link("Instance (JSON)", `${run}/instance.json`)),
  }, "Download"), links);
  document.addEventListener("click", (event) => (menu.open &&= event.target === menu.firstChild), { signal });
  document.addEventListener("keydown", (event) => (menu.open &&= event.key !== "Escape"), { signal });
  const tools = [
    button("Check an order", () => openReview(run, front, explorer, signal)),
    button("Replan", () => openReplanning(run, front, explorer.shown, signal)),
    menu,
  ];
  fill(main,
    frontHeading(front, tools),
    explorer.element,
    h("details", {}, h("summary", {}, "How the search went"),
      new SearchView(status, quantitiesOf(front), front.mode, signal).element));
}
