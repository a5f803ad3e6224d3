// The list of jobs, which can be searched and sorted.

import { oldEndColumns } from "./changes.js";
import { byId, html, NATURAL, refill } from "./elements.js";
import { plan, stepsOf } from "./plan.js";
import { delayOf, dueText, hasDueDate, outcomeText, textAt } from "./schedule.js";
import { labelledCell } from "./tables.js";
import { counted, momentText, numberText } from "./times.js";

export const MAX_JOB_ROWS = 1000;

/** Each column has a value to sort by, and the content of its cell. */
function jobColumns(schedule) {
  const { finishes, lateness, reasons } = schedule;
  const hasOwn = plan.jobs.some((job) => !job.derived);
  const due = (job) => [
    dueText(job),
    plan.jobs[job].derived && hasDueDate(job) && hasOwn && html("small", { class: "muted" }, " derived"),
  ];
  const tone = (job) => (lateness[job] > 0 ? "bad" : hasDueDate(job) ? "good" : "muted");
  const outcome = (job) => [html("span", { class: tone(job) }, outcomeText(schedule, job))];
  return [
    { heading: "Job", kind: "name", value: (job) => plan.jobs[job].name, cell: (job) => [jobButton(job)] },
    ...plan.jobTexts.map((column) => ({ heading: column.heading, value: (job) => textAt(column, job) })),
    { heading: "Due", kind: "number", value: (job) => plan.jobs[job].dueMoment ?? Number.MAX_VALUE, cell: due },
    ...finishColumns(),
    { heading: "Finishes", kind: "number", value: (job) => finishes[job], cell: (job) => [momentText(finishes[job])] },
    ...oldEndColumns(schedule),
    { heading: "Outcome", kind: "number", value: (job) => delayOf(schedule, job), cell: outcome },
    ...(reasons.size ? [{ heading: "Why it is late", kind: "why", value: (job) => reasons.get(job) ?? "" }] : []),
  ];
}

function finishColumns() {
  if (!plan.jobs.some((job) => job.finishText)) return [];
  const value = (job) => plan.jobs[job].finishBy ?? Number.MAX_VALUE;
  return [{ heading: "Must finish by", kind: "number", value, cell: (job) => [plan.jobs[job].finishText] }];
}

export function jobButton(job) {
  const { name, colour } = plan.jobs[job];
  return html("button", { "data-job": job }, html("span", { class: "swatch", style: `background:${colour}` }), name);
}

/** A test of whether some texts hold every word that is searched for. */
export function fitting(search) {
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  return (texts) => words.every((word) => texts.some((text) => text.toLowerCase().includes(word)));
}

/** The jobs whose names and further columns fit a search. */
export function jobsFitting(search) {
  const fits = fitting(search);
  const cells = (job) => plan.texts.flatMap((column) => stepsOf(job).map((operation) => textAt(column, operation)));
  return [...plan.jobs.keys()].filter((job) => !search.trim() || fits([plan.jobs[job].name, ...cells(job)]));
}

/** Draws the jobs that `state.jobs` asks for: its search, whether only late ones, and its order. */
export class JobList {
  constructor(state, onChange) {
    this.state = state;
    const change = (changes) => {
      Object.assign(state.jobs, changes);
      this.draw();
      onChange();
    };
    byId("search").addEventListener("input", () => change({ search: byId("search").value }));
    byId("search").addEventListener("keydown", (event) => {
      if (event.key !== "Escape") return;
      event.stopPropagation(); // elsewhere it stops following
      byId("search").value = "";
      change({ search: "" });
    });
    byId("only-late").addEventListener("change", () => change({ onlyLate: byId("only-late").checked }));
    byId("jobs-head").addEventListener("click", (event) => {
      const sort = event.target.closest("th")?.dataset.heading;
      if (sort === undefined) return;
      change({ sort, descending: sort === state.jobs.sort && !state.jobs.descending });
      byId("jobs-head").querySelector("[aria-sort] button").focus();
    });
  }

  draw() {
    const { search, onlyLate, sort, descending } = this.state.jobs;
    const columns = jobColumns(this.state.schedule);
    const key = columns.find(({ heading }) => heading === sort) ?? columns[0];
    const jobs = this.sorted(this.found(), key.value);
    const sorting = { "aria-sort": descending ? "descending" : "ascending" };
    byId("jobs-table").style.setProperty("--columns", columns.filter(({ kind }) => kind !== "why").length);
    refill(
      byId("jobs-head"),
      columns.map((column) =>
        html(
          "th",
          { class: column.kind ?? "", "data-heading": column.heading, ...(column === key ? sorting : {}) },
          html("button", {}, column.heading),
        )
      ),
    );
    refill(
      byId("jobs"),
      jobs.slice(0, MAX_JOB_ROWS).map((job) =>
        html(
          "tr",
          {},
          ...columns.map(({ heading, kind, value, cell }) =>
            labelledCell(heading, kind, ...(cell?.(job) ?? [value(job)]))
          ),
        )
      ),
    );
    const shown = Math.min(jobs.length, MAX_JOB_ROWS);
    const total = counted(plan.jobs.length, "jobs");
    byId("job-count").textContent = shown < plan.jobs.length ? `${numberText(shown)} of ${total}` : total;
    byId("no-jobs").hidden = jobs.length > 0;
    byId("no-jobs").textContent = search.trim()
      ? `No ${onlyLate ? "late " : ""}job fits the search.`
      : "No job is late in this schedule.";
  }

  found() {
    const { search, onlyLate } = this.state.jobs;
    return jobsFitting(search).filter((job) => !onlyLate || this.state.schedule.lateness[job] > 0);
  }

  /** A job whose name is what was searched for comes first, and then one whose name has it as a word. */
  sorted(jobs, value) {
    const { search, descending } = this.state.jobs;
    const wanted = search.trim().toLowerCase();
    const distance = (job) => {
      const name = plan.jobs[job].name.toLowerCase();
      if (!wanted || name === wanted) return 0;
      return name.split(/[^\p{L}\p{N}]+/u).includes(wanted) ? 1 : 2;
    };
    const distances = new Map(jobs.map((job) => [job, distance(job)]));
    const compare = (a, b) => (typeof a === "string" ? NATURAL.compare(a, b) : a - b);
    return jobs.sort((a, b) =>
      distances.get(a) - distances.get(b) || (descending ? -1 : 1) * compare(value(a), value(b))
    );
  }
}
