// Round steps and labelled marks for the axes.

import { textWidth } from "./elements.js";
import { plan } from "./plan.js";
import { clockText, DAY, dayText, HOUR, inUnits, MINUTE, momentOf, momentText, ticksOf } from "./times.js";

/** The smallest of 1, 2, 5, 10, 20... (or their tenths) that is at least `least`. */
export function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find((factor) => factor * power >= least);
}

export function multiples(step, low, high) {
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, k) => (first + k) * step + 0);
}

/** A round length of time, in ticks, that is at least `least`. */
export function axisStep(least) {
  if (!plan.unitSeconds) return roundStep(inUnits(least)) / inUnits(1);
  const tick = inUnits(1) * plan.unitSeconds;
  const steps = [1, 5, 15, ...[1, 5, 15, 30].map((minutes) => minutes * MINUTE)];
  return (steps.find((seconds) => seconds >= least * tick) ?? roundStep((least * tick) / HOUR) * HOUR) / tick;
}

/** Labelled times for the axis between two times. */
export function timeMarks(from, to, ticksPerPixel) {
  if (plan.calendar) return dateMarks(from, to, ticksPerPixel);
  const room = 40 + textWidth(momentText(Math.ceil(to)), 12);
  return multiples(axisStep(room * ticksPerPixel), from, to).map((time) => ({ time, text: momentText(time) }));
}

/** The start of each day (or of every few), with times of day where there is room for them. */
function dateMarks(from, to, ticksPerPixel) {
  const secondsPerPixel = ticksPerPixel * plan.calendar.tick;
  const [first, last] = [momentOf(from, false), momentOf(to, true)];
  const stride = Math.max(1, Math.floor((40 * secondsPerPixel) / DAY));
  const openings = multiples(stride * DAY, first + 1, last).map((midnight) => ticksOf(midnight));
  const room = (textWidth(dayText(last), 12) + 28) * ticksPerPixel;
  const opening = openings.find((time) => time > from);
  const days = spaced(opening - from < room && from > 0 ? openings : [from, ...openings], room).map((time) => ({
    time,
    day: dayText(momentOf(time, false)),
  }));
  const step = [MINUTE, 5 * MINUTE, 15 * MINUTE, HOUR, 2 * HOUR, 4 * HOUR, 6 * HOUR]
    .find((seconds) => seconds >= 56 * secondsPerPixel);
  const hours = (step ? multiples(step, first, last) : [])
    .filter((moment) => momentOf(ticksOf(moment), false) === moment)
    .map((moment) => ticksOf(moment));
  const clocks = spaced(hours, 44 * ticksPerPixel);
  return [...days, ...clocks.map((time) => ({ time, text: clockText(momentOf(time, false)) }))];
}

function spaced(times, gap) {
  const kept = [];
  for (const time of times) if (!kept.length || time - kept.at(-1) >= gap) kept.push(time);
  return kept;
}
