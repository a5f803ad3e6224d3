// The loads of machines, workers and tools: in all, and day by day.

import { axisStep, multiples } from "./axis.js";
import { pausesInRow } from "./bars.js";
import { byId, html, inGroups, refill } from "./elements.js";
import { ganttRows } from "./gantt.js";
import { MAX_JOB_ROWS } from "./jobs.js";
import { named, plan } from "./plan.js";
import { attendedParts, lengthOf, partsOutside, workedParts } from "./schedule.js";
import { numberCell } from "./tables.js";
import { DAY, dayText, momentOf, momentText, spanText, ticksOf, WEEK } from "./times.js";

const MAX_LOAD_ROWS = 100;
const MOST_PERIODS = 93;
const PERIODS_IN_A_ROW = 31;

/** Fill the table of one kind: "machine", "worker" or "tool". */
function showBusy(kind, { percent, work, changing, queued, available }) {
  const all = named[kind];
  const busiestFirst = [...all.keys()].sort((a, b) => (percent[b] ?? -1) - (percent[a] ?? -1));
  const columns = [["Work", work], ["Changeovers", changing], ["Working time", available], ["Jobs wait", queued]]
    .filter(([, amounts]) => amounts);
  const cell = (tag, heading, text) => html(tag, { class: "number", "data-heading": heading }, text);
  refill(byId(`${kind}s-head`), [
    html("th", {}, kind[0].toUpperCase() + kind.slice(1)),
    ...columns.map(([heading]) => cell("th", heading, heading)),
    html("th", { colspan: 2 }, "Busy"),
  ]);
  refill(
    byId(`${kind}s`),
    busiestFirst.slice(0, MAX_JOB_ROWS).map((each) =>
      html(
        "tr",
        {},
        html(
          "td",
          {},
          all[each].name,
          all[each].copies > 1 ? html("span", { class: "muted" }, ` ×\u00a0${all[each].copies}`) : "",
        ),
        ...columns.map(([heading, amounts]) => cell("td", heading, spanText(amounts[each]))),
        html("td", {}, html("span", { class: "meter" }, html("span", { style: `width:${percent[each] ?? 0}%` }))),
        numberCell(percent[each] === null ? "no limit" : `${percent[each]}%`),
      )
    ),
  );
}

/** The working days up to a time, or weeks if they are too many; without dates, round stretches. */
function periodsUntil(end) {
  if (!plan.calendar) {
    const step = axisStep(end / 12 || 1);
    const edges = multiples(step, 0, end - 0.5);
    return edges.map((from) => ({ from, to: from + step, label: [momentText(from)] }));
  }
  const [first, last] = [momentOf(0, false), momentOf(end, true)];
  const days = (last - first) / DAY;
  const step = days <= 1.4 * MOST_PERIODS ? DAY : WEEK * Math.ceil(days / 7 / MOST_PERIODS);
  const periods = [];
  const monday = plan.calendar.monday + WEEK * Math.floor((first - plan.calendar.monday) / WEEK); // overtime may come first
  for (let moment = monday; moment <= last; moment += step) {
    const [from, to] = [Math.max(ticksOf(moment), 0), ticksOf(moment + step)];
    const [weekday, ...date] = dayText(moment).split(" ");
    if (from < to && from < end) periods.push({ from, to, label: [step > DAY ? "from" : weekday, date.join(" ")] });
  }
  return periods;
}

/** A machine's or worker's work and changeovers in each period, and the time that they have. */
function loadsOf(schedule, row, periods) {
  const [begins, ends, partsOfWork] = "worker" in row
    ? [schedule.taken, schedule.attendedEnds, attendedParts]
    : [schedule.setUps, schedule.ends, workedParts];
  const busy = periods.map(() => 0);
  let first = 0;
  for (const operation of row.operations) {
    while (first < periods.length && periods[first].to <= begins[operation]) first++;
    for (let k = first; k < periods.length && periods[k].from < ends[operation]; k++) {
      busy[k] += lengthOf(partsOfWork(schedule, operation, periods[k].from, periods[k].to));
    }
  }
  return periods.map(({ from, to }, k) => ({
    busy: busy[k],
    available: lengthOf(partsOutside(pausesInRow(row), from, to)),
  }));
}

function loadCell({ busy, available }) {
  if (!available) return html("td", { class: "off", title: "Not working" }, "–");
  const share = busy / available;
  const style = `background:hsl(212 65% ${100 - 36 * share}%)`;
  return html(
    "td",
    { style, title: `${spanText(busy)} of ${spanText(available)}` },
    busy ? Math.round(100 * share) : "",
  );
}

/** Fill the card of the machines' or the workers' loads by period. Its ids have a `prefix`. */
function showLoadsByPeriod(schedule, kind, prefix) {
  const [periods, { percent }] = [periodsUntil(schedule.makespan), schedule.loads[kind]];
  const limited = ganttRows(schedule, kind).filter((row) => percent[row[kind]] !== null);
  const busiest = new Set([...limited].sort((a, b) => percent[b[kind]] - percent[a[kind]]).slice(0, MAX_LOAD_ROWS));
  const rows = limited.filter((row) => busiest.has(row));
  const loads = rows.map((row) => loadsOf(schedule, row, periods));
  const size = Math.ceil(periods.length / Math.ceil(periods.length / PERIODS_IN_A_ROW));
  const tables = inGroups([...periods.keys()], size).map((group) =>
    html(
      "table",
      { class: "loads" },
      html(
        "thead",
        {},
        html(
          "tr",
          {},
          html("th", {}, plan.calendar ? "" : "From"),
          ...group.map((k) => html("th", {}, ...periods[k].label.map((line) => html("div", {}, line)))),
        ),
      ),
      html(
        "tbody",
        {},
        ...rows.map(({ name }, row) =>
          html(
            "tr",
            {},
            html("th", { scope: "row" }, name),
            ...group.map((k) => loadCell(loads[row][k])),
          )
        ),
      ),
    )
  );
  refill(byId(`${prefix}loads`), tables);
  byId(`${prefix}loads-card`).hidden = !rows.length;
  byId(`more-${prefix}loads`).hidden = rows.length === limited.length;
}

export function showLoads(schedule) {
  for (const [kind, loads] of Object.entries(schedule.loads)) showBusy(kind, loads);
  showLoadsByPeriod(schedule, "machine", "");
  if (plan.workers.length) showLoadsByPeriod(schedule, "worker", "worker-");
}
