// The screen Board: the plan as a Gantt chart on which work can be moved.

import { byId, fill, refill } from "../../../report/assets/elements.js";
import { jobOf, plan, usePlan } from "../../../report/assets/plan.js";
import { noteView, put } from "../frame/screens.js";
import { get, overview, save } from "../frame/server.js";
import { versionNotice } from "../output/versions.js";
import {
  attempt,
  bullets,
  closable,
  firstStep,
  folded,
  heading,
  keepingFocus,
  node,
  working,
} from "../parts/widgets.js";
import { figureTiles } from "../planning/comparison.js";
import { Chart } from "./chart.js";
import { connectDragging } from "./dragging.js";
import { connectKeys } from "./keys.js";
import { improveButton, lateOrders, operationCard, outcomeCard, pinsCard } from "./panels.js";
import { drawSelection } from "./target.js";

export const boardScreen = {
  title: "Board",
  load: ({ version }) => (version || overview.plan) && get("plan", { version }),
  draw(shown, view, signal) {
    if (!shown) return put(firstStep({ needsPlan: true }));
    usePlan(shown.data);
    if (shown.isCurrent) return new Board(shown, view, signal).start();
    const chart = new Chart(view, signal);
    put(versionNotice(shown.name), figureTiles(shown.figures), chart.card, lateOrders(chart));
    chart.start();
  },
};

/** There is room to drop work after the last that is planned. */
const boardState = ({ now }) => ({ now, horizon: Math.max(plan.horizon, now) * 1.1 });

class Board {
  constructor(shown, view, signal) {
    this.shown = shown;
    this.opensPins = "pins" in view;
    /** The operation that is selected, and where it would go while it is being moved. */
    this.selected = /^\d+$/.test(view.step) && view.step < jobOf.length ? Number(view.step) : null;
    this.target = null;
    const more = { ...boardState(shown), showsIdle: true, drawMore: (frame) => drawSelection(this, frame) };
    this.chart = new Chart(view, signal, more, ({ operation = null }) => this.select(operation));
    this.parts = Object.fromEntries(
      ["summary", "outcome", "operation", "below"].map((id) => [id, node("div", { id })]),
    );
    this.spoken = node("div", { class: "spoken", "aria-live": "polite" });
  }

  get schedule() {
    return this.chart.state.schedule;
  }

  start() {
    const { summary, outcome, operation, below } = this.parts;
    outcome.setAttribute("aria-live", "polite");
    put(
      summary,
      node("div", { id: "board" }, this.chart.card, node("aside", {}, outcome, operation)),
      below,
      this.spoken,
    );
    this.showAround();
    this.chart.start();
    connectDragging(this);
    connectKeys(this);
    if (this.opensPins) setTimeout(() => fill(byId("pins"), { open: "" }, []).scrollIntoView());
  }

  /** Show all that depends on the plan, but for the chart. */
  showAround() {
    const { figures, warnings, name } = this.shown;
    const improve = improveButton("Improve around the pins");
    const arePinsOpen = byId("pins")?.open;
    refill(this.parts.summary, [
      heading("Board", `${name} · now is ${overview.plan.now.text}`, improve),
      figureTiles(figures),
    ]);
    refill(this.parts.below, [
      lateOrders(this.chart),
      fill(pinsCard(this), arePinsOpen ? { open: "" } : {}, []),
      warnings.length ? folded("plan-warnings", `Warnings (${warnings.length})`, bullets(warnings)) : "",
    ]);
    refill(this.parts.operation, [operationCard(this)]);
  }

  select(operation) {
    [this.selected, this.target] = [operation, null];
    noteView({ step: operation });
    this.redraw(() => {
      refill(this.parts.outcome, []);
      refill(this.parts.operation, [operationCard(this)]);
    });
    this.chart.viewport.draw();
  }

  redraw(draw) {
    keepingFocus(draw, () => this.chart.viewport.element);
  }

  say(text) {
    this.spoken.textContent = text;
  }

  /** Have the server "move", "pin" or "unpin" an operation, and show what comes of it. */
  change(kind, fields) {
    const show = (message) => refill(this.parts.outcome, [message ? closable(message) : working("Fitting it in…")]);
    const send = async () => {
      try {
        this.take(await save(kind, fields), fields.operation);
      } finally {
        this.target = null;
        if (this.chart.card.isConnected) this.chart.viewport.draw();
      }
    };
    return attempt(send, { show });
  }

  take({ plan: shown, comparison }, operation) {
    if (!this.chart.card.isConnected) return;
    [this.shown, this.target] = [shown, null];
    this.chart.showPlan(shown.data, boardState(shown));
    this.redraw(() => {
      this.showAround();
      refill(this.parts.outcome, [outcomeCard(this, operation, comparison)]);
    });
  }
}
