// Bringing files in: by dropping them anywhere on the page, or with a button.

import { go } from "../frame/screens.js";
import { save, upload } from "../frame/server.js";
import { attempt, button, node, notice, showToast, working } from "../parts/widgets.js";

/** The server takes them `as` the "next" export, as "another" shop, or as "more" of the last files. */
async function bringIn(files, as) {
  if (!files.length) return;
  showToast(notice("info", working(`Reading ${files.map(({ name }) => name).join(", ")}…`)));
  const uploaded = [];
  for (const file of files) uploaded.push(await upload(file));
  await save("files", { files: uploaded, as });
  showToast(null);
  await go("orders");
}

export function fileButton(text, as, attributes) {
  const input = node("input", { type: "file", multiple: "", hidden: "" });
  input.addEventListener("change", async () => {
    await attempt(() => bringIn([...input.files], as));
    input.value = "";
  });
  return node("span", {}, button(text, () => input.click(), attributes), input);
}

export function connectDropping() {
  const hasFiles = (event) => event.dataTransfer.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  addEventListener("dragleave", (event) => event.relatedTarget || document.body.classList.remove("dropping"));
  addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    document.body.classList.remove("dropping");
    const files = [...event.dataTransfer.files];
    attempt(() => bringIn(files, "next"));
  });
}
