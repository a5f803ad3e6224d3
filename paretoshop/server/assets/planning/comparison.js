// Two schedules side by side, as comparing.py describes them. Every verdict is a word besides its colour.

import { numberText } from "../../../report/assets/times.js";
import { bullets, hint, listing, node } from "../parts/widgets.js";

const TONES = { better: "good", worse: "bad", "now late": "bad", "now on time": "good" };
const toned = (word, text = word) => node("span", { class: TONES[word] ?? "" }, text);
const verdictText = (verdict) => verdict && toned(verdict, `${verdict === "better" ? "▼" : "▲"}\u00a0${verdict}`);

export function figureTiles(figures) {
  const tile = ([label, text]) => node("div", { class: "tile" }, node("dt", {}, label), node("dd", {}, text));
  return node("dl", { class: "tiles figures" }, Object.entries(figures).map(tile));
}

export function figuresTable(figures, sides) {
  const line = ({ label, before, after, verdict }) =>
    node(
      "tr",
      {},
      node("th", {}, label),
      node("td", {}, before),
      node("td", {}, node("b", {}, after), " ", verdictText(verdict)),
    );
  const head = node("tr", {}, node("td", {}), sides.map((side) => node("th", {}, side)));
  return node("table", { id: "figures" }, node("thead", {}, head), node("tbody", {}, figures.map(line)));
}

function countsText(counts) {
  const parts = Object.entries(counts).map(([kind, count]) => `${numberText(count)} ${kind}`);
  return parts.length ? `Orders: ${parts.join(", ")}.` : "Every order ends when it did.";
}

export function ordersThatChange({ orders, counts }, [before, after]) {
  const total = Object.values(counts).reduce((sum, count) => sum + count, 0);
  const columns = [
    { heading: "Order", kind: "name", cell: ({ name }) => name },
    { heading: before, cell: (order) => order.before },
    { heading: after, cell: (order) => order.after },
    { heading: "Change", cell: ({ shift, kind }) => shift || kind },
    { heading: "Outcome", cell: ({ kind, outcome }) => (kind in TONES ? toned(kind, `now ${outcome}`) : outcome) },
  ];
  return [
    node("p", {}, countsText(counts)),
    total > 0 && listing(columns, orders, { id: "shifts" }),
    total > orders.length && hint(`The ${orders.length} that change most.`),
  ];
}

/** The same in a narrow column. */
export function briefComparison({ figures, orders, counts }, most) {
  const order = (
    { name, shift, kind, outcome },
  ) => [node("b", {}, name), ` ${shift}, `, kind in TONES ? toned(kind, `now ${outcome}`) : outcome];
  const figure = ({ label, after, before, verdict }) => [`${label}: ${after}, was ${before} `, verdictText(verdict)];
  const more = orders.length > most &&
    node("details", {}, node("summary", {}, "More orders"), bullets(orders.slice(most).map(order)));
  return [
    node("p", {}, countsText(counts)),
    bullets(orders.slice(0, most).map(order)),
    more,
    ...figures.slice(0, 2).filter(({ verdict }) => verdict).map((each) => hint(figure(each))),
  ];
}
