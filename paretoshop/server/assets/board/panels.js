// What stands beside and below the board's chart.

import { subjectLines } from "../../../report/assets/bars.js";
import { hasBegun } from "../../../report/assets/changes.js";
import { fill } from "../../../report/assets/elements.js";
import { jobOf, marked, plan } from "../../../report/assets/plan.js";
import {
  delayOf,
  dueText,
  hasDueDate,
  momentsOf,
  outcomeText,
  stepLabel,
  timesOf,
  workerOf,
} from "../../../report/assets/schedule.js";
import { counted, inUnits } from "../../../report/assets/times.js";
import { undoButton } from "../frame/frame.js";
import { overview } from "../frame/server.js";
import { capitalised } from "../orders/asking.js";
import { fieldOf } from "../parts/dates.js";
import { field, form } from "../parts/forms.js";
import { actions, button, card, closeButton, folded, hint, link, listing, node, notice } from "../parts/widgets.js";
import { briefComparison } from "../planning/comparison.js";
import { startSearch } from "../planning/search.js";
import { exactly } from "./target.js";

const MOST_LISTED = 100;

export const operationName = (operation) => `${plan.jobs[jobOf[operation]].name} step ${stepLabel(operation)}`;
export const machineNameOf = (schedule, operation) => plan.machines[schedule.machines[operation]].name;
export const isMovable = ({ chart: { state } }, operation) =>
  !hasBegun(operation) && state.schedule.starts[operation] >= state.now - 1e-6;
export const machinesFor = (schedule, operation) => plan.alternatives[operation] ?? [schedule.machines[operation]];

export function placeText(schedule, operation) {
  const worker = workerOf(schedule, operation);
  return `${timesOf(schedule, operation)[0]} on ${machineNameOf(schedule, operation)}${
    worker ? ` with ${worker.name}` : ""
  }`;
}

export const improveButton = (text) => button(text, () => startSearch({ kind: "improve" }));

export function outcomeCard(board, operation, comparison) {
  const isWorse = comparison && comparison.figures.some(({ verdict }) => verdict === "worse");
  return card(
    [overview.undo, closeButton(() => board.select(board.selected))],
    node("p", {}, `It starts ${plan.calendar ? "" : "at "}${placeText(board.schedule, operation)}.`),
    comparison && briefComparison(comparison, 4),
    actions(undoButton(), isWorse && improveButton("Improve around it")),
  );
}

export function operationCard(board) {
  const { selected, schedule } = board;
  if (selected === null) return helpCard();
  const [, ...lines] = subjectLines(schedule, { job: jobOf[selected], operation: selected });
  const pin = pinButton(board, selected, { id: "pin" });
  const begun = [
    hint("It has begun by the plan. If it has not, say so under Today."),
    actions(marked.fixed.has(selected) && pin, link("Today", "today")),
  ];
  return card(
    [operationName(selected), closeButton(() => board.select(null))],
    lines.slice(0, 2).map((line) => node("p", {}, line)),
    isMovable(board, selected) ? moveForm(board, pin) : begun,
    node("div", { class: "more" }, lines.slice(2).map((line) => hint(line))),
  );
}

function pinButton(board, operation, attributes) {
  const kind = marked.fixed.has(operation) ? "unpin" : "pin";
  return button(capitalised(kind), () => board.change(kind, { operation }), attributes);
}

function moveForm(board, pin) {
  const { selected: operation, schedule, shown } = board;
  const machines = machinesFor(schedule, operation);
  const crew = [...new Set(machines.flatMap((machine) => shown.crews[machine]))];
  const start = plan.calendar
    ? fieldOf(momentsOf(schedule, operation)[0])
    : String(inUnits(schedule.starts[operation]));
  const workers = [["", "Whoever is free"], ...crew.map((worker) => [worker, plan.workers[worker].name])];
  const kept = shown.pinnedWorkers.includes(operation) ? schedule.workers[operation] : "";
  return form({
    children: [
      field({ name: "start", kind: plan.calendar ? "moment" : "text", label: "Start", value: start, required: true }),
      field({
        name: "machine",
        label: "Machine",
        value: schedule.machines[operation],
        options: machines.map((at) => [at, plan.machines[at].name]),
      }),
      crew.length > 0 && field({ name: "worker", label: "Person", value: kept, options: workers }),
    ],
    submitText: "Move",
    // A start that is left as it is may lie between two seconds.
    submit: (values) =>
      board.change("move", {
        ...values,
        operation,
        worker: values.worker || null,
        ...(values.start === start && { start: exactly(schedule.starts[operation]) }),
      }),
    beside: [pin],
  });
}

function helpCard() {
  const key = (keys, effect) => hint(node("kbd", {}, keys), ` ${effect}`);
  return card(
    "Move a step",
    node(
      "p",
      {},
      "Drag it to another time or row, or click it for a form. It is pinned where you put it, and the rest makes room.",
    ),
    node(
      "div",
      { class: "keys" },
      key("Enter", "in the chart selects a step"),
      key("← ↑ → ↓", "select another"),
      key("Shift + arrows", "move it, and Enter drops it"),
      key("P", "pins or unpins it"),
      key("Esc", "lets go"),
    ),
  );
}

export function pinsCard(board) {
  const pinned = [...marked.fixed].filter((operation) => !hasBegun(operation));
  const columns = [
    { heading: "Step", kind: "name", cell: operationName },
    { heading: "Starts", cell: (operation) => placeText(board.schedule, operation) },
    { heading: "", kind: "tools", cell: (operation) => pinButton(board, operation) },
  ];
  const rows = pinned.length ? listing(columns, pinned.slice(0, MOST_LISTED)) : hint("No step is pinned.");
  return folded("pins", `Pins (${pinned.length})`, rows);
}

export function lateOrders(chart) {
  const { schedule } = chart.state;
  const late = [...plan.jobs.keys()].filter((job) => hasDueDate(job) && schedule.lateness[job] > 0);
  if (!late.length) return notice("done", "Every order is on time.");
  late.sort((a, b) => delayOf(schedule, b) - delayOf(schedule, a));
  const show = (job) => {
    chart.find(plan.jobs[job].name);
    chart.card.scrollIntoView({ block: "nearest" });
  };
  const columns = [
    { heading: "Order", kind: "name", cell: (job) => button(plan.jobs[job].name, () => show(job), { class: "link" }) },
    { heading: "Due", kind: "when", cell: dueText },
    { heading: "Outcome", kind: "when", cell: (job) => node("span", { class: "bad" }, outcomeText(schedule, job)) },
    { heading: "Why", cell: (job) => schedule.reasons.get(job) },
  ];
  const title = late.length > MOST_LISTED
    ? `The ${MOST_LISTED} latest of ${counted(late.length, "late orders")}`
    : "Late orders";
  return fill(card(title, listing(columns, late.slice(0, MOST_LISTED), { id: "late" })), { id: "late-card" }, []);
}
