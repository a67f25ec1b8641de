import { fill, h, problem } from "../common/dom.js";
import { themeSwitch } from "../common/theme.js";
import { newRunCard } from "./new-run.js";
import { runListCard } from "./run-list.js";
import { showRun, wayBack } from "./run.js";

const main = /** @type {HTMLElement} */ (document.querySelector("main"));
let view = new AbortController();

/** Ends the present view, and shows the one that the address names. */
async function route() {
  view.abort();
  view = new AbortController();
  const { signal } = view;
  const id = /^#\/runs\/([\w-]+)$/.exec(location.hash)?.[1];
  document.title = "OrleansSched";
  fill(main, h("p", { class: "hint" }, "Loading…"));
  try {
    if (id) {
      await showRun(main, id, signal);
    } else {
      fill(main, h("h1", {}, "Plan the shop"), await newRunCard(signal), runListCard(signal));
    }
  } catch (error) {
    if (!signal.aborted) {
      view.abort();
      fill(main, problem(error), wayBack());
    }
  }
}

document.querySelector("nav")?.append(themeSwitch());
window.addEventListener("hashchange", () => {
  main.focus();
  scrollTo(0, 0);
  route();
});
route();
