// The report's Gantt chart with the page's controls, for the plan that is on show.

import { nowOf } from "../../../report/assets/changes.js";
import { byId, clamp, refill } from "../../../report/assets/elements.js";
import { rowKinds } from "../../../report/assets/gantt.js";
import { jobsFitting } from "../../../report/assets/jobs.js";
import { trimLegend } from "../../../report/assets/legend.js";
import { plan, usePlan } from "../../../report/assets/plan.js";
import { printedGantt } from "../../../report/assets/printing.js";
import { scheduleAt, withParts } from "../../../report/assets/schedule.js";
import { counted, inUnits } from "../../../report/assets/times.js";
import { Viewport } from "../../../report/assets/viewport.js";
import { noteView } from "../frame/screens.js";
import { searchBox } from "../parts/forms.js";
import { button, node, switches } from "../parts/widgets.js";

const ROW_WORDS = { machine: "Machines", worker: "People", job: "Orders" };
const BAR_PIXELS = { least: 6, usual: 26 };
const SETTLED = 150; // milliseconds, after which scrolling is noted in the address

export class Chart {
  /** `more` adds to the state, and `pick` gets what is clicked. Call `start` once the `card` is on the page. */
  constructor(view, signal, more = {}, pick = ({ job }) => this.find(plan.jobs[job]?.name ?? "")) {
    const by = rowKinds().includes(view.by) ? view.by : "machine";
    this.state = { by, schedule: scheduleAt(0), followed: -1, lit: new Set(), ...more };
    [this.view, this.signal, this.pick] = [view, signal, pick];
    this.box = searchBox("find", "Find an order", view.find ?? "", (text) => this.find(text));
    this.found = node("span", { class: "hint", role: "status" });
    this.kinds = node("span", {});
    const zoom = (id, text, label, action) => button(text, action, { id, "aria-label": label, title: label });
    const zooming = [
      zoom("zoom-out", "−", "Zoom out", () => this.viewport.zoomBy(0.5)),
      zoom("zoom-in", "+", "Zoom in", () => this.viewport.zoomBy(2)),
      zoom("zoom-fit", "All", "Show the whole plan", () => this.viewport.zoomBy(0)),
      zoom("zoom-now", "Now", "Go to now", () => this.showFromNow(this.viewport.zoom)),
    ];
    this.card = node(
      "section",
      { class: "card", id: "gantt-card" },
      node("div", { class: "bar" }, this.kinds, this.box, this.found, node("span", { class: "group rest" }, zooming)),
      byId("chart").content.cloneNode(true),
      node("div", { id: "printed-gantt" }),
    );
  }

  start() {
    this.viewport = new Viewport(this.state, this.pick, () => this.noteSoon());
    addEventListener("resize", () => this.viewport.layOut(), { signal: this.signal });
    const sheets = () => printedGantt({ ...this.state, drawMore: null }, this.viewport);
    addEventListener("beforeprint", () => refill(byId("printed-gantt"), sheets()), { signal: this.signal });
    addEventListener("afterprint", () => this.viewport.layOut(), { signal: this.signal });
    this.load();
    const [zoom, from] = [Number(this.view.zoom), Number(this.view.from)];
    if (zoom >= 1 && Number.isFinite(from)) this.viewport.show(zoom, from / inUnits(1));
    else this.showFromNow(this.usualZoom());
    this.light(this.box.value);
  }

  /** Take up another plan, and show the same stretch of time. */
  showPlan(data, more) {
    const { viewport, state } = this;
    const [from, width] = [viewport.from, (state.horizon ?? plan.horizon) / viewport.zoom].map(inUnits);
    const wasWhole = viewport.zoom === 1;
    usePlan(data);
    Object.assign(state, { schedule: scheduleAt(0), ...more });
    this.load();
    viewport.show(wasWhole ? 1 : inUnits(state.horizon ?? plan.horizon) / width, from / inUnits(1));
  }

  load() {
    const words = Object.fromEntries(Object.entries(ROW_WORDS).filter(([kind]) => rowKinds().includes(kind)));
    refill(this.kinds, [switches("by", words, this.state.by, (by) => {
      this.state.by = by;
      noteView({ by }, { isStep: false });
      this.load();
      byId(`by-${by}`).focus();
    })]);
    trimLegend(this.state);
    this.viewport.load();
  }

  /** Show the week, unless most bars would then be too thin to grasp. */
  usualZoom() {
    const lengths = this.state.schedule.durations.filter(Boolean).sort((a, b) => a - b);
    const whole = this.viewport.frame().ticksPerPixel * this.viewport.zoom;
    const forBars = (pixels) => (pixels * whole) / (lengths[lengths.length >> 1] ?? plan.horizon);
    const forWeek = plan.calendar ? plan.horizon / (plan.calendar.week / plan.calendar.tick) : Infinity;
    const zoom = clamp(forWeek, forBars(BAR_PIXELS.least), forBars(BAR_PIXELS.usual));
    return zoom > 1.3 ? zoom : 1;
  }

  showFromNow(zoom) {
    this.viewport.show(zoom, nowOf(this.state) ?? 0, this.viewport.frame().left + 40);
  }

  noteSoon() {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      if (this.signal.aborted) return;
      noteView({
        zoom: Number(this.viewport.zoom.toPrecision(6)),
        from: Number(inUnits(this.viewport.from).toPrecision(9)),
      });
    }, SETTLED);
  }

  find(text) {
    this.box.value = text;
    noteView({ find: text });
    this.light(text);
    this.viewport.reveal();
  }

  /** Fade all orders but those that fit a search. An order's whole name finds it alone, with its parts. */
  light(text) {
    const exact = plan.jobs.findIndex(({ name }) => name.toLowerCase() === text.trim().toLowerCase());
    const jobs = !text.trim() ? [] : exact >= 0 ? [...withParts(exact)] : jobsFitting(text);
    Object.assign(this.state, { followed: jobs[0] ?? -1, lit: new Set(jobs) });
    this.found.textContent = !text.trim() ? "" : jobs.length ? counted(jobs.length, "orders") : "No order fits";
    this.viewport.draw();
  }
}
