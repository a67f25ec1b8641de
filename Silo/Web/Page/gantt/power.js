import { Chart, tooltipStyle, valueAxis } from "../common/chart.js";
import { facts, oncePerFrame } from "../common/dom.js";
import { colour } from "../common/theme.js";
import { number } from "../common/words.js";

/** The power of the whole shop over time, with the tariff, in line with the Gantt chart above it. */
export class PowerChart {
  #chart;

  /** @type {EnergyView | null} */
  #energy = null;

  /**
   * @param {ShopView} shop
   * @param {import("../common/clock.js").Clock} clock
   * @param {import("./viewport.js").Viewport} viewport
   * @param {AbortSignal} signal
   */
  constructor(shop, clock, viewport, signal) {
    const title = shop.clock ? "Power (kW)" : "Power";
    this.#chart = new Chart("Power over time", 140, signal, () => {
      const { power = [], prices = [], surges = [] } = this.#energy ?? {};
      const ticks = viewport.ticks(clock, this.#chart.element.clientWidth);
      const { folding } = viewport;
      const customValues = ticks.map((tick) => folding.placeOf(tick.time));
      const placed = (/** @type {number[][]} */ points) => points.map(([time, value]) => [folding.placeOf(time), value, time]);
      const axis = valueAxis("", 0);
      const line = /** @type {const} */ ({ type: "line", step: "end", showSymbol: false, emphasis: { disabled: true } });
      const formatter = (/** @type {any} */ [{ value: [, , time] }]) => facts(clock.moment(time), [
        [title, number(valueAt(power, time))],
        prices.length > 0 && ["Price", number(valueAt(prices, time))],
        ...surges.filter((surge) => surge[0] === time)
          .map(([, energy]) => /** @type {[string, string]} */ (["Restart", `${number(energy)}${shop.clock ? " kWh" : ""}`])),
      ]);
      return {
        grid: { left: viewport.left, right: viewport.right, top: 14, bottom: 24, outerBoundsMode: "none" },
        tooltip: { ...tooltipStyle(), trigger: "axis", formatter },
        xAxis: {
          ...axis,
          min: viewport.start,
          max: viewport.start + viewport.length,
          splitLine: { show: false },
          axisTick: { show: true, customValues, lineStyle: { color: colour("line") } },
          axisLabel: {
            ...axis.axisLabel,
            customValues,
            formatter: (/** @type {number} */ place) => ticks[customValues.indexOf(place)]?.label ?? "",
          },
        },
        yAxis: [
          { ...valueAxis(title, 48), splitNumber: 2 },
          { ...valueAxis("Price", 42), splitNumber: 2, show: prices.length > 0, splitLine: { show: false } },
        ],
        series: [
          {
            ...line,
            data: placed(within(power, viewport)),
            lineStyle: { color: colour("accent"), width: 1.5 },
            areaStyle: { color: colour("accent"), opacity: 0.18 },
          },
          {
            ...line,
            yAxisIndex: 1,
            data: placed(within(skipping(prices, folding.folds), viewport)),
            lineStyle: { color: colour("ink"), width: 1, type: [4, 3] },
          },
          {
            type: "scatter",
            symbol: "triangle",
            symbolSize: 8,
            itemStyle: { color: colour("restart"), opacity: 1 },
            data: placed(surges.map(([time]) => [time, 0])),
          },
        ],
      };
    });
    this.element = this.#chart.element;
    viewport.addEventListener("change", oncePerFrame(() => this.#chart.draw()));
  }

  /**
   * Takes effect at the viewport's next change.
   * @param {EnergyView | null} energy
   */
  show(energy) {
    this.#energy = energy;
    this.element.hidden = !energy;
  }
}

/**
 * @param {[number, number][]} steps
 * @param {number} time
 */
function valueAt(steps, time) {
  return steps.findLast(([from]) => from <= time)?.[1] ?? 0;
}

/**
 * The steps with those of each fold as one at its end: a weekend's days and nights would be a scribble.
 * @param {[number, number][]} steps
 * @param {[number, number][]} folds
 * @returns {[number, number][]}
 */
function skipping(steps, folds) {
  return [...new Map(steps.map(([time, value]) => [folds.find(([from, to]) => from < time && time < to)?.[1] ?? time, value]))];
}

/**
 * The steps that are in view, from edge to edge.
 * @param {[number, number][]} steps
 * @param {import("./viewport.js").Viewport} viewport
 */
function within(steps, { from, to }) {
  return steps.length === 0 ? []
    : [[from, valueAt(steps, from)], ...steps.filter(([time]) => time > from && time < to), [to, valueAt(steps, to)]];
}
