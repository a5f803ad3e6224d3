// The plan that is on show, as page_data.py describes it. A report has one, and the planning page many in turn.

export let plan;
export let replanning;
/** Each operation's job. */
export let jobOf;
/** The machines, workers and tools, by their kind. */
export let named;
/** The operations that have a pin or are frozen, by the kind of mark. */
export let marked;

export function usePlan(data) {
  plan = data;
  replanning = data.replanning;
  jobOf = data.jobs.flatMap((_, job) => stepsOf(job).map(() => job));
  named = { machine: data.machines, worker: data.workers, tool: data.tools };
  marked = Object.fromEntries(Object.entries(data.marks).map(([kind, operations]) => [kind, new Set(operations)]));
}

export function stepsOf(job) {
  const first = plan.first[job];
  return Array.from({ length: plan.first[job + 1] - first }, (_, step) => first + step);
}
