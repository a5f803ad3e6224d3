// The screen Versions: every plan in the folder, to open, restore or download.

import { go, place, put } from "../frame/screens.js";
import { get, overview, save } from "../frame/server.js";
import {
  actions,
  button,
  card,
  downloadLink,
  emptyState,
  heading,
  link,
  listing,
  node,
  notice,
  toast,
} from "../parts/widgets.js";

const VERSIONS_SHOWN = 100;

export const versionsScreen = {
  title: "Versions",
  load: () => get("versions"),
  draw(versions, view) {
    if (!versions.length) {
      const text =
        `Every plan that you adopt or change is kept in ${overview.folder}. Plans that the commands write there are listed too.`;
      return put(
        emptyState(
          "No versions yet",
          text,
          overview.shop
            ? link("Make a plan", "plan", {}, "primary")
            : link("Bring in your orders", "orders", {}, "primary"),
        ),
      );
    }
    const columns = [
      {
        heading: "Version",
        kind: "name",
        cell: (
          { name, isCurrent },
        ) => [versionName(name), " ", isCurrent && node("span", { class: "badge is-current" }, "current")],
      },
      { heading: "What", cell: ({ label }) => label },
      { heading: "Saved", kind: "when", cell: ({ saved }) => saved },
      {
        heading: "",
        kind: "tools",
        cell: (
          { name, isCurrent },
        ) => [
          !isCurrent && restoreButton(name),
          link("Open", "board", isCurrent ? {} : { version: name }),
          ...downloadsOf(name).slice(0, 2),
        ],
      },
    ];
    const shown = view.all ? versions : versions.slice(0, VERSIONS_SHOWN);
    put(
      heading("Versions", `Each is an ordinary plan folder in ${overview.folder}`),
      card(
        "",
        listing(columns, shown, { id: "versions", class: "scroll tall" }),
        shown.length < versions.length && actions(link(`Show all ${versions.length}`, "versions", { all: "yes" })),
      ),
    );
  },
};

const versionName = (name) => (name === "." ? "The folder's own plan" : name);

export const downloadsOf = (name) => [
  downloadLink("Workbook", "schedules.xlsx", name),
  downloadLink("Report", "report.html", name),
  downloadLink("CSV", "schedule.csv", name),
];

function restoreButton(name) {
  return button("Restore", async () => {
    await save("restore", { name });
    await go("board");
    toast(`${versionName(name)} is the plan now.`);
  });
}

export function versionNotice(name) {
  const other = place().name === "board"
    ? link("Its lists", "lists", { version: name })
    : link("Its board", "board", { version: name });
  return notice("info", `This is ${versionName(name)}, which is not the current plan.`, restoreButton(name), other);
}
