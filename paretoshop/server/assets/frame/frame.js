// What stands around every screen: the tabs, undo and redo, whether all is saved, and the banners.

import { byId, fill, html, refill } from "../../../report/assets/elements.js";
import { button, keepingFocus, link, notice, toast } from "../parts/widgets.js";
import { homeOf } from "../planning/search.js";
import { addressOf, place, saveAndShow, showScreen } from "./screens.js";
import { checkRevision, news, overview } from "./server.js";

const TABS = {
  orders: "Orders",
  shop: "Shop",
  plan: "Plan",
  board: "Board",
  today: "Today",
  questions: "What if",
  lists: "Lists",
  versions: "Versions",
};
const SAVING = { saving: "Saving…", saved: "✓ Saved", refused: "", unsaved: "Not saved" };

export function connectFrame() {
  for (const [kind, text] of Object.entries(SAVING)) {
    news.addEventListener(kind, () => fill(refill(byId("saving"), [text]), { class: kind }, []));
  }
  news.addEventListener("overview", showFrame);
  news.addEventListener("stale", showStale);
  addEventListener("focus", checkRevision);
  addEventListener("keydown", (event) => {
    const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
    if (!["z", "y"].includes(key) || event.target.closest("input, textarea, dialog")) return;
    event.preventDefault();
    byId(key === "y" || event.shiftKey ? "redo" : "undo").click();
  });
}

export const showFrame = () => keepingFocus(drawFrame, () => byId("tabs").querySelector("[aria-current]"));

function drawFrame() {
  const { name } = place();
  const current = name === "search" && overview.search ? homeOf(overview.search) : name;
  byId("shop-name").textContent = overview.shop?.name ?? "paretoshop";
  refill(
    byId("tabs"),
    Object.entries(TABS).map(([tab, text]) =>
      html("a", { id: `tab-${tab}`, href: addressOf(tab), ...(tab === current && { "aria-current": "page" }) }, text)
    ),
  );
  refill(byId("history"), [historyButton("undo", "↶ Undo", "Undone"), historyButton("redo", "↷ Redo", "Redone")]);
  refill(byId("banners"), banners(name).filter(Boolean));
}

export const undoButton = () => button("Undo", () => byId("undo").click());

function historyButton(kind, text, done) {
  const label = overview[kind];
  const step = async () => {
    await saveAndShow(kind);
    toast(`${done}: ${label}`);
  };
  return button(text, step, { id: kind, title: label ?? `Nothing to ${kind}`, "aria-disabled": label === null });
}

function banners(name) {
  const { problem, search, pending, shop } = overview;
  const changes = pending.length === 1 ? "1 change is" : `${pending.length} changes are`;
  const isOpen = search && (search.phase !== "ended" || (search.count > 0 && search.fits));
  const isAboutPlan = ["plan", "board", "today", "questions", "lists", "search"].includes(name);
  return [
    problem && notice("error", problem, link("Open another version", "versions")),
    isOpen && name !== "search" && notice("info", searchNews(search), link("Look at it", "search")),
    pending.length > 0 && !isOpen && !["today", "plan"].includes(name) &&
    notice("info", `${changes} not in the plan yet.`, link("Replan", "today")),
    isAboutPlan && overview.isRefused &&
    notice("warning", "The latest files were not read.", link("See why", "orders")),
    isAboutPlan && shop?.doubt && notice("warning", shop.doubt, link("Answer", "orders")),
  ];
}

const searchNews = (
  { count },
) => (count ? "A search has found schedules, and none is adopted yet." : "A search was started.");

function showStale() {
  if (byId("stale")) return;
  const text = "This tab is out of date: something was changed in another.";
  byId("banners").prepend(
    fill(notice("error", text, button("Show the latest", () => showScreen())), { id: "stale" }, []),
  );
}
