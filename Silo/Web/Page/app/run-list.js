import { button, card, fill, h, problem, table } from "../common/dom.js";
import { Quantity } from "../common/quantity.js";
import { locale, number, outcomes, span } from "../common/words.js";
import { call, hasEnded, patiently, pause } from "./api.js";

const pageSize = 20;
const refreshMilliseconds = 2000;
const when = new Intl.DateTimeFormat(locale, { dateStyle: "medium", timeStyle: "short" });

/** @param {RunStatus} run */
export function badgeOf({ phase, outcome }) {
  const text = outcome ? outcomes[outcome] : phase[0].toUpperCase() + phase.slice(1);
  return h("span", { class: `badge ${outcome ?? phase}` }, text);
}

/**
 * The node's runs, kept up to date.
 * @param {AbortSignal} signal
 */
export function runListCard(signal) {
  const [body, message, failure] = [h("div"), h("div"), h("div")];

  /** @type {string[]} Where each page before this one ended. */
  const trail = [];
  let shown = "";

  const attempt = (/** @type {() => Promise<unknown>} */ work) =>
    work().then(() => fill(message), (error) => fill(message, problem(error)));

  async function refresh() {
    const after = trail.at(-1);

    /** @type {{ runs: RunStatus[], next: string | null }} */
    const page = await patiently(`runs?limit=${pageSize}${after ? `&after=${encodeURIComponent(after)}` : ""}`, signal);
    if (after !== trail.at(-1)) {
      return;
    }
    if (after && page.runs.length === 0) {
      trail.pop();
      await refresh();
    } else if (JSON.stringify([after, page]) !== shown) {
      const focused = body.contains(document.activeElement) ? document.activeElement?.id : null;
      const { runs, next } = page;
      const turn = (/** @type {() => unknown} */ step) => () => attempt(async () => {
        // A second click before the page has turned must not turn it again.
        if (after === trail.at(-1)) {
          step();
        }
        await refresh();
      });
      shown = JSON.stringify([after, page]);
      fill(body,
        runs.length === 0 ? h("p", { class: "hint" }, "No plans yet.")
          : table("Plans", ["Name", "State", "Objectives", "Started", "Searched", "Schedules", "Action"], runs.map(row), 4),
        (after || next) && h("footer", { class: "tools" },
          after && button("‹ Newer", turn(() => trail.pop()), { id: "newer" }),
          next && button("Older ›", turn(() => trail.push(next)), { id: "older" })));
      document.getElementById(focused ?? "")?.focus();
    }
  }

  /** @param {RunStatus} run */
  function row(run) {
    const remove = async () => {
      if (confirm(`Delete the plan "${run.name}" and its schedules?`)) {
        await call(`runs/${run.id}`, { method: "DELETE" });
        await refresh();
      }
    };
    const stop = () => call(`runs/${run.id}/cancel`, { method: "POST" });
    const action = hasEnded(run) ? "Delete" : "Stop";
    return [
      h("span", { class: "prose" }, h("a", { href: `#/runs/${run.id}`, id: `open-${run.id}` }, run.name || run.id)),
      badgeOf(run),
      h("span", { class: "prose" }, run.objectives.map((name) => new Quantity(name).label).join(", ")),
      when.format(new Date(run.submitted)).replace(/(?<!,) /g, "\u00a0"),
      span(run.elapsed),
      number(run.frontSize),
      button(action, () => attempt(hasEnded(run) ? remove : stop),
        { class: "link", id: `end-${run.id}`, "aria-label": `${action} ${run.name}` }),
    ];
  }

  attempt(async () => {
    while (!signal.aborted) {
      if (!document.hidden || !shown) {
        await refresh().then(() => fill(failure), (error) => fill(failure, problem(error)));
      }
      await pause(refreshMilliseconds);
    }
  });
  return card("Plans", {}, message, failure, body);
}
