// The tables of standing data: what each is called, its columns, and the fields of its form.

import { DAY } from "../../../report/assets/times.js";
import { overview } from "../frame/server.js";
import { capitalised } from "../orders/asking.js";
import { fieldOf, fieldText, HOURS_HINT, isMidnight, secondsIn, USUAL_HOURS, weekText } from "../parts/dates.js";

const rowsOf = (standing, table) =>
  standing.tables[table].filter(({ change }) => change !== "removed").map(({ row }) => row);
export const namesOf = (standing, table) => rowsOf(standing, table).map(({ name }) => name);
export const asOptions = (names) => names.map((name) => [name, name]);
export const lengthLabel = () => capitalised(overview.shop.lengthUnit ?? "time");

const NAME = { heading: "Name", kind: "name", cell: ({ name }) => name };
const HOURS = { heading: "Hours", cell: ({ hours }) => weekText(hours) || (overview.shop.isDated ? "The usual" : "") };
const SPAN = [
  { heading: "From", cell: (row) => fieldText(row.from) },
  { heading: "To", cell: (row) => fieldText(row.to, { end: true }) },
];

const nameField = ({ name }) => ({ name: "name", label: "Name", value: name, required: true, readonly: Boolean(name) });
const hoursField = ({ hours = "" }, label, hint) =>
  overview.shop.isDated && { name: "hours", label, value: weekText(hours), suggestions: USUAL_HOURS, hint };
const ownHoursField = (row) => hoursField(row, "Own hours", `${HOURS_HINT}. Leave it blank for the usual hours.`);
const spanFields = ({ from, to }) => [
  { name: "from", kind: "time", label: "From", value: from, required: true },
  { name: "to", kind: "time", label: "To", value: to, required: true },
];

function ownerField(name, row, standing, blank) {
  const options = [
    ...(blank ? [["", blank]] : []),
    ...asOptions(namesOf(standing, name === "machine" ? "machines" : "people")),
  ];
  return { name, label: capitalised(name), value: row[name], options };
}

function likeField({ name }, names, label, hint) {
  return !name && names.length > 0 &&
    { name: "like", label, options: [...asOptions(names), ["", "None of these"]], hint };
}

function holidayFields({ from = "", to = "" }) {
  if (from && !(isMidnight(from) && isMidnight(to))) return spanFields({ from, to });
  return [
    { name: "from", kind: "date", label: "First day", value: from.slice(0, 10), required: true },
    {
      name: "to",
      kind: "date",
      label: "Last day",
      value: to && fieldOf(secondsIn(to) - DAY).slice(0, 10),
      required: true,
    },
  ];
}

export const TABLES = {
  hours: {
    title: "Usual hours",
    noun: "the usual hours",
    needsDates: true,
    isSingle: true,
    columns: [{ ...HOURS, kind: "name" }],
    fields: (
      row,
    ) => [hoursField(row, "The shop works", `${HOURS_HINT}. Whoever has just these hours now follows them.`)],
  },
  machines: {
    title: "Machines",
    noun: "a machine",
    columns: [NAME, HOURS, {
      heading: "Note",
      cell: ({ unlimited, like }) =>
        [unlimited && "takes any number at once", like && `does what ${like} does`].filter(Boolean).join(", "),
    }],
    fields: (row, standing) => [
      nameField(row),
      likeField(
        row,
        namesOf(standing, "machines"),
        "It can do the work of",
        "It gets that machine's times, hours, people and changeovers.",
      ),
      ownHoursField(row),
      {
        name: "unlimited",
        kind: "flag",
        label: "It takes any number of orders at once",
        value: row.unlimited,
        hint: "As a subcontractor does",
      },
    ],
  },
  people: {
    title: "People",
    noun: "a person",
    empty: "Nobody is listed, so the machines are planned alone.",
    columns: [NAME, HOURS],
    fields: (row, standing) => [
      nameField(row),
      likeField(
        row,
        namesOf(standing, "people"),
        "They can do the work of",
        "They get that person's skills and hours.",
      ),
      ownHoursField(row),
    ],
  },
  holidays: {
    title: "Holidays",
    noun: "a holiday",
    empty: "No holiday closes the shop.",
    needsDates: true,
    columns: SPAN,
    fields: holidayFields,
  },
  downtime: {
    title: "Breakdowns and services",
    noun: "a breakdown or service",
    empty: "No machine is down.",
    columns: [{ heading: "Machine", kind: "name", cell: ({ machine }) => machine || "All" }, ...SPAN],
    fields: (row, standing) => [ownerField("machine", row, standing), ...spanFields(row)],
  },
  absences: {
    title: "Absences",
    noun: "an absence",
    empty: "Nobody is away.",
    needsPeople: true,
    columns: [{ heading: "Person", kind: "name", cell: ({ person }) => person }, ...SPAN],
    fields: (row, standing) => [ownerField("person", row, standing), ...spanFields(row)],
  },
  overtime: {
    title: "Overtime",
    noun: "overtime",
    empty: "No overtime is planned.",
    needsDates: true,
    columns: [{
      heading: "Who",
      kind: "name",
      cell: ({ machine, person }) => [machine, person].filter(Boolean).join(" and ") || "Everybody",
    }, ...SPAN],
    fields: (row, standing) => [
      ...spanFields(row),
      ownerField("machine", row, standing, "–"),
      {
        ...ownerField("person", row, standing, "–"),
        hint:
          "Choose neither for everybody. A machine that needs a person runs only if one of its people is there too.",
      },
    ],
  },
  changeovers: {
    title: "Changeovers",
    noun: "a changeover",
    empty: "No machine takes time to change from one family of work, such as a colour, to another.",
    columns: [
      { heading: "Machine", kind: "name", cell: ({ machine }) => machine || "Any machine" },
      { heading: "From", cell: (row) => row.from || "Any other" },
      { heading: "To", cell: (row) => row.to },
      { heading: "Takes", cell: ({ time }) => `${time} ${overview.shop.lengthUnit ?? ""}` },
    ],
    fields: (row, standing) => [
      ownerField("machine", row, standing, "Any machine"),
      {
        name: "from",
        label: "From the family",
        value: row.from,
        suggestions: standing.families,
        hint: "Leave it blank for any other.",
      },
      { name: "to", label: "To the family", value: row.to, suggestions: standing.families, required: true },
      { name: "time", label: lengthLabel(), value: row.time, required: true },
    ],
  },
  orders: {
    title: "Orders added here",
    noun: "an order",
    empty: "All orders come from your files. Once an export has an order that was added here, the export counts.",
    columns: [
      NAME,
      { heading: "Due", cell: ({ due }) => fieldText(due, { end: true }) },
      { heading: "Steps", cell: ({ operations }) => String(operations.length) },
    ],
  },
  deadlines: {
    title: "Dates that must be kept",
    noun: "a date that must be kept",
    empty: "No order is promised for a date. Ask for one under What if.",
    columns: [
      { heading: "Order", kind: "name", cell: ({ order }) => order },
      { heading: "Complete by", cell: ({ by }) => fieldText(by, { end: true }) },
    ],
    fields: (row) => [
      { name: "order", label: "Order", value: row.order, required: true, readonly: Boolean(row.order) },
      { name: "by", kind: "time", label: "Complete by", value: row.by, required: true, hint: "No plan may miss it." },
    ],
  },
};
