// The orders row by row, and the columns, as they were understood.

import { refill } from "../../../report/assets/elements.js";
import { fitting } from "../../../report/assets/jobs.js";
import { counted, numberText } from "../../../report/assets/times.js";
import { noteView } from "../frame/screens.js";
import { searchBox } from "../parts/forms.js";
import { bullets, card, folded, hint, listing, node } from "../parts/widgets.js";
import { capitalised } from "./asking.js";

const ORDERS_SHOWN = 100;

export function jobsCard(jobs, view) {
  const rows = node("div", {});
  const show = (search) => {
    const fits = fitting(search);
    const found = jobs.filter(({ name, details, steps }) =>
      fits([name, ...details.flat(), ...steps.map((step) => step.machines)])
    );
    refill(rows, [
      found.length
        ? listing(jobColumnsOf(jobs), found.slice(0, ORDERS_SHOWN), { id: "order-rows", class: "scroll tall" })
        : hint("No order fits the search."),
      found.length > ORDERS_SHOWN
        ? hint(`The first ${ORDERS_SHOWN} of ${counted(found.length, "orders")}. Search to see the others.`)
        : "",
    ]);
  };
  show(view.find ?? "");
  const search = searchBox("find", "Find an order", view.find ?? "", (find) => {
    noteView({ find });
    show(find);
  });
  return card(["The orders as they were understood", search], rows);
}

function jobColumnsOf(jobs) {
  const stepLine = ({ label, machines, takes, remarks }) =>
    node(
      "div",
      {},
      node("span", { class: "muted" }, `${label} `),
      `${machines}, ${takes}`,
      remarks && node("span", { class: "muted" }, ` · ${remarks}`),
    );
  const about = ({ details }) =>
    node("div", { class: "hint about" }, details.map(([heading, text]) => `${heading}: ${text}`).join(" · "));
  return [
    { heading: "Order", kind: "name", cell: (job) => [job.name, about(job)] },
    jobs.some(({ release }) => release) && { heading: "Not before", kind: "when", cell: ({ release }) => release },
    { heading: "Due", kind: "when", cell: ({ due }) => due },
    jobs.some(({ weight }) => weight !== 1) &&
    { heading: "Importance", kind: "when", cell: ({ weight }) => numberText(weight) },
    { heading: "Steps", kind: "steps", cell: ({ steps }) => steps.map(stepLine) },
  ].filter(Boolean);
}

export function columnsCard({ tables, workings }) {
  const table = ([title, kind, columns]) =>
    node(
      "div",
      {},
      node("h3", {}, title ? `${capitalised(title)}: ${kind}` : capitalised(kind)),
      node(
        "table",
        {},
        node(
          "tbody",
          {},
          columns.map(([heading, role]) =>
            node("tr", {}, node("td", {}, heading), node("td", { class: "muted" }, role))
          ),
        ),
      ),
    );
  return folded(
    "columns",
    "What each column was taken for",
    node("div", { class: "fields" }, tables.map(table)),
    workings.length > 0 && [node("h3", {}, "How some durations were worked out"), bullets(workings)],
  );
}
