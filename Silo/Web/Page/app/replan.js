import { Clock } from "../common/clock.js";
import { button, field, fill, h, notes, select } from "../common/dom.js";
import { json, startRun } from "./api.js";
import { budgetFields, form, openDialog, readingOptions, upload } from "./forms.js";

/**
 * Starts a new run from a schedule, with its beginning frozen, with pins, or with a changed file.
 * @param {string} run The path of the run.
 * @param {FrontView} front
 * @param {number} index
 * @param {AbortSignal} signal
 */
export function openReplanning(run, { shop }, index, signal) {
  const clock = new Clock(shop.clock);
  const timeInput = () => h("input", clock.hasDates ? { type: "datetime-local" } : { type: "number", min: 0, step: "any" });
  const file = h("input", { type: "file" });
  const freeze = timeInput();
  const budget = budgetFields();
  const remarks = h("div");
  const reading = readingOptions(() => {});
  reading.element.hidden = true;
  file.addEventListener("change", () => (reading.element.hidden = !file.files?.length));
  if (clock.hasDates) {
    freeze.min = clock.input(0);
  }

  /** @type {Set<() => { job: string, step: string | null, machine: string | null, start: string | null }>} */
  const pins = new Set();
  const rows = h("div");
  const addPin = () => {
    const job = h("input", { list: "jobs", required: true });
    const machine = select([["", "Any"], ...shop.machines.map((name) => /** @type {[string, string]} */ ([name, name]))]);
    const start = timeInput();
    const step = select([]);
    const read = () => ({ job: job.value, step: step.value || null, machine: machine.value || null, start: start.value || null });

    // A job that only the new file has is not known here, and is pinned by its first step.
    const offerSteps = () => {
      const steps = shop.jobs.find(({ id }) => id === job.value)?.steps;
      fill(step, steps?.map(({ id }) => h("option", { value: id }, id)) ?? h("option", { value: "" }, "The first"));
    };
    job.addEventListener("input", offerSteps);
    offerSteps();
    const row = h("div", { class: "pin" },
      field("Job", job),
      shop.kind === "job" && field("Step", step),
      (shop.kind === "parallel" || shop.kind === "job") && field("On machine", machine),
      field("Starting at", start));
    row.append(button("Remove", () => {
      pins.delete(read);
      row.remove();
      add.focus();
    }));
    pins.add(read);
    rows.append(row);
    job.focus();
  };
  const add = button("Pin a job", addPin);

  const submit = async () => {
    const fields = { ...reading.read(), freeze: freeze.value, pins: JSON.stringify([...pins].map((read) => read())) };

    /** @type {Replan} */
    const replan = await json(`${run}/schedules/${index}/replan`, upload(file.files?.[0], fields)).catch((error) => {
      reading.offerFor(error);
      throw error;
    });

    // What the planner should know about a new file is shown first, and a second press goes on.
    if (replan.notes.length > 0 && !remarks.textContent?.startsWith(replan.notes.join(""))) {
      fill(remarks, notes([...replan.notes, "Press Start again to go on."]));
    } else {
      await startRun(replan.instance, budget.read(), replan.startFrom);
    }
  };
  const hint = `A new search goes on from this one. What you freeze stays as in schedule ${index + 1}.`;
  openDialog("Replan", hint, signal, form("Start", submit,
    field("New file, if orders or machines have changed", file),
    reading.element,
    h("div", { class: "fields" }, field("Freeze all that begins before", freeze), budget.fields),
    h("fieldset", {}, h("legend", {}, "Pins"), rows, add),
    h("datalist", { id: "jobs" }, shop.jobs.map((job) => h("option", { value: job.id }))),
    remarks));
}
