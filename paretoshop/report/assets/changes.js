// What a replan changes: begun, moved and new operations, and each job's old end.

import { box, outline, shape } from "./bars.js";
import { byId, clamp, html, refill, svg } from "./elements.js";
import { machinesInOrder } from "./gantt.js";
import { plan, replanning } from "./plan.js";
import { textAt } from "./schedule.js";
import { MAX_LIST_ROWS, operationColumns, operationTable } from "./tables.js";
import { counted, gapText, momentText, numberText } from "./times.js";

const standingOf = (operation) => replanning && textAt(replanning.standings, operation);
export const isDone = (operation) => standingOf(operation) === "done";
export const hasBegun = (operation) => isDone(operation) || standingOf(operation) === "running";

/** "done", "running", "new", "moved", "reassigned" or nothing. */
export function changeOf({ moved, reassigned }, operation) {
  if (moved.has(operation)) return "moved";
  return reassigned.has(operation) ? "reassigned" : standingOf(operation);
}

/** The same, or "later" or "sooner" if only the operation's start is another. */
function changeOrShiftOf(schedule, operation) {
  const [start, old] = [schedule.starts[operation], replanning.oldStarts[operation]];
  return changeOf(schedule, operation) || (start === old ? "" : start > old ? "later" : "sooner");
}

export function changeColumns(schedule) {
  if (!replanning) return [];
  return [
    { heading: "Change", kind: "change", cell: (k) => changeOrShiftOf(schedule, k) },
    { heading: "Was on", cell: (k) => (changeOrShiftOf(schedule, k) ? textAt(replanning.places, k) : "") },
  ];
}

export function oldEndColumns({ finishes }) {
  if (!replanning) return [];
  const { oldFinishes } = replanning;
  const isNew = (job) => oldFinishes[job] === null;
  const shift = (job) => (isNew(job) ? Number.MAX_VALUE : finishes[job] - oldFinishes[job]);
  const words = (job) => {
    if (isNew(job)) return "new job";
    return shift(job) ? `${gapText(oldFinishes[job], finishes[job])} ${shift(job) > 0 ? "later" : "sooner"}` : "none";
  };
  const oldEnd = (job) => [isNew(job) ? "" : momentText(oldFinishes[job])];
  return [
    { heading: "Old end", kind: "number", value: (job) => oldFinishes[job] ?? Number.MAX_VALUE, cell: oldEnd },
    { heading: "Shift", kind: "number", value: shift, cell: (job) => [words(job)] },
  ];
}

/** The cards that a foreman must move, add or hand to another worker, and then those that only start at another time. */
export function showChanges(schedule) {
  if (!replanning) return;
  const queued = machinesInOrder().flatMap((machine) => schedule.queues[machine]);
  const called = (...words) => queued.filter((operation) => words.includes(changeOrShiftOf(schedule, operation)));
  const [cards, handed, shifted] = [called("moved", "new"), called("reassigned"), called("later", "sooner")];
  byId("change-count").textContent = [
    `${counted(schedule.moved.size, "operations")} moved`,
    `${numberText(cards.length - schedule.moved.size)} new`,
    plan.workers.length && `${numberText(handed.length)} reassigned`,
    `${numberText(shifted.length)} at other times`,
  ].filter(Boolean).join(", ");
  const operations = [...cards, ...handed, ...shifted];
  const wanted = ["Job", "Step", "Machine", "Start", "End", "Worker"];
  const columns = [
    ...operationColumns(schedule, plan.workers.length ? operations : []).filter(({ heading }) =>
      wanted.includes(heading)
    ),
    ...changeColumns(schedule),
  ];
  const rows = operations.slice(0, MAX_LIST_ROWS);
  if (rows.length < operations.length) rows.push("The rest is in the CSV file.");
  refill(byId("changes"), [
    operations.length ? operationTable(columns, rows) : html(
      "p",
      {},
      `Every operation that has not begun keeps its machine${plan.workers.length ? ", its worker" : ""} and its start.`,
    ),
  ]);
}

/** The work that has begun by the earlier plan's word alone. It is the same in every schedule. */
export function showAssumed(schedule) {
  if (!replanning?.assumed.length) return;
  const assumed = new Set(replanning.assumed);
  const operations = machinesInOrder().flatMap((machine) => schedule.queues[machine]).filter((k) => assumed.has(k));
  const wanted = ["Job", "Step", "Machine", "Start", "End", "Worker"];
  const columns = operationColumns(schedule, operations).filter(({ heading }) => wanted.includes(heading));
  const rows = operations.slice(0, MAX_LIST_ROWS);
  if (rows.length < operations.length) rows.push("The rest is in the workbook.");
  refill(byId("assumed"), [operationTable([...columns, { heading: "Assumed to be", cell: standingOf }], rows)]);
}

export function drawChanges(schedule, bars) {
  if (!replanning) return [];
  const outlines = (word) => bars.filter((bar) => changeOf(schedule, bar.operation) === word).map(outline);
  return [
    shape("moved", outlines("moved")),
    shape("added", outlines("new")),
    shape("reassigned", outlines("reassigned")),
  ];
}

/** The time up to which work has begun: the planning page's own, or that of a replanning. */
export const nowOf = (state) => state.now ?? replanning?.at;

export function drawPast(state, frame) {
  if (nowOf(state) === undefined) return [];
  const x = frame.x(nowOf(state));
  return [
    shape("past", [box(0, 0, clamp(x, 0, frame.width), frame.height)]),
    shape("now", [`M${x} 0V${frame.height}`]),
  ];
}

/** In each job's row, a ring at its old end. */
export function drawOldEnds(rows, frame) {
  return rows.filter(({ job }) => Number.isFinite(replanning?.oldEnds[job])).map(({ job, top }) =>
    svg("circle", { class: "old-end", cx: frame.x(replanning.oldEnds[job]), cy: top + frame.rowHeight / 2, r: 4 })
  );
}
