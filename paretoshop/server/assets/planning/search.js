// The screen of a search: its front as it grows, and then its schedules or why it has none.

import { svg } from "../../../report/assets/elements.js";
import { FrontChart } from "../../../report/assets/front.js";
import { counted, numberText } from "../../../report/assets/times.js";
import { go, put, showScreen } from "../frame/screens.js";
import { get, overview, post } from "../frame/server.js";
import { actions, button, card, emptyState, heading, hint, link, node, notice, working } from "../parts/widgets.js";
import { choiceIn, showProposal } from "./proposal.js";

const SEARCHES = {
  plan: { title: "Planning", home: "plan" },
  improve: { title: "Improving the plan", home: "plan" },
  replan: { title: "Replanning", home: "today" },
  "what-if": { title: "What if", home: "questions" },
  promise: { title: "A date for", home: "questions" },
};
export const FRONT_HEIGHT = 300;

export const homeOf = (search) => SEARCHES[search.kind].home;

export const searchScreen = {
  title: "Search",
  load(view) {
    const { search } = overview;
    if (!search?.count) return null;
    return get("proposal", { search: search.number, ...choiceIn(view, search) });
  },
  draw(proposal, view, signal) {
    const { search } = overview;
    if (!search) {
      put(
        emptyState(
          "No search is open",
          "What it found was adopted or discarded.",
          link("Plan", "plan"),
          link("Board", "board"),
        ),
      );
    } else if (search.phase !== "ended") showRunning(search, signal);
    else if (!proposal) put(searchHeading(search), nothingFound(search));
    else showProposal(search, proposal, view, signal);
  },
};

export async function startSearch(fields) {
  await post("search", fields);
  await go("search");
}

export function searchHeading(search, ...buttons) {
  const title = [SEARCHES[search.kind].title, search.order].filter(Boolean).join(" ");
  const premise = search.premise &&
    `Supposed, but not saved: ${search.premise[0].toLowerCase()}${search.premise.slice(1)}.`;
  return heading(title, premise || (overview.plan && "Nothing changes until you adopt a schedule."), ...buttons);
}

export function discardButton(search, text = "Discard") {
  return button(text, async () => {
    await post("search/discard", { search: search.number });
    await go(homeOf(search));
  });
}

export const longerButton = (search) =>
  button("Search for another minute", () => startSearch({ search: search.number }), { id: "longer" });
export const frontPicture = (advice = "") => [
  svg("svg", { id: "front", role: "radiogroup", "aria-label": "The schedules found" }),
  hint("Each dot is a schedule; lower left is better. ", node("span", { id: "shade" }), advice),
];

function showRunning(search, signal) {
  const [status, best] = [working(""), node("p", { id: "best" })];
  const stop = button("Stop, and choose", () => post("search/stop", { search: search.number }), {
    id: "stop",
    class: "primary",
  });
  const hasChart = search.titles.length > 1 && search.kind !== "promise";
  put(
    searchHeading(search, stop, discardButton(search, "Cancel")),
    node(
      "div",
      { class: "narrow" },
      card("", status, best, hasChart && frontPicture()),
    ),
  );
  const chart = hasChart && new FrontChart(() => {}, { titles: search.titles, points: [], height: FRONT_HEIGHT });
  const show = ({ phase, seconds, points }) => {
    status.textContent = statusText(search, phase, seconds, points);
    best.textContent = search.titles.length === 1 && points.length
      ? `${search.titles[0]}: ${numberText(points[0][0])}`
      : "";
    if (!chart || !points.length) return;
    chart.front.points = points;
    chart.draw();
  };
  show(search);
  followSearch(search, show, signal);
}

function statusText({ kind }, phase, seconds, points) {
  if (phase === "stopping") return "Stopping…";
  if (phase === "starting" && seconds > 8) {
    return "Still looking for a first schedule. A large shop, or the first search on a computer, can take a minute.";
  }
  if (kind === "promise") return "Looking for dates…";
  if (!points.length) return "Looking for a first schedule…";
  return `${counted(points.length, "schedules")} after ${
    counted(Math.floor(seconds), "seconds")
  }. It stops by itself once they no longer get better.`;
}

function followSearch(search, show, signal) {
  const events = new EventSource("/api/search/events");
  signal.addEventListener("abort", () => events.close());
  events.addEventListener("error", () => showScreen());
  events.addEventListener("message", ({ data }) => {
    const progress = JSON.parse(data);
    if (progress?.number === search.number && progress.phase !== "ended") show(progress);
    else showScreen();
  });
}

function nothingFound(search) {
  const advice =
    "A pin is a step that is fixed on the board or in your files, or a date that must be kept. Lift one, or add overtime.";
  const unpinned = () => startSearch({ search: search.number, withoutPins: true });
  const lifting = [
    search.fits && search.hasBoardPins && button("Try without the board's pins", unpinned, { class: "primary" }),
    overview.plan && link("See the pins", "board", { pins: "yes" }),
    link("See the promised dates", "shop", { section: "orders" }),
  ];
  const isHopeful = search.fits && search.pins !== "impossible";
  return node(
    "div",
    { class: "narrow" },
    notice("error", search.error),
    card(
      "What you can do",
      search.pins && hint(advice),
      actions(search.pins && lifting, isHopeful && longerButton(search), discardButton(search, "Back")),
    ),
  );
}
