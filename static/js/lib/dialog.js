import { button, el, messageOf } from "./dom.js";

/**
 * Asks before an action. The dialog stays open, with what was typed, if the action fails.
 * @param {object} question
 * @param {string} question.title
 * @param {(Node | string)[]} [question.body]
 * @param {string} question.verb the label of the button that goes ahead
 * @param {boolean} [question.danger]
 * @param {() => unknown} action
 */
export function ask({ title, body = [], verb, danger = false }, action) {
  const fault = el("p", { className: "fault", role: "alert" });
  const go = el("button", { className: danger ? "primary danger" : "primary" }, verb);
  const cancel = button("Cancel", () => dialog.close());
  const form = el(
    "form",
    { className: "stack" },
    el("h2", {}, title),
    ...body.map((part) => (typeof part === "string" ? el("p", {}, part) : part)),
    fault,
    el("p", { className: "row end" }, cancel, go),
  );
  /** @type {HTMLDialogElement} */
  const dialog = el("dialog", { ariaLabel: title, onclose: () => dialog.remove() }, form);
  form.onsubmit = async (event) => {
    event.preventDefault();
    go.disabled = true;
    try {
      await action();
      dialog.close();
    } catch (error) {
      fault.textContent = messageOf(error);
    }
    go.disabled = false;
  };
  document.body.append(dialog);
  dialog.showModal();
  form.querySelector("input")?.select();
}

/**
 * @param {string | Node} label
 * @param {HTMLElement} control
 */
export function labelled(label, control) {
  return el("label", { className: "labelled" }, label, control);
}
