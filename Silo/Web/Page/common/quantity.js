import { number } from "./words.js";

/** @type {Record<string, [label: string, kind: "time" | "count" | "energy" | "plain", meaning: string]>} */
const objectives = {
  makespan: ["Makespan", "time", "Finish everything early"],
  totalFlowTime: ["Total flow time", "time", "Keep jobs briefly in the shop"],
  totalTardiness: ["Total tardiness", "time", "Little lateness in all"],
  weightedTardiness: ["Weighted tardiness", "time", "The same, with important jobs first"],
  maxTardiness: ["Longest tardiness", "time", "No job very late"],
  tardyJobs: ["Late jobs", "count", "Few jobs late"],
  weightedTardyJobs: ["Weight of late jobs", "plain", "Few important jobs late"],
  totalEarliness: ["Total earliness", "time", "Little finished stock waiting"],
  maxEarliness: ["Longest earliness", "time", "No job very early"],
  totalSetupTime: ["Setup time", "time", "Short changeovers"],
  energy: ["Energy", "energy", "Use little energy"],
  energyCost: ["Energy cost", "plain", "Use energy when it is cheap"],
};

/**
 * By the seconds in a plan's unit, the unit of its totals: a plan in minutes adds up to hours.
 * @type {Record<number, [seconds: number, symbol: string]>}
 */
const shownUnits = { 1: [60, "min"], 60: [3600, "h"], 3600: [3600, "h"], 86400: [86400, "d"] };

/** An objective as people read it: its name, its unit and its numbers. */
export class Quantity {
  /**
   * @param {string} name
   * @param {ClockView | null} [clock]
   */
  constructor(name, clock = null) {
    const [label, kind, meaning] = objectives[name] ?? [name, "plain", ""];
    const seconds = kind === "time" && clock ? clock.unitSeconds : 0;
    const shownSeconds = shownUnits[seconds]?.[0] ?? 0;
    this.name = name;
    this.label = label;
    this.meaning = meaning;
    this.isCount = kind === "count";
    this.unit = kind === "energy" && clock ? "kWh" : shownUnits[seconds]?.[1] ?? "";
    this.divisor = seconds ? shownSeconds / seconds : 1;
  }

  get title() {
    return this.unit ? `${this.label} (${this.unit})` : this.label;
  }

  /** @param {number} value In the instance's unit, as in the two methods below. */
  inUnit(value) {
    return value / this.divisor;
  }

  /** @param {number} value */
  digits(value) {
    return number(this.inUnit(value));
  }

  /** @param {number} value */
  text(value) {
    return `${this.digits(value)}\u00a0${this.unit}`.trim();
  }
}

/**
 * @param {FrontView} front
 * @param {number} objective
 * @returns {[least: number, most: number]}
 */
export function rangeOf(front, objective) {
  let [least, most] = [Infinity, -Infinity];
  for (const point of front.points) {
    [least, most] = [Math.min(least, point[objective]), Math.max(most, point[objective])];
  }
  return [least, most];
}

/** @param {FrontView} front */
export function quantitiesOf(front) {
  return front.objectives.map(({ name }) => new Quantity(name, front.shop.clock));
}
