// Selecting and moving a step by keyboard, while the chart has the focus.

import { isFollowed } from "../../../report/assets/bars.js";
import { refill } from "../../../report/assets/elements.js";
import { AXIS_HEIGHT } from "../../../report/assets/gantt.js";
import { jobOf, marked } from "../../../report/assets/plan.js";
import { notice } from "../parts/widgets.js";
import { isMovable, operationName, placeText } from "./panels.js";
import { dropAtTarget, gridStep, onGrid, rowIndexOf, takes, targetText } from "./target.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const NUDGE_PIXELS = 12;

export function connectKeys(board) {
  const { element } = board.chart.viewport;
  element.setAttribute("role", "application");
  element.setAttribute(
    "aria-label",
    "Gantt chart. Enter selects a step, the arrows another. Shift and an arrow move it, and Enter drops it. P pins.",
  );
  element.addEventListener("keydown", (event) => {
    const action = !(event.ctrlKey || event.metaKey || event.altKey) && actionFor(board, event);
    if (!action) return;
    event.preventDefault();
    action();
  });
}

function actionFor(board, { key, shiftKey }) {
  const { selected: operation, target } = board;
  if (operation === null) return key === "Enter" && (() => goTo(board, firstInView(board)));
  if (key in ARROWS) {
    return shiftKey ? () => nudge(board, ...ARROWS[key]) : () => goTo(board, neighbour(board, ...ARROWS[key]));
  }
  if (key === "Enter") {
    return target ? () => dropAtTarget(board) : () => board.parts.operation.querySelector("input, a").focus();
  }
  if (key === "Escape") return () => board.select(target ? operation : null);
  return key.toLowerCase() === "p" &&
    (() => board.change(marked.fixed.has(operation) ? "unpin" : "pin", { operation }));
}

function firstInView(board) {
  const { viewport, state } = board.chart;
  const all = viewport.rows.flatMap(({ operations }) => operations).filter((operation) =>
    isFollowed(state, jobOf[operation])
  );
  const open = all.filter((operation) => isMovable(board, operation));
  return nearestTo(board, viewport.from, open.length ? open : all);
}

function nearestTo({ schedule: { starts } }, time, operations) {
  return operations.reduce((a, b) => (Math.abs(starts[b] - time) < Math.abs(starts[a] - time) ? b : a), operations[0]);
}

function neighbour(board, along, across) {
  const { selected, schedule, chart: { viewport: { rows } } } = board;
  const row = rowIndexOf(rows, selected);
  if (row < 0) return firstInView(board);
  if (along) return rows[row].operations[rows[row].operations.indexOf(selected) + along];
  const further = across > 0 ? rows.slice(row + 1) : rows.slice(0, row).reverse();
  return nearestTo(
    board,
    schedule.starts[selected],
    further.find(({ operations }) => operations.length)?.operations ?? [],
  );
}

function goTo(board, operation) {
  if (operation === undefined) return;
  board.select(operation);
  bringIntoView(
    board.chart.viewport,
    board.schedule.starts[operation],
    rowIndexOf(board.chart.viewport.rows, operation),
  );
  board.say(`${operationName(operation)}, ${placeText(board.schedule, operation)}`);
}

function nudge(board, along, across) {
  const { selected, schedule, chart: { viewport } } = board;
  let { start, row } = board.target ?? { start: schedule.starts[selected], row: rowIndexOf(viewport.rows, selected) };
  if (row < 0) return;
  if (along) {
    const step = gridStep(viewport.frame(), NUDGE_PIXELS);
    const [plain, round] = [Math.max(start + along * step, 0), onGrid(Math.max(start + along * step, 0), step)];
    start = (round - start) * along > 0 ? round : plain;
  } else {
    const open = [...viewport.rows.keys()].filter((each) =>
      (each - row) * across > 0 && takes(board, viewport.rows[each])
    );
    row = open.at(across > 0 ? 0 : -1) ?? row;
  }
  board.target = { start, row };
  bringIntoView(viewport, start, row);
  refill(board.parts.outcome, [notice("info", `To ${targetText(board)}. Enter drops it there, and Esc lets go.`)]);
}

function bringIntoView(viewport, time, row) {
  const { x, y, left, right, height } = viewport.frame();
  if (x(time) < left || x(time) > right - 30) viewport.element.scrollLeft += x(time) - (left + right) / 2;
  if (y(row) < AXIS_HEIGHT || y(row + 1) > height) viewport.element.scrollTop += y(row) - height / 2;
  viewport.draw();
}
