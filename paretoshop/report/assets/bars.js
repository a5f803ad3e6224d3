// What a row of the Gantt chart holds: bars, changeovers, waits, pauses and marks.

import { drawChanges } from "./changes.js";
import { inGroups, refill, shorten, svg, textWidth } from "./elements.js";
import { drawFrozen, drawPins } from "./pins.js";
import { jobOf, marked, plan } from "./plan.js";
import {
  dueText,
  furtherColumns,
  hasDueDate,
  outcomeText,
  partsOf,
  pausesOf,
  pausesOfWorker,
  sharedParts,
  stepLabel,
  stopsOf,
  timesOf,
  workedParts,
  workerOf,
} from "./schedule.js";
import { spanText } from "./times.js";

export const box = (x, y, width, height) => `M${x.toFixed(1)} ${y}h${width.toFixed(1)}v${height}h${-width.toFixed(1)}z`;
export const outline = (bar) => box(bar.left, bar.top, bar.width, bar.height);
export const shape = (kind, pieces) => svg("path", { class: kind, d: pieces.join("") });
export const isFollowed = (state, job) => state.followed < 0 || state.lit.has(job);

/** The box of a stretch of time in a row, as a list that is empty if it is out of view. */
export function inView(from, to, row, frame, least = 0.6) {
  const left = Math.max(frame.x(from), frame.left - 3);
  const right = Math.min(frame.x(to), frame.right + 3);
  const gap = Math.round(frame.rowHeight * 0.13);
  const width = Math.max(right - left, least);
  return right < left ? [] : [{ left, width, top: row.top + gap, height: frame.rowHeight - 2 * gap }];
}

/** A bar for each operation in view; in a worker's row, for the attended part. Its `pieces` leave out the pauses. */
export function barsOf(schedule, row, frame) {
  const ends = "worker" in row ? schedule.attendedEnds : schedule.ends;
  return row.operations.flatMap((operation) => {
    const [start, end] = [schedule.starts[operation], ends[operation]];
    return inView(start, end, row, frame, start < end ? 0.6 : 2.5).map((bar) => {
      const isPaused = start < end && schedule.spans[operation] > schedule.durations[operation];
      const parts = isPaused ? touchingJoined(workedParts(schedule, operation, start, end)) : null;
      const pieces = parts?.flatMap(([from, to]) => inView(from, to, row, frame)) ?? [bar];
      return { ...bar, operation, job: jobOf[operation], pieces };
    });
  });
}

function touchingJoined(parts) {
  const runs = [];
  for (const [from, to] of parts) {
    if (runs.at(-1)?.[1] === from) runs.at(-1)[1] = to;
    else runs.push([from, to]);
  }
  return runs;
}

export function changeoversOf(schedule, row, frame) {
  const [begins, { starts }] = ["worker" in row ? schedule.taken : schedule.setUps, schedule];
  const changing = "job" in row ? [] : row.operations.filter((k) => begins[k] < starts[k]);
  return changing.flatMap((operation) =>
    sharedParts(schedule, operation, begins[operation], starts[operation])
      .flatMap(([from, to]) => inView(from, to, row, frame))
      .map((bar) => ({ ...bar, operation, job: jobOf[operation] }))
  );
}

export const pausesInRow = (row) => ("worker" in row ? pausesOfWorker(row.worker) : pausesOf(row.machine));
export const stopsInRow = (row) => ("worker" in row ? plan.workers[row.worker].absences : stopsOf(row.machine));

/** Shade the hours in which a machine or worker does not work, and hatch downtime and absences. */
export function drawPauses(rows, frame) {
  const boxes = (stretchesOf) =>
    rows.filter((row) => !("job" in row)).flatMap((row) =>
      stretchesOf(row).filter(([from, to]) => from < to)
        .flatMap(([from, to]) => inView(from, to, row, frame))
        .map(({ left, width }) => box(left, row.top, width, frame.rowHeight))
    );
  const holidays = (plan.stops.all ?? []).filter(([from, to]) => from === to && frame.shows(from));
  return [
    shape("pause", boxes(pausesInRow)),
    shape("down", boxes(stopsInRow)),
    shape("holiday", holidays.map(([time]) => `M${frame.x(time)} 0V${frame.height}`)),
  ];
}

export function drawBars(state, bars, changeovers, frame, kind) {
  const { schedule } = state;
  const outlines = new Map();
  const add = (bar, edge, d) => {
    const style = `fill:${plan.jobs[bar.job].colour};stroke-width:${edge}`;
    outlines.set(style, (outlines.get(style) ?? "") + d);
  };
  for (const bar of bars) {
    // A white edge would swallow a thin bar.
    for (const piece of bar.pieces) add(bar, piece.width > 5 ? 1 : 0, outline(piece));
    for (const [left, width] of gapsOf(bar)) add(bar, 0, box(left, bar.top + bar.height / 2 - 2, width, 4));
  }
  const critical = bars.filter((bar) => state.critical && schedule.critical.has(bar.operation));
  const assemblies = bars.filter((bar) => partsOf(bar.operation).length);
  return refill(svg("g", { class: kind }), [
    shape("changeover", changeovers.map(outline)),
    shape("resting", bars.map((bar) => waitLine(state, bar, frame))),
    ...[...outlines].map(([style, d]) => svg("path", { class: "bars", style, d })),
    shape("unattended", bars.flatMap((bar) => unattendedVeils(state, bar, frame))),
    drawFrozen(bars),
    shape("late", bars.flatMap((bar) => lateStrips(schedule, bar, frame))),
    shape("critical", joined(critical).map(outline)),
    ...drawChanges(schedule, bars),
    shape("assembly", assemblies.map((bar) => diamond(bar.left, bar.top + 1, Math.min(bar.height / 4, 5)))),
    ...drawPins(bars),
    ...bars.flatMap((bar) => barName(state, bar)),
  ]);
}

