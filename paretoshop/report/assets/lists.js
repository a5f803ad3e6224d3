// The work lists: of one machine or all, and of one day or all.

import { isDone } from "./changes.js";
import { saveCsv } from "./csv.js";
import { byId, clamp, html, refill } from "./elements.js";
import { machinesInOrder } from "./gantt.js";
import { plan, replanning } from "./plan.js";
import { lengthOf, momentsOf, stopsOf, workedParts } from "./schedule.js";
import { MAX_LIST_ROWS, operationColumns, operationTable } from "./tables.js";
import { DAY, dayText, isoText, lengthText, midnightOf, momentOf, ticksOf } from "./times.js";

export const MAX_LIST_DAYS = 1000;

/** The midnights of the days on which any schedule may have work left. */
export function listedDays() {
  if (!plan.calendar) return [];
  const [days, last] = [[], momentOf(plan.horizon, false)];
  let day = midnightOf(momentOf(replanning?.at ?? 0, false));
  while (day <= last && days.length < MAX_LIST_DAYS) {
    days.push(day);
    day = Math.max(midnightOf(momentOf(ticksOf(day + DAY), false)), day + DAY);
  }
  return days;
}

export const isoDay = (day) => isoText(day).slice(0, -9);

/** How long a machine works on an operation, its changeover included, on one day. */
const workOnDay = (schedule, operation, day) =>
  lengthOf(workedParts(schedule, operation, ticksOf(day), ticksOf(day + DAY)));

/** What a machine has left to do, in order: on one day, or if that is null on all. */
function listedOperations(schedule, machine, day) {
  const isOnDay = (operation) =>
    midnightOf(momentsOf(schedule, operation)[0]) === day || workOnDay(schedule, operation, day) > 1e-6;
  return schedule.queues[machine].filter((operation) => !isDone(operation) && (day === null || isOnDay(operation)));
}

/** The machine that is chosen or, if none is, all that have work on the day. */
function listedMachines(schedule, { machine, day }) {
  if (machine !== null) return [machine];
  return machinesInOrder().filter((each) => listedOperations(schedule, each, day).length);
}

/** A machine's stops on one day, or else until its last operation ends. */
function listedStops(schedule, machine, day, operations) {
  const current = stopsOf(machine).filter(([, to]) => to >= (replanning?.at ?? 0));
  if (day !== null) return current.filter(([from, to]) => from < to && from < ticksOf(day + DAY) && to > ticksOf(day));
  const last = Math.max(...operations.map((operation) => schedule.ends[operation]));
  return current.filter(([from]) => from < last);
}

function workList(schedule, machine, day, caption, room) {
  const toDo = listedOperations(schedule, machine, day);
  const queue = toDo.slice(0, room);
  const entries = [
    ...listedStops(schedule, machine, day, queue).map(([from, , text]) => [from, text]),
    ...queue.map((operation) => [schedule.starts[operation], operation]),
  ];
  const rows = entries.sort((a, b) => a[0] - b[0]).map(([, row]) => row);
  if (!toDo.length) rows.push(`This machine has no work to do${day === null ? "" : " on that day"}.`);
  if (queue.length < toDo.length) rows.push("The rest is in the CSV file.");
  const columns = operationColumns(schedule, queue).filter(({ heading }) => heading !== "Machine");
  if (day !== null) {
    const place = columns.findIndex(({ heading }) => heading === "Duration") + 1;
    const cell = (operation) => lengthText(workOnDay(schedule, operation, day));
    columns.splice(place, 0, { heading: "Busy that day", kind: "number", cell });
  }
  return operationTable(columns, rows, caption);
}

/** A table for each listed machine, with `rows` to share among them. `title` follows its name. */
export function workLists(schedule, list, title, rows = Infinity) {
  const machines = listedMachines(schedule, list);
  if (!machines.length) return [html("p", {}, `No machine has work to do${list.day === null ? "" : " on that day"}.`)];
  const room = clamp(Math.floor(rows / machines.length), 1, MAX_LIST_ROWS);
  return machines.slice(0, rows).map((machine) => {
    const words = [plan.machines[machine].name, list.day !== null && dayText(list.day)];
    const caption = html("span", {}, words.filter(Boolean).join(" · "), title && html("small", {}, ` · ${title}`));
    return workList(schedule, machine, list.day, title || list.machine === null ? caption : "", room);
  });
}

export function showWorkList({ schedule, list }) {
  refill(byId("work-list"), workLists(schedule, list, "", MAX_LIST_ROWS));
}

export function saveWorkList({ schedule, list }) {
  const operations = listedMachines(schedule, list).flatMap((machine) => listedOperations(schedule, machine, list.day));
  const words = [plan.machines[list.machine]?.name, list.day !== null && isoDay(list.day)];
  saveCsv(schedule, operations, ...words.filter(Boolean));
}
