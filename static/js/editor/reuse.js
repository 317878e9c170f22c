// The part of the run form that offers earlier runs to start from.

import { all, el, fill, one } from "../lib/dom.js";
import { plural } from "../lib/format.js";
import { noteElements } from "../lib/notes.js";

/** @typedef {{offers: Run[], reused: number, notes: Note[] | null, field?: string}} ReuseCheck */

export class Reuse {
  /** @type {Set<number>} A tick outlasts any edit of the problem: if its run no longer suits, the form says why. */
  ticked;
  /** @type {Map<number, string>} of every run that has been on offer */
  #labels = new Map();
  #shown = "";

  /** @param {number[]} ticked */
  constructor(ticked) {
    this.ticked = new Set(ticked);
  }

  /** The values that the user has stated for variables that were added or removed. */
  assumed() {
    const filled = all("#assumed input", HTMLInputElement).filter((input) => input.value.trim());
    return Object.fromEntries(filled.map((input) => [input.name, input.value]));
  }

  /**
   * @param {ReuseCheck} check
   * @param {(method: string) => string} titleOf
   */
  show({ offers, reused, notes, field }, titleOf) {
    for (const run of offers) {
      const designs = run.evaluations + run.reused; // only a table is offered without any
      const size = designs > 0 ? plural(designs, "design") : `${plural(run.budget, "row")} without results`;
      this.#labels.set(run.id, `Run ${run.id}, ${run.name || titleOf(run.method)}: ${size}`);
    }
    const ids = [...new Set([...offers.map((run) => run.id), ...this.ticked])].sort((a, b) => b - a);
    if (String(ids) !== this.#shown) fill(one("#reuse .ticks"), ...ids.map((id) => this.#tick(id)));
    this.#shown = String(ids);
    if (field?.startsWith("assume.")) this.#askFor(field.slice("assume.".length));
    const total = reused > 0 && el("small", {}, `${plural(reused, "design")} will be judged by this problem's formulas.`);
    fill(one("#reuse-notes"), total, ...noteElements(notes ?? []));
  }

  /** @param {number} id */
  #tick(id) {
    const box = el("input", { type: "checkbox", value: String(id), checked: this.ticked.has(id) });
    box.oninput = () => {
      this.ticked[box.checked ? "add" : "delete"](id);
      if (!box.checked) fill(one("#assumed")); // what the other runs need is asked for again
    };
    return el("label", { className: "tick" }, box, this.#labels.get(id) ?? `Run ${id}`);
  }

  /** @param {string} name */
  #askFor(name) {
    if (all("#assumed input", HTMLInputElement).some((input) => input.name === name)) return;
    const input = el("input", { id: `assume-${name}`, name, autocomplete: "off" });
    const field = el("div", { className: "field" }, el("label", { htmlFor: input.id }, `Value of ${name}`), input);
    field.dataset.field = `assume.${name}`;
    one("#assumed").append(field);
  }
}
