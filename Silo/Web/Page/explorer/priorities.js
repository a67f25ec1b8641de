import { button, card, fill, h, oncePerFrame } from "../common/dom.js";
import { rangeOf } from "../common/quantity.js";
import { number, percent } from "../common/words.js";

/** Objectives differ widely in how much they vary, so a slider spans a factor of 100 either way. Its far left is 0. */
const weightAt = (/** @type {number} */ position) => (position === 0 ? 0 : 10 ** ((position - 50) / 25));
const positionOf = (/** @type {number} */ weight) => (weight === 0 ? 0 : Math.max(1, 50 + 25 * Math.log10(weight)));

/**
 * A weight and a limit for each objective.
 * @param {FrontView} front
 * @param {import("../common/quantity.js").Quantity[]} quantities
 * @param {(priorities: import("./recommend.js").Priorities) => string} change Answers with what follows from them.
 */
export function prioritiesCard(front, quantities, change) {
  const own = front.objectives.map((objective) => objective.weight);
  const mean = own.reduce((sum, weight) => sum + weight) / own.length || 1;
  const verdict = h("p", { class: "verdict", role: "status" });
  let isReweighted = false;

  const report = oncePerFrame(() => {
    const weights = isReweighted ? rows.map((row) => weightAt(row.slider.valueAsNumber)) : own;
    const total = weights.reduce((sum, weight) => sum + weight) || 1;
    rows.forEach((row, k) => {
      row.slider.ariaValueText = row.share.textContent = percent(weights[k] / total);
    });
    const limits = rows.map((row, k) => limitOf(row.limit, quantities[k], front.points.map((point) => point[k])));
    fill(verdict, change({ weights: isReweighted ? weights : null, limits }));
  });

  const rows = quantities.map((quantity, k) => {
    const [least, most] = rangeOf(front, k);
    const reweigh = () => {
      isReweighted = true;
      report();
    };
    const slider = h("input", {
      type: "range",
      value: Math.round(positionOf(own[k] / mean)),
      "aria-label": `${quantity.label}: weight`,
      input: reweigh,
    });
    const limit = h("input", {
      type: "number",
      min: 0,
      step: quantity.isCount ? 1 : "any",
      placeholder: "no limit",
      "aria-label": `${quantity.label}: at most`,
      input: report,
    });
    const share = h("span", { class: "hint" });
    const element = h("div", { class: "priority" },
      h("div", { class: "spread" }, h("strong", {}, quantity.label), share),
      slider,
      h("div", { class: "spread" },
        h("span", { class: "hint" }, `${quantity.digits(least)} to ${quantity.text(most)}`),
        h("label", {}, "At most ", limit, quantity.unit && ` ${quantity.unit}`)));
    return { slider, limit, share, element };
  });

  const reset = () => {
    rows.flatMap((row) => [row.slider, row.limit]).forEach((input) => (input.value = input.defaultValue));
    isReweighted = false;
    report();
  };
  report();
  return card("What matters most", { hint: "Weights and limits move the star.", tools: [button("Reset", reset)] },
    h("div", { class: "priorities" }, rows.map((row) => row.element)), verdict);
}

/**
 * A value that is shown as the number typed is within the limit: people type what they read, and 12.33 h may be 12 h 20 min.
 * The slack covers only the rounding of the change of unit.
 * @param {HTMLInputElement} input
 * @param {import("../common/quantity.js").Quantity} quantity
 * @param {number[]} values The objective's, over the front.
 */
function limitOf(input, quantity, values) {
  if (input.value === "") {
    return Infinity;
  }
  const [typed, shown] = [input.valueAsNumber, number(input.valueAsNumber)];
  const alike = Number(shown.replaceAll(",", "")) === typed ? values.filter((value) => quantity.digits(value) === shown) : [];
  return alike.reduce((most, value) => Math.max(most, value), typed * quantity.divisor * (1 + 1e-14));
}
