// On paper: the Gantt chart in as many sheets as it takes to read it, and the work lists.

import { byId, clamp, inGroups, refill, svg, textWidth } from "./elements.js";
import { AXIS_HEIGHT, drawGantt, frameOf } from "./gantt.js";
import { workLists } from "./lists.js";
import { plan, replanning } from "./plan.js";
import { workerLists } from "./worker_lists.js";

const SHEET = { width: 1100, rowsHeight: 610, leastRow: 17 };
const mostSheets = () => clamp(Math.ceil(plan.jobs.length / 10), 3, 12);

/** Cut the time into enough strips for most bars to hold their names. */
function stripCount({ schedule, by }, room) {
  if (by === "job") return 1;
  const quantile = (values, share) => values.sort((a, b) => a - b)[Math.floor(share * values.length)];
  const name = quantile(plan.jobs.map((job) => Math.min(textWidth(job.name, 11), 70)), 0.5) + 3;
  const bar = (room * quantile(schedule.durations.filter(Boolean), 0.25)) / schedule.makespan;
  return Math.ceil(name / bar) || 1;
}

export function printedGantt(state, { rows, rowHeight, margins }) {
  const sheets = Math.min(Math.ceil((rows.length * SHEET.leastRow) / SHEET.rowsHeight), mostSheets());
  const groups = inGroups(rows, Math.ceil(rows.length / sheets));
  const zoom = Math.min(stripCount(state, SHEET.width - margins[0] - margins[1]), Math.floor(mostSheets() / sheets));
  rowHeight = Math.min(rowHeight, zoom > 1 ? 22 : Infinity, SHEET.rowsHeight / groups[0].length);
  return Array.from({ length: zoom }).flatMap((_, strip) =>
    groups.map((group) => {
      const size = { width: SHEET.width, height: AXIS_HEIGHT + rowHeight * group.length };
      const view = { ...size, rowHeight, margins, zoom, horizon: state.schedule.makespan, scrolled: 0 };
      const { left, right } = frameOf({ ...view, panned: 0 });
      const frame = frameOf({ ...view, panned: strip * (right - left) });
      return drawGantt(svg("svg", { class: "gantt" }), state, group, frame);
    })
  );
}

/** A list on the wall must tell which plan it belongs to. */
function printedWorkLists(schedule, list) {
  const titles = [`${byId("name").textContent}, schedule ${schedule.index + 1}`];
  if (replanning) titles.push(`${byId("kind").textContent}, in place of earlier lists`);
  return ("worker" in list ? workerLists : workLists)(schedule, list, titles.join(" · "));
}

export function connectPrinting(state, viewport) {
  let list = null;
  const printOnly = (what, wanted) => {
    [document.body.dataset.printing, list] = [what, wanted];
    print();
  };
  byId("print").addEventListener("click", () => printOnly("plan", null));
  byId("print-list").addEventListener("click", () => printOnly("lists", state.list));
  byId("print-lists").addEventListener("click", () => printOnly("lists", { machine: null, day: null }));
  byId("print-worker-list").addEventListener("click", () => printOnly("lists", state.workerList));
  byId("print-worker-lists").addEventListener("click", () => printOnly("lists", { worker: null, day: null }));
  addEventListener("beforeprint", () => {
    if (list) {
      refill(byId("printed-lists"), printedWorkLists(state.schedule, list))
        .classList.toggle("one-day", list.day !== null);
    } else {
      const [first, ...others] = printedGantt(state, viewport);
      refill(byId("printed-first"), [first]);
      refill(byId("printed-gantt"), others);
    }
  });
  addEventListener("afterprint", () => {
    delete document.body.dataset.printing;
    list = null;
    for (const id of ["printed-lists", "printed-first", "printed-gantt"]) refill(byId(id), []);
    viewport.layOut();
  });
}
