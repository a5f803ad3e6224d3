// What reading asks of the planner: answers to its questions, and settings.

import { fill } from "../../../report/assets/elements.js";
import { saveAndShow } from "../frame/screens.js";
import { fieldText, HOURS_HINT, USUAL_HOURS, weekText } from "../parts/dates.js";
import { field, form } from "../parts/forms.js";
import { actions, button, card, folded, hint, listing, node } from "../parts/widgets.js";

export const capitalised = (text) => text[0].toUpperCase() + text.slice(1);

/** An assumption is not `isOpen`: it holds without an answer. */
export function questionsCard(title, questions, { isOpen }) {
  if (!questions.length) return null;
  const asked = ({ id, text, taken, answers }) => {
    const answer = (name, words, attributes) =>
      button(words, () => saveAndShow("answer", { question: id, answer: name }), attributes);
    return node(
      "div",
      { class: "question" },
      node("p", {}, text, !isOpen && node("b", {}, ` Assumed: ${taken}.`)),
      actions(
        isOpen && answer("keep", `Keep: ${taken}`),
        answers.map(({ name, text }) => answer(name, `Instead: ${text}`)),
      ),
    );
  };
  const kept = isOpen && hint("Each may change the plan. Your answers are kept for the next file.");
  return fill(card(title, kept, questions.map(asked)), { id: isOpen ? "questions" : "assumptions" }, []);
}

export function answersCard(answers) {
  if (!answers.length) return null;
  const columns = [
    { heading: "Question", cell: ({ question }) => question },
    { heading: "Answer", cell: ({ answer }) => capitalised(answer) },
    {
      heading: "",
      kind: "tools",
      cell: ({ id }) => button("Take back", () => saveAndShow("answer", { question: id })),
    },
  ];
  return folded("answers", `Your answers (${answers.length})`, listing(columns, answers));
}

const UNSAID = ["", "As the files say"];
const SETTING_FIELDS = {
  start: { kind: "moment" },
  working_hours: { hint: `${HOURS_HINT}. Machines and people keep hours of their own.`, suggestions: USUAL_HOURS },
  unit: {
    options: [UNSAID, ...["hours", "minutes", "seconds", "days"].map((unit) => [unit, capitalised(unit)])],
    hint: "Of numbers that state none",
  },
  date_order: {
    options: [UNSAID, ["dmy", "Day, month, year"], ["mdy", "Month, day, year"], ["ymd", "Year, month, day"]],
  },
  decimal: { options: [UNSAID, [".", "Point, as in 1.5"], [",", "Comma, as in 1,5"]] },
  sheet: {},
  ignore_sheets: { kind: "lines", hint: "One name on each line" },
  ignore_columns: { kind: "lines", hint: "One heading on each line" },
  columns: { kind: "lines", hint: "One on each line, such as duration=Run hrs" },
  encoding: { hint: "Of a text file, such as cp1250" },
};

/** The settings that reading `needs` come first, and the others are folded away. */
export function settingsForm({ settings, inEffect = {} }, names, needs) {
  const fields = (keys) =>
    node(
      "div",
      { class: "fields" },
      keys.map((name) => {
        const described = { name, label: names[name], value: settings[name] ?? "", ...SETTING_FIELDS[name] };
        const told = { start: fieldText, working_hours: weekText }[name] ?? String;
        if (inEffect[name] && !settings[name]) described.hint = `If left as it is: ${told(inEffect[name])}`;
        return field(described);
      }),
    );
  const others = fields(Object.keys(names).filter((name) => !needs.includes(name)));
  return form({
    children: needs.length
      ? [fields(needs), node("details", { class: "field" }, node("summary", {}, "More settings"), others)]
      : [others],
    submitText: "Read again",
    submit: (values) => saveAndShow("settings", { settings: values }),
  });
}
