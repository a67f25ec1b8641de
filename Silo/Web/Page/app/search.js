import { Chart, pairsOf, plotFrame, tooltipStyle, valueAxis } from "../common/chart.js";
import { card, facts, fill, h, shareBar, table } from "../common/dom.js";
import { colour } from "../common/theme.js";
import { count, number, roughly, span } from "../common/words.js";
import { hasEnded } from "./api.js";

/** @typedef {import("../common/quantity.js").Quantity} Quantity */

/** How a search goes or went: its front while it runs, each objective's best over time, and its islands. */
export class SearchView {
  #status;
  #charts;
  #islands = h("div");

  /**
   * @param {RunStatus} status
   * @param {Quantity[]} quantities
   * @param {Mode} mode
   * @param {AbortSignal} signal
   */
  constructor(status, quantities, mode, signal) {
    this.#status = status;
    const hasFront = mode === "pareto" && quantities.length > 1;
    const plots = (hasEnded(status) || !hasFront ? [] : pairsOf(quantities.length)).map(([x, y]) =>
      new Chart(`${quantities[y].label} against ${quantities[x].label}`, 280, signal, () => ({
        ...plotFrame(quantities[x], quantities[y]),
        series: [{
          type: "scatter",
          symbolSize: 8,
          silent: true,
          itemStyle: { color: colour("accent") },
          data: this.#status.points?.map((point) => [quantities[x].inUnit(point[x]), quantities[y].inUnit(point[y])]),
        }],
      })));
    const curves = quantities.map((quantity, k) =>
      this.#curve(quantity.title, quantity.isCount, signal, (entry) => quantity.inUnit(entry.best[k])));
    if (hasFront) {
      curves.push(this.#curve("Schedules in the front", true, signal, (entry) => entry.frontSize));
    }
    const row = (/** @type {Chart[]} */ charts) => h("div", { class: "plots" }, charts.map((chart) => chart.element));
    const subject = mode === "pareto" ? "The lowest value of each objective" : "The values of the best schedule";
    this.#charts = [...plots, ...curves];
    this.element = h("div", { class: "stack" },
      plots.length > 0
        && card("Trade-offs so far", { hint: "Each point is a schedule. Lower and further left is better." }, row(plots)),
      card("Progress", { hint: `${subject}, as the search goes on.` }, row(curves)),
      this.#islands);
    this.show(status);
  }

  /** @param {RunStatus} status */
  show(status) {
    this.#status = status;
    if (!document.hidden || hasEnded(status)) {
      this.#charts.forEach((chart) => chart.draw());
      fill(this.#islands, islandsCard(status));
    }
  }

  /**
   * @param {string} title
   * @param {boolean} isCount
   * @param {AbortSignal} signal
   * @param {(entry: NonNullable<RunStatus["history"]>[number]) => number} valueOf
   */
  #curve(title, isCount, signal, valueOf) {
    const formatter = (/** @type {any} */ [{ value }]) => facts(`After ${span(value[0])}`, [[title, number(value[1])]]);
    return new Chart(`${title} over time`, 200, signal, () => {
      const entries = [...this.#status.history ?? [], this.#status].filter((entry) => entry.best.length > 0);
      return {
        grid: { left: 76, right: 28, top: 14, bottom: 48 },
        tooltip: { ...tooltipStyle(), trigger: "axis", formatter },
        xAxis: { ...valueAxis("Seconds", 32), splitNumber: 4 },
        yAxis: { ...valueAxis(title, 60), scale: true, splitNumber: 3, minInterval: isCount ? 1 : 0 },
        series: [{
          type: "line",
          step: "end",
          showSymbol: entries.length < 3,
          color: colour("accent"),
          data: entries.map((entry) => [entry.elapsed, valueOf(entry)]),
        }],
      };
    });
  }
}

/** @param {RunStatus} status */
function islandsCard({ islands = [], topology, frontSize }) {
  const silos = new Set(islands.flatMap((island) => island.silo ?? [])).size;
  const migrants = islands.reduce((sum, island) => sum + island.received, 0);
  const exchange = topology && topology !== "none" ? `; ${count(migrants, "migrant")} exchanged in a ${topology} topology` : "";
  const rows = islands.map((island) => [
    `${island.index + 1}`,
    island.kind,
    island.silo ?? "–",
    island.hasEnded ? "done" : "searching",
    shareBar([["accent", island.contribution / (frontSize || 1)]]),
    number(island.contribution),
    number(island.epochs),
    roughly(island.evaluations),
    number(island.sent),
    number(island.received),
  ]);
  const headings =
    ["Island", "Method", "Silo", "State", "Share of the front", "In the front", "Epochs", "Evaluations", "Sent", "Received"];
  return islands.length > 0
    && card("Islands", { hint: `${count(islands.length, "island")} on ${count(silos, "silo")}${exchange}` },
      table("Islands", headings, rows, 5));
}