/** The left edge and the width of each pause in a bar. */
function gapsOf({ left, width, pieces }) {
  const edges = [left, ...pieces.flatMap((piece) => [piece.left, piece.left + piece.width]), left + width];
  return inGroups(edges, 2).map(([from, to]) => [from, to - from]).filter(([, gap]) => gap > 0.1);
}

const diamond = (x, y, size) => `M${x} ${y - size}l${size} ${size}l${-size} ${size}l${-size} ${-size}z`;

/** Make one bar of those that touch, so that a run of thin ones is not all outline. */
function joined(bars) {
  const runs = [];
  for (const bar of bars) {
    const run = runs.at(-1);
    const touches = run?.top === bar.top && bar.left <= run.left + run.width + 0.5;
    if (touches) run.width = bar.left + bar.width - run.left;
    else runs.push({ ...bar });
  }
  return runs;
}

/** A wait occupies no machine, so in a machine's row it runs below the bars. */
function waitLine({ schedule, by }, bar, frame) {
  const [end, ready] = [schedule.ends[bar.operation], schedule.readies[bar.operation]];
  if (ready === end || by === "worker") return "";
  const y = bar.top + (by === "job" ? bar.height / 2 : bar.height + 1.5);
  return `M${frame.x(end)} ${y}H${Math.min(frame.x(ready), frame.width)}`;
}

/** What runs on without a worker is paler. */
function unattendedVeils({ schedule, by }, bar, frame) {
  if (by === "worker" || !schedule.unattendedSpans?.[bar.operation]) return [];
  return bar.pieces.map((piece) => {
    const [left, right] = [
      Math.max(piece.left, frame.x(schedule.attendedEnds[bar.operation])),
      piece.left + piece.width,
    ];
    return left < right ? box(left, bar.top, right - left, bar.height) : "";
  });
}

function lateStrips(schedule, bar, frame) {
  const [due, height] = [plan.jobs[bar.job].due, Math.max(bar.height / 6, 1.5)];
  return (schedule.ends[bar.operation] > due ? bar.pieces : []).map((piece) => {
    const [left, right] = [Math.max(piece.left, frame.x(due)), piece.left + piece.width];
    return left < right ? box(left, bar.top + bar.height - height, right - left, height) : "";
  });
}

function barName(state, bar) {
  const { left, width } = bar.pieces.reduce((a, b) => (b.width > a.width ? b : a), { width: 0 });
  if (width < 14 || bar.height < 12 || !isFollowed(state, bar.job)) return [];
  const machine = plan.machines[state.schedule.machines[bar.operation]];
  const owner = state.by === "job" ? machine : plan.jobs[bar.job];
  // Order numbers differ at their ends, so a name that is cut short would mislead.
  const name = owner.name.length > 12 ? shorten(owner.name, width - 6, 11) : owner.name;
  const other = state.by === "worker" ? machine : workerOf(state.schedule, bar.operation);
  const both = other && `${owner.name} · ${other.name}`;
  const text = both && textWidth(both, 11) <= width - 8 ? both : name;
  if (!text || textWidth(text, 11) > width - 3) return [];
  const place = { x: left + width / 2, y: bar.top + bar.height / 2 + 3.5 };
  const kind = marked.frozen.has(bar.operation) ? "bar-name on-dots" : "bar-name";
  return [svg("text", { class: kind, "text-anchor": "middle", ...place }, text)];
}

/** What the pointer tells of a job, an operation or a stop. */
export function subjectLines(schedule, { job, operation, stop }) {
  if (stop) return stop;
  const { name, derived, finishText } = plan.jobs[job];
  const outcome = [
    hasDueDate(job)
      ? `Due ${dueText(job)}${derived ? " (derived)" : ""}: ${outcomeText(schedule, job)}`
      : "No due date",
    schedule.reasons.get(job),
  ];
  if (operation === undefined) return [name, finishText && `Must finish by ${finishText}`, ...outcome].filter(Boolean);
  const [start, end] = timesOf(schedule, operation);
  const cells = furtherColumns(schedule).map(({ heading, cell }) => [heading, cell(operation)]);
  return [
    name,
    `Step ${stepLabel(operation)} on ${plan.machines[schedule.machines[operation]].name}`,
    `${start} to ${end} (${spanText(schedule.durations[operation])})`,
    ...cells.map(([heading, text]) => text && `${heading}: ${text}`),
    alternativesText(schedule, operation),
    ...outcome,
    schedule.critical.has(operation) && "On the critical path",
  ].filter(Boolean);
}

function alternativesText(schedule, operation) {
  const others = (plan.alternatives[operation] ?? []).filter((at) => at !== schedule.machines[operation]);
  const names = others.slice(0, 5).map((machine) => plan.machines[machine].name).join(", ");
  const more = others.length > 5 ? ` and ${others.length - 5} more` : "";
  return names && `Could also run on ${names}${more}`;
}
