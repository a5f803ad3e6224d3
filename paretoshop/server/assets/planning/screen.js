// The screen Plan: choosing what matters, and starting a search.

import { go, look, put } from "../frame/screens.js";
import { overview, save } from "../frame/server.js";
import { fieldText } from "../parts/dates.js";
import { field, form, openDialog } from "../parts/forms.js";
import { bullets, button, card, firstStep, heading, hint, node } from "../parts/widgets.js";
import { startSearch } from "./search.js";

const MOST_GOALS = 3;

export const planScreen = {
  title: "Plan",
  draw: (_, view) => put(firstStep({ needsPlan: false }) ?? goalsForm(view)),
};

function changeStart() {
  openDialog({
    title: "When does work begin?",
    children: [
      field({ name: "start", kind: "moment", label: "Work begins", value: overview.shop.start, required: true }),
    ],
    submitText: "Save",
    submit: (settings) => save("settings", { settings }),
    then: () => (overview.isRefused ? go("orders") : look({ afresh: "yes" }, { instead: true })),
  });
}

function goalsForm(view) {
  const { plan, shop, pending } = overview;
  const goal = ({ name, title, hint, isChosen }) => field({ name, kind: "flag", label: title, hint, value: isChosen });
  const isAfresh = !plan?.goesOn || "afresh" in view;
  const afresh = plan && field({
    name: "afresh",
    kind: "flag",
    label: "Start again from the beginning",
    value: isAfresh,
    hint: "This forgets the progress and the pins of the board. Otherwise begun and pinned work stays where it is.",
  });
  const start = shop.start &&
    node("p", { class: "field" }, `Work begins on ${fieldText(shop.start)}. `, button("Change", changeStart));
  if (start && plan) {
    start.hidden = !isAfresh;
    afresh.addEventListener("change", ({ target }) => (start.hidden = !target.checked));
  }
  const submit = (values) => {
    const goals = shop.goals.map(({ name }) => name).filter((name) => values[name]);
    return startSearch({ kind: plan && !values.afresh ? "improve" : "plan", goals });
  };
  return node(
    "div",
    { class: "narrow" },
    heading(
      "What matters?",
      `Choose up to ${MOST_GOALS}. You get a range of schedules that trade one against another.`,
    ),
    card(
      "",
      form({
        children: [node("div", { class: "choices" }, shop.goals.map(goal)), afresh, start],
        submitText: "Find schedules",
        submit,
        beside: [plan && node("span", { class: "hint" }, "Today's plan stays until you adopt another.")],
      }),
    ),
    pending.length > 0 && card("Not in the plan yet", bullets(pending), hint("The search takes these in.")),
  );
}
