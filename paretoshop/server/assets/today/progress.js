// Ticking off progress. Where nothing is said, the plan is believed.

import { hasBegun, isDone } from "../../../report/assets/changes.js";
import { refill } from "../../../report/assets/elements.js";
import { machinesInOrder } from "../../../report/assets/gantt.js";
import { jobsFitting } from "../../../report/assets/jobs.js";
import { plan, stepsOf } from "../../../report/assets/plan.js";
import { momentsOf, scheduleAt, workerOf } from "../../../report/assets/schedule.js";
import { counted, DAY, midnightOf, momentOf, stretchesText, ticksOf } from "../../../report/assets/times.js";
import { machineNameOf, operationName } from "../board/panels.js";
import { noteView, saveAndShow } from "../frame/screens.js";
import { overview, save } from "../frame/server.js";
import { field, openDialog, searchBox } from "../parts/forms.js";
import { actions, button, card, hint, listing, node } from "../parts/widgets.js";
import { lengthLabel } from "../shop/tables.js";

const STEPS_SHOWN = 200;

export function progressCard(shown, view) {
  const schedule = scheduleAt(0);
  const rows = node("div", {});
  const show = (search) => refill(rows, progressRows(shown, schedule, search).filter(Boolean));
  show(view.find ?? "");
  const search = searchBox("find", "Find any order", view.find ?? "", (find) => {
    noteView({ find });
    show(find);
  });
  return card(["Progress", search], hint("Tick what you know. Where you say nothing, the plan is believed."), rows);
}

/** The steps that are due to have begun by the end of today, or without dates the next on each machine. */
function stepsToTick({ now, progress }, schedule) {
  const until = plan.calendar ? ticksOf(midnightOf(momentOf(now, false)) + DAY) : now;
  const next = new Set(
    plan.calendar ? [] : schedule.queues.map((queue) => queue.find((operation) => schedule.starts[operation] >= now)),
  );
  const isDue = (operation) => !isDone(operation) && (schedule.starts[operation] < until || next.has(operation));
  return machinesInOrder().flatMap((machine) => schedule.queues[machine]).filter((operation) =>
    isDue(operation) || operation in progress
  );
}

function plannedState({ now }, { starts, ends }, operation) {
  if (isDone(operation) || (starts[operation] < now && ends[operation] <= now)) return "done";
  return hasBegun(operation) || starts[operation] < now ? "running" : "to do";
}

function progressRows(shown, schedule, search) {
  const steps = search.trim() ? jobsFitting(search).flatMap(stepsOf) : stepsToTick(shown, schedule);
  if (!steps.length) {
    return [hint(search.trim() ? "No order fits the search." : "No work is planned up to the end of today.")];
  }
  const columns = [
    { heading: "Step", kind: "name", cell: operationName },
    { heading: "Machine", cell: (operation) => machineNameOf(schedule, operation) },
    plan.workers.length > 0 && { heading: "Person", cell: (operation) => workerOf(schedule, operation)?.name },
    { heading: "Planned", cell: (operation) => stretchesText([momentsOf(schedule, operation)]) },
    { heading: "By the plan", kind: "when", cell: (operation) => plannedState(shown, schedule, operation) },
    { heading: "", kind: "tools", cell: (operation) => progressButtons(operation, shown.progress[operation]) },
  ].filter(Boolean);
  const assumed = steps.filter((each) =>
    plannedState(shown, schedule, each) === "done" && !isDone(each) && !(each in shown.progress)
  );
  const confirm = () =>
    saveAndShow("progress", { operations: assumed.map((operation) => ({ operation, progress: "done" })) });
  return [
    listing(columns, steps.slice(0, STEPS_SHOWN), { id: "progress", class: "scroll tall" }),
    steps.length > STEPS_SHOWN &&
    hint(`The first ${STEPS_SHOWN} of ${counted(steps.length, "steps")}. Search to see the others.`),
    assumed.length > 1 && actions(button(`Tick the ${assumed.length} that are done by the plan`, confirm)),
  ];
}

function progressButtons(operation, stated) {
  const state = (progress, left) => ({ operations: [{ operation, progress, left }] });
  const toggle = (text, kind, action = () => saveAndShow("progress", state(kind))) => {
    const isPressed = stated?.kind === kind;
    const attributes = { id: `${kind.replace(" ", "-")}-${operation}`, "aria-pressed": isPressed };
    return button(text, isPressed ? () => saveAndShow("progress", state("")) : action, attributes);
  };
  const askLeft = () =>
    openDialog({
      title: `${operationName(operation)} is under way`,
      children: [
        field({
          name: "left",
          label: `${lengthLabel()} left`,
          required: true,
          hint: overview.shop.lengthUnit && "Or hours and minutes, such as 2:30",
        }),
      ],
      submitText: "Save",
      submit: ({ left }) => save("progress", state("under way", left)),
    });
  const left = stated?.left && `${stated.left} ${overview.shop.lengthUnit ?? ""} left`;
  return [toggle("Done", "done"), toggle(left || "Under way", "under way", askLeft), toggle("Not begun", "not begun")];
}
