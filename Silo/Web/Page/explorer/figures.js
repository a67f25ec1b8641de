import { tile } from "../common/dom.js";
import { Quantity, rangeOf } from "../common/quantity.js";
import { count, number, percent } from "../common/words.js";

/** What a planner asks about a schedule, whatever it was optimised for. */
const alwaysOfInterest = ["tardyJobs", "makespan", "totalSetupTime", "energy", "energyCost"];

/**
 * The run's objectives, and then the other figures of interest that the schedule has.
 * @param {FrontView} front
 * @param {Quantity[]} quantities
 * @param {ScheduleView} schedule
 */
export function figuresOf(front, quantities, { figures }) {
  const others = alwaysOfInterest.filter((name) => name in figures && !quantities.some((quantity) => quantity.name === name));
  return [...quantities, ...others.map((name) => new Quantity(name, front.shop.clock))];
}

/**
 * @param {FrontView} front
 * @param {Quantity[]} quantities
 * @param {import("../common/clock.js").Clock} clock
 * @param {ScheduleView} schedule
 */
export function figureTiles(front, quantities, clock, schedule) {
  return figuresOf(front, quantities, schedule).map((quantity, k) => {
    const value = schedule.figures[quantity.name];
    const isObjective = k < quantities.length;
    const remark = isObjective ? standing(front, k, quantity, value)
      : quantity.name === "tardyJobs" ? `of ${count(front.shop.jobs.length, "job")}`
      : quantity.name === "makespan" && clock.hasDates ? `done ${clock.moment(value)}`
      : "";
    const element = tile(quantity.label, quantity.digits(value), quantity.unit, remark);
    element.classList.toggle("objective", isObjective);
    return element;
  });
}

/**
 * @param {FrontView} front
 * @param {number} objective
 * @param {Quantity} quantity
 * @param {number} value
 */
function standing(front, objective, quantity, value) {
  const [best] = rangeOf(front, objective);
  const { bound } = front.objectives[objective];
  if (value > best) {
    const excess = quantity.isCount ? number(value - best)
      : best > 0 && value < 2 * best ? percent(value / best - 1)
      : quantity.text(value - best);
    return `${excess} above the best`;
  }
  if (bound !== null && value <= bound) {
    return "the best possible";
  }

  // A lone compromise between objectives is not the lowest in each.
  const isLowest = front.points.length > 1 || front.objectives.length === 1;
  return [isLowest && "the best found", bound !== null && `cannot go below ${quantity.text(bound)}`].filter(Boolean).join("; ");
}
