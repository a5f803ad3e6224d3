// The figures beside the charts: scores, one job's route, and all schedules.

import { subjectLines } from "./bars.js";
import { byId, html, refill } from "./elements.js";
import { jobButton } from "./jobs.js";
import { jobOf, plan, replanning, stepsOf } from "./plan.js";
import { delayOf, dueText, furtherColumns, hasDueDate, outcomeText, stepLabel, timesOf } from "./schedule.js";
import { amountText, counted, lengthText, momentText, numberText } from "./times.js";

export const MAX_LIST_ROWS = 2000;

export const numberCell = (text) => html("td", { class: "number" }, text);

/** On a phone, a cell shows its own heading. */
export const labelledCell = (heading, kind = "", ...content) =>
  html("td", { class: kind, "data-heading": heading }, ...content.filter(Boolean));

export function showScores(schedule) {
  const others = [...plan.scores.keys()].filter((k) => !plan.objectives.includes(k));
  refill(
    byId("scores"),
    [...plan.objectives, ...others].map((k) => {
      const { label, timed, description } = plan.scores[k];
      const text = timed ? amountText(schedule.scores[k]) : numberText(schedule.scores[k]);
      const words = text.split(/( [a-z]+)/).map((word, place) => (place % 2 ? html("small", {}, word) : word));
      return html(
        "div",
        { class: others.includes(k) ? "tile" : "tile chosen", title: description },
        html("dt", {}, label),
        html("dd", {}, ...words),
      );
    }),
  );
  byId("outcome").textContent = summaryOf(schedule);
  byId("bottlenecks").textContent = schedule.bottlenecks;
}

/** When all is done, how many jobs are on time, and beside dates the longest delay. */
function summaryOf(schedule) {
  const jobs = [...plan.jobs.keys()].filter(hasDueDate);
  const late = jobs.filter((job) => schedule.lateness[job] > 0);
  const count = `${numberText(jobs.length - late.length)} of ${counted(jobs.length, "jobs")} on time.`;
  if (!plan.calendar) return count;
  const sentences = [`Done by ${momentText(schedule.finishes.reduce((a, b) => Math.max(a, b)))}.`];
  const promised = replanning?.promised ?? null;
  if (promised !== null) {
    sentences.unshift(`${plan.jobs[promised].name} is complete on ${momentText(schedule.finishes[promised])}.`);
  }
  if (jobs.length) sentences.push(count);
  if (late.length) {
    const latest = late.reduce((a, b) => (delayOf(schedule, b) > delayOf(schedule, a) ? b : a));
    const others = late.length > 1 ? ", the most of any" : "";
    sentences.push(`${plan.jobs[latest].name} is ${outcomeText(schedule, latest)}${others}.`);
  }
  return sentences.join(" ");
}

/** The columns for some operations, less those that would be empty. */
export function operationColumns(schedule, operations) {
  const due = (k) => (plan.jobs[jobOf[k]].derived || !hasDueDate(jobOf[k]) ? "" : dueText(jobOf[k]));
  const columns = furtherColumns(schedule);
  const noted = plan.noted.flatMap((wanted) => columns.filter(({ heading }) => heading === wanted));
  const note = (k) => noted.map(({ heading, cell }) => cell(k) && `${heading} ${cell(k)}.`).filter(Boolean).join(" ");
  const further = [
    ...columns.filter((column) => !noted.includes(column)),
    { heading: "Due", kind: "number", cell: due },
    { heading: "Note", kind: "note", cell: note },
  ];
  return [
    { heading: "Job", kind: "name", cell: (k) => jobButton(jobOf[k]) },
    { heading: "Step", kind: "number", cell: stepLabel },
    { heading: "Machine", cell: (k) => plan.machines[schedule.machines[k]].name },
    { heading: "Start", kind: "number moment", cell: (k) => timesOf(schedule, k)[0] },
    { heading: "End", kind: "number moment", cell: (k) => timesOf(schedule, k)[1] },
    { heading: "Duration", kind: "number", cell: (k) => lengthText(schedule.durations[k]) },
    ...further.filter(({ cell }) => operations.some((k) => cell(k))),
  ];
}

/** `rows` holds whatever the columns' cells take, and texts or headings that run across the table. */
export function operationTable(columns, rows, caption = "") {
  const across = (tag, text) => html("tr", { class: "across" }, html(tag, { colspan: columns.length }, text));
  const head = columns.map(({ heading, kind = "" }) => html("th", { class: kind }, heading));
  const lines = rows.map((row) => {
    if (typeof row === "string") return across("td", row);
    if (row instanceof Element) return across("th", row);
    return html("tr", {}, ...columns.map(({ heading, kind, cell }) => labelledCell(heading, kind, cell(row))));
  });
  const style = `--columns:${columns.filter(({ kind }) => kind !== "note").length}`;
  return html(
    "table",
    { class: "operations with-remarks", style },
    html("thead", {}, caption && across("th", caption), html("tr", {}, ...head)),
    refill(html("tbody"), lines),
  );
}

export function showRoute(schedule, job) {
  byId("route").hidden = job < 0;
  if (job < 0) return;
  byId("route-outcome").textContent = subjectLines(schedule, { job }).join(". ");
  const leftOut = ["Job", "Due", ...plan.jobTexts.map(({ heading }) => heading)];
  const steps = stepsOf(job).slice(0, MAX_LIST_ROWS);
  const columns = operationColumns(schedule, steps).filter(({ heading }) => !leftOut.includes(heading));
  refill(byId("route-rows"), [operationTable(columns, steps)]);
}

export function showPoints() {
  const heads = plan.scores.map(({ label, title }) =>
    html("th", { class: "number" }, plan.unitSeconds ? label : title)
  );
  const text = (value, k) => (plan.scores[k].timed && plan.unitSeconds ? amountText(value) : numberText(value));
  refill(byId("points-head"), [html("th", {}, "Schedule"), ...heads]);
  refill(
    byId("points"),
    plan.points.map(({ scores }, index) =>
      html(
        "tr",
        { class: plan.shortlist.includes(index) ? "" : "unlisted" },
        html(
          "td",
          {},
          html("button", { "data-point": index }, `Schedule ${index + 1}${index === plan.recommended ? " ★" : ""}`),
        ),
        ...scores.map((value, k) => numberCell(text(value, k))),
      )
    ),
  );
  byId("more-points").hidden = plan.shortlist.length === plan.points.length;
}
