// Where a step would go, while it is dragged or moved by keyboard: a `start` in ticks, and a `row` of the chart.
// The board only proposes that. Whether it can go there is for the server to say.

import { axisStep } from "../../../report/assets/axis.js";
import { box, inView, outline, pausesInRow, shape, stopsInRow } from "../../../report/assets/bars.js";
import { clamp } from "../../../report/assets/elements.js";
import { jobOf, plan, stepsOf } from "../../../report/assets/plan.js";
import { HOUR, MINUTE, momentOf, momentText, ticksOf } from "../../../report/assets/times.js";
import { fieldOf } from "../parts/dates.js";
import { machinesFor } from "./panels.js";

const GRID_PIXELS = 5;
const MAGNET_PIXELS = 7;

export const rowIndexOf = (rows, operation) => rows.findIndex(({ operations }) => operations.includes(operation));

/** A time on the plan's clock, without any rounding. */
export const exactly = (ticks) => `${BigInt(ticks) * BigInt(plan.tick[0])}/${plan.tick[1]}`;

/** The round length of time by which a step moves at this zoom, in ticks. */
export function gridStep(frame, pixels = GRID_PIXELS) {
  const least = pixels * frame.ticksPerPixel;
  if (!plan.calendar) return Math.max(axisStep(least), 1);
  const steps = [1, 5, 15, 30, 60].map((minutes) => (minutes * MINUTE) / plan.calendar.tick);
  return steps.find((step) => step >= least) ?? Math.ceil(least / steps.at(-1)) * steps.at(-1);
}

export function onGrid(time, step) {
  if (!plan.calendar) return Math.round(Math.round(time / step) * step);
  const seconds = clamp(Math.round(step * plan.calendar.tick), MINUTE, HOUR);
  return Math.max(ticksOf(Math.round(momentOf(time, false) / seconds) * seconds), 0);
}

/** Draw a start to the edges of the other work in a row, to when its job is ready, or else to a round time. */
export function snapped({ schedule, selected, chart }, time, row) {
  const frame = chart.viewport.frame();
  const { setUps, ends, attendedEnds, readies, starts } = schedule;
  const others = "job" in row ? [] : row.operations.filter((other) => other !== selected);
  const edges = others.flatMap((other) => [setUps[other], ("worker" in row ? attendedEnds : ends)[other]]);
  edges.push(starts[selected], ...(jobOf[selected - 1] === jobOf[selected] ? [readies[selected - 1]] : []));
  const nearest = edges.reduce((a, b) => (Math.abs(b - time) < Math.abs(a - time) ? b : a));
  const isNear = Math.abs(nearest - time) <= MAGNET_PIXELS * frame.ticksPerPixel;
  const owner = "job" in row ? { machine: schedule.machines[selected] } : row;
  return inWorkingHours(isNear ? nearest : onGrid(Math.max(time, 0), gridStep(frame)), owner);
}

/** A night or a weekend leads on to the next morning. Downtime does not, so that the planner is told of it. */
function inWorkingHours(time, row) {
  const covers = ([from, to]) => from <= time && time < to;
  return stopsInRow(row).some(covers) ? time : pausesInRow(row).find(covers)?.[1] ?? time;
}

/** Whether a row is one in which the selected step could be. */
export function takes({ schedule, selected, shown }, row) {
  if ("job" in row) return row.job === jobOf[selected];
  if ("worker" in row) return shown.crews[schedule.machines[selected]].includes(row.worker);
  return machinesFor(schedule, selected).includes(row.machine);
}

export function targetText({ target, chart }) {
  return `${chart.viewport.rows[target.row].name}, ${
    momentText(plan.calendar ? momentOf(target.start, false) : target.start)
  }`;
}

/** Ask for the selected step to go to the target, unless that is where it is. */
export function dropAtTarget(board) {
  const { selected: operation, target: { start, row }, schedule, chart: { viewport } } = board;
  if (start === schedule.starts[operation] && row === rowIndexOf(viewport.rows, operation)) {
    return board.select(operation);
  }
  const { machine, worker } = viewport.rows[row];
  const time = Number.isInteger(start) || !plan.calendar ? exactly(Math.round(start)) : fieldOf(momentOf(start, false));
  return board.change("move", { operation, start: time, machine, worker });
}

/** Outline the selected step and the rest of its order. While it moves, veil the rows that cannot take it. */
export function drawSelection(board, frame) {
  const { selected, target, schedule, chart } = board;
  const rows = chart.viewport?.rows;
  if (selected === null || !rows) return [];
  const ends = chart.state.by === "worker" ? schedule.attendedEnds : schedule.ends;
  const place = (operation, start = schedule.starts[operation], row = rowIndexOf(rows, operation)) => {
    const end = start + ends[operation] - schedule.starts[operation];
    return row < 0 ? [] : inView(start, end, { top: frame.y(row) }, frame, 4).map(outline);
  };
  const closed = target ? [...rows.keys()].filter((row) => !takes(board, rows[row])) : [];
  return [
    shape("closed", closed.map((row) => box(0, frame.y(row), frame.width, frame.rowHeight))),
    shape("related", stepsOf(jobOf[selected]).flatMap((operation) => place(operation))),
    shape("selected", place(selected)),
    shape("target", target ? place(selected, target.start, target.row) : []),
  ];
}
