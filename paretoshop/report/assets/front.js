// The front: one dot for each schedule, over two of the objectives.

import { multiples, roundStep } from "./axis.js";
import { byId, clamp, fill, hideTip, refill, showTip, svg, textWidth } from "./elements.js";
import { numberText } from "./times.js";

const FRONT = { top: 24, right: 20, bottom: 44 };
const REACH = 28; // how many pixels from a dot a click still counts

export class FrontChart {
  /** `front` has the objectives' `titles`, the `points` with their values, any `recommended`, and a `height`. */
  constructor(choose, front) {
    this.front = front;
    this.element = byId("front");
    [this.across, this.up] = [0, 1];
    this.element.addEventListener("click", (event) => {
      const index = this.pointAt(event);
      if (index >= 0) choose(index);
    });
    this.element.addEventListener("keydown", (event) => {
      const step = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[event.key];
      const index = { Home: 0, End: this.front.points.length - 1 }[event.key] ?? this.index + step;
      if (Number.isNaN(index)) return;
      event.preventDefault();
      choose(clamp(index, 0, this.front.points.length - 1), { isStep: true });
      this.dots[this.index].focus();
    });
    this.element.addEventListener("pointermove", (event) => {
      const index = this.pointAt(event);
      if (index < 0) hideTip();
      else showTip(event, pointLines(this.front, index));
    });
    this.element.addEventListener("pointerleave", hideTip);
  }

  draw() {
    const width = this.element.clientWidth || 560;
    const bottom = this.front.height - FRONT.bottom;
    const y = scaleOf(this.front, this.up, bottom, FRONT.top, 7);
    const left = 34 + Math.max(...y.marks.map((mark) => textWidth(numberText(mark), 12)));
    const x = scaleOf(this.front, this.across, left, width - FRONT.right, width / 75);
    this.places = this.front.points.map((_, index) => [x.place(index), y.place(index)]);
    this.dots = this.drawDots();
    this.ring = svg("circle", { class: "ring", r: 11 });
    this.element.setAttribute("viewBox", `0 0 ${width} ${this.front.height}`);
    refill(this.element, [...this.drawAxes(x, y), ...this.drawSteps(), ...this.dots]);
    if (this.front.recommended === undefined) return; // while a search runs
    this.element.append(this.ring, this.drawStar(width));
    this.mark(this.index ?? this.front.recommended);
  }

  drawAxes(x, y) {
    const title = { class: "axis-title", "text-anchor": "middle" };
    const lines = [
      ...x.marks.map((mark) => `M${x.at(mark)} ${y.from}V${y.to}`),
      ...y.marks.map((mark) => `M${x.from} ${y.at(mark)}H${x.to}`),
    ];
    return [
      svg("path", { class: "grid", d: lines.join("") }),
      ...x.marks.map((mark) =>
        svg("text", { x: x.at(mark), y: y.from + 17, "text-anchor": "middle" }, numberText(mark))
      ),
      ...y.marks.map((mark) =>
        svg("text", { x: x.from - 7, y: y.at(mark) + 4, "text-anchor": "end" }, numberText(mark))
      ),
      svg("text", { ...title, x: (x.from + x.to) / 2, y: this.front.height - 6 }, x.title),
      svg("text", { ...title, transform: `translate(13 ${(y.from + y.to) / 2}) rotate(-90)` }, y.title),
    ];
  }

  /** The staircase behind which nothing is worth having; it only exists in two dimensions. */
  drawSteps() {
    if (this.front.titles.length > 2) return [];
    const stairs = this.places.map(([x, y], index) => (index ? `H${x}V${y}` : `M${x} ${y}`));
    return [svg("path", { class: "steps", d: stairs.join("") })];
  }

  drawDots() {
    const third = this.front.titles.findIndex((_, k) => k !== this.across && k !== this.up);
    const shade = third < 0 ? null : scaleOf(this.front, third, 22, 82, 1);
    byId("shade").textContent = shade ? `Darker is better for ${shade.title.toLowerCase()}.` : "";
    return this.places.map(([cx, cy], index) =>
      svg("circle", {
        class: "point",
        role: "radio",
        "aria-label": pointLines(this.front, index).join(", "),
        cx,
        cy,
        r: this.front.points.length > 60 ? 4 : 6.5,
        "stroke-width": this.front.points.length > 200 ? 0.2 : 1,
        fill: `hsl(212 70% ${shade ? shade.place(index) : 39}%)`,
      })
    );
  }

  drawStar(width) {
    const [x, y] = this.places[this.front.recommended];
    const side = x > width - 140 ? -1 : 1;
    const place = { x: x + 12 * side, y: y - 12, "text-anchor": side > 0 ? "start" : "end" };
    return svg("text", { class: "star", ...place }, "★ Recommended");
  }

  mark(index) {
    this.index = index;
    this.dots.forEach((dot, k) => fill(dot, { "aria-checked": k === index, tabindex: k === index ? 0 : -1 }, []));
    fill(this.ring, { cx: this.places[index][0], cy: this.places[index][1] }, []);
  }

  pointAt(event) {
    if (event.type === "click" && !event.detail) return this.dots.indexOf(event.target);
    const toChart = this.element.getScreenCTM().inverse();
    const pointer = new DOMPoint(event.clientX, event.clientY).matrixTransform(toChart);
    const distances = this.places.map(([x, y]) => Math.hypot(x - pointer.x, y - pointer.y));
    const least = Math.min(...distances);
    return least <= REACH ? distances.indexOf(least) : -1;
  }
}

/** Spread the values of the run's k-th objective between two coordinates, with round marks. */
function scaleOf({ titles, points }, k, from, to, numMarks) {
  const values = points.map((point) => point[k]);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const margin = (most - least) * 0.07 || Math.max(1, most / 100);
  const [low, high] = [least - margin, most + margin];
  const at = (value) => from + ((value - low) / (high - low)) * (to - from);
  const step = Math.max(roundStep((high - low) / numMarks), values.every(Number.isInteger) ? 1 : 0);
  const marks = multiples(step, least < 0 ? low : Math.max(low, 0), high);
  return { from, to, at, marks, title: titles[k], place: (index) => at(values[index]) };
}

function pointLines({ titles, points }, index) {
  return [`Schedule ${index + 1}`, ...titles.map((title, k) => `${title}: ${numberText(points[index][k])}`)];
}
