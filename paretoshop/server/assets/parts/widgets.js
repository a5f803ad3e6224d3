// The small parts of which every screen is made. A child that is false, null or "" is left out.

import { byId, fill, html, refill } from "../../../report/assets/elements.js";
import { labelledCell } from "../../../report/assets/tables.js";
import { addressOf } from "../frame/screens.js";
import { accept, downloadAddress, overview, Refusal } from "../frame/server.js";

export const node = (tag, attributes, ...children) => html(tag, attributes, ...children.flat().filter(Boolean));
export const hint = (...children) => node("p", { class: "hint" }, ...children);
export const actions = (...children) => node("div", { class: "actions" }, ...children);
export const working = (text) => node("p", { class: "working", role: "status" }, text);
export const bullets = (texts) => texts.length > 0 && node("ul", {}, texts.map((text) => node("li", {}, text)));

let lastClicked = null;

/** A button that is busy while its action runs, and tells what goes wrong. */
export function button(text, action, attributes = {}) {
  const element = node("button", { type: "button", ...attributes }, text);
  element.addEventListener("click", ({ detail }) => {
    // The second click of a double click may fall on the next row's button, once the first has removed a row.
    if (detail > 1 && !(element.id && element.id === lastClicked?.id) && element !== lastClicked) return;
    lastClicked = element;
    whileBusy(element, () => attempt(action));
  });
  return element;
}

export async function whileBusy(element, action) {
  if (element.matches('[aria-disabled="true"], [aria-busy]')) return;
  element.setAttribute("aria-busy", "true");
  try {
    await action();
  } finally {
    element.removeAttribute("aria-busy");
  }
}

/** Run an action, and `show` its error. If the server offers another way, a button runs it again with that. */
export async function attempt(action, { fields = {}, show = showToast } = {}) {
  try {
    show(null);
    accept(fields);
    await action();
  } catch (error) {
    const { offer } = error;
    const retry = offer && button(offer.text, () => attempt(action, { fields: { ...fields, ...offer.fields }, show }));
    show(notice("error", error.message, retry));
    if (error.constructor !== Error && !(error instanceof Refusal)) throw error;
  }
}

export const closeButton = (close) => button("✕", close, { class: "quiet", "aria-label": "Close" });
export const closable = (message) => fill(message, {}, [closeButton(() => message.remove())]);

export function showToast(message) {
  refill(byId("toast"), message ? [closable(message)] : []);
}

/** Draw anew. The focus stays on the element with its id or, if that is gone, goes to another. */
export function keepingFocus(draw, otherwise) {
  const before = document.activeElement;
  draw();
  if (before.isConnected) return;
  ((before.id && byId(before.id)) || otherwise())?.focus({ preventScroll: true });
}

export function toast(text, ...buttons) {
  const message = notice("done", text, ...buttons);
  showToast(message);
  setTimeout(() => message.remove(), 5000);
}

const SIGNS = { info: "i", warning: "!", error: "!", done: "✓" };

export function notice(kind, text, ...buttons) {
  return node(
    "div",
    { class: `notice ${kind}`, role: kind === "error" ? "alert" : "status" },
    node("span", { class: "sign", "aria-hidden": true }, SIGNS[kind]),
    node("div", { class: "words" }, text),
    ...buttons,
  );
}

export const link = (text, name, view, kind = "") =>
  node("a", { class: `button ${kind}`, href: addressOf(name, view) }, text);
export const downloadLink = (text, file, version) =>
  node("a", { class: "button", href: downloadAddress(file, version), download: "" }, text);

export function heading(title, subtitle, ...buttons) {
  const words = node(
    "div",
    {},
    node("h1", { tabindex: -1 }, title),
    subtitle && node("p", { class: "muted" }, subtitle),
  );
  return node("div", { class: "heading" }, words, buttons.some(Boolean) && actions(...buttons));
}

/** The `title` may be a list, whose further entries stand to its right. */
export function card(title, ...children) {
  const [text, ...beside] = [title].flat();
  const rest = beside.some(Boolean) && node("span", { class: "group rest" }, beside);
  return node(
    "section",
    { class: "card" },
    text && node("div", { class: "bar" }, node("h2", {}, text), rest),
    ...children,
  );
}

export function folded(id, title, ...children) {
  return node("details", { class: "card", id }, node("summary", {}, node("h2", {}, title)), ...children);
}

export function emptyState(title, text, ...buttons) {
  return node(
    "section",
    { class: "card empty" },
    node("h1", {}, title),
    node("p", { class: "muted" }, text),
    actions(...buttons),
  );
}

/** What a screen shows while it lacks orders or, if it `needsPlan`, a plan; otherwise nothing. */
export function firstStep({ needsPlan }) {
  if (!overview.shop) {
    const text = "Start with a workbook or an export of your orders, or try the example.";
    return emptyState("No orders yet", text, link("Bring in your orders", "orders", {}, "primary"));
  }
  if (!needsPlan || overview.plan) return null;
  return emptyState(
    "No plan yet",
    "The orders are read. Planning them takes a few seconds.",
    link("Make a plan", "plan", {}, "primary"),
  );
}

/** Each column has a `heading`, a `cell` for a row, and perhaps a `kind`. On a phone, the cells are labelled. */
export function listing(columns, rows, attributes = {}) {
  const cells = (row) => columns.map(({ heading, kind, cell }) => labelledCell(heading, kind, ...[cell(row)].flat()));
  const head = node("tr", {}, columns.map(({ heading, kind = "" }) => node("th", { class: kind }, heading)));
  const body = refill(node("tbody", {}), rows.map((row) => node("tr", {}, cells(row))));
  return node(
    "div",
    { class: "scroll", ...attributes },
    node("table", { class: "listing" }, node("thead", {}, head), body),
  );
}

/** Buttons of which one is pressed. `options` has each one's text by its value. */
export function switches(id, options, chosen, choose) {
  const each = ([value, text]) =>
    button(text, () => choose(value), { id: `${id}-${value}`, "aria-pressed": value === chosen });
  return node("span", { class: "group", role: "group" }, Object.entries(options).map(each));
}
