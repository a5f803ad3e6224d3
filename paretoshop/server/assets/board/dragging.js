// Dragging a step with the mouse, a pen or, once it is selected, a finger.

import { byId, clamp, hideTip, showTip } from "../../../report/assets/elements.js";
import { AXIS_HEIGHT } from "../../../report/assets/gantt.js";
import { jobOf } from "../../../report/assets/plan.js";
import { operationName } from "./panels.js";
import { dropAtTarget, snapped, targetText } from "./target.js";

const SLACK = 4; // pixels, within which a press is a click
const EDGE = 24; // pixels from the chart's edge, within which it scrolls

export function connectDragging(board) {
  const { viewport } = board.chart;
  const picture = byId("gantt");
  let grip = null;
  let hasDragged = false;
  const isSelected = (event) => viewport.subjectAt(event)?.operation === board.selected;

  picture.addEventListener("pointerdown", (event) => {
    const operation = viewport.subjectAt(event)?.operation;
    hasDragged = false;
    if (event.button || operation === undefined || (event.pointerType === "touch" && !isSelected(event))) return;
    const at = viewport.pointer(event);
    grip = { operation, at, offset: viewport.frame().timeAt(at.x) - board.schedule.starts[operation] };
    picture.setPointerCapture(event.pointerId);
  });
  // Otherwise the finger would scroll. Its events go to the shape that it touched, which is soon drawn anew.
  picture.addEventListener("touchstart", ({ target }) => {
    target.addEventListener("touchmove", (event) => grip && event.preventDefault(), { passive: false });
  }, { passive: true });
  picture.addEventListener("pointermove", (event) => {
    const at = viewport.pointer(event);
    if (!grip || (!hasDragged && Math.hypot(at.x - grip.at.x, at.y - grip.at.y) < SLACK)) return;
    if (!hasDragged) board.select(grip.operation);
    hasDragged = true;
    scrollAtEdge(viewport, at);
    board.target = targetAt(board, at, grip.offset);
    viewport.draw();
    picture.style.cursor = "grabbing";
    showTip(event, [operationName(grip.operation), targetText(board)]);
  });
  picture.addEventListener("pointerup", () => {
    if (grip && hasDragged && board.target) dropAtTarget(board);
    grip = null;
    hideTip();
  });
  const letGo = () => {
    if (grip && hasDragged) board.select(grip.operation);
    grip = null;
    hideTip();
  };
  picture.addEventListener("pointercancel", letGo);
  addEventListener("keydown", (event) => event.key === "Escape" && letGo(), { signal: board.chart.signal });
  // The click that ends a drag must select nothing.
  viewport.element.addEventListener("click", (event) => hasDragged && event.stopPropagation(), { capture: true });
}

function targetAt(board, { x, y }, offset) {
  const { viewport, state } = board.chart;
  const [frame, { rows }] = [viewport.frame(), viewport];
  const pointedAt = clamp(Math.floor((y - frame.y(0)) / frame.rowHeight), 0, rows.length - 1);
  const row = state.by === "job" ? jobOf[board.selected] : pointedAt;
  return { row, start: snapped(board, frame.timeAt(x) - offset, rows[row]) };
}

function scrollAtEdge(viewport, { x, y }) {
  const { left, right, height } = viewport.frame();
  const beyond = (at, low, high) => clamp(at - clamp(at, low + EDGE, high - EDGE), -EDGE, EDGE);
  viewport.element.scrollBy(beyond(x, left - EDGE, right), beyond(y, AXIS_HEIGHT - EDGE, height + EDGE / 2));
}
