import { fill, notes } from "../common/dom.js";
import { themeSwitch } from "../common/theme.js";
import { number } from "../common/words.js";
import { Explorer } from "../explorer/explorer.js";
import { frontHeading } from "../explorer/heading.js";
import { csvButtons } from "./csv.js";

/** @type {ReportData} */
const { front, schedules } = JSON.parse(document.getElementById("data")?.textContent ?? "");

/** @type {ScheduleSource} */
const source = {
  holds: (index) => index in schedules,
  get(index) {
    const bytes = Uint8Array.from(atob(schedules[index]), (letter) => letter.charCodeAt(0));
    return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
  },
};

const held = Object.keys(schedules).length;
document.title = `${front.name} · OrleansSched`;
document.querySelector("nav")?.append(themeSwitch());
const explorer = new Explorer(front, source, new AbortController().signal);
fill(/** @type {HTMLElement} */ (document.querySelector("main")),
  frontHeading(front, csvButtons(front, source, () => explorer.shown)),
  held < front.points.length && notes([
    `To stay small, this report holds the timing of ${number(held)} of the ${number(front.points.length)} schedules, spread over `
    + "the front. The others are the paler points.",
  ]),
  explorer.element);
