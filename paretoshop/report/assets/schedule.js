// One point's schedule, as the run timed it. All times are whole ticks, so equal means equal.

import { changeColumns, hasBegun } from "./changes.js";
import { named, plan, replanning, stepsOf } from "./plan.js";
import { counted, gapText, inUnits, lengthText, momentText, spanText, stretchesText } from "./times.js";

export const textAt = (column, row) => column.texts[column.rows[row]];
export const stepLabel = (operation) => textAt(plan.steps, operation);
export const lastStepOf = (job) => plan.first[job + 1] - 1;
export const partsOf = (operation) => plan.parts[operation] ?? [];
export const hasDueDate = (job) => plan.jobs[job].dueMoment !== null;
export const isUnlimited = (machine) => plan.points[0].loads.machine.percent[machine] === null;
export const pausesOf = (machine) => plan.pauses[plan.clockOf[machine]] ?? [];
export const stopsOf = (machine) => [...(plan.stops.all ?? []), ...(plan.stops[machine] ?? [])];
export const pausesOfWorker = (worker) => plan.pauses[plan.workers[worker].clock];
export const workerOf = (schedule, operation) => plan.workers[schedule.workers?.[operation]];

export function scheduleAt(index) {
  const point = { ...plan.arrays, ...plan.points[index] };
  const { starts, spans, machines } = point;
  const ends = starts.map((start, operation) => start + spans[operation]);
  const readies = ends.map((end, operation) => end + (point.waitSpans?.[operation] ?? 0));
  const setUps = starts.map((start, operation) => start - (point.changeoverSpans?.[operation] ?? 0));
  const queues = plan.machines.map(() => []);
  machines.forEach((machine, operation) => queues[machine].push(operation));
  const turn = (operation) => plan.turns?.[operation] ?? operation;
  for (const queue of queues) {
    queue.sort((a, b) => hasBegun(b) - hasBegun(a) || starts[a] - starts[b] || ends[a] - ends[b] || turn(a) - turn(b));
  }
  const completions = plan.jobs.map((_, job) => readies[lastStepOf(job)]);
  return {
    ...point,
    index,
    ends,
    readies,
    setUps,
    queues,
    completions,
    ...dutiesOf(point, ends, setUps),
    reassigned: new Set(point.reassigned),
    moved: new Set(point.moved),
    makespan: completions.reduce((a, b) => Math.max(a, b)),
    critical: new Set(point.critical),
    reasons: reasonsOf(point.delays),
  };
}

/** When each operation takes its worker and lets them go, and each worker's operations in order. */
function dutiesOf({ starts, workers, unattendedSpans, changeoverSpansLeft }, ends, setUps) {
  const taken = changeoverSpansLeft?.map((span, k) => (hasBegun(k) ? setUps[k] : starts[k] - span)) ?? setUps;
  const attendedEnds = unattendedSpans?.map((span, operation) => ends[operation] - span) ?? ends;
  const duties = plan.workers.map(() => []);
  workers?.forEach((worker, operation) => duties[worker]?.push(operation));
  for (const own of duties) own.sort((a, b) => taken[a] - taken[b] || attendedEnds[a] - attendedEnds[b]);
  return { taken, attendedEnds, duties };
}

/** Fill the gaps in each late job's sentence. */
function reasonsOf({ jobs, patterns, figures, scale } = { jobs: [] }) {
  const words = (name, figure) => {
    if (name in named) return named[name][figure].name;
    if (plan.jobFigures.includes(name)) return plan.jobs[figure].name;
    return plan.unit ? spanText(figure * scale) : counted(inUnits(figure * scale), "time units");
  };
  return new Map(
    jobs.map((job, k) => [
      job,
      plan.patterns[patterns[k]].replace(/\{(\w+)\}/g, (_, name) => words(name, figures[name][k])),
    ]),
  );
}

/** The parts of a stretch of time that lie outside some pauses. */
export function partsOutside(pauses, from, to) {
  const parts = [];
  let [low, high] = [0, pauses.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (pauses[middle][1] <= from) low = middle + 1;
    else high = middle;
  }
  for (let k = low; k < pauses.length && pauses[k][0] < to; k++) {
    if (from < pauses[k][0]) parts.push([from, pauses[k][0]]);
    from = pauses[k][1];
  }
  return from < to ? [...parts, [from, to]] : parts;
}

