// The form of a new order. Its steps are those of another order, or a machine each.

import { fill } from "../../../report/assets/elements.js";
import { get } from "../frame/server.js";
import { control, field, openDialog, valuesIn } from "../parts/forms.js";
import { actions, button, node } from "../parts/widgets.js";
import { asOptions, lengthLabel, namesOf } from "./tables.js";

/** `send` gets the order as a row. */
export async function openOrder(standing, dialog, send) {
  const { jobs } = (await get("orders")).orders;
  const machines = asOptions(namesOf(standing, "machines"));
  const steps = node("div", {});
  const addStep = (what, duration, like = null) => {
    const takes = fill(
      control({ name: "duration", value: duration, required: true }),
      { "aria-label": lengthLabel() },
      [],
    );
    const remove = button("✕", () => line.remove(), { class: "quiet", "aria-label": "Remove this step" });
    const line = node("div", { class: "step", ...(like !== null && { "data-like": like }) }, what, takes, remove);
    steps.append(line);
  };
  const addOwnStep = () =>
    addStep(fill(control({ name: "machine", options: machines }), { "aria-label": "Machine" }, []), "");
  const like = field({
    name: "like",
    label: "Its steps are like those of",
    options: [["", "No other order"], ...jobs.map(({ name }, job) => [job, name])],
  });
  like.addEventListener("change", ({ target: { value } }) => {
    steps.replaceChildren();
    if (value === "") return addOwnStep();
    const first = jobs.slice(0, Number(value)).reduce((sum, job) => sum + job.steps.length, 0);
    jobs[value].steps.forEach((step, k) => addStep(node("span", {}, step.machines), step.duration, first + k));
  });
  addOwnStep();
  openDialog({
    ...dialog,
    children: [
      field({ name: "name", label: "Name", required: true }),
      !dialog.asksForDate && field({ name: "due", kind: "time", label: "Due", required: true }),
      field({
        name: "weight",
        label: "Importance",
        value: "1",
        required: true,
        hint: "At 3, an hour's delay costs as much as three hours of an order at 1.",
      }),
      like,
      node("div", { class: "step hint" }, node("span", {}, "Machine"), node("span", {}, lengthLabel())),
      steps,
      actions(button("Add a step", addOwnStep)),
    ],
    submit: ({ name, due, weight }) =>
      send({
        name,
        due,
        weight,
        steps: [...steps.children].map((line) => ({ ...valuesIn(line), like: line.dataset.like })),
      }),
  });
}
