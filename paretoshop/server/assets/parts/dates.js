// The times and hours that forms hold, in words. A date is on the shop's wall clock, like "2027-03-17T10:00".

import { DAY, DAY_NAMES, isoText, midnightOf } from "../../../report/assets/times.js";
import { overview } from "../frame/server.js";

export const HOURS_HINT = "Such as Mon-Fri 08:00-12:00, 13:00-17:00; Sat 08:00-12:00";
export const USUAL_HOURS = [
  "Mon-Fri 08:00-16:00",
  "Mon-Fri 06:00-22:00",
  "Mon-Thu 07:30-16:30; Fri 07:30-12:30",
  "24/7",
];

export const secondsIn = (field) => Date.parse(`${field}Z`) / 1000;
export const fieldOf = (moment) => isoText(moment).replace(" ", "T").replace(/:00$/, "");
export const isMidnight = (field) => field.endsWith("T00:00");

function wholeDayText(moment) {
  const [weekday, day, month, year] = new Date(moment * 1000).toUTCString().split(/,? /);
  return `${weekday} ${Number(day)} ${month} ${year}`;
}

/** An `end` at midnight is told as the day that it ends. */
export function fieldText(field, { end = false } = {}) {
  if (!field.includes("T")) return field;
  if (isMidnight(field)) return wholeDayText(secondsIn(field) - (end ? DAY : 0));
  return `${wholeDayText(secondsIn(field))}, ${field.slice(11, 16)}`;
}

/** Join the days that have the same shifts: "Mon-Fri 08:00-16:00". */
export function weekText(hours) {
  const groups = [];
  for (const [day, shifts] of hours.split("; ").filter(Boolean).map((each) => each.split(" "))) {
    const last = groups.at(-1);
    const isNext = last && DAY_NAMES.indexOf(day) === (DAY_NAMES.indexOf(last.days.at(-1)) + 1) % 7;
    if (isNext && last.shifts === shifts) last.days.push(day);
    else groups.push({ days: [day], shifts });
  }
  return groups.map(({ days, shifts }) => `${[...new Set([days[0], days.at(-1)])].join("-")} ${shifts}`).join("; ");
}

/** The time now for a form; without a plan, nothing. */
export const nowField = () => overview.plan?.now.field ?? "";

/** A time of day on the next such weekday, from 0 for Sunday, or on the day that it is now. */
export function nextField(time, weekday = null) {
  if (!overview.shop.isDated || !overview.plan) return "";
  const today = midnightOf(secondsIn(nowField()));
  const ahead = weekday === null ? 0 : (weekday - new Date(today * 1000).getUTCDay() + 7) % 7;
  return fieldOf(today + ahead * DAY + time);
}
