import { init } from "../vendor/echarts.esm.min.js";
import { h, onWidth } from "./dom.js";
import { colour, fontFamily, onTheme } from "./theme.js";
import { inFull } from "./words.js";

/** An ECharts chart that follows its element's width and the theme, and ends with its view. */
export class Chart {
  #options;

  /** @type {import("echarts").ECharts | null} */
  drawn = null;

  /** Called after each drawing. */
  onDrawn = () => {};

  /**
   * @param {string} label What a screen reader says in its place.
   * @param {number} height
   * @param {AbortSignal} signal
   * @param {() => import("echarts").EChartsOption} options
   */
  constructor(label, height, signal, options) {
    this.#options = options;
    this.element = h("div", { class: "chart", role: "img", "aria-label": label, style: `height:${height}px` });
    onWidth(this.element, signal, () => {
      this.drawn?.resize();
      this.drawn ??= init(this.element);
      this.draw();
    });
    onTheme(signal, () => this.draw());
    signal.addEventListener("abort", () => {
      this.drawn?.dispose();
      this.drawn = null;
    });
  }

  draw() {
    if (this.drawn) {
      this.drawn.setOption({ animation: false, textStyle: { fontFamily: fontFamily() }, ...this.#options() });
      this.onDrawn();
    }
  }
}

/**
 * @param {string} name
 * @param {number} nameGap
 */
export function valueAxis(name, nameGap) {
  const textMargin = [0, 6];
  return /** @type {const} */ ({
    type: "value",
    name,
    nameGap,
    nameLocation: "middle",
    nameTextStyle: { color: colour("muted"), fontSize: 12 },
    axisLabel: { color: colour("muted"), formatter: inFull, hideOverlap: true, margin: 15, textMargin },
    axisLine: { show: false },
    axisTick: { show: false },
    splitLine: { lineStyle: { color: colour("grid") } },
  });
}

/** The look of a tooltip. Its formatter must return an element: ECharts would parse a string as HTML. */
export function tooltipStyle() {
  return {
    confine: true,
    transitionDuration: 0,
    backgroundColor: colour("card"),
    borderColor: colour("line"),
    textStyle: { color: colour("ink"), fontSize: 13 },
  };
}

/**
 * The pairs of objectives that get a plot: all of them up to four objectives, and beyond that each with the next.
 * @param {number} objectives
 * @returns {[x: number, y: number][]}
 */
export function pairsOf(objectives) {
  const all = [...Array(objectives).keys()];
  return objectives > 4
    ? all.map((x) => [x, (x + 1) % objectives])
    : all.flatMap((x) => all.slice(x + 1).map((y) => /** @type {[number, number]} */ ([x, y])));
}

/**
 * The axes of a plot of one objective against another.
 * @param {import("./quantity.js").Quantity} x
 * @param {import("./quantity.js").Quantity} y
 * @returns {import("echarts").EChartsOption}
 */
export function plotFrame(x, y) {
  const axis = (/** @type {typeof x} */ quantity, /** @type {number} */ gap) =>
    ({ ...valueAxis(quantity.title, gap), scale: true, splitNumber: 4, minInterval: quantity.isCount ? 1 : 0 });
  return { grid: { left: 76, right: 28, top: 16, bottom: 50 }, xAxis: axis(x, 36), yAxis: axis(y, 62) };
}
