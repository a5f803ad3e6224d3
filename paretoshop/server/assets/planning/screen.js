// The screen Plan: choosing what matters, and starting a search.

import { go, put } from "../frame/screens.js";
import { overview, save } from "../frame/server.js";
import { secondsIn } from "../parts/dates.js";
import { field, form } from "../parts/forms.js";
import { bullets, card, firstStep, heading, hint, node } from "../parts/widgets.js";
import { startSearch } from "./search.js";

const MOST_GOALS = 3;

export const planScreen = {
  title: "Plan",
  draw: () => put(firstStep({ needsPlan: false }) ?? goalsForm()),
};

function goalsForm() {
  const { plan, shop, pending } = overview;
  const goal = ({ name, title, hint, isChosen }) => field({ name, kind: "flag", label: title, hint, value: isChosen });
  const afresh = plan && field({
    name: "afresh",
    kind: "flag",
    label: "Start again from the beginning",
    value: !plan.goesOn,
    hint: "This forgets the progress and the pins of the board. Otherwise begun and pinned work stays where it is.",
  });
  const start = shop.start &&
    node(
      "div",
      { class: "fields" },
      field({ name: "start", kind: "moment", label: "Work begins", value: shop.start, required: true }),
    );
  if (start && plan) {
    start.hidden = plan.goesOn;
    afresh.addEventListener("change", ({ target }) => (start.hidden = !target.checked));
  }
  const submit = async (values) => {
    const goals = shop.goals.map(({ name }) => name).filter((name) => values[name]);
    if (start && !start.hidden && secondsIn(values.start) !== secondsIn(overview.shop.start)) {
      await save("settings", { settings: { start: values.start } });
      if (overview.isRefused) return go("orders");
    }
    await startSearch({ kind: plan && !values.afresh ? "improve" : "plan", goals });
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
