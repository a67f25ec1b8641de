import { h, table } from "../common/dom.js";
import { and, count, percent } from "../common/words.js";

/** @typedef {import("../common/quantity.js").Quantity} Quantity */

/**
 * What going from one point to another gains and costs: "1 late job fewer costs 8 % more energy."
 * @param {Quantity[]} quantities
 * @param {number[]} from
 * @param {number[]} to
 */
export function tradeInWords(quantities, from, to) {
  const changes = (/** @type {number} */ sign) =>
    quantities.flatMap((quantity, k) => (Math.sign(to[k] - from[k]) === sign ? [change(quantity, from[k], to[k])] : []));
  const [gains, losses] = [changes(-1), changes(1)];
  const sentence = gains.length > 0 && losses.length > 0 ? `${and(gains)} ${gains.length > 1 ? "cost" : "costs"} ${and(losses)}.`
    : gains.length > 0 ? `${and(gains)}${gains.length < quantities.length ? ", at no cost in any other objective" : ""}.`
    : losses.length > 0 ? `${and(losses)}, for no gain.`
    : "no difference in any objective.";
  return sentence[0].toUpperCase() + sentence.slice(1);
}

/**
 * @param {Quantity} quantity
 * @param {number} from
 * @param {number} to
 */
function change(quantity, from, to) {
  const size = Math.abs(to - from);
  if (quantity.isCount) {
    return `${count(size, "late job")} ${to < from ? "fewer" : "more"}`;
  }
  const amount = from > 0 && size < from ? percent(size / from) : quantity.text(size);
  return `${amount} ${to < from ? "less" : "more"} ${quantity.label.toLowerCase()}`;
}

/**
 * Two sets of values side by side, under the trade between them in words.
 * @param {Quantity[]} quantities
 * @param {number} objectives How many of the quantities, from the first, are the run's objectives.
 * @param {{ name: string, values: number[] }} from
 * @param {{ name: string, values: number[] }} to
 */
export function comparison(quantities, objectives, from, to) {
  const rows = quantities.map((quantity, k) => {
    const step = to.values[k] - from.values[k];
    const difference = step === 0 ? "same"
      : h("span", { class: step < 0 ? "better" : "worse" }, `${step < 0 ? "▼ −" : "▲ +"}${quantity.text(Math.abs(step))}`);
    return [quantity.label, quantity.text(from.values[k]), quantity.text(to.values[k]), difference];
  });
  return h("div", { class: "comparison" },
    h("div", { role: "status" },
      h("p", { class: "hint" }, `${to.name}, against ${from.name.toLowerCase()}`),
      h("p", { class: "trade" }, tradeInWords(quantities.slice(0, objectives), from.values, to.values))),
    table("Comparison", ["Figure", from.name, to.name, "Change"], rows));
}
