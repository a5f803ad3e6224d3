// The window onto the Gantt chart: the browser scrolls an empty box, and the picture is redrawn.

import { barsOf, changeoversOf, inView, stopsInRow, subjectLines } from "./bars.js";
import { byId, clamp, hideTip, setEnabled, showTip, textWidth } from "./elements.js";
import { AXIS_HEIGHT, drawGantt, frameOf, ganttRows } from "./gantt.js";
import { overtimeInRow } from "./pins.js";
import { plan, stepsOf } from "./plan.js";

const MAX_EXTENT = 8e6; // pixels; browsers cannot scroll much further

export class Viewport {
  /** `pick` gets what is clicked. `onMove` is called when the window shows another part. */
  constructor(state, pick, onMove) {
    this.state = state;
    this.element = byId("viewport");
    this.zoom = 1;
    this.onMove = onMove;
    this.element.addEventListener("scroll", () => {
      this.draw();
      onMove();
    });
    this.element.addEventListener("wheel", (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.zoomBy(2 ** (-clamp(event.deltaY, -60, 60) / 100), this.pointer(event).x);
    }, { passive: false });
    this.element.addEventListener("keydown", (event) => {
      const factor = { "+": 2, "=": 2, "-": 0.5, 0: 0 }[event.key];
      if (factor !== undefined && !event.ctrlKey && !event.metaKey) this.zoomBy(factor);
    });
    byId("gantt").addEventListener("click", (event) => {
      pick(this.subjectAt(event) ?? {});
      if (event.pointerType === "touch") hideTip();
    });
    byId("gantt").addEventListener("pointermove", (event) => {
      const subject = this.subjectAt(event);
      byId("gantt").style.cursor = subject ? "pointer" : "";
      if (subject) showTip(event, subjectLines(state.schedule, subject));
      else hideTip();
    });
    byId("gantt").addEventListener("pointerleave", hideTip);
  }

  /** Take up a new schedule or a new kind of row. */
  load() {
    this.rows = ganttRows(this.state.schedule, this.state.by, this.state.showsIdle);
    this.rowHeight = this.rows.length <= 12 ? 38 : this.rows.length <= 30 ? 26 : 17;
    const widest = (key) => this.rows.reduce((most, row) => Math.max(most, textWidth(row[key], 12)), 0);
    this.margins = [widest("name") + 14, widest("remark") * 1.15 + 12];
    this.layOut();
  }

  layOut() {
    const extent = byId("extent").style;
    extent.height = `${AXIS_HEIGHT + this.rows.length * this.rowHeight}px`;
    const { left, right, width } = this.frame();
    extent.width = this.zoom > 1 ? `${width + (right - left) * (this.zoom - 1)}px` : "";
    for (const id of ["zoom-out", "zoom-fit"]) setEnabled(id, this.zoom > 1);
    this.draw();
  }

  frame() {
    const { clientWidth: width, clientHeight: height, scrollLeft: panned, scrollTop: scrolled } = this.element;
    const { rowHeight, margins, zoom } = this;
    // Every schedule is drawn to the same scale, so that they can be compared by eye.
    const horizon = this.state.horizon ?? plan.horizon;
    return frameOf({ width, height, rowHeight, margins, zoom, panned, scrolled, horizon });
  }

  draw() {
    drawGantt(byId("gantt"), this.state, this.rows, this.frame());
  }

  /** The time at the left edge. */
  get from() {
    const { timeAt, left } = this.frame();
    return timeAt(left);
  }

  /** Zoom so far, with a time under one pixel: by default at the left edge. */
  show(zoom, time, pixel = this.frame().left) {
    this.zoom = clamp(zoom, 1, MAX_EXTENT / this.element.clientWidth);
    this.layOut();
    this.element.scrollLeft += this.frame().x(time) - pixel;
    this.draw();
  }

  /** Zoom around one pixel. By default that is the middle, or where the followed job is. */
  zoomBy(factor, pixel = this.focalPixel()) {
    this.show(this.zoom * factor, this.frame().timeAt(pixel), pixel);
    this.onMove();
  }

  /** Of the followed job's operations in view, the middle of the one nearest to the chart's. */
  focalPixel() {
    this.reveal();
    const { x, left, right } = this.frame();
    const middle = (left + right) / 2;
    const places = this.followedBars(x).filter(([from, to]) => from <= right && to >= left)
      .map(([from, to]) => (Math.max(from, left) + Math.min(to, right)) / 2);
    return places.sort((a, b) => Math.abs(a - middle) - Math.abs(b - middle))[0] ?? middle;
  }

  /** The pixels at which each operation of the followed job begins and ends. */
  followedBars(x) {
    const { schedule: { starts, ends }, followed } = this.state;
    return followed < 0 ? [] : stepsOf(followed).map((operation) => [x(starts[operation]), x(ends[operation])]);
  }

  /** Unless one of the followed job's operations is in view, bring its first there. */
  reveal() {
    const { followed } = this.state;
    if (followed < 0) return;
    const { x, y, height, left, right } = this.frame();
    const bars = this.followedBars(x);
    const isInView = ([from, to]) => from <= right - 10 && to >= left + 10;
    const step = Math.max(bars.findIndex(isInView), 0);
    if (!isInView(bars[step])) this.element.scrollLeft += bars[step][0] - left - 20;
    const row = this.rows.findIndex(({ operations }) => operations.includes(plan.first[followed] + step));
    // An operation that needs nobody is in no worker's row.
    if (row >= 0 && (y(row) < AXIS_HEIGHT || y(row + 1) > height)) this.element.scrollTop += y(row) - height / 2;
    this.draw();
  }

  pointer(event) {
    const corner = byId("gantt").getBoundingClientRect();
    return { x: event.clientX - corner.left, y: event.clientY - corner.top };
  }

  /** What is under the pointer: a job, with the operation if any, or a stop. */
  subjectAt(event) {
    if (event.target.dataset.job) return { job: Number(event.target.dataset.job) };
    const { x, y } = this.pointer(event);
    const frame = this.frame();
    const found = this.rows[Math.floor((y - frame.y(0)) / frame.rowHeight)];
    if (!found || y < AXIS_HEIGHT) return null;
    const [row, { schedule }] = [{ ...found, top: 0 }, this.state];
    const stops = [...overtimeInRow(row), ...stopsInRow(row)].flatMap(([from, to, text]) =>
      inView(from, to, row, frame).map((place) => ({ ...place, stop: [row.name, text] }))
    );
    const inMargin = x < frame.left || x > frame.right;
    const boxes = inMargin
      ? []
      : [...("job" in row ? [] : stops), ...changeoversOf(schedule, row, frame), ...barsOf(schedule, row, frame)];
    return boxes.findLast(({ left, width }) => x >= left - 1 && x <= left + width + 1) ?? ("job" in row ? row : null);
  }
}
