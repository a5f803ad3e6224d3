// Choosing among the schedules of a search, beside today's plan or one another.

import { showChanges } from "../../../report/assets/changes.js";
import { FrontChart } from "../../../report/assets/front.js";
import { replanning, usePlan } from "../../../report/assets/plan.js";
import { Chart } from "../board/chart.js";
import { go, look, put } from "../frame/screens.js";
import { overview, save } from "../frame/server.js";
import { chooser } from "../parts/forms.js";
import { actions, bullets, button, card, hint, link, listing, node, notice, toast } from "../parts/widgets.js";
import { figuresTable, figureTiles, ordersThatChange } from "./comparison.js";
import { discardButton, FRONT_HEIGHT, frontPicture, homeOf, longerButton, searchHeading } from "./search.js";

/** The schedule that the address names, and any that it is compared with. Both count from 0. */
export function choiceIn(view, { count, recommended }) {
  const index = (word) => (/^\d+$/.test(word) && word >= 1 && word <= count ? word - 1 : null);
  return { schedule: index(view.schedule) ?? recommended, against: index(view.against) };
}

export function showProposal(search, proposal, view, signal) {
  const choice = choiceIn(view, search);
  const hasChart = search.count > 1 && search.titles.length > 1 && !search.offers;
  const picture = hasChart &&
    card(
      "The trade-off",
      frontPicture(" Click one to see it."),
    );
  usePlan(proposal.data);
  const chart = new Chart(view, signal);
  put(
    searchHeading(search, search.fits && !search.optimality && longerButton(search), discardButton(search)),
    search.error && notice("error", `${search.error} These are the schedules from before.`),
    !search.fits &&
      notice(
        "warning",
        "The plan or the shop has changed since this search, so its schedules cannot be adopted.",
        link("Search again", homeOf(search)),
      ),
    proposal.warnings.map((text) => notice("warning", text)),
    node(
      "div",
      { class: "columns" },
      picture,
      search.offers && offersCard(search, choice),
      choiceCard(search, proposal, choice),
    ),
    proposal.comparison &&
      card("Orders that end at another time", ordersThatChange(proposal.comparison, sideNames(choice))),
    chart.card,
    replanning &&
      card(
        ["Steps that change", node("span", { class: "hint", id: "change-count" })],
        bullets(proposal.news),
        node("div", { class: "scroll", id: "changes" }),
      ),
  );
  chart.start();
  showChanges(chart.state.schedule);
  if (hasChart) drawFront(search, choice.schedule, signal);
}

function drawFront({ titles, points, recommended }, index, signal) {
  const choose = async (chosen, { isStep = false } = {}) => {
    front.mark(chosen);
    await look({ schedule: chosen + 1 }, { instead: isStep });
    if (isStep) document.querySelector('#front [aria-checked="true"]')?.focus({ preventScroll: true });
  };
  const front = new FrontChart(choose, { titles, points, recommended, height: FRONT_HEIGHT });
  front.index = index;
  front.draw();
  addEventListener("resize", () => front.draw(), { signal });
}

const sideNames = (
  { schedule, against },
) => [against === null ? "Today's plan" : `Schedule ${against + 1}`, `Schedule ${schedule + 1}`];

function choiceCard(search, { trade, reason, comparison, figures }, choice) {
  const { schedule, against } = choice;
  const adopt = async () => {
    await save("adopt", { search: search.number, schedule });
    await go("board");
    toast(search.offers ? "The date is promised, and later plans keep it." : "This is the plan now.");
  };
  const step = (by, text, label) =>
    button(text, () => look({ schedule: schedule + by + 1 }), {
      id: label.split(" ")[0].toLowerCase(),
      "aria-label": label,
      "aria-disabled": !(schedule + by >= 0 && schedule + by < search.count),
    });
  const others = [
    ["", overview.plan ? "today's plan" : "nothing"],
    ...Array.from({ length: search.count }, (_, k) => [k + 1, `schedule ${k + 1}`]),
  ];
  const isSeveral = search.count > 1;
  return card(
    [
      isSeveral ? `Schedule ${schedule + 1} of ${search.count}` : "The schedule",
      ...(isSeveral ? [step(-1, "‹", "Previous schedule"), step(1, "›", "Next schedule")] : []),
    ],
    reason && node("p", { class: "good" }, `★ ${reason}`),
    trade && node("p", {}, trade),
    comparison ? figuresTable(comparison.figures, sideNames(choice)) : figureTiles(figures),
    search.optimality && hint(search.optimality),
    actions(
      button(search.offers ? "Promise this date" : "Adopt this schedule", adopt, {
        id: "adopt",
        class: "primary",
        "aria-disabled": !search.fits,
      }),
      isSeveral &&
        node(
          "label",
          {},
          "Compare with ",
          chooser(
            "against",
            "Compare with",
            others,
            against === null ? "" : against + 1,
            (value) => look({ against: value }),
          ),
        ),
    ),
  );
}

function offersCard({ offers, safe, safeNote }, { schedule }) {
  const date = (index) =>
    button(offers[index].date, () => look({ schedule: index + 1 }), {
      id: `offer-${index + 1}`,
      "aria-pressed": index === schedule,
    });
  const columns = [
    { heading: "Complete", kind: "tools first", cell: date },
    {
      heading: "Orders that slip",
      cell: (index) => [offers[index].summary, " ", index === safe && node("span", { class: "badge" }, "safe")],
    },
  ];
  return card(
    "The dates on offer",
    node("p", {}, node("b", {}, safeNote)),
    listing(columns, [...offers.keys()], { id: "offers" }),
  );
}
