// What is chosen, and the controls that change it. Every control is set from the state.

import { Address, viewOf } from "./address.js";
import { showAssumed, showChanges } from "./changes.js";
import { saveCsv } from "./csv.js";
import { byId, html, setEnabled } from "./elements.js";
import { FrontChart } from "./front.js";
import { machinesInOrder, rowKinds, workersInOrder } from "./gantt.js";
import { JobList } from "./jobs.js";
import { trimLegend } from "./legend.js";
import { listedDays, saveWorkList, showWorkList } from "./lists.js";
import { showLoads } from "./loads.js";
import { plan, usePlan } from "./plan.js";
import { connectPrinting } from "./printing.js";
import { scheduleAt, withParts } from "./schedule.js";
import { showPoints, showRoute, showScores } from "./tables.js";
import { dayText } from "./times.js";
import { Viewport } from "./viewport.js";
import { showWorkerList } from "./worker_lists.js";

usePlan(JSON.parse(byId("plan").textContent));

const state = { schedule: null, lit: new Set(), ...viewOf("") };
const address = new Address(() => ({ ...state, zoom: viewport.zoom, from: viewport.from }), showView);
const front = plan.points.length > 1 && plan.objectives.length > 1 ? new FrontChart(choose, frontOfPlan()) : null;
const viewport = new Viewport(state, followPicked, () => address.replaceAtIntervals());
const jobList = new JobList(state, () => address.replace());
let focusBeforeFollowing = null;

function frontOfPlan() {
  return {
    titles: plan.objectives.map((k) => plan.scores[k].title),
    points: plan.points.map(({ scores }) => plan.objectives.map((k) => scores[k])),
    recommended: plan.recommended,
    height: plan.scores.length > 6 ? 370 : 310,
  };
}

function showView({ zoom, from, ...choices }) {
  Object.assign(state, choices);
  showControls();
  showFront();
  showSchedule();
  viewport.show(zoom, from);
  viewport.reveal();
}

function showControls() {
  const values = {
    across: state.axes[0],
    up: state.axes[1],
    follow: state.followed,
    search: state.jobs.search,
    "list-machine": state.list.machine ?? "",
    "list-day": state.list.day ?? "",
    "list-worker": state.workerList.worker ?? "",
    "list-worker-day": state.workerList.day ?? "",
  };
  for (const [id, value] of Object.entries(values)) {
    // Setting a value lays its card out, even one that is out of sight.
    if (byId(id).value !== String(value)) byId(id).value = value;
  }
  for (const kind of rowKinds()) byId(`by-${kind}`).setAttribute("aria-pressed", kind === state.by);
  byId("critical").checked = state.critical;
  byId("only-late").checked = state.jobs.onlyLate;
  trimLegend(state);
}

function showFront() {
  if (!front) return;
  [front.across, front.up] = state.axes;
  front.draw();
}

function showSchedule() {
  const [{ index }, count] = [state, plan.points.length];
  state.schedule = scheduleAt(index);
  byId("title").textContent = count > 1 ? `Schedule ${index + 1} of ${count}` : "The schedule";
  byId("trade").textContent = plan.points[index].trade;
  byId("against").textContent = plan.points[index].against;
  byId("badge").hidden = index !== plan.recommended || count === 1;
  byId("reason").textContent = byId("badge").hidden ? "" : plan.reason;
  byId("unexplained").hidden = "delays" in plan.points[index];
  byId("back").hidden = index === plan.recommended;
  setEnabled("previous", index > 0);
  setEnabled("next", index < count - 1);
  for (const table of document.querySelectorAll("#points, #offers")) {
    [...table.rows].forEach((row, k) => row.classList.toggle("current", k === index));
  }
  front?.mark(index);
  showScores(state.schedule);
  showChanges(state.schedule);
  jobList.draw();
  showLoads(state.schedule);
  showWorkList(state);
  showWorkerList(state);
  markFollowed();
  viewport.load();
}

function markFollowed() {
  state.lit = state.followed < 0 ? new Set() : withParts(state.followed);
  showRoute(state.schedule, state.followed);
}

/** Change the state, redraw, and keep the followed job in view. Back undoes all but a mere step. */
function change(changes, redraw, { isStep = false } = {}) {
  Object.assign(state, changes);
  showControls();
  redraw();
  viewport.reveal();
  if (isStep) address.replace();
  else address.push();
}

function choose(index, options) {
  change({ index }, showSchedule, options);
}

function follow(job) {
  change({ followed: job }, () => {
    markFollowed();
    viewport.draw();
  });
}

function followPicked({ job = -1 }) {
  follow(job === state.followed ? -1 : job);
}

