// Asking before something is done, and saying how it went.

import { download } from "./api.js";
import { button, h } from "./dom.js";
import { sentence } from "./format.js";
import { say } from "./words.js";

const TOAST_MS = 7000;
let toastTimer;

export const changed = () => dispatchEvent(new Event("changed"));

/** choose(key)(value) notes a choice of what to show. */
export const chooser = (chosen) => (key) => (value) => {
  chosen[key] = value;
  changed();
};

export function toast(text) {
  const node = document.getElementById("toast");
  node.replaceChildren(h("p", text));
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => node.replaceChildren(), TOAST_MS);
}

const toastFailure = (error) => toast(`${say("That failed.")} ${sentence(error.message)}`);

export async function attempt(action) {
  try {
    await action();
  } catch (error) {
    toastFailure(error);
  }
  changed();
}

export const downloadButton = (text, path) =>
  button(text, () => {
    toast(say("Preparing the file…"));
    attempt(() => download(path).then(() => toast(say("The file is in your downloads."))));
  });

export const field = (label, control, hint) =>
  h("label.field", h("span", label), control, hint && h("small", hint));

/** `options` are pairs of a value and its label. */
export const select = (attributes, options) =>
  h(
    "select",
    attributes,
    options.map(([value, label]) => h("option", { value }, label)),
  );

export const checkbox = (label, attributes) =>
  h("label.check", h("input", { type: "checkbox", ...attributes }), label);

export const noteField = (label, required = false) =>
  field(label, h("textarea", { name: "note", rows: 3, maxlength: 2000, required }));

function show(title, content) {
  const dialog = h(
    "dialog",
    { "aria-label": title, onclose: () => dialog.remove() },
    h("h2", title),
  );
  dialog.append(content(() => dialog.close()));
  document.body.append(dialog);
  dialog.showModal();
}

export function tell(title, ...content) {
  show(title, (close) =>
    h("div", content, h("p.actions", button(say("Close"), close, { primary: true }))),
  );
}

/** `submit` gets the fields that were filled in. If it fails, the form stays, with the cause. */
export function ask(title, verb, content, submit) {
  show(title, (close) => {
    const failure = h("p.failure", { role: "alert" });
    const confirm = h("button.primary", verb);
    async function onsubmit(event) {
      event.preventDefault();
      if (confirm.ariaDisabled) return;
      const filled = [...new FormData(event.target)].filter(
        ([, value]) => value.name ?? value.trim(),
      );
      Object.assign(confirm, { ariaDisabled: "true", textContent: say("Working…") });
      try {
        const outcome = await submit(Object.fromEntries(filled), event.target);
        close();
        changed();
        outcome?.();
      } catch (error) {
        failure.textContent = sentence(error.message);
        if (!failure.isConnected) toastFailure(error);
      }
      Object.assign(confirm, { ariaDisabled: null, textContent: verb });
    }
    return h(
      "form",
      { onsubmit },
      content,
      failure,
      h("p.actions", confirm, button(say("Cancel"), close)),
    );
  });
}
