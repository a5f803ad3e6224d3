// The screen Orders: the start, and the files as they were understood.

import { put, saveAndShow } from "../frame/screens.js";
import { get, overview } from "../frame/server.js";
import {
  actions,
  bullets,
  button,
  card,
  downloadLink,
  folded,
  heading,
  hint,
  link,
  node,
  notice,
} from "../parts/widgets.js";
import { answersCard, questionsCard, settingsForm } from "./asking.js";
import { fileButton } from "./dropping.js";
import { columnsCard, jobsCard } from "./understood.js";

export const ordersScreen = {
  title: "Orders",
  load: () => get("orders"),
  draw({ orders, refused, settingNames }, view) {
    if (refused) put(refusedFiles(refused, settingNames, orders));
    else if (orders) put(readOrders(orders, settingNames, view));
    else put(welcome());
  },
};

const afreshButton = () => button("They are of another shop", () => saveAndShow("afresh"));

function welcome() {
  return node(
    "section",
    { class: "card empty" },
    node("h1", {}, "Plan your shop"),
    node(
      "p",
      { class: "muted" },
      "Bring the workbook or the export that you have. You will see how it was understood before anything is planned.",
    ),
    node(
      "div",
      { class: "drop" },
      node("b", {}, "Drop your files here"),
      hint(`Excel, OpenDocument, CSV or JSON, up to ${overview.uploadMegabytes} MB each`),
      actions(fileButton("Choose files", "next", { class: "primary" })),
    ),
    actions(
      button("Try the example", () => saveAndShow("example")),
      downloadLink("Download the template", "template.xlsx"),
      overview.hasOnlyPlans && link("Open a saved plan", "versions"),
    ),
    hint(`Everything stays on this computer, in ${overview.folder}`),
  );
}

function refusedFiles(refused, settingNames, orders) {
  const { files, needs, cause } = refused;
  const dismiss = button(orders ? "Keep the earlier orders" : "Start again", () => saveAndShow("dismiss"));
  const lacksStart = needs.includes("start") && !refused.settings.start;
  const whyStart = [
    node(
      "p",
      {},
      "Your orders have dates, so the plan needs a beginning. Leave the hours blank if your files list them.",
    ),
    node("details", { class: "hint" }, node("summary", {}, "Where this came up"), cause),
  ];
  const settings = settingsForm(refused, settingNames, needs);
  return node(
    "div",
    { class: "narrow" },
    heading(
      lacksStart ? "When does work begin?" : needs.length ? "One more thing is needed" : "That could not be read",
      files.join(", "),
    ),
    !lacksStart && notice(needs.length ? "warning" : "error", cause),
    needs.length ? card("", lacksStart && whyStart, settings) : folded("settings", "Settings for reading", settings),
    answersCard(refused.answers),
    card(
      needs.length ? "Or" : "What you can do",
      hint("Correct the file and drop it again, or add one that it needs, such as your routings."),
      actions(
        fileButton("Choose other files", "next"),
        fileButton("Add a file", "more"),
        refused.isNext && afreshButton(),
        dismiss,
      ),
    ),
  );
}

function readOrders(orders, settingNames, view) {
  const next = overview.plan
    ? overview.pending.length > 0 && link("Replan", "today", {}, "primary")
    : link("Plan these orders", "plan", {}, "primary");
  const newer = fileButton(overview.shop.isExample ? "Bring your own files" : "Read a newer export", "next");
  return [
    heading("Orders", [orders.files.join(", "), ...orders.facts].filter(Boolean).join(" · "), newer, next),
    orders.areAllNew &&
    notice(
      "info",
      "All these orders are new. They were read with this shop's machines, people and answers.",
      afreshButton(),
    ),
    ...orders.warnings.map((text) => notice("warning", text)),
    questionsCard("Questions about your files", orders.questions, { isOpen: true }),
    questionsCard("What was assumed", orders.assumptions, { isOpen: false }),
    answersCard(orders.answers),
    jobsCard(orders.jobs, view),
    orders.tables.length > 0 && columnsCard(orders),
    orders.notes.length > 0 && folded("reading-notes", "Left out or derived", bullets(orders.notes)),
    orders.files.length > 0 && folded("settings", "Settings for reading", settingsForm(orders, settingNames, [])),
    folded(
      "more-files",
      "More files, or another shop",
      hint(
        "A newer export keeps your answers, machines and people. Another shop starts afresh, and this one's plans stay under Versions.",
      ),
      actions(
        orders.files.length > 0 && fileButton("Add a file to these", "more"),
        fileButton("Start another shop", "another"),
        downloadLink("Download the template", "template.xlsx"),
        orders.hasReading && downloadLink("Download the reading", "reading.toml"),
      ),
    ),
  ];
}
