// The marks of pins, frozen work and overtime. Each has a shape of its own, besides any colour.

import { box, inView, outline, shape } from "./bars.js";
import { clamp } from "./elements.js";
import { marked, plan, replanning } from "./plan.js";

const GLYPHS = {
  earliest: ({ left, top }, size) => `M${left} ${top - size}l${1.8 * size} ${size}l${-1.8 * size} ${size}z`,
  fixed: ({ left, top, height }, size) =>
    `M${left - 1.25} ${top}h2.5v${height}h-2.5zM${left - size} ${top}a${size} ${size} 0 0 1 ${
      2 * size
    } 0a${size} ${size} 0 0 1 ${-2 * size} 0z`,
  finishing: ({ left, top, width }, size) => box(left + width - 1.7 * size, top - 0.85 * size, 1.7 * size, 1.7 * size),
};

export function drawFrozen(bars) {
  return shape(
    "frozen",
    bars.filter((bar) => marked.frozen.has(bar.operation)).flatMap((bar) => bar.pieces.map(outline)),
  );
}

export function drawPins(bars) {
  return Object.entries(GLYPHS).map(([kind, glyph]) =>
    shape(
      `pin ${kind}`,
      bars
        .filter((bar) => marked[kind].has(bar.operation))
        .map((bar) => glyph({ ...bar, top: bar.top + 2, height: bar.height - 2 }, clamp(bar.height / 4, 2.5, 5))),
    )
  );
}

/** The end of a freeze and, in a job's row, the time by which it must be finished. */
export function drawLimits(rows, frame) {
  const finishes = rows.filter(({ job }) => marked.finishing.has(plan.first[job + 1] - 1)).map(({ job, top }) =>
    `M${frame.x(plan.jobs[job].finishBy) - 4} ${top + 2}h4v${frame.rowHeight - 4}h-4`
  );
  const freeze = marked.frozen.size ? [`M${frame.x(replanning.frozenUntil)} 0V${frame.height}`] : [];
  return [shape("finish-by", finishes), shape("freeze", freeze)];
}

/** A job's row has the overtime of any machine. */
export function overtimeInRow(row) {
  if (!plan.overtime) return [];
  if ("job" in row) return plan.overtime.shop;
  return "worker" in row ? plan.overtime.workers[row.worker] : plan.overtime.machines[row.machine];
}

export function drawOvertime(rows, frame) {
  return shape(
    "overtime",
    rows.flatMap((row) =>
      overtimeInRow(row)
        .flatMap(([from, to]) => inView(from, to, row, frame))
        .map(({ left, width }) => box(left, row.top + 1, width, frame.rowHeight - 2))
    ),
  );
}
