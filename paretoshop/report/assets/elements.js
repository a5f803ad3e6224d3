// Building the page. Text only ever enters through append(), so no name can become markup.

export const byId = (id) => document.getElementById(id);
export const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
export const NATURAL = new Intl.Collator("en", { numeric: true });
export const inGroups = (items, size) =>
  Array.from({ length: Math.ceil(items.length / size) }, (_, k) => items.slice(k * size, (k + 1) * size));

export function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

export function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS(byId("patterns").namespaceURI, tag), attributes, children);
}

/** Replace an element's children with a list that may be too long to spread into a call. */
export function refill(element, children) {
  element.replaceChildren();
  for (const child of children) element.append(child);
  return element;
}

/** A button that is really disabled would drop the keyboard's focus. */
export function setEnabled(id, isEnabled) {
  byId(id).setAttribute("aria-disabled", !isEnabled);
}

const ruler = document.createElement("canvas").getContext("2d");
const typeface = getComputedStyle(document.body).fontFamily;
const widths = new Map();

export function textWidth(text, size) {
  const key = `${size} ${text}`;
  if (!widths.has(key)) {
    ruler.font = `${size}px ${typeface}`;
    widths.set(key, ruler.measureText(text).width);
  }
  return widths.get(key);
}

/** The text, cut short with an ellipsis if need be; empty if too little of it would be left. */
export function shorten(text, room, size) {
  if (textWidth(text, size) <= room) return text;
  const letters = [...text].slice(0, Math.floor(room / 3));
  while (letters.length > 3 && textWidth(`${letters.join("")}…`, size) > room) letters.pop();
  return letters.length > 3 ? `${letters.join("")}…` : "";
}

export function showTip(event, lines) {
  const tip = refill(byId("tip"), lines.map((line) => html("div", {}, line)));
  tip.hidden = false;
  tip.style.left = 0;
  const below = event.clientY + 18;
  const fits = below + tip.offsetHeight < innerHeight;
  tip.style.top = `${fits ? below : Math.max(event.clientY - tip.offsetHeight - 10, 0)}px`;
  tip.style.left = `${clamp(event.clientX + 12, 0, innerWidth - tip.offsetWidth - 24)}px`;
}

export function hideTip() {
  byId("tip").hidden = true;
}
