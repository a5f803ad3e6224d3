// The screen Shop: the standing data.

import { look, put } from "../frame/screens.js";
import { get, overview } from "../frame/server.js";
import { firstStep, heading, node, notice, switches } from "../parts/widgets.js";
import { skillsCard, tableCard } from "./editing.js";
import { TABLES } from "./tables.js";

const SECTIONS = {
  machines: { title: "Machines and shifts", tables: ["hours", "machines"] },
  people: { title: "People and skills", tables: ["people", "skills"] },
  calendar: { title: "Calendar", tables: ["holidays", "downtime", "absences", "overtime"] },
  changeovers: { title: "Changeovers", tables: ["changeovers"] },
  orders: { title: "Added orders and promises", tables: ["orders", "deadlines"] },
};

export const shopScreen = {
  title: "Shop",
  load: () => overview.shop && get("standing"),
  draw(standing, view) {
    if (!standing) return put(firstStep({ needsPlan: false }));
    const section = Object.hasOwn(SECTIONS, view.section) ? view.section : "machines";
    const titles = Object.fromEntries(Object.entries(SECTIONS).map(([name, { title }]) => [name, title]));
    const tables = SECTIONS[section].tables.filter((table) => overview.shop.isDated || !TABLES[table]?.needsDates);
    put(
      heading("Shop", "What you change here holds for every later export."),
      standing.problem &&
        notice("error", `${standing.problem} Take back the change that clashes with the latest orders.`),
      node("div", { class: "bar" }, switches("section", titles, section, (name) => look({ section: name }))),
      tables.map((table) => (table === "skills" ? skillsCard(standing) : tableCard(table, standing, view))),
    );
  },
};