function chooseAxis(axis, objective) {
  const axes = [...state.axes];
  if (objective === axes[1 - axis]) axes[1 - axis] = axes[axis];
  axes[axis] = objective;
  change({ axes }, showFront);
}

const chosenNumber = (text) => (text === "" ? null : Number(text));

function chooseList(key, text) {
  change({ list: { ...state.list, [key]: chosenNumber(text) } }, () => showWorkList(state));
}

function chooseWorkerList(key, text) {
  change({ workerList: { ...state.workerList, [key]: chosenNumber(text) } }, () => showWorkerList(state));
}

/** A job's name in any table follows that job, and a schedule's number chooses it. */
function openFromTable(event) {
  const button = event.target.closest("td button");
  const { job, point } = button?.dataset ?? {};
  if (job) {
    follow(Number(job));
    focusBeforeFollowing = button;
    moveFocus("viewport", "gantt-card");
  } else if (point) {
    choose(Number(point));
    moveFocus("title", "choice");
  }
}

/** The focus goes where the page scrolls to. */
function moveFocus(id, card) {
  byId(id).focus({ preventScroll: true });
  byId(card).scrollIntoView({ block: "nearest" });
}

function stopFollowing() {
  if (state.followed < 0) return;
  follow(-1);
  if (document.activeElement === byId("viewport")) focusBeforeFollowing?.focus();
  focusBeforeFollowing = null;
}

function offerChoices() {
  const offer = (id, pairs) => pairs.forEach(([value, text]) => byId(id).append(html("option", { value }, text)));
  for (const axis of ["across", "up"]) offer(axis, plan.objectives.map((score, k) => [k, plan.scores[score].label]));
  offer("follow", plan.jobs.map(({ name }, job) => [job, name]));
  offer("list-machine", machinesInOrder().map((machine) => [machine, plan.machines[machine].name]));
  offer("list-worker", workersInOrder().map((worker) => [worker, plan.workers[worker].name]));
  for (const id of ["list-day", "list-worker-day"]) {
    offer(id, listedDays().map((day) => [day, dayText(day)]));
    byId(id).hidden = !plan.calendar;
  }
  byId("axes").hidden = plan.objectives.length <= 2;
  byId("by-worker").hidden = byId("worker-lists-card").hidden = !plan.workers.length;
  byId("front-card").hidden = !front;
  byId("steps").hidden = byId("points-card").hidden = plan.points.length === 1;
  // Past this size the browser's numbers would no longer be the schedule's.
  byId("download").hidden = byId("save-list").hidden = !Number.isSafeInteger(plan.horizon * plan.tick[0]);
}

function connectControls() {
  const clicks = {
    back: () => {
      choose(plan.recommended);
      moveFocus("title", "choice"); // as the button is gone
    },
    previous: () => choose(state.index - 1),
    next: () => choose(state.index + 1),
    download: () => saveCsv(state.schedule, state.schedule.queues.flat()),
    "save-list": () => saveWorkList(state),
    "by-machine": () => change({ by: "machine" }, () => viewport.load()),
    "by-worker": () => change({ by: "worker" }, () => viewport.load()),
    "by-job": () => change({ by: "job" }, () => viewport.load()),
    "zoom-in": () => viewport.zoomBy(2),
    "zoom-out": () => viewport.zoomBy(0.5),
    "zoom-fit": () => viewport.zoomBy(0),
  };
  const changes = {
    across: ({ value }) => chooseAxis(0, Number(value)),
    up: ({ value }) => chooseAxis(1, Number(value)),
    critical: ({ checked }) => change({ critical: checked }, () => viewport.draw()),
    follow: ({ value }) => follow(Number(value)),
    "list-machine": ({ value }) => chooseList("machine", value),
    "list-day": ({ value }) => chooseList("day", value),
    "list-worker": ({ value }) => chooseWorkerList("worker", value),
    "list-worker-day": ({ value }) => chooseWorkerList("day", value),
  };
  for (const [id, action] of Object.entries(clicks)) {
    byId(id).addEventListener("click", () => byId(id).getAttribute("aria-disabled") !== "true" && action());
  }
  for (const [id, action] of Object.entries(changes)) byId(id).addEventListener("change", () => action(byId(id)));
  addEventListener("keydown", (event) => event.key === "Escape" && stopFollowing());
  addEventListener("click", openFromTable);
  // On coming back, a browser may fill the controls in by itself.
  addEventListener("pageshow", showControls);
  addEventListener("resize", () => {
    front?.draw();
    viewport.layOut();
  });
}

offerChoices();
connectControls();
connectPrinting(state, viewport);
showPoints();
showView(viewOf(location.hash));
showAssumed(state.schedule);
