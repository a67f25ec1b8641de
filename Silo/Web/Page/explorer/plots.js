import { Chart, pairsOf, plotFrame, tooltipStyle } from "../common/chart.js";
import { facts, h } from "../common/dom.js";
import { colour } from "../common/theme.js";
import { least } from "./recommend.js";

/** How near to a point, in pixels, a click must be. */
const reach = 24;

/** @typedef {{ recommended: number | null, kept: number | null, shown: number | null }} Marks */

/** The front as linked scatter plots. The marks lie over the charts, so that moving one redraws no points. */
export class Plots {
  #plots;
  #allowed;
  #keptKey;
  #outsideKey = h("li", { hidden: true }, h("i", { class: "key outside" }), "Outside the limits");

  /** @type {Marks} */
  #marks = { recommended: null, kept: null, shown: null };

  /**
   * @param {FrontView} front
   * @param {import("../common/quantity.js").Quantity[]} quantities
   * @param {ScheduleSource} source
   * @param {AbortSignal} signal
   * @param {(index: number) => void} pick
   */
  constructor(front, quantities, source, signal, pick) {
    const pairs = pairsOf(quantities.length);
    const size = front.points.length > 300 ? 5 : front.points.length > 40 ? 8 : 11;
    this.#allowed = front.points.map(() => true);
    this.#plots = pairs.map(([x, y]) => {
      const values = front.points.map((point, i) => [quantities[x].inUnit(point[x]), quantities[y].inUnit(point[y]), i]);
      const series = (/** @type {string} */ name, /** @type {number} */ opacity, /** @type {(i: number) => boolean} */ has) =>
        ({
          type: /** @type {const} */ ("scatter"),
          symbolSize: size,
          data: values.filter((_, i) => has(i)),
          itemStyle: { color: colour(name), opacity },
          progressive: 0,
        });
      const describe = (/** @type {any} */ { value: [, , i] }) =>
        facts(`Schedule ${i + 1}`, quantities.map((quantity, k) => [quantity.label, quantity.text(front.points[i][k])]));
      const chart = new Chart(`${quantities[y].label} against ${quantities[x].label}`, 280, signal, () => ({
        ...plotFrame(quantities[x], quantities[y]),
        tooltip: { ...tooltipStyle(), formatter: describe },
        series: [
          series("setup", 0.3, (i) => !this.#allowed[i]),
          series("accent", 0.25, (i) => this.#allowed[i] && !source.holds(i)),
          series("accent", 0.85, (i) => this.#allowed[i] && source.holds(i)),
        ],
      }));
      const pixelOf = (/** @type {number} */ i) => chart.drawn?.convertToPixel("grid", values[i].slice(0, 2));
      chart.onDrawn = () => this.mark(this.#marks);
      chart.element.addEventListener("click", (event) => {
        const box = chart.element.getBoundingClientRect();
        const nearest = least(values, (_, i) => {
          const [left, top] = pixelOf(i) ?? [];
          const distance = Math.hypot(box.left + left - event.clientX, box.top + top - event.clientY);
          return distance <= reach ? distance : Infinity;
        });
        if (nearest !== null) {
          pick(nearest);
        }
      });
      const marks = Object.keys(this.#marks).map((name) => h("i", { class: `mark ${name}`, hidden: true }));
      return { chart, marks, pixelOf, element: h("div", { class: "plot" }, chart.element, marks) };
    });
    const key = (/** @type {string} */ name, /** @type {string} */ text) => h("li", {}, h("i", { class: `mark ${name}` }), text);
    this.#keptKey = key("kept", "Kept to compare");
    this.element = h("div", {},
      h("div", { class: "plots" }, this.#plots.map((plot) => plot.element)),
      h("ul", { class: "legend" },
        key("shown", "Shown"), key("recommended", "Recommended"), this.#keptKey, this.#outsideKey));
  }

  /** @param {boolean[]} allowed Which points are within the limits. */
  limit(allowed) {
    if (allowed.some((isAllowed, i) => isAllowed !== this.#allowed[i])) {
      this.#allowed = allowed;
      this.#outsideKey.hidden = !allowed.includes(false);
      this.#plots.forEach((plot) => plot.chart.draw());
    }
  }

  /** @param {Marks} marks */
  mark(marks) {
    this.#marks = marks;
    this.#keptKey.hidden = marks.kept === null;
    for (const plot of this.#plots) {
      for (const [m, index] of [marks.recommended, marks.kept, marks.shown].entries()) {
        const pixel = index === null ? null : plot.pixelOf(index);
        plot.marks[m].hidden = !pixel;
        plot.marks[m].style.translate = pixel ? `${pixel[0]}px ${pixel[1]}px` : "";
      }
    }
  }
}
