// Listing a table of standing data, and adding, changing and removing its rows.

import { refill } from "../../../report/assets/elements.js";
import { fitting } from "../../../report/assets/jobs.js";
import { counted } from "../../../report/assets/times.js";
import { undoButton } from "../frame/frame.js";
import { noteView, saveAndShow } from "../frame/screens.js";
import { overview, save } from "../frame/server.js";
import { field, openDialog, searchBox } from "../parts/forms.js";
import { attempt, button, card, hint, listing, node, toast } from "../parts/widgets.js";
import { openOrder } from "./new_order.js";
import { namesOf, TABLES } from "./tables.js";

const ROWS_AT_A_GLANCE = 15;
const MOST_ROWS = 300;
const CHANGE_WORDS = { added: "added here", changed: "changed here", removed: "removed here" };

/** Open the form of a row; with a `key`, of one that there is. By default it is saved. */
export function openRow(table, standing, { row = {}, key = null, ...dialog } = {}) {
  const { noun, fields } = TABLES[table];
  const { send = (edit) => save("edit", edit) } = dialog;
  const opened = { title: `${key ? "Change" : "Add"} ${noun}`, submitText: "Save", ...dialog };
  if (table === "orders") return openOrder(standing, opened, (order) => send({ table, row: order }));
  openDialog({
    ...opened,
    children: fields(row, standing).filter(Boolean).map(field),
    submit: (values) => send({ table, key, row: { ...row, ...values } }),
  });
}

function rowTools(table, standing, { key, row, change }) {
  const { fields, isSingle } = TABLES[table];
  const edit = (given) => async () => {
    await saveAndShow("edit", { table, key, ...given });
    toast(`${overview.undo}.`, undoButton());
  };
  return [
    change !== "removed" && fields && button("Change", () => openRow(table, standing, { row, key })),
    change !== "removed" && !isSingle && button("Remove", edit({})),
    ["changed", "removed"].includes(change) && button("Put back", edit({ reset: true })),
  ];
}

export function tableCard(table, standing, view) {
  const { title, noun, columns, empty, isSingle, needsPeople } = TABLES[table];
  const entries = standing.tables[table];
  if (needsPeople && !namesOf(standing, "people").length) return null;
  const shown = [
    ...columns.map((column) => ({
      ...column,
      cell: ({ row, change }) => (change === "removed" ? node("del", {}, column.cell(row)) : column.cell(row)),
    })),
    { heading: "", cell: ({ change }) => change && node("span", { class: "tag" }, CHANGE_WORDS[change]) },
    { heading: "", kind: "tools", cell: (entry) => rowTools(table, standing, entry) },
  ];
  const add = !isSingle && button(`Add ${noun}`, () => openRow(table, standing), { id: `add-${table}` });
  const rows = node("div", {});
  const show = (search) => {
    const fits = fitting(search);
    const found = entries.filter(({ row }) => fits(columns.map(({ cell }) => cell(row))));
    refill(rows, [
      found.length
        ? listing(shown, found.slice(0, MOST_ROWS), { id: `table-${table}` })
        : hint(search ? "No row fits the search." : empty),
      found.length > MOST_ROWS
        ? hint(`The first ${MOST_ROWS} of ${counted(found.length, "rows")}. Search to see the others.`)
        : "",
    ]);
  };
  const isLong = entries.length > ROWS_AT_A_GLANCE;
  show((isLong && view[table]) || "");
  const search = isLong && searchBox(`find-${table}`, "Find", view[table] ?? "", (text) => {
    noteView({ [table]: text });
    show(text);
  });
  return card([title, search, add], rows);
}

export function skillsCard(standing) {
  const [people, machines] = [namesOf(standing, "people"), namesOf(standing, "machines")];
  if (!people.length) return null;
  const skills = standing.tables.skills.filter(({ change }) => change !== "removed");
  const tick = (person, machine, id) => {
    const key = skills.find(({ row }) => row.person === person && row.machine === machine)?.key;
    const input = node("input", {
      id,
      type: "checkbox",
      "aria-label": `${person} can run ${machine}`,
      ...(key && { checked: "" }),
    });
    input.addEventListener("change", async () => {
      const edit = key ? { key } : { row: { person, machine } };
      await attempt(() => saveAndShow("edit", { table: "skills", ...edit }));
      input.checked = Boolean(key); // if it is still on the page, it was refused
    });
    return node("td", {}, input);
  };
  const isStaffed = (machine) => skills.some(({ row }) => row.machine === machine);
  const rows = machines.map((machine, m) =>
    node(
      "tr",
      {},
      node("th", {}, machine, !isStaffed(machine) && node("div", { class: "hint about" }, "needs nobody")),
      people.map((person, p) => tick(person, machine, `skill-${m}-${p}`)),
    )
  );
  const head = node("thead", {}, node("tr", {}, node("td", {}), people.map((name) => node("th", {}, name))));
  return card(
    "Who can run what",
    node(
      "div",
      { class: "scroll tall", id: "table-skills" },
      node("table", { class: "skills" }, head, node("tbody", {}, rows)),
    ),
    hint("A step for which your files name the people gets no others by a tick here."),
  );
}
