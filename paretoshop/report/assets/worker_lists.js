// What a worker does, day by day, as worker_lists.py lists it. In a shop without dates, the day is null.

import { hasBegun } from "./changes.js";
import { byId, clamp, html, refill } from "./elements.js";
import { workersInOrder } from "./gantt.js";
import { MAX_LIST_DAYS } from "./lists.js";
import { plan, replanning } from "./plan.js";
import { lengthOf, sharedParts, timesOf } from "./schedule.js";
import { MAX_LIST_ROWS, operationColumns, operationTable } from "./tables.js";
import { clockText, DAY, dayText, lengthText, midnightOf, momentOf, momentText, spanText, ticksOf } from "./times.js";

/** A worker's changeovers and attended parts that are not yet done, in order of time. */
function tasksOf(schedule, worker) {
  const { taken, starts, attendedEnds } = schedule;
  const isLeft = (operation) => !hasBegun(operation) || attendedEnds[operation] > replanning.at;
  return schedule.duties[worker].filter(isLeft).flatMap((operation) => {
    const start = Math.max(starts[operation], replanning?.at ?? 0);
    const isLeftAlone = Number.isFinite(schedule["Worker free at"]?.[operation]);
    const work = {
      operation,
      task: plan.tasks[isLeftAlone ? "startUp" : "run"],
      from: start,
      to: attendedEnds[operation],
    };
    const changeover = { operation, task: plan.tasks.changeOver, from: taken[operation], to: start };
    return changeover.from < start && !hasBegun(operation) ? [changeover, work] : [work];
  });
}

/** Cut a stretch of time at each midnight. A mere moment has one day. */
function byDay(from, to) {
  if (!plan.calendar) return [{ day: null, from, to }];
  const parts = [];
  do {
    const day = midnightOf(momentOf(from, false));
    const midnight = Math.min(ticksOf(day + DAY), to);
    parts.push({ day, from, to: midnight });
    from = midnight;
  } while (from < to && parts.length < MAX_LIST_DAYS);
  return parts;
}

/** Each day's share of a task, narrowed to when both its machine and its worker work. */
function sharesOf(schedule, task) {
  return byDay(task.from, task.to).flatMap(({ day, from, to }) => {
    if (task.from === task.to) return [{ ...task, day, busy: 0 }];
    const parts = sharedParts(schedule, task.operation, from, to);
    const busy = lengthOf(parts);
    return busy > 1e-6 ? [{ ...task, day, from: parts[0][0], to: parts.at(-1)[1], busy }] : [];
  });
}

/** Each day of a worker's absences, until the last operation ends. */
function leaveOf({ ends }, worker) {
  const [now, last] = [replanning?.at ?? 0, ends.reduce((a, b) => Math.max(a, b))];
  return plan.workers[worker].absences.filter(([from, to]) => from < last && to > now).flatMap(([from, to, text]) =>
    byDay(Math.max(from, now), Math.min(to, last)).map((part) => ({ ...part, text }))
  );
}

/** A worker's duties and absences in order: on one day, or if that is null on all. */
function entriesOf(schedule, worker, day) {
  const duties = tasksOf(schedule, worker).flatMap((task) => sharesOf(schedule, task));
  return [...leaveOf(schedule, worker), ...duties]
    .filter((entry) => day === null || entry.day === day)
    .sort((a, b) => a.from - b.from);
}

/** Under the heading of its day, a time needs no date. */
function dutyTime({ day, busy }, time, isEnd) {
  if (day === null) return momentText(time);
  const moment = momentOf(time, isEnd && busy > 0);
  return moment === day + DAY ? "24:00" : clockText(moment);
}

function dutyColumns(schedule, duties) {
  const leftOut = ["Start", "End", "Duration", "Worker", "Changeover", "Note"];
  const ofOperations = operationColumns(schedule, duties.map(({ operation }) => operation))
    .filter(({ heading }) => !leftOut.includes(heading))
    .map((column) => ({ ...column, cell: ({ operation }) => column.cell(operation) }));
  const note = (
    { task, operation },
  ) => (task === plan.tasks.startUp ? `Runs on unattended until ${timesOf(schedule, operation)[1]}.` : "");
  return [
    { heading: "From", kind: "time", cell: (duty) => dutyTime(duty, duty.from, false) },
    { heading: "To", kind: "time", cell: (duty) => dutyTime(duty, duty.to, true) },
    { heading: "Task", kind: "task", cell: ({ task }) => task },
    ...ofOperations,
    { heading: "Busy", kind: "number", cell: ({ busy }) => lengthText(busy) },
    ...(duties.some(note) ? [{ heading: "Note", kind: "note", cell: note }] : []),
  ];
}

/** Put a heading before each day's entries. */
function withDayHeadings(entries) {
  const busy = new Map();
  for (const entry of entries) busy.set(entry.day, (busy.get(entry.day) ?? 0) + (entry.busy ?? 0));
  return entries.flatMap((entry, place) => {
    const [{ day }, row] = [entry, entry.text ?? entry];
    if (day === null || day === entries[place - 1]?.day) return [row];
    const total = busy.get(day) ? html("small", {}, ` · busy for ${spanText(busy.get(day))}`) : "";
    return [html("span", {}, dayText(day), total), row];
  });
}

function workerList(schedule, entries, day, caption, room) {
  const shown = entries.slice(0, room);
  const rows = withDayHeadings(shown);
  if (!entries.length) rows.push(`This worker has no work to do${day === null ? "" : " on that day"}.`);
  if (shown.length < entries.length) rows.push("The rest is in the CSV file.");
  return operationTable(dutyColumns(schedule, shown.filter(({ task }) => task)), rows, caption);
}

/** A table for the chosen worker, or for each who has anything on, with `rows` to share among them. */
export function workerLists(schedule, { worker, day }, title, rows = Infinity) {
  const lists = (worker === null ? workersInOrder() : [worker])
    .map((each) => [plan.workers[each].name, entriesOf(schedule, each, day)])
    .filter(([, entries]) => worker !== null || entries.length);
  if (!lists.length) return [html("p", {}, `Nobody has work to do${day === null ? "" : " on that day"}.`)];
  const room = clamp(Math.floor(rows / lists.length), 1, MAX_LIST_ROWS);
  return lists.slice(0, rows).map(([name, entries]) => {
    const caption = html("span", {}, name, title && html("small", {}, ` · ${title}`));
    return workerList(schedule, entries, day, title || worker === null ? caption : "", room);
  });
}

export function showWorkerList({ schedule, workerList: list }) {
  if (plan.workers.length) refill(byId("worker-list"), workerLists(schedule, list, "", MAX_LIST_ROWS));
}
