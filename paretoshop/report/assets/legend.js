// The key below the Gantt chart.

import { nowOf } from "./changes.js";
import { marked, plan, replanning } from "./plan.js";

/** Explain only what this shop has, and this kind of row shows. */
export function trimLegend(state) {
  const stops = Object.values(plan.stops).flat();
  const has = {
    changeover: "changeoverSpans" in plan.arrays,
    resting: "waitSpans" in plan.arrays && state.by !== "worker",
    unattended: "unattendedSpans" in plan.arrays && state.by !== "worker",
    assembly: Object.keys(plan.parts).length,
    pause: plan.hasOwnHours,
    down: stops.some(([from, to]) => from < to) || plan.workers.some(({ absences }) => absences.length),
    ...Object.fromEntries(Object.entries(marked).map(([kind, operations]) => [kind, operations.size])),
    freeze: marked.frozen.size,
    "finish-by": marked.finishing.size && state.by === "job",
    overtime: plan.overtime,
    critical: state.critical !== undefined,
    now: nowOf(state) !== undefined,
    moved: replanning,
    added: replanning,
    reassigned: replanning && plan.workers.length,
    "old-end": replanning,
    holiday: stops.some(([from, to]) => from === to),
  };
  for (const [kind, shown] of Object.entries(has)) document.querySelector(`.key-${kind}`).parentNode.hidden = !shown;
  for (const words of document.querySelectorAll(".legend .of-workers")) words.hidden = !plan.workers.length;
}
