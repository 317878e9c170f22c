// The table of pending designs, with a field for each result.

import { all, button, el, one } from "../lib/dom.js";
import { number, plural } from "../lib/format.js";
import { numberReader, saysFailed } from "./numbers.js";

/**
 * @typedef {object} Actions
 * @property {(id: number) => unknown} fail
 * @property {(id: number) => unknown} giveBack
 * @property {(table: string) => unknown} takeTable for pasted rows that say which designs they are of
 */

/** Enough for any program that the values are typed into. A cell's title and the sheet have every digit. */
const shownDigits = 7;

const shapes = [
  ["STL", "hull.stl"],
  ["offsets", "offsets.csv"],
  ["DXF", "sections.dxf"],
];

export class Grid {
  /** @type {Map<number, HTMLTableRowElement>} a row stays while its design is pending, and with it what has been typed */
  #rows = new Map();
  #body = one("#results tbody");

  /**
   * @param {Problem} problem
   * @param {number} run
   * @param {Actions} actions
   */
  constructor(problem, run, actions) {
    this.problem = problem;
    this.outputs = (problem.outputs ?? []).map(({ name }) => name);
    this.run = run;
    this.actions = actions;
    this.#body.oninput = () => this.#blame(null, "");
    this.#body.onpaste = (event) => this.#paste(event);
    this.#body.onkeydown = (event) => this.#move(event);
  }

  /** @param {Pending[]} pending by id */
  show(pending) {
    const ids = new Set(pending.map(({ id }) => id));
    for (const [id, row] of this.#rows) {
      if (ids.has(id)) continue;
      row.remove();
      this.#rows.delete(id);
    }
    for (const design of pending.filter(({ id }) => !this.#rows.has(id)))
      this.#rows.set(design.id, this.#body.appendChild(this.#row(design)));
  }

  /** @param {Pending} design */
  #row({ id, variables, step, since }) {
    const values = this.problem.variables.map(({ name }) => {
      const value = variables[name];
      const text = typeof value === "number" ? number(value, shownDigits).replaceAll(",", "").replaceAll("−", "-") : value;
      return el("td", { className: "number", title: String(value) }, text);
    });
    const fields = this.outputs.map((name) =>
      el("td", { className: "output-cell writes" }, el("input", { ariaLabel: `${name} of design ${id}`, autocomplete: "off" })),
    );
    const link = (/** @type {string[]} */ [label, file]) =>
      el("a", { href: `/api/v1/runs/${this.run}/designs/${id}/${file}`, ariaLabel: `The hull of design ${id}: ${label}` }, label);
    const act = (/** @type {string} */ label, /** @type {(id: number) => unknown} */ action) =>
      Object.assign(
        button(label, () => action(id), "quiet writes"),
        { ariaLabel: `${label}: design ${id}` },
      );
    return el(
      "tr",
      {},
      el(
        "th",
        { scope: "row", className: "number", title: `${step}, since ${new Date(since).toLocaleString("en-GB")}` },
        `${id}`,
      ),
      ...values,
      ...fields,
      el(
        "td",
        { className: "actions" },
        ...(this.problem.hull ? shapes.map(link) : []),
        act("Failed", this.actions.fail),
        act("Give back", this.actions.giveBack),
      ),
    );
  }

  /** @returns {HTMLInputElement[][]} by row */
  #fields() {
    return [...this.#rows.values()].map((row) => all("input", HTMLInputElement, row));
  }

  get hasTyped() {
    return this.#fields().some((row) => row.some((field) => field.value.trim()));
  }

  /** @returns {Statement[] | null} those of the rows that have anything typed; null after showing a fault */
  read() {
    const fields = this.#fields();
    const read = numberReader(fields.flat().map((field) => field.value));
    /** @type {Statement[]} */
    const statements = [];
    for (const [i, id] of [...this.#rows.keys()].entries()) {
      const failed = fields[i].find((field) => saysFailed(field.value));
      /** @type {Record<string, number>} */
      const outputs = {};
      for (const [k, field] of fields[i].entries()) {
        try {
          if (field.value.trim() && !failed) outputs[this.outputs[k]] = read(field.value);
        } catch (error) {
          return this.#blame(field, `Design ${id}, ${this.outputs[k]}: ${/** @type {Error} */ (error).message}.`);
        }
      }
      if (failed) statements.push({ id, failure: "no reason was given" });
      else if (Object.keys(outputs).length > 0) statements.push({ id, outputs });
    }
    return statements.length > 0 ? statements : this.#blame(fields[0][0], "Fill in the results of at least one design first.");
  }

  /**
   * @param {HTMLInputElement | null} field
   * @param {string} message
   */
  #blame(field, message) {
    for (const other of all("[aria-invalid]", HTMLElement, this.#body)) other.removeAttribute("aria-invalid");
    field?.setAttribute("aria-invalid", "true");
    field?.focus();
    one("#results-fault").textContent = message;
    return null;
  }

  /** @param {Event} event */
  #placeOf({ target }) {
    const fields = this.#fields();
    const row = fields.findIndex((line) => line.some((field) => field === target));
    return { fields, row, column: fields[row]?.indexOf(/** @type {HTMLInputElement} */ (target)) };
  }

  /** @param {KeyboardEvent} event */
  #move(event) {
    const { fields, row, column } = this.#placeOf(event);
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (row < 0 || !step) return;
    event.preventDefault();
    fields[row + step]?.[column].focus();
  }

  /**
   * Bare results fill the fields from the one that has the cursor, to be checked by eye.
   * @param {ClipboardEvent} event
   */
  #paste(event) {
    const { fields, row, column } = this.#placeOf(event);
    const text = (event.clipboardData?.getData("text/plain") ?? "").replace(/\r?\n$/, "");
    const cells = text.split(/\r?\n/).map((line) => line.split("\t"));
    const width = Math.max(...cells.map((line) => line.length));
    if (row < 0 || (cells.length === 1 && width === 1)) return;
    event.preventDefault();
    const first = cells[0].map((cell) => cell.trim().toLowerCase());
    if (/(^|[\t,;])\s*id\s*([\t,;]|$)/.test(first.join("\t")) || width > this.outputs.length) return this.actions.takeTable(text);
    if (first.every((cell, k) => cell === this.outputs[column + k]?.toLowerCase())) cells.shift();
    if (row + cells.length > fields.length || column + width > this.outputs.length) {
      const size = `${plural(cells.length, "row")} of ${plural(width, "cell")}`;
      return this.#blame(
        fields[row][column],
        `${size} do not fit from here. Paste whole rows, with their ids, to have them matched.`,
      );
    }
    for (const [i, line] of cells.entries())
      for (const [k, cell] of line.entries()) fields[row + i][column + k].value = cell.trim();
    this.#blame(null, "");
  }
}
