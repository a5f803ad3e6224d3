// Showing the screen that the address names, such as #board?by=worker.
//
// A screen has a `title`, may `load(view)` its data, and will `draw(data, view, signal)` itself into the page.
// The view has the words after the "?", and the signal aborts when the screen is left.

import { byId, hideTip, refill } from "../../../report/assets/elements.js";
import { button, emptyState, keepingFocus, link, working } from "../parts/widgets.js";
import { showFrame } from "./frame.js";
import { loadOverview, overview, query, Refusal, save } from "./server.js";

const PATIENCE = 200; // milliseconds, after which a screen says that it is loading

let screens;
let visit = new AbortController();

export function place() {
  const [name, words = ""] = location.hash.slice(1).split(/\?(.*)/s);
  return { name, view: Object.fromEntries(new URLSearchParams(words)) };
}

export const addressOf = (name, view = {}) => `#${name}${query(view)}`;

export function startScreens(all) {
  screens = all;
  addEventListener("hashchange", () => showScreen({ isNew: true }));
  showScreen({ isNew: true });
}

/** Go to a screen. Back returns from it, unless it is `instead` of this one. */
export function go(name, view = {}, { instead = false } = {}) {
  const isNew = name !== place().name;
  history[instead || addressOf(name, view) === location.hash ? "replaceState" : "pushState"](
    null,
    "",
    addressOf(name, view),
  );
  return showScreen({ isNew });
}

/** Change some of the view, and draw the screen again. */
export const look = (changes, options) => go(place().name, { ...place().view, ...changes }, options);

/** Note in the address what the screen shows already. */
export function noteView(changes, { isStep = true } = {}) {
  const { name, view } = place();
  const address = addressOf(name, { ...view, ...changes });
  if (address !== location.hash) history[isStep ? "replaceState" : "pushState"](null, "", address);
}

/** Make a change, and show what it led to. */
export async function saveAndShow(kind, fields) {
  await save(kind, fields);
  await showScreen();
}

export function put(...children) {
  refill(byId("screen"), children.flat().filter(Boolean));
}

/** Draw the screen from the server's latest. Unless it `isNew`, the focus and the scrolling stay. */
export async function showScreen({ isNew = false } = {}) {
  visit.abort();
  const { signal } = (visit = new AbortController());
  const timer = isNew && setTimeout(() => signal.aborted || put(working("Loading…")), PATIENCE);
  try {
    // The overview comes first, so that no screen is older than the revision that its changes name.
    await loadOverview();
    if (signal.aborted) return;
    if (!Object.hasOwn(screens, place().name)) {
      history.replaceState(null, "", addressOf(firstScreen()));
    }
    const { name, view } = place();
    showFrame();
    const data = await screens[name].load?.(view);
    if (signal.aborted) return;
    document.title = [screens[name].title, overview.shop?.name, "paretoshop"].filter(Boolean).join(" · ");
    keepingPlace(isNew, () => screens[name].draw(data, view, signal));
  } catch (error) {
    if (!signal.aborted) put(failure(error));
    if (!(error instanceof Refusal)) throw error;
  } finally {
    clearTimeout(timer);
  }
}

function firstScreen() {
  if (overview.plan) return "board";
  return overview.hasOnlyPlans ? "versions" : "orders";
}

function keepingPlace(isNew, draw) {
  const top = document.scrollingElement.scrollTop;
  const scrolled = [...document.querySelectorAll(".scroll[id]")].map(({ id, scrollTop }) => ({ id, scrollTop }));
  const opened = [...document.querySelectorAll("details[id][open]")].map(({ id }) => id);
  hideTip();
  keepingFocus(draw, () => document.querySelector("#screen h1"));
  if (!isNew) {
    for (const id of opened) byId(id)?.setAttribute("open", "");
    for (const { id, scrollTop } of scrolled) byId(id)?.scrollTo({ top: scrollTop });
  }
  scrollTo({ top: isNew ? 0 : top });
}

function failure(error) {
  return emptyState(
    "This cannot be shown",
    error.message,
    button("Try again", () => showScreen(), { class: "primary" }),
    place().name !== "versions" && error.status && link("Open another version", "versions"),
  );
}
