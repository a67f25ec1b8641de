import { card, h, shareBar, swatch, table } from "../common/dom.js";
import { Quantity } from "../common/quantity.js";
import { count, number, percent } from "../common/words.js";

/**
 * @param {ShopView} shop
 * @param {ScheduleView} schedule
 */
export function energyCard(shop, { energy, figures }) {
  if (!energy) {
    return null;
  }
  const quantity = new Quantity("energy", shop.clock);
  const shareOf = (/** @type {number} */ amount) => amount / (figures.energy || 1);
  /** @type {[name: string, colour: string, amount: number][]} */
  const parts = [
    ["Processing", "accent", energy.processing],
    ["Setup", "setup", energy.setup],
    ["Idle", "idle", energy.idle],
    [`Restarts (${number(energy.surges.length)})`, "restart", energy.restarts],
  ];
  return card("Where the energy goes", { hint: `${quantity.text(figures.energy)} in all` },
    shareBar(parts.map(([, colour, amount]) => [colour, shareOf(amount)])),
    table("Energy split", ["Use", quantity.title, "Share"],
      parts.map(([name, colour, amount]) => [[swatch(colour), name], quantity.digits(amount), percent(shareOf(amount))])));
}

/**
 * @param {ShopView} shop
 * @param {import("../common/clock.js").Clock} clock
 * @param {ScheduleView} schedule
 */
export function machinesCard(shop, clock, { lanes, end }) {
  const rows = lanes.map((lane, m) => [
    shop.machines[m],
    shareBar([["accent", lane.processing / openTime(lane, end)], ["setup", lane.setup / openTime(lane, end)]]),
    number(lane.jobs.length),
    clock.duration(lane.processing),
    clock.duration(lane.setup),
  ]);
  const headings = [
    "Machine",
    "Share of open time",
    shop.kind === "job" ? "Steps" : "Jobs",
    h("span", {}, swatch("accent"), "Processing"),
    h("span", {}, swatch("setup"), "Setup"),
  ];
  return card("Machine load", { hint: count(lanes.length, "machine") },
    h("div", { class: "short" }, table("Machine load", headings, rows, 2)));
}

/**
 * @param {ShopView} shop
 * @param {import("../common/clock.js").Clock} clock
 * @param {ScheduleView} schedule
 */
export function resourcesCard(shop, clock, { resources, end }) {
  const rows = resources.map((lane, r) => {
    const { id, units } = shop.resources[r];
    const share = lane.work / (units * openTime(lane, end) || 1);
    return [id, shareBar([["accent", share]]), percent(share), number(units), clock.duration(lane.work)];
  });
  const headings = ["Resource", "Share of open time", "Busy", "Units", "Work"];
  return rows.length > 0 && card("Resource load", { hint: count(rows.length, "resource") },
    h("div", { class: "short" }, table("Resource load", headings, rows, 2)));
}

/**
 * @param {LaneView | ResourceLaneView} lane
 * @param {number} end
 */
function openTime({ closed }, end) {
  return closed.reduce((rest, [from, to]) => rest - Math.min(to, end) + from, end);
}
