// The screen Today: what has happened since the plan was made, and replanning.

import { usePlan } from "../../../report/assets/plan.js";
import { DAY, HOUR } from "../../../report/assets/times.js";
import { addressOf, noteView, put, saveAndShow } from "../frame/screens.js";
import { get, overview, save } from "../frame/server.js";
import { fileButton } from "../orders/dropping.js";
import { nextField, nowField } from "../parts/dates.js";
import { field, form, openDialog } from "../parts/forms.js";
import { actions, bullets, button, card, firstStep, heading, hint, link, node } from "../parts/widgets.js";
import { startSearch } from "../planning/search.js";
import { openRow } from "../shop/editing.js";
import { namesOf } from "../shop/tables.js";
import { progressCard } from "./progress.js";

export const todayScreen = {
  title: "Today",
  load: () => overview.plan && Promise.all([get("standing"), get("plan")]),
  draw(loaded, view) {
    if (!loaded) return put(firstStep({ needsPlan: true }));
    const [standing, shown] = loaded;
    usePlan(shown.data);
    put(
      todayHeading(),
      node("div", { class: "columns" }, eventsCard(standing), replanCard(view)),
      progressCard(shown, view),
    );
  },
};

function todayHeading() {
  const { now } = overview.plan;
  const setTime = () =>
    openDialog({
      title: "What time is it in the shop?",
      text: "Work that the plan starts before then counts as begun, unless you say otherwise.",
      children: [field({ name: "now", kind: "time", label: "Now", value: now.field, required: true })],
      submitText: "Set the time",
      submit: (values) => save("now", values),
    });
  const isStopped = now.isSet && overview.shop.isDated;
  return heading(
    `Now: ${now.text}`,
    isStopped
      ? "The time is set by hand, and stands still."
      : overview.shop.isDated && "By this computer's clock, or the plan's beginning if that is later.",
    button("Set the time", setTime, { id: "set-now" }),
    isStopped && button("Use the computer's clock", () => saveAndShow("now")),
  );
}

function eventsCard(standing) {
  const { isDated } = overview.shop;
  const event = (text, table, row) =>
    button(text, () => openRow(table, standing, { row, title: text }), { id: `enter-${table}` });
  const restOfDay = { from: nowField(), to: nextField(DAY) };
  return card(
    "What has happened?",
    actions(
      event("A breakdown", "downtime", restOfDay),
      namesOf(standing, "people").length > 0 && event("An absence", "absences", restOfDay),
      isDated && event("Overtime", "overtime", { from: nextField(16 * HOUR), to: nextField(18 * HOUR) }),
      event("A rush order", "orders"),
      fileButton("Today's export", "next", { id: "enter-export" }),
    ),
    hint(
      "You can also drop an export anywhere on the page. What you have entered can be changed under ",
      node("a", { href: addressOf("shop", { section: "calendar" }) }, "Shop"),
      ".",
    ),
  );
}

function replanCard(view) {
  const { pending, plan: { goesOn } } = overview;
  if (!goesOn) {
    const text =
      "The latest orders share none with the plan, so there is nothing to go on from. Under Orders, set when their work begins.";
    return card("Replan", node("p", {}, text), actions(link("Plan them afresh", "plan", {}, "primary")));
  }
  const freeze = field({
    name: "freeze",
    value: view.freeze,
    kind: "time",
    label: "Keep the lists until",
    hint: "Work that is planned before then keeps its machine, person and order.",
  });
  freeze.addEventListener("change", ({ target }) => noteView({ freeze: target.value }));
  return card(
    "Replan",
    pending.length
      ? [hint("Not in the plan yet:"), bullets(pending)]
      : hint("Nothing has been entered since the plan was made."),
    form({
      children: [
        node(
          "details",
          { id: "freezing", class: "field", ...(view.freeze && { open: "" }) },
          node("summary", {}, "Some lists are handed out"),
          freeze,
        ),
      ],
      submitText: "Replan",
      submit: (values) => startSearch({ kind: "replan", ...values }),
      beside: [node("span", { class: "hint" }, "You choose between less delay and less moved work.")],
    }),
  );
}
