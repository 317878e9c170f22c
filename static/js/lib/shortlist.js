// The shortlist's panel, as a run's page and the workbench both have it.

import { ask } from "./dialog.js";
import { button, el, fill, one } from "./dom.js";
import { number } from "./format.js";

/**
 * @template {Shortlisted} T
 * @param {T[]} entries
 * @param {object} actions
 * @param {(entry: T) => string} actions.titleOf
 * @param {(entry: T) => unknown} actions.pick
 * @param {(entry: T) => unknown} actions.remove
 */
export function showShortlist(entries, { titleOf, pick, remove }) {
  const items = entries.map((entry) => {
    const cross = button("✕", () => remove(entry), "quiet danger writes");
    cross.ariaLabel = `Take ${titleOf(entry)} off the shortlist`;
    const values = entry.objectives.map((value) => number(value, 4)).join(" · ");
    return el(
      "li",
      { className: "row tight" },
      button(titleOf(entry), () => pick(entry), "quiet cut"),
      el("small", { className: "grow cut number", title: values }, values),
      cross,
    );
  });
  const hint = el("p", { className: "muted" }, "Click a design and press Shortlist. The list is kept with the run.");
  fill(one("#shortlist"), items.length ? el("ul", {}, ...items) : hint);
}

/**
 * @param {boolean} isOpen whether there is a design to list
 * @param {boolean} isListed
 */
export function showShortlistButton(isOpen, isListed) {
  const toggle = one("#shortlist-toggle");
  Object.assign(toggle, { hidden: !isOpen, textContent: isListed ? "Unlist" : "Shortlist" });
  toggle.classList.toggle("primary", !isListed);
}

/**
 * Takes a design off the list, and asks first if a note would be lost.
 * @param {Shortlisted} entry
 * @param {string} title
 * @param {() => unknown} remove
 */
export function unlist(entry, title, remove) {
  if (!entry.note) return remove();
  const body = ["Its note goes with it."];
  return ask({ title: `Take “${title}” off the shortlist?`, body, verb: "Take it off", danger: true }, remove);
}
