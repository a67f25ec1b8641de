import { button, card, fill, h, swatch, table } from "../common/dom.js";
import { routesOf } from "../common/routes.js";
import { count, number } from "../common/words.js";
import { jobNames } from "../gantt/describe.js";
import { colourOf } from "../gantt/palette.js";

const pageSize = 15;

/** A longer route is cut short in the table. The chart shows all of it. */
const mostMachinesNamed = 8;

/** @typedef {{ index: number, job: JobView, machines: string[], start: number, end: number, late: number }} Row */
/** @typedef {{ name: string, key: (row: Row) => number | string, cell: (row: Row) => Cell }} Column */
/** @typedef {import("../common/dom.js").Child | import("../common/dom.js").Child[]} Cell */

const byName = new Intl.Collator(undefined, { numeric: true });

/** Every job of the shown schedule, to sort and to search. */
export class JobTable {
  #shop;
  #columns;
  #body = h("div");
  #search = h("input", { type: "search", placeholder: "Find a job", "aria-label": "Find a job", input: () => this.#turnTo(0) });
  #onlyLate = h("input", { type: "checkbox", change: () => this.#turnTo(0) });
  #position = h("span", { class: "hint", role: "status" });
  #back = button("‹", () => this.#turnTo(this.#page - 1), { "aria-label": "Earlier jobs" });
  #on = button("›", () => this.#turnTo(this.#page + 1), { "aria-label": "Later jobs" });
  #order = { name: "Start", sign: 1 };
  #page = 0;

  /** @type {Row[]} */
  #rows = [];

  /**
   * @param {ShopView} shop
   * @param {import("../common/clock.js").Clock} clock
   * @param {(job: number) => void} reveal
   */
  constructor(shop, clock, reveal) {
    this.#shop = shop;
    this.#columns = columnsOf(shop, clock, reveal);
    const tools = [this.#search, shop.jobs.some((job) => job.due !== null) && h("label", {}, this.#onlyLate, "Only late jobs")];
    this.element = card("Jobs", { hint: "Choose a job to find it in the chart.", tools },
      this.#body, h("footer", { class: "tools" }, this.#position, this.#back, this.#on));
  }

  /** @param {ScheduleView} schedule */
  show(schedule) {
    const { lanes, completions, tardiness } = schedule;
    const { jobs, machines } = this.#shop;
    const routes = routesOf(this.#shop, schedule);
    const isFirst = (/** @type {number} */ m, /** @type {number} */ k, /** @type {number} */ job) =>
      routes[job][0].m === m && routes[job][0].k === k;

    // Machine by machine, which is the order of jobs that start together.
    this.#rows = lanes.flatMap((lane, m) => lane.jobs.filter((job, k) => isFirst(m, k, job))).map((index) => ({
      index,
      job: jobs[index],
      machines: routes[index].map(({ m }) => machines[m]),
      start: lanes[routes[index][0].m].starts[routes[index][0].k],
      end: completions[index],
      late: tardiness[index],
    }));
    this.#turnTo(this.#page);
  }

