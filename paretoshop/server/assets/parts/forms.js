// Forms, and the dialogs that hold them.
//
// A field has a `name`, a `label`, a `value`, and perhaps a `hint`. Its `kind` is "text", "lines", "flag",
// "date", "moment", or "time": a moment in a shop with dates, and otherwise a number. With `options`, pairs of
// value and text, it is a choice. `suggestions` only help typing.

import { fill, html, refill } from "../../../report/assets/elements.js";
import { showScreen } from "../frame/screens.js";
import { overview } from "../frame/server.js";
import { actions, attempt, button, hint, node, showToast, whileBusy } from "./widgets.js";

export function control({ name, kind = "text", value = "", options, suggestions, required, readonly, placeholder }) {
  const attributes = { name, autocomplete: "off", ...(required && { required }), ...(readonly && { readonly }) };
  if (options) {
    const select = refill(
      node("select", attributes),
      options.map(([each, text]) => html("option", { value: each }, text)),
    );
    if (options.some(([each]) => String(each) === String(value))) select.value = value;
    return select;
  }
  if (kind === "lines") return node("textarea", { ...attributes, rows: 2 }, value);
  if (kind === "flag") return node("input", { ...attributes, type: "checkbox", ...(value && { checked: "" }) });
  const isDated = ["date", "moment"].includes(kind) || (kind === "time" && overview.shop.isDated);
  const type = !isDated ? "text" : kind === "date" ? "date" : "datetime-local";
  const hasSeconds = type === "datetime-local" && value.length > 16;
  return node("input", {
    ...attributes,
    type,
    value: hasSeconds ? value.slice(0, 23) : value,
    ...(hasSeconds && { step: "any" }),
    ...(placeholder && { placeholder }),
    ...(suggestions && { list: `suggestions-${name}` }),
  });
}

export function field(described) {
  const { name, kind, label, suggestions } = described;
  const words = node("span", {}, label);
  const parts = kind === "flag" ? [control(described), words] : [words, control(described)];
  return node(
    "div",
    { class: `field ${kind ?? ""}` },
    node("label", {}, parts),
    suggestions &&
      node("datalist", { id: `suggestions-${name}` }, suggestions.map((value) => html("option", { value }))),
    described.hint && hint(described.hint),
  );
}

/** What the named controls inside an element hold. */
export function valuesIn(element) {
  const controls = [...element.querySelectorAll("[name]")];
  return Object.fromEntries(
    controls.map(({ name, type, checked, value }) => [name, type === "checkbox" ? checked : value]),
  );
}

/** A form whose `submit(values)` may fail; the message then stands beside what was entered. */
export function form({ children, submitText, submit, beside = [] }) {
  const [message, send] = [node("div", {}), node("button", { class: "primary" }, submitText)];
  const element = node("form", {}, children, message, actions(send, beside));
  const show = (error) => refill(message, error ? [error] : []);
  element.addEventListener("submit", (event) => {
    event.preventDefault();
    showToast(null);
    whileBusy(send, () => attempt(() => submit(valuesIn(element)), { show }));
  });
  return element;
}

/** Open a form over the screen. It closes once it is submitted without an error. */
export function openDialog({ title, text, children, submitText, submit, then = () => showScreen() }) {
  const submitted = async (values) => {
    await submit(values);
    dialog.close();
    await then();
  };
  const dialog = node(
    "dialog",
    { "aria-labelledby": "dialog-title" },
    node("h2", { id: "dialog-title" }, title),
    text && node("p", { class: "muted" }, text),
    form({ children, submitText, submit: submitted, beside: [button("Cancel", () => dialog.close())] }),
  );
  dialog.addEventListener("close", () => dialog.remove());
  addEventListener("hashchange", () => dialog.close(), { once: true });
  document.body.append(dialog);
  dialog.showModal();
}

/** A choice outside a form. */
export function chooser(id, label, options, value, choose) {
  const select = fill(control({ name: id, options, value }), { id, "aria-label": label }, []);
  select.addEventListener("change", () => choose(select.value));
  return select;
}

export function searchBox(id, label, value, search) {
  const input = node("input", {
    id,
    type: "search",
    value,
    placeholder: label,
    "aria-label": label,
    autocomplete: "off",
  });
  input.addEventListener("input", () => search(input.value));
  return input;
}
