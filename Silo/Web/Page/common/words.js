export const locale = "en-GB";

const formats = [0, 1, 2].map((maximumFractionDigits) => new Intl.NumberFormat(locale, { maximumFractionDigits }));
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

/** @param {number} value */
export function roughly(value) {
  return compact.format(value).toUpperCase().replace("K", "k");
}

/** @param {number} share */
export function percent(share) {
  const value = share * 100;
  return value > 0 && value < 0.1 ? "under 0.1\u00a0%" : `${formats[value < 10 ? 1 : 0].format(value)}\u00a0%`;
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
    return `${number(seconds)} s`;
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
  const layout = { single: "", parallel: " in parallel", flow: " in a flow line" }[kind];
  return `${count(jobs, "job")} on ${count(machines, "machine")}${layout}`;
}

/** How a run ended, for a badge. */
export const outcomes = { optimal: "Proved optimal", feasible: "Best found", cancelled: "Stopped early" };
