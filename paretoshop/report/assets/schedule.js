// One point's schedule, as the run timed it. All times are whole ticks, so equal means equal.

const jobOf = plan.jobs.flatMap((_, job) => stepsOf(job).map(() => job));
const textAt = (column, row) => column.texts[column.rows[row]];
const stepLabel = (operation) => textAt(plan.steps, operation);
const lastStepOf = (job) => plan.first[job + 1] - 1;
const partsOf = (operation) => plan.parts[operation] ?? [];
const hasDueDate = (job) => plan.jobs[job].dueMoment !== null;
const isUnlimited = (machine) => plan.points[0].percent[machine] === null;
const pausesOf = (machine) => plan.pauses[plan.clockOf[machine]] ?? [];
const stopsOf = (machine) => [...(plan.stops.all ?? []), ...(plan.stops[machine] ?? [])];

function stepsOf(job) {
  const first = plan.first[job];
  return Array.from({ length: plan.first[job + 1] - first }, (_, step) => first + step);
}

function scheduleAt(index) {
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
    ...point, index, ends, readies, setUps, queues, completions,
    moved: new Set(point.moved),
    makespan: completions.reduce((a, b) => Math.max(a, b)),
    critical: new Set(point.critical),
    reasons: reasonsOf(point.delays),
  };
}

/** Fill the gaps in each late job's sentence. */
function reasonsOf({ jobs, patterns, figures, scale } = { jobs: [] }) {
  const words = (name, figure) => {
    if (name === "machine") return plan.machines[figure].name;
    if (name === "part") return plan.jobs[figure].name;
    return plan.unit ? spanText(figure * scale) : counted(inUnits(figure * scale), "time units");
  };
  return new Map(jobs.map((job, k) =>
    [job, plan.patterns[patterns[k]].replace(/\{(\w+)\}/g, (_, name) => words(name, figures[name][k]))]));
}

/** The parts of a stretch of time that lie outside a machine's pauses. */
function workingParts(machine, from, to) {
  const [pauses, parts] = [pausesOf(machine), []];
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

const workingTime = (machine, from, to) => workingParts(machine, from, to).reduce((sum, [a, b]) => sum + b - a, 0);

/** A job, with all that goes into it. */
function withParts(job) {
  const jobs = new Set([job]);
  for (const each of jobs) for (const part of stepsOf(each).flatMap(partsOf)) jobs.add(part);
  return jobs;
}

const dueText = (job) => (hasDueDate(job) ? momentText(plan.jobs[job].dueMoment) : "none");

/** How long after its due date a job is complete, in the terms of its moments. */
const delayOf = ({ finishes }, job) => (hasDueDate(job) ? finishes[job] - plan.jobs[job].dueMoment : -Number.MAX_VALUE);

function outcomeText(schedule, job) {
  if (!hasDueDate(job)) return "no due date";
  const isLate = schedule.lateness[job] > 0;
  if (!isLate && delayOf(schedule, job) >= 0) return "just in time";
  const [amount, side] = [gapText(plan.jobs[job].dueMoment, schedule.finishes[job]), isLate ? "late" : "early"];
  return plan.unit ? `${amount} ${side}` : `${side} by ${amount}`;
}

/** When an operation starts and ends. */
function momentsOf({ starts, ends, startDates, elapsed }, operation) {
  if (!plan.calendar) return [starts[operation], ends[operation]];
  return [startDates[operation], startDates[operation] + elapsed[operation]];
}

const timesOf = (schedule, operation) => momentsOf(schedule, operation).map(momentText);

/** The further columns of the work lists, each with a way to get an operation's cell. */
function furtherColumns(schedule) {
  const times = plan.times.filter(({ heading }) => !plan.forPrograms.includes(heading));
  return [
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
function stretchCell(schedule, operation, write, separator) {
  const [stretches, { most, words }] = [schedule.stretches[operation] ?? [], plan.stretchLimit];
  return write(stretches.slice(0, most)) + (stretches.length > most ? separator + words : "");
}
