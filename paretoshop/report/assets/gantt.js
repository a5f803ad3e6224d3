// One picture of the Gantt chart. Only what is in view is drawn, with one path for all bars of a
// colour, so the cost follows the size of the window and not of the shop.

import { timeMarks } from "./axis.js";
import { barsOf, box, changeoversOf, drawBars, drawPauses, isFollowed, shape } from "./bars.js";
import { drawOldEnds, drawPast } from "./changes.js";
import { clamp, fill, NATURAL, refill, shorten, svg } from "./elements.js";
import { drawLimits, drawOvertime } from "./pins.js";
import { plan, stepsOf } from "./plan.js";
import { hasDueDate, isUnlimited, lastStepOf, outcomeText, partsOf } from "./schedule.js";

export const AXIS_HEIGHT = 46;
export const rowKinds = () => ["machine", "job", ...(plan.workers.length ? ["worker"] : [])];

/** Numbered machines or workers go by their numbers; named ones stay in the order of the user's file. */
function inOrder(all) {
  const areNumbered = all.every(({ name }) => /\d$/.test(name));
  return [...all.keys()].sort((a, b) => (areNumbered ? NATURAL.compare(all[a].name, all[b].name) : a - b));
}

export const machinesInOrder = () => inOrder(plan.machines);
export const workersInOrder = () => inOrder(plan.workers);

/** The chart's rows: a name, a remark for the right margin, and operations in order of time. */
export function ganttRows(schedule, by, showsIdle = false) {
  if (by === "job") {
    return plan.jobs.map(({ name }, job) => {
      const late = schedule.lateness[job] > 0;
      const remark = late || !hasDueDate(job) ? outcomeText(schedule, job) : "on time";
      return { name, remark, late, job, operations: stepsOf(job) };
    });
  }
  if (by === "worker") {
    const { percent } = schedule.loads.worker;
    return workersInOrder().map((worker) => ({
      name: plan.workers[worker].name,
      remark: `${percent[worker]}% busy`,
      worker,
      operations: schedule.duties[worker],
    }));
  }
  return machinesInOrder().filter((machine) => showsIdle || schedule.queues[machine].length).flatMap((machine) => {
    const { name } = plan.machines[machine];
    if (isUnlimited(machine)) {
      return lanesOf(schedule, machine).map((operations) => ({ name, remark: "no limit", machine, operations }));
    }
    return [{
      name,
      remark: `${schedule.loads.machine.percent[machine]}% busy`,
      machine,
      operations: schedule.queues[machine],
    }];
  });
}

/** Spread the work of a machine without a limit over rows in which nothing overlaps. */
function lanesOf({ queues, starts, ends }, machine) {
  const lanes = [[]];
  for (const operation of queues[machine]) {
    const free = lanes.find((lane) => !lane.length || ends[lane.at(-1)] <= starts[operation]);
    if (free) free.push(operation);
    else lanes.push([operation]);
  }
  return lanes;
}

/** Where times and rows fall in a picture. A narrow one has no room for remarks. */
export function frameOf({ width, height, rowHeight, margins, horizon, zoom, panned, scrolled }) {
  const left = Math.min(margins[0], width / 4);
  const right = Math.max(width - (width < 500 ? 4 : margins[1]), left + 1);
  const ticksPerPixel = (horizon * 1.01 || 1) / ((right - left) * zoom);
  const x = (time) => left + time / ticksPerPixel - panned;
  return {
    width,
    height,
    left,
    right,
    rowHeight,
    scrolled,
    ticksPerPixel,
    x,
    y: (row) => AXIS_HEIGHT + row * rowHeight - scrolled,
    timeAt: (pixel) => (pixel - left + panned) * ticksPerPixel,
    shows: (time) => x(time) >= left && x(time) <= right,
  };
}

export function drawGantt(picture, state, rows, frame) {
  const first = Math.floor(frame.scrolled / frame.rowHeight);
  const shown = rows
    .slice(first, first + Math.ceil(frame.height / frame.rowHeight) + 1)
    .map((row, k) => ({ ...row, top: frame.y(first + k), odd: (first + k) % 2 }));
  const marks = timeMarks(frame.timeAt(frame.left), frame.timeAt(frame.right), frame.ticksPerPixel);
  const bars = shown.flatMap((row) => barsOf(state.schedule, row, frame));
  const changeovers = shown.flatMap((row) => changeoversOf(state.schedule, row, frame));
  const work = [false, true].map((isLit) => {
    const picked = (all) => all.filter((bar) => isFollowed(state, bar.job) === isLit);
    return drawBars(state, picked(bars), picked(changeovers), frame, isLit ? "" : "dim");
  });
  const layers = [
    shape("band", shown.filter((row) => row.odd).map((row) => box(0, row.top, frame.width, frame.rowHeight))),
    ...drawPauses(shown, frame),
    drawOvertime(shown, frame),
    shape("grid", marks.map(({ time }) => `M${frame.x(time)} 0V${frame.height}`)),
    drawStays(state, shown, frame),
    ...work,
    ...drawPast(state, frame),
    ...drawOldEnds(shown, frame),
    ...drawLimits(shown, frame),
    drawParts(state, rows, frame),
    drawJobDues(state, shown, frame),
    ...(state.drawMore?.(frame) ?? []),
    drawMargins(shown, frame),
    drawAxis(state, marks, frame),
  ];
  const size = { width: frame.width, height: frame.height };
  return fill(refill(picture, layers), { ...size, viewBox: `0 0 ${size.width} ${size.height}` }, []);
}

