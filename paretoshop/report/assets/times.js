// Ticks and moments in words, as time_wording.py writes them. In a dated shop, a moment is in
// seconds since 1970 on the shop's own wall clock. In any other it is a number of ticks.

import { clamp } from "./elements.js";
import { plan } from "./plan.js";

export const [MINUTE, HOUR, DAY, WEEK] = [60, 3600, 86400, 604800];
export const DAY_NAMES = "Sun Mon Tue Wed Thu Fri Sat".split(" ");
const MONTH_NAMES = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const SHORT = new Intl.NumberFormat("en", { maximumFractionDigits: 2 });
const SMALL = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });

export const inUnits = (ticks) => (ticks * plan.tick[0]) / plan.tick[1];
export const numberText = (value) => (Math.abs(value) < 0.1 ? SMALL : SHORT).format(value);
const twoDigits = (value) => String(value).padStart(2, "0");

export function counted(value, plural) {
  const digits = numberText(value);
  return `${digits} ${digits === "1" ? plural.slice(0, -1) : plural}`;
}

/** An amount in the shop's unit as seconds, no finer than they are shown. */
const inSeconds = (value) => Math.round((value * plan.unitSeconds) / plan.shownSeconds + 1e-9) * plan.shownSeconds;
const clockParts = (seconds) => [Math.floor(seconds / HOUR), Math.floor(seconds / MINUTE) % 60, seconds % 60];

function hoursText(wholeSeconds) {
  if (!wholeSeconds) return plan.shownSeconds === 1 ? "under a second" : "under a minute";
  const [hours, minutes, seconds] = clockParts(wholeSeconds);
  if (!(minutes || seconds)) return counted(hours, "hours");
  const longer = hours ? `${numberText(hours)} h ${twoDigits(minutes)} min` : minutes && `${minutes} min`;
  return [longer, seconds && `${seconds} s`].filter(Boolean).join(" ");
}

/** An amount in the shop's unit, for a sentence: "3 hours", "3 h 05 min", "2.5 days" or "7". */
export function amountText(value) {
  if (plan.unitSeconds && value > 0) return hoursText(inSeconds(value));
  return plan.unit ? counted(value, plan.unit) : numberText(value);
}

export const spanText = (ticks) => amountText(inUnits(ticks));

/** A length of time for a column: "3:05" if the shop counts in hours and minutes. */
export function lengthText(ticks) {
  if (!plan.unitSeconds) return spanText(ticks);
  const [hours, minutes, seconds] = clockParts(inSeconds(inUnits(Math.abs(ticks))));
  return `${ticks < 0 ? "−" : ""}${hours}:${twoDigits(minutes)}${seconds ? `:${twoDigits(seconds)}` : ""}`;
}

/** The time between two moments. Between dates it is calendar time: "8 days 2 h 05 min". */
export function gapText(first, second) {
  if (!plan.calendar) return spanText(Math.abs(second - first));
  const seconds = Math.abs(asShown(second) - asShown(first));
  const [days, rest] = [Math.floor(seconds / DAY), seconds % DAY];
  return [days && counted(days, "days"), (rest || !days) && hoursText(rest)].filter(Boolean).join(" ");
}

/** The moment of a place on the time axis. On the edge of a break, an `end` falls before the break. */
export function momentOf(ticks, end) {
  const { monday, origin, tick, week, spans, holidays, overtime } = plan.calendar;
  const before = end && ticks !== 0 ? 1 : 0;
  const reading = Math.round(origin + ticks * tick) - before;
  let worked = reading; // in the usual hours
  for (const [begin, first, length] of overtime) {
    if (reading < first) break;
    if (reading < first + length) return begin + reading - first + before;
    worked -= length;
  }
  for (const [closes, opens] of holidays) if (worked >= closes) worked += opens - closes;
  const weeks = Math.floor(worked / week);
  let left = worked - weeks * week;
  for (const [begin, stop] of spans) {
    if (left < stop - begin) return monday + weeks * WEEK + begin + left + before;
    left -= stop - begin;
  }
}

export function ticksOf(moment) {
  const { monday, origin, tick, week, spans, holidays, overtime } = plan.calendar;
  const covered = (stretches, time) => stretches.reduce((sum, [a, b]) => sum + clamp(time, a, b) - a, 0);
  const weeks = Math.floor((moment - monday) / WEEK);
  const scheduled = weeks * week + covered(spans, moment - monday - weeks * WEEK);
  const extra = covered(overtime.map(([begin, , length]) => [begin, begin + length]), moment);
  return (scheduled - covered(holidays, scheduled) + extra - origin) / tick;
}

const dateOf = (moment) => new Date(moment * 1000);
export const isoText = (moment) => dateOf(moment).toISOString().slice(0, -5).replace("T", " ");
const asShown = (moment) => Math.floor(moment / plan.shownSeconds) * plan.shownSeconds;
export const midnightOf = (moment) => Math.floor(moment / DAY) * DAY;
export const clockText = (moment) => isoText(moment).slice(-8, asShown(moment) % MINUTE ? undefined : -3);

export function dayText(moment) {
  const date = dateOf(moment);
  const year = date.getUTCFullYear();
  const text = `${DAY_NAMES[date.getUTCDay()]} ${date.getUTCDate()} ${MONTH_NAMES[date.getUTCMonth()]}`;
  return year === dateOf(momentOf(0, false)).getUTCFullYear() ? text : `${text} ${year}`;
}

const dateTexts = new WeakMap(); // by plan: writing a date is slow, and a redraw needs thousands

export function momentText(moment) {
  if (plan.calendar) {
    const known = dateTexts.get(plan) ?? dateTexts.set(plan, new Map()).get(plan);
    if (!known.has(moment)) known.set(moment, `${dayText(moment)}, ${clockText(moment)}`);
    return known.get(moment);
  }
  return plan.unitSeconds ? lengthText(moment) : numberText(inUnits(moment));
}

/** Pairs of begin and end, with each day named once. */
export function stretchesText(stretches) {
  let day = null;
  const edgeText = (moment) => {
    const isSameDay = plan.calendar && midnightOf(moment) === day;
    day = midnightOf(moment);
    return isSameDay ? clockText(moment) : momentText(moment);
  };
  return stretches.map((stretch) => stretch.map(edgeText).join(" to ")).join("; ");
}
