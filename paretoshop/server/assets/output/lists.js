// The screen Lists: the report's work lists by machine, by person or by day, to read and to print.

import { byId, refill } from "../../../report/assets/elements.js";
import { machinesInOrder, workersInOrder } from "../../../report/assets/gantt.js";
import { isoDay, listedDays, workLists } from "../../../report/assets/lists.js";
import { plan, usePlan } from "../../../report/assets/plan.js";
import { scheduleAt } from "../../../report/assets/schedule.js";
import { MAX_LIST_ROWS } from "../../../report/assets/tables.js";
import { DAY, dayText, momentOf } from "../../../report/assets/times.js";
import { workerLists } from "../../../report/assets/worker_lists.js";
import { go, look, put } from "../frame/screens.js";
import { get, overview } from "../frame/server.js";
import { chooser } from "../parts/forms.js";
import { button, card, firstStep, heading, node, switches } from "../parts/widgets.js";
import { asOptions } from "../shop/tables.js";
import { downloadsOf, versionNotice } from "./versions.js";

export const listsScreen = {
  title: "Lists",
  load: ({ version }) => (version || overview.plan) && get("plan", { version }),
  draw(shown, view, signal) {
    if (!shown) return put(firstStep({ needsPlan: true }));
    usePlan(shown.data);
    const schedule = scheduleAt(0);
    const kinds = {
      machine: "By machine",
      ...(plan.workers.length && { worker: "By person" }),
      ...(plan.calendar && { day: "By day" }),
    };
    const kind = Object.hasOwn(kinds, view.by) ? view.by : "machine";
    const { list, choosers } = chosenList(kind, view, shown);
    const tables = (title, rows) => (kind === "worker" ? workerLists : workLists)(schedule, list, title, rows);
    const lists = refill(node("div", { id: "work-list", class: "scroll whole" }), tables("", MAX_LIST_ROWS));
    lists.addEventListener("click", ({ target }) => {
      const job = target.closest("[data-job]")?.dataset.job;
      if (job) go("board", { version: view.version, find: plan.jobs[job].name });
    });
    put(
      !shown.isCurrent && versionNotice(shown.name),
      heading(
        "Lists",
        shown.name,
        button("Print", () => print(), { id: "print", class: "primary" }),
        ...downloadsOf(shown.name),
      ),
      card(
        "",
        node(
          "div",
          { class: "bar" },
          switches("by", kinds, kind, (by) => go("lists", { version: view.version, by })),
          node("span", { class: "group" }, choosers),
        ),
        lists,
      ),
    );
    printOnly(() => tables(`${overview.shop?.name ?? ""} · ${shown.name}`), list.day !== null, signal);
  },
};

/** The list that the address names, and the controls that choose another. A blank is all. */
function chosenList(kind, view, { now = 0 }) {
  const days = listedDays();
  const today = kind === "day" ? days.find((day) => day + DAY > momentOf(now, false)) ?? days.at(-1) : null;
  const day = days.find((each) => isoDay(each) === view.day) ?? today ?? null;
  const dayOptions = [
    ...(kind === "day" ? [] : [["", "All days"]]),
    ...days.map((each) => [isoDay(each), dayText(each)]),
  ];
  const dayChooser = days.length > 0 &&
    chooser("list-day", "Day", dayOptions, day === null ? "" : isoDay(day), (value) => look({ day: value }));
  if (kind === "day") return { list: { machine: null, day }, choosers: [dayChooser] };
  const [all, order, everyone] = kind === "worker"
    ? [plan.workers, workersInOrder(), "Everybody"]
    : [plan.machines, machinesInOrder(), "All machines"];
  const index = order.find((each) => all[each].name === view.name) ?? null;
  const options = [["", everyone], ...asOptions(order.map((each) => all[each].name))];
  return {
    list: { [kind]: index, day },
    choosers: [chooser("list-name", "Whose list", options, view.name, (name) => look({ name })), dayChooser],
  };
}

/** While this screen is shown, the browser prints the whole lists and nothing else. */
function printOnly(tables, isOneDay, signal) {
  addEventListener("beforeprint", () => {
    document.body.dataset.printing = "lists";
    refill(byId("printed-lists"), tables()).classList.toggle("one-day", isOneDay);
  }, { signal });
  addEventListener("afterprint", () => {
    delete document.body.dataset.printing;
    refill(byId("printed-lists"), []);
  }, { signal });
}
