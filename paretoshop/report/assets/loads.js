// The machines' loads: in all, and day by day.

const MAX_LOAD_ROWS = 100;
const MOST_PERIODS = 93;
const PERIODS_IN_A_ROW = 31;

function showMachines(schedule) {
  const { percent, work, changing, queued } = schedule;
  const machines = [...plan.machines.keys()].sort((a, b) => (percent[b] ?? -1) - (percent[a] ?? -1));
  const columns = [["Work", work], ...(changing ? [["Changeovers", changing]] : []), ["Jobs wait", queued]];
  refill(byId("machines-head"), [
    html("th", {}, "Machine"),
    ...columns.map(([heading]) => html("th", { class: "number" }, heading)),
    html("th", { colspan: 2 }, "Busy"),
  ]);
  refill(byId("machines"), machines.slice(0, MAX_JOB_ROWS).map((machine) => html("tr", {},
    html("td", {}, plan.machines[machine].name),
    ...columns.map(([, amounts]) => numberCell(spanText(amounts[machine]))),
    html("td", {}, html("span", { class: "meter" }, html("span", { style: `width:${percent[machine] ?? 0}%` }))),
    numberCell(percent[machine] === null ? "no limit" : `${percent[machine]}%`))));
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
  for (let moment = plan.calendar.monday; moment <= last; moment += step) {
    const [from, to] = [Math.max(ticksOf(moment), 0), ticksOf(moment + step)];
    const [weekday, ...date] = dayText(moment).split(" ");
    if (from < to && from < end) periods.push({ from, to, label: [step > DAY ? "from" : weekday, date.join(" ")] });
  }
  return periods;
}

/** A machine's work and changeovers in each period, and the time that it has. */
function loadsOf(schedule, machine, periods) {
  const busy = periods.map(() => 0);
  let first = 0;
  for (const operation of schedule.queues[machine]) {
    const [begin, end] = [schedule.setUps[operation], schedule.ends[operation]];
    while (first < periods.length && periods[first].to <= begin) first++;
    for (let k = first; k < periods.length && periods[k].from < end; k++) {
      busy[k] += workingTime(machine, Math.max(begin, periods[k].from), Math.min(end, periods[k].to));
    }
  }
  return periods.map(({ from, to }, k) => ({ busy: busy[k], available: workingTime(machine, from, to) }));
}

function loadCell({ busy, available }) {
  if (!available) return html("td", { class: "off", title: "Not working" }, "–");
  const share = busy / available;
  const style = `background:hsl(212 65% ${100 - 36 * share}%)`;
  return html("td", { style, title: `${spanText(busy)} of ${spanText(available)}` }, busy ? Math.round(100 * share) : "");
}

function showLoads(schedule) {
  const periods = periodsUntil(schedule.makespan);
  const limited = machinesInOrder().filter((machine) => schedule.percent[machine] !== null && schedule.queues[machine].length);
  const busiest = new Set([...limited].sort((a, b) => schedule.percent[b] - schedule.percent[a]).slice(0, MAX_LOAD_ROWS));
  const machines = limited.filter((machine) => busiest.has(machine));
  const loads = machines.map((machine) => loadsOf(schedule, machine, periods));
  const size = Math.ceil(periods.length / Math.ceil(periods.length / PERIODS_IN_A_ROW));
  const tables = inGroups([...periods.keys()], size).map((group) => html("table", { class: "loads" },
    html("thead", {}, html("tr", {},
      html("th", {}, plan.calendar ? "" : "From"),
      ...group.map((k) => html("th", {}, ...periods[k].label.map((line) => html("div", {}, line)))))),
    html("tbody", {}, ...machines.map((machine, row) => html("tr", {},
      html("th", { scope: "row" }, plan.machines[machine].name),
      ...group.map((k) => loadCell(loads[row][k])))))));
  refill(byId("loads"), tables);
  byId("loads-card").hidden = !machines.length;
  byId("more-loads").hidden = machines.length === limited.length;
}