  /** @param {number} page */
  #turnTo(page) {
    const { texts, all } = this.#columns;
    const { key } = all.find((column) => column.name === this.#order.name) ?? all[0];
    const wanted = this.#search.value.trim().toLowerCase();
    const rows = this.#rows
      .filter((row) => row.job.id.toLowerCase().includes(wanted) && (row.late > 0 || !this.#onlyLate.checked))
      .sort((a, b) => this.#order.sign * compare(key(a), key(b)));
    this.#page = Math.max(0, Math.min(page, Math.ceil(rows.length / pageSize) - 1));
    const first = this.#page * pageSize;
    const shown = rows.slice(first, first + pageSize);
    const headings = all.map(({ name }, c) => button(name, () => this.#sortBy(name, c), { class: "sort" }));
    fill(this.#body, table("Jobs", headings, shown.map((row) => all.map((column) => column.cell(row))), texts));
    headings.find((heading) => heading.textContent === this.#order.name)?.parentElement
      ?.setAttribute("aria-sort", this.#order.sign > 0 ? "ascending" : "descending");
    fill(this.#position, rows.length > pageSize && `${first + 1} to ${first + shown.length} of `, count(rows.length, "job"));
    this.#back.hidden = this.#on.hidden = rows.length <= pageSize;
  }

  /**
   * @param {string} name
   * @param {number} column
   */
  #sortBy(name, column) {
    this.#order = { name, sign: name === this.#order.name ? -this.#order.sign : 1 };
    this.#turnTo(0);
    this.#body.querySelectorAll("button")[column].focus();
  }
}

/**
 * @param {number | string} a
 * @param {number | string} b
 */
function compare(a, b) {
  return typeof a === "string" ? byName.compare(a, String(b)) : Number(a > Number(b)) - Number(a < Number(b));
}

/**
 * The columns that say something in this shop, and how many of them are text.
 * @param {ShopView} shop
 * @param {import("../common/clock.js").Clock} clock
 * @param {(job: number) => void} reveal
 */
function columnsOf(shop, clock, reveal) {
  const some = (/** @type {(job: JobView) => boolean} */ has) => shop.jobs.some(has);
  const familyOf = (/** @type {Row} */ row) => shop.families[row.job.family ?? 0];
  const afterOf = (/** @type {Row} */ row) => jobNames(shop, row.job.after);
  const routeOf = (/** @type {Row} */ { machines }) =>
    [...machines.slice(0, mostMachinesNamed), ...(machines.length > mostMachinesNamed ? ["…"] : [])].join(" → ");
  /** @type {(name: string, of: (job: JobView) => number | null) => Column | false} */
  const date = (name, of) => some((job) => of(job) !== null) && {
    name,
    key: (row) => of(row.job) ?? Infinity,
    cell: (row) => {
      const value = of(row.job);
      return value === null ? "–" : clock.deadline(value);
    },
  };
  /** @type {(name: string, key: (row: Row) => number) => Column} */
  const time = (name, key) => ({ name, key, cell: (row) => clock.moment(key(row)) });
  /** @type {(Column | false)[]} */
  const texts = [
    {
      name: "Job",
      key: (row) => row.job.id,
      cell: (row) => [
        button(row.job.id, () => reveal(row.index), { class: "link" }),
        row.job.isPinned && h("span", { class: "badge" }, "pinned"),
      ],
    },
    shop.families.length > 0
      && { name: "Family", key: familyOf, cell: (row) => [swatch(colourOf(shop, row.index)), familyOf(row)] },
    shop.kind === "parallel"
      && { name: "Machine", key: (row) => row.machines[0], cell: (row) => h("span", { class: "whole" }, row.machines[0]) },
    shop.kind === "job" && {
      name: "Route",
      key: routeOf,
      cell: (row) =>
        h("div", { class: "prose" }, afterOf(row) && h("div", { class: "hint" }, `after ${afterOf(row)}`), routeOf(row)),
    },
    shop.kind !== "job" && some((job) => job.after.length > 0)
      && { name: "After", key: afterOf, cell: (row) => h("span", { class: "prose" }, afterOf(row) || "–") },
  ];
  /** @type {(Column | false)[]} */
  const numbers = [
    some((job) => job.weight !== 1) && { name: "Weight", key: (row) => row.job.weight, cell: (row) => number(row.job.weight) },
    some((job) => job.release > 0) && time("Release", (row) => row.job.release),
    time("Start", (row) => row.start),
    time("End", (row) => row.end),
    date("Due", (job) => job.due),
    date("Deadline", (job) => job.deadline),
    some((job) => job.due !== null) && {
      name: "Late by",
      key: (row) => row.late,
      cell: (row) => (row.late > 0 ? h("span", { class: "worse" }, clock.duration(row.late)) : "–"),
    },
  ];
  return { texts: texts.filter(Boolean).length, all: [...texts, ...numbers].filter((column) => column !== false) };
}
