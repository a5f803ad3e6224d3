// The view in the address, so that Back, a reload and a link all show the same page.
// Jobs, machines and workers go by their names. Whatever this plan does not have is passed over.

import { machinesInOrder, rowKinds, workersInOrder } from "./gantt.js";
import { isoDay, listedDays } from "./lists.js";
import { plan, replanning } from "./plan.js";

const SETTLING = 200; // milliseconds; browsers limit how often an address may change

const indexOfName = (all, wanted) => all.findIndex(({ name }) => name === wanted);

/** Read the words after the "#" as a view. What they leave out has its default. */
export function viewOf(hash) {
  const words = new URLSearchParams(hash.slice(1));
  const number = (
    key,
    fits,
    instead,
  ) => (words.has(key) && fits(Number(words.get(key))) ? Number(words.get(key)) : instead);
  const place = (key, count, instead) =>
    number(key, (n) => Number.isInteger(n) && n >= 1 && n <= count, instead + 1) - 1;
  const across = place("across", plan.objectives.length, 0);
  const up = place("up", plan.objectives.length, 1);
  const machine = indexOfName(plan.machines, words.get("machine"));
  const worker = indexOfName(plan.workers, words.get("worker"));
  const dayAt = (key) => listedDays().find((day) => isoDay(day) === words.get(key)) ?? null;
  return {
    index: place("schedule", plan.points.length, plan.recommended),
    axes: across === up ? [0, 1] : [across, up],
    by: rowKinds().find((kind) => kind === words.get("by")) ?? "machine",
    followed: indexOfName(plan.jobs, words.get("follow")),
    critical: words.has("critical") ? words.get("critical") === "yes" : !replanning,
    zoom: number("zoom", (n) => n >= 1, 1),
    from: number("from", Number.isFinite, 0),
    jobs: {
      search: words.get("search") ?? "",
      onlyLate: words.get("late") === "yes",
      sort: words.get("sort") ?? "Outcome",
      descending: words.get("order") !== "up",
    },
    list: {
      machine: words.get("machines") === "all" ? null : machine < 0 ? machinesInOrder()[0] : machine,
      day: dayAt("day"),
    },
    workerList: {
      worker: words.get("workers") === "all" ? null : worker < 0 ? workersInOrder()[0] ?? null : worker,
      day: dayAt("worker-day"),
    },
  };
}

function wordsOf({ index, axes, by, followed, critical, zoom, from, jobs, list, workerList }) {
  const yesOrNo = (flag) => (flag ? "yes" : "no");
  return {
    schedule: index + 1,
    across: axes[0] + 1,
    up: axes[1] + 1,
    by,
    follow: plan.jobs[followed]?.name,
    critical: yesOrNo(critical),
    zoom: Number(zoom.toPrecision(6)),
    from: zoom > 1 ? Number(from.toPrecision(9)) : 0,
    search: jobs.search,
    late: yesOrNo(jobs.onlyLate),
    sort: jobs.sort,
    order: jobs.descending ? "down" : "up",
    machine: plan.machines[list.machine]?.name,
    machines: list.machine === null ? "all" : undefined,
    day: list.day === null ? undefined : isoDay(list.day),
    worker: plan.workers[workerList.worker]?.name,
    workers: workerList.worker === null ? "all" : undefined,
    "worker-day": workerList.day === null ? undefined : isoDay(workerList.day),
  };
}

export class Address {
  /** `current` returns the view on the screen, and `show` puts one there. */
  constructor(current, show) {
    this.current = current;
    this.usual = wordsOf(viewOf(""));
    addEventListener("hashchange", () => show(viewOf(location.hash)));
  }

  /** Note a choice that Back undoes. */
  push() {
    this.write("pushState");
  }

  /** Note a small change, which gets no place of its own in the history. */
  replace() {
    this.write("replaceState");
  }

  /** The same, but the rest of a stream of changes is noted only once it has settled. */
  replaceAtIntervals() {
    if (!this.timer) this.replace();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.timer = null;
      this.replace();
    }, SETTLING);
  }

  write(method) {
    const words = Object.entries(wordsOf(this.current()));
    const hash = String(
      new URLSearchParams(words.filter(([key, word]) => word !== undefined && word !== this.usual[key])),
    );
    if (hash === location.hash.slice(1)) return;
    try {
      history[method](null, "", `#${hash}`);
    } catch {
      // A mail program's preview may have no history. The page works without.
    }
  }
}
