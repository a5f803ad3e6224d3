// The screen What if: a date for a new order, and what a change to the shop would bring.

import { HOUR } from "../../../report/assets/times.js";
import { go, put } from "../frame/screens.js";
import { get, overview, post } from "../frame/server.js";
import { nextField } from "../parts/dates.js";
import { actions, button, card, firstStep, heading, node } from "../parts/widgets.js";
import { openRow } from "../shop/editing.js";
import { namesOf } from "../shop/tables.js";

export const questionsScreen = {
  title: "What if",
  load: () => overview.plan && get("standing"),
  draw(standing) {
    if (!standing) return put(firstStep({ needsPlan: true }));
    const ask = (table, title, more = {}) => () =>
      openRow(table, standing, {
        title,
        submitText: "Find out",
        send: (edit) => post("search", { kind: "what-if", edit }),
        then: () => go("search"),
        ...more,
      });
    const saturday = { row: { from: nextField(8 * HOUR, 6), to: nextField(14 * HOUR, 6) } };
    const promise = ask("orders", "When can a new order be complete?", {
      asksForDate: true,
      send: (edit) => post("search", { kind: "promise", edit, order: edit.row.name }),
    });
    put(node(
      "div",
      { class: "narrow" },
      heading("What if", "The answer stands beside today's plan. Nothing changes until you adopt it."),
      card(
        "When can we deliver?",
        node("p", {}, "See the dates that you can promise for a new order, and which orders slip for each."),
        actions(button("Ask for a date", promise, { class: "primary" })),
      ),
      card(
        "What would it bring?",
        node("p", {}, "Try more hours, a machine or a person, and see which orders gain."),
        actions(
          overview.shop.isDated && button("Work on Saturday", ask("overtime", "What if we work overtime?", saturday)),
          button("Add a machine", ask("machines", "What if we add a machine?")),
          namesOf(standing, "people").length > 0 && button("Add a person", ask("people", "What if we add a person?")),
        ),
      ),
    ));
  },
};