/** While a job is followed, a line from each part's completion to the operation that needs it. */
function drawParts({ schedule, followed, lit }, rows, frame) {
  const assemblies = followed < 0 ? [] : [...lit].flatMap(stepsOf).filter((k) => partsOf(k).length);
  const rowOf = new Map(assemblies.length ? rows.flatMap((row, k) => row.operations.map((each) => [each, k])) : []);
  const place = (time, operation) => `${frame.x(time)} ${frame.y(rowOf.get(operation) + 0.5)}`;
  return shape(
    "part",
    assemblies.flatMap((operation) =>
      partsOf(operation)
        .filter((part) => rowOf.has(operation) && rowOf.has(lastStepOf(part)))
        .map((part) =>
          `M${place(schedule.completions[part], lastStepOf(part))}L${place(schedule.starts[operation], operation)}`
        )
    ),
  );
}

/** A line through each job's stay in the shop, from its release to its completion. */
function drawStays(state, rows, frame) {
  const lines = rows.filter((row) => "job" in row).map(({ job, top }) => {
    const [from, to] = [plan.jobs[job].release, state.schedule.completions[job]]
      .map((time) => clamp(frame.x(time), 0, frame.width));
    return `M${from} ${top + frame.rowHeight / 2}H${to}`;
  });
  return shape("stay", lines);
}

function drawJobDues(state, rows, frame) {
  const dues = rows.filter((row) => "job" in row).flatMap((row) => dueWedge(state, row.job, row.top, frame));
  if (state.followed >= 0 && frame.shows(plan.jobs[state.followed].due)) {
    const x = frame.x(plan.jobs[state.followed].due);
    dues.push(svg("path", { class: "due-line", d: `M${x} 0V${frame.height}` }));
  }
  return refill(svg("g"), dues);
}

// Closing time and the next opening share one place, so the wedge lies wholly to the left of it.
const wedge = (x, y) => `M${x - 10} ${y}h10v11z`;

function dueWedge(state, job, top, frame) {
  if (!frame.shows(plan.jobs[job].due)) return [];
  const kind = state.schedule.lateness[job] > 0 ? "due missed" : "due";
  return [svg("path", { class: kind, "data-job": job, d: wedge(frame.x(plan.jobs[job].due), top) })];
}

function drawMargins(rows, frame) {
  const covers = box(0, 0, frame.left - 1, frame.height) + box(frame.right + 1, 0, frame.width, frame.height);
  const texts = rows.filter((_, k) => k % Math.ceil(12 / frame.rowHeight) === 0).flatMap((row) => {
    const y = row.top + frame.rowHeight / 2 + 4;
    const name = [shorten(row.name, frame.left - 12, 12), svg("title", {}, row.name)];
    return [
      svg("text", { class: "row-name", x: frame.left - 10, y, "text-anchor": "end" }, ...name),
      svg("text", { class: row.late ? "bad" : "", x: frame.right + 10, y }, row.remark),
    ];
  });
  return refill(svg("g"), [svg("path", { class: "margin", d: covers }), ...texts]);
}

function drawAxis(state, marks, frame) {
  const labels = marks.map(({ time, text, day }) => {
    const place = { x: frame.x(time), "text-anchor": plan.calendar ? "start" : "middle" };
    return svg("text", day ? { class: "day", y: 13, ...place } : { y: 28, ...place }, day ?? text);
  });
  const jobs = state.by === "job" ? [] : [...plan.jobs.keys()].filter((job) => isFollowed(state, job));
  // One wedge to a pixel, and a missed due date on top.
  jobs.sort((a, b) => state.schedule.lateness[a] - state.schedule.lateness[b]);
  const dues = new Map(jobs.map((job) => [Math.round(frame.x(plan.jobs[job].due)), job]));
  return refill(svg("g"), [
    svg("path", { class: "margin", d: box(0, 0, frame.width, AXIS_HEIGHT) }),
    svg(
      "text",
      { x: frame.width - 2, y: 43, "text-anchor": "end" },
      plan.calendar ? "" : plan.unitSeconds ? "h:mm" : plan.unit ?? "",
    ),
    ...labels,
    ...[...dues.values()].flatMap((job) => dueWedge(state, job, AXIS_HEIGHT - 12, frame)),
  ]);
}
