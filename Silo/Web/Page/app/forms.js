import { button, card, field, fill, h, problem, select } from "../common/dom.js";

/**
 * A form that is busy while `submit` works, and shows why it failed.
 * @param {string} action The text of its button.
 * @param {() => Promise<unknown>} submit
 * @param {...import("../common/dom.js").Child} children
 */
export function form(action, submit, ...children) {
  const message = h("div");
  const go = h("button", { class: "primary" }, action);
  const send = async (/** @type {Event} */ event) => {
    event.preventDefault();
    go.disabled = true;
    fill(message);
    await submit().catch((error) => fill(message, problem(error)));
    go.disabled = false;
  };
  return h("form", { class: "stack", submit: send }, ...children, message, h("div", {}, go));
}

/**
 * Opens a modal card, which ends when it is closed or its view ends.
 * @param {string} title
 * @param {string} hint
 * @param {AbortSignal} signal
 * @param {HTMLElement} content
 */
export function openDialog(title, hint, signal, content) {
  const dialog = h("dialog", { "aria-label": title });
  dialog.append(card(title, { hint, tools: [button("Close", () => dialog.close())] }, content));
  dialog.addEventListener("close", () => dialog.remove());
  signal.addEventListener("abort", () => dialog.remove());
  document.body.appendChild(dialog).showModal();
}

/** The fields of a search's budget. */
export function budgetFields() {
  const amount = h("input", { type: "number", value: 10, min: 0, step: "any", required: true });
  const unit = select([["time", "seconds"], ["evaluations", "evaluations"]]);
  unit.addEventListener("change", () => (amount.value = unit.value === "time" ? "10" : "10000000"));
  return {
    fields: [field("Search for", amount), field("Counted in", unit)],
    read: () => ({ [unit.value]: unit.value === "time" ? amount.valueAsNumber : Math.round(amount.valueAsNumber) }),
  };
}

/**
 * The settings that settle how a file is read. Each has the name of its command-line option, which messages use.
 * @param {() => unknown} change
 */
export function readingOptions(change) {
  const choice = (/** @type {string[][]} */ ...options) =>
    select([["", "From the file"], ...options.map(([value, text]) => /** @type {[string, string]} */ ([value, text ?? value]))]);
  const text = (/** @type {string} */ placeholder) => h("input", { placeholder });
  /** @type {[name: string, label: string, control: HTMLInputElement | HTMLSelectElement][]} */
  const settings = [
    ["date-order", "Date order", choice(["dmy", "day, month, year"], ["mdy", "month, day, year"], ["ymd", "year, month, day"])],
    ["decimal-mark", "Decimal mark", choice(["point", "point: 1.5"], ["comma", "comma: 1,5"])],
    ["shop", "Kind of shop",
      choice(["single", "one machine"], ["parallel", "parallel machines"], ["flow", "flow line"], ["job", "routes"])],
    ["unit", "Unit of time", choice(["seconds"], ["minutes"], ["hours"], ["days"])],
    ["plan-start", "Plan start", h("input", { type: "datetime-local" })],
    ["time-zone", "Time zone", text("such as Europe/Berlin")],
    ["encoding", "Encoding", text("such as windows-1254")],
    ["sheet", "Sheet of jobs", text("its name")],
    ["format", "Format", text("such as taillard")],
    ["instance", "Instance in the file", h("input", { type: "number", min: 1, placeholder: 1 })],
  ];
  const fields = settings.map(([name, label, control]) => field(`${label} (--${name})`, control));
  const element = h("details", { change }, h("summary", {}, "How to read the file"), h("div", { class: "fields" }, fields));
  return {
    element,
    read: () => Object.fromEntries(settings.filter(([, , { value }]) => value).map(([name, , { value }]) => [name, value])),

    /**
     * Marks the settings that a message names, and unfolds them if there are any.
     * @param {unknown} error Null once there is none.
     */
    offerFor(error) {
      const wanted = settings.map(([name], i) => fields[i].classList.toggle("wanted", String(error).includes(`--${name}`)));
      element.open ||= wanted.includes(true);
    },
  };
}

/**
 * A file with further fields, as the page's routes take them.
 * @param {File | null | undefined} file
 * @param {Record<string, string>} fields
 * @returns {RequestInit}
 */
export function upload(file, fields) {
  const body = new FormData();
  Object.entries(fields).forEach(([name, value]) => body.append(name, value));
  if (file) {
    body.append("file", file);
  }
  return { method: "POST", body };
}
