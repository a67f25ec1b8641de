export const locale = "en-GB";

const formats = [0, 1, 2].map((maximumFractionDigits) => new Intl.NumberFormat(locale, { maximumFractionDigits }));
const fine = new Intl.NumberFormat(locale, { maximumFractionDigits: 6 });
const small = new Intl.NumberFormat(locale, { maximumSignificantDigits: 3 });
const compact = new Intl.NumberFormat(locale, { notation: "compact", maximumSignificantDigits: 3 });
const list = new Intl.ListFormat(locale);

/**
 * A number with as many decimals as its size deserves.
 * @param {number} value
 */
export function number(value) {
  const size = Math.abs(value);
  return (size < 1 ? small : formats[size < 1000 ? 2 : size < 100000 ? 1 : 0]).format(value);
}

/**
 * A time keeps its decimals however late it is, because it is read against its neighbours.
 * @param {number} value
 */
export function closely(value) {
  return (Math.abs(value) < 1 ? small : formats[2]).format(value);
}

/**
 * A round number on an axis, which may be zoomed to any depth.
 * @param {number} value
 */
export function inFull(value) {
  return fine.format(value);
}

/** @param {number} value */
export function roughly(value) {
  return compact.format(value).toUpperCase().replace("K", "k");
}

/** @param {number} share */
export function percent(share) {
  const value = share * 100;
  const digits = value > 0 && value < 0.1 ? "under 0.1"
    : value >= 99.5 && value < 100 ? "over 99"
    : formats[value < 10 ? 1 : 0].format(value);
  return `${digits}\u00a0%`;
}

/**
 * @param {number} amount
 * @param {string} noun
 */
export function count(amount, noun) {
  return `${number(amount)} ${noun}${amount === 1 ? "" : "s"}`;
}

/** @param {string[]} parts */
export function and(parts) {
  return list.format(parts);
}

/**
 * A length of time in its two largest units.
 * @param {number} seconds
 */
export function span(seconds) {
  const minutes = Math.round(seconds / 60);
  if (seconds < 60 || (seconds < 600 && Math.abs(seconds - minutes * 60) >= 1)) {
    return seconds > 0 && seconds < 0.01 ? "under 0.01 s" : `${formats[2].format(seconds)} s`;
  }
  const pair = minutes < 14400
    ? [`${Math.floor(minutes / 60)} h`, `${minutes % 60} min`]
    : [`${Math.floor(Math.round(minutes / 60) / 24)} d`, `${Math.round(minutes / 60) % 24} h`];
  return pair.filter((part) => !part.startsWith("0 ")).join(" ");
}

/**
 * @param {ShopView["kind"]} kind
 * @param {number} jobs
 * @param {number} machines
 */
export function shopInWords(kind, jobs, machines) {
  const layout = { single: "", parallel: " in parallel", flow: " in a flow line", job: ", by their own routes" }[kind];
  return `${count(jobs, "job")} on ${count(machines, "machine")}${layout}`;
}

/** What a run looks for, if that is not every trade-off. */
export const goals = { pareto: "", lexicographic: "objectives in order of priority", weighted: "least weighted sum" };

/** How a run ended, for a badge. */
export const outcomes = { optimal: "Proved optimal", feasible: "Best found", cancelled: "Stopped early" };
