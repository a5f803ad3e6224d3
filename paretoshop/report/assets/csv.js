// Saving operations in the layout of schedule.csv, which `paretoshop check` reads.

import { changeOf } from "./changes.js";
import { html } from "./elements.js";
import { jobOf, plan, replanning } from "./plan.js";
import { momentsOf, stretchCell, textAt, workerOf } from "./schedule.js";
import { inUnits, isoText } from "./times.js";

const momentCell = (moment) => (plan.calendar ? isoText(moment) : inUnits(moment));
const stretchesCell = (stretches) => stretches.map((each) => each.map(momentCell).join(" to ")).join(" and ");

function csvLine(schedule, operation) {
  const timeCells = plan.times.map(({ heading, kind }) => {
    const time = schedule[heading][operation];
    if (time === null) return "";
    return kind === "length" ? inUnits(time) : momentCell(time);
  });
  return [
    plan.jobs[jobOf[operation]].cell,
    operation - plan.first[jobOf[operation]] + 1,
    plan.machines[schedule.machines[operation]].cell,
    ...momentsOf(schedule, operation).map(momentCell),
    inUnits(schedule.durations[operation]),
    ...(plan.workers.length ? [workerOf(schedule, operation)?.cell ?? ""] : []),
    ...plan.csv.texts.map((column) => textAt(column, operation)),
    ...timeCells,
    ...(replanning ? [changeOf(schedule, operation)] : []),
    ...(plan.csv.hasStretches ? [stretchCell(schedule, operation, stretchesCell, " ")] : []),
    ...plan.csv.last.map((column) => textAt(column, operation)),
  ];
}

/** The file is named after the schedule and any further `words`. */
export function saveCsv(schedule, operations, ...words) {
  const lines = [plan.csv.header, ...operations.map((operation) => csvLine(schedule, operation))];
  const href = URL.createObjectURL(new Blob([`\ufeff${lines.join("\r\n")}\r\n`], { type: "text/csv" }));
  const name = [`schedule-${schedule.index + 1}`, ...words.map((word) => word.slice(0, 60))].join("-");
  html("a", { href, download: `${name}.csv` }).click();
}