export const lengthOf = (parts) => parts.reduce((sum, [from, to]) => sum + to - from, 0);

/** The parts of a stretch of time in which both an operation's machine and any worker of it work. */
export function sharedParts({ machines, workers }, operation, from, to) {
  const parts = partsOutside(pausesOf(machines[operation]), from, to);
  if (!(workers?.[operation] >= 0)) return parts;
  const shared = parts.flatMap((part) => partsOutside(pausesOfWorker(workers[operation]), ...part));
  // After a replanning, running work may have to wait its turn with its worker.
  const resumption = replanning?.resumptions[operation];
  return resumption ? shared.flatMap((part) => partsOutside([[replanning.at, resumption]], ...part)) : shared;
}

/** The parts of a stretch of time in which an operation, or its changeover, advances. */
export function workedParts(schedule, operation, from, to) {
  const [leftAlone, end] = [schedule.attendedEnds[operation], schedule.ends[operation]];
  return [
    ...sharedParts(schedule, operation, Math.max(from, schedule.setUps[operation]), Math.min(to, leftAlone)),
    ...partsOutside(pausesOf(schedule.machines[operation]), Math.max(from, leftAlone), Math.min(to, end)),
  ];
}

/** The parts of a stretch of time in which an operation, or its changeover, keeps its worker busy. */
export function attendedParts(schedule, operation, from, to) {
  const [taken, leftAlone] = [schedule.taken[operation], schedule.attendedEnds[operation]];
  return sharedParts(schedule, operation, Math.max(from, taken), Math.min(to, leftAlone));
}

/** A job, with all that goes into it. */
export function withParts(job) {
  const jobs = new Set([job]);
  for (const each of jobs) for (const part of stepsOf(each).flatMap(partsOf)) jobs.add(part);
  return jobs;
}

export const dueText = (job) => (hasDueDate(job) ? momentText(plan.jobs[job].dueMoment) : "none");

/** How long after its due date a job is complete, in the terms of its moments. */
export const delayOf = (
  { finishes },
  job,
) => (hasDueDate(job) ? finishes[job] - plan.jobs[job].dueMoment : -Number.MAX_VALUE);

export function outcomeText(schedule, job) {
  if (!hasDueDate(job)) return "no due date";
  const isLate = schedule.lateness[job] > 0;
  if (!isLate && delayOf(schedule, job) >= 0) return "just in time";
  const [amount, side] = [gapText(plan.jobs[job].dueMoment, schedule.finishes[job]), isLate ? "late" : "early"];
  return plan.unit ? `${amount} ${side}` : `${side} by ${amount}`;
}

/** When an operation starts and ends. */
export function momentsOf({ starts, ends, startDates, elapsed }, operation) {
  if (!plan.calendar) return [starts[operation], ends[operation]];
  return [startDates[operation], startDates[operation] + elapsed[operation]];
}

export const timesOf = (schedule, operation) => momentsOf(schedule, operation).map(momentText);

/** The further columns of the work lists, each with a way to get an operation's cell. */
export function furtherColumns(schedule) {
  const times = plan.times.filter(({ heading }) => !plan.forPrograms.includes(heading));
  return [
    ...(plan.workers.length ? [{ heading: "Worker", cell: (k) => workerOf(schedule, k)?.name ?? "" }] : []),
    ...plan.texts.map((column) => ({ heading: column.heading, cell: (k) => textAt(column, k) })),
    ...times.map((column) => ({ heading: column.heading, kind: "number", cell: (k) => timeCell(schedule, column, k) })),
    { heading: "Runs only", cell: (k) => stretchCell(schedule, k, stretchesText, "; ") },
    ...changeColumns(schedule),
  ];
}

/** An operation's cell in one of the further columns of times. */
function timeCell(schedule, { heading, kind }, operation) {
  const time = schedule[heading][operation];
  if (time === null) return "";
  return kind === "length" ? lengthText(time) : momentText(time);
}

/** Write the stretches in which an operation that pauses is worked on, up to the limit. */
export function stretchCell(schedule, operation, write, separator) {
  const [stretches, { most, words }] = [schedule.stretches[operation] ?? [], plan.stretchLimit];
  return write(stretches.slice(0, most)) + (stretches.length > most ? separator + words : "");
}
