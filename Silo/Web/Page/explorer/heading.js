import { Clock } from "../common/clock.js";
import { h } from "../common/dom.js";
import { count, goals, outcomes, roughly, shopInWords, span } from "../common/words.js";

/**
 * @param {string} name
 * @param {HTMLElement} badge
 * @param {string[]} details
 * @param {import("../common/dom.js").Child[]} tools
 */
export function heading(name, badge, details, tools) {
  return h("header", { class: "heading" },
    h("div", {},
      h("div", { class: "name" }, h("h1", {}, name), " ", badge),
      h("p", { class: "hint" }, details.filter(Boolean).join(" · "))),
    h("div", { class: "tools" }, tools));
}

/**
 * @param {FrontView} front
 * @param {import("../common/dom.js").Child[]} tools
 */
export function frontHeading(front, tools) {
  const { jobs, machines, kind, clock } = front.shop;
  const details = [
    shopInWords(kind, jobs.length, machines.length),
    `${count(front.points.length, "schedule")} in ${span(front.seconds)}`,
    `${front.algorithm}, seed ${front.seed}, ${roughly(front.evaluations)} evaluations`,
    front.objectives.length > 1 ? goals[front.mode] : "",
    clock ? `from ${new Clock(clock).stamp(0)}${clock.timeZone === "UTC" ? "" : `, ${clock.timeZone}`}` : "",
  ];
  return heading(front.name, h("span", { class: `badge ${front.status}` }, outcomes[front.status]), details, tools);
}
