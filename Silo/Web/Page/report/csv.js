import { Clock } from "../common/clock.js";
import { button, h } from "../common/dom.js";
import { quantitiesOf } from "../common/quantity.js";
import { stepAt } from "../common/routes.js";

/**
 * The downloads of a report, which has no node to write them.
 * @param {FrontView} front
 * @param {ScheduleSource} source
 * @param {() => number} shown
 */
export function csvButtons(front, source, shown) {
  const { shop } = front;
  const clock = new Clock(shop.clock);
  const quantities = quantitiesOf(front);
  const saveFront = () => save(`${front.name}-front.csv`, [
    ["schedule", ...quantities.map(({ name, unit }) => (unit ? `${name} (${unit})` : name))],
    ...front.points.map((point, i) => [i + 1, ...point.map((value, k) => Number(quantities[k].inUnit(value).toFixed(9)))]),
  ]);
  const saveSchedule = async () => {
    const index = shown();
    const { lanes } = await source.get(index);
    save(`${front.name}-schedule-${index + 1}.csv`, [
      ["machine", "job", ...(shop.kind === "job" ? ["step"] : []), "setup start", "start", "end", "speed"],
      ...lanes.flatMap((lane, m) => lane.jobs.map((job, k) => [
        shop.machines[m],
        shop.jobs[job].id,
        ...(shop.kind === "job" ? [stepAt(shop, lane, k)?.id ?? ""] : []),
        ...[lane.begins[k], lane.starts[k], lane.ends[k]].map((time) => clock.stamp(time)),
        lane.speeds?.[k] ?? 1,
      ])),
    ]);
  };
  return [button("Save this schedule (CSV)", saveSchedule), button("Save the front (CSV)", saveFront)];
}

/**
 * @param {string} name
 * @param {(string | number)[][]} rows
 */
function save(name, rows) {
  // A spreadsheet would run text that begins like a formula.
  const cell = (/** @type {string | number} */ value) =>
    (typeof value === "number" ? value : `"${value.replace(/^(\s*[=+\-@]|[\t\r\n])/, "'$&").replaceAll('"', '""')}"`);
  const text = rows.map((row) => `${row.map(cell).join(",")}\r\n`).join("");
  h("a", { href: URL.createObjectURL(new Blob(["\ufeff", text], { type: "text/csv" })), download: name }).click();
}
