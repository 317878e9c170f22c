// The kinds of variable in the form: a range, steps, a log scale, or a list with its properties.

import { button, el, fill } from "../lib/dom.js";

/** Each kind with its title, and the keys that it sets. */
const kinds = new Map([
  ["", { title: "Real", keys: {} }],
  ["integer", { title: "Integer", keys: { type: "integer" } }],
  ["list", { title: "List", keys: {} }],
  ["steps", { title: "Steps", keys: {} }],
  ["log", { title: "Log scale", keys: { scale: "log" } }],
  ["integer steps", { title: "Integer steps", keys: { type: "integer" } }],
  ["integer log", { title: "Integer, log", keys: { type: "integer", scale: "log" } }],
]);

/** @type {WeakMap<Row, {kind?: string, shelved: Row}>} what a row cannot hold: a kind not filled in yet, and the other kinds' keys */
const unwritten = new WeakMap();

export const kindChoices = [...kinds].map(([kind, { title }]) => [kind, title]);

/** @param {Row} row */
export function kindOf(row) {
  const text = (/** @type {string} */ key) => row[key]?.trim().toLowerCase() ?? "";
  const chosen = unwritten.get(row)?.kind;
  if (chosen !== undefined) return chosen;
  if (text("values")) return "list";
  const spacing = text("step") ? "steps" : text("scale").startsWith("log") ? "log" : "";
  return `${["real", "continuous"].includes(text("type")) ? "" : text("type")} ${spacing}`.trim();
}

/**
 * Changes a variable's kind. What the new one has no use for comes back with the old one.
 * @param {Row} row
 * @param {string} kind
 */
export function setKind(row, kind) {
  const shelved = unwritten.get(row)?.shelved ?? {};
  unwritten.set(row, { kind, shelved });
  const wanted = kind === "list" ? ["values", "properties"] : ["min", "max", ...(kind.endsWith("steps") ? ["step"] : [])];
  for (const key of ["values", "properties", "min", "max", "step"]) {
    if (row[key]) shelved[key] = row[key];
    row[key] = wanted.includes(key) ? (shelved[key] ?? "") : "";
  }
  Object.assign(row, { type: "", scale: "" }, kinds.get(kind)?.keys);
  if (wanted.includes("step") && !row.step) {
    const tenth = 10 ** Math.floor(Math.log10((Number(row.max) - Number(row.min)) / 10)) || 1;
    row.step = String(Number((row.type ? Math.max(1, tenth) : tenth).toPrecision(1)));
  }
}

/**
 * Splits a list as the server does: between commas, but for those within quotes.
 * @param {string} text
 */
function itemsOf(text) {
  const items = [...text.trim().matchAll(/\s*(?:"((?:[^"]|"")*)"\s*|([^,]*))(?:,|$)/g)].filter(([whole]) => whole);
  return items.map(([, quoted, plain]) => (quoted?.replaceAll('""', '"') ?? plain).trim());
}

/** The properties of a list's values: one line each, with a field under each value. */
export class Properties {
  element = el("div", { className: "properties" });
  /** @type {{name: string, numbers: string[], byValue: Map<string, string>}[]} */
  #lines;
  /** @type {string[]} */
  #values;

  /**
   * @param {Row} row
   * @param {string} which the variable, for those who do not see the form
   * @param {() => void} edited
   */
  constructor(row, which, edited) {
    this.row = row;
    this.which = which;
    this.edited = edited;
    this.#values = itemsOf(row.values ?? "");
    this.#lines = (row.properties ?? "")
      .split("\n")
      .filter((line) => line.trim())
      .map((line) => {
        const [name, ...rest] = line.split("=");
        return { name: name.trim(), numbers: itemsOf(rest.join("=")), byValue: new Map() };
      });
    this.#render();
  }

  /** Keeps each number with its value while the list is edited. A value that is only respelt keeps its place. */
  followValues() {
    const [before, values] = [this.#values, itemsOf(this.row.values ?? "")];
    // After a paste that also reorders, a place no longer tells which value was respelt.
    const hasMoved = values.some(
      (value, i) => before[i] !== value && before.some((old, k) => old === value && values[k] !== value),
    );
    for (const line of this.#lines) {
      for (const [i, value] of before.entries()) if (line.numbers[i]) line.byValue.set(value, line.numbers[i]);
      const inPlace = (/** @type {number} */ i) => (values.length === before.length && !hasMoved ? line.numbers[i] : "");
      const isRespelt = (/** @type {number} */ i) => before.indexOf(values[i]) < 0 || values.indexOf(before[i]) < 0;
      line.numbers = values.map((value, i) => (isRespelt(i) && inPlace(i)) || (line.byValue.get(value) ?? ""));
    }
    this.#values = values;
    this.#write();
    this.#render();
  }

  #write() {
    const quoted = (/** @type {string} */ text) => (text.trim() && !/[,"]/.test(text) ? text : `"${text.replaceAll('"', '""')}"`);
    const used = this.#lines.filter(({ name, numbers }) => name || numbers.some(Boolean));
    const numbersOf = (/** @type {string[]} */ numbers) => this.#values.map((_, i) => quoted(numbers[i] ?? "")).join(", ");
    this.row.properties = used.map(({ name, numbers }) => `${name} = ${numbersOf(numbers)}`).join("\n");
  }

  #render() {
    const add = button(
      "+ Add property",
      () => {
        this.#lines.push({ name: "", numbers: [], byValue: new Map() });
        this.#render();
        /** @type {HTMLElement} */ (this.element.querySelector("[role=group]:last-of-type input")).focus();
      },
      "quiet",
    );
    add.ariaLabel = `Add a property to ${this.which}`;
    const headings = this.#values.map((value) => el("span", { className: "cut", title: value }, value));
    const hint = this.#lines.length ? "Formulas use these as variable.property." : "Such as a density or a price for each value.";
    fill(
      this.element,
      this.#lines.length > 0 &&
        el(
          "div",
          { className: "scroll" },
          el("p", { ariaHidden: "true" }, el("span", {}, "Property"), ...headings),
          ...this.#lines.map((_, k) => this.#line(k)),
        ),
      el("p", { className: "row" }, add, el("small", {}, hint)),
    );
  }

  /** @param {number} k */
  #line(k) {
    const [line, which] = [this.#lines[k], `property ${k + 1} of ${this.which}`];
    const field = (/** @type {string} */ ariaLabel, /** @type {string} */ value, /** @type {(text: string) => void} */ set) => {
      const input = el("input", { ariaLabel, value, spellcheck: false, autocomplete: "off" });
      input.oninput = () => {
        set(input.value);
        this.#write();
        this.edited();
      };
      return input;
    };
    const remove = button(
      "✕",
      () => {
        this.#lines.splice(k, 1);
        this.#write();
        this.#render();
        /** @type {HTMLElement} */ (this.element.querySelector(":scope > p button")).focus();
        this.edited();
      },
      "quiet danger",
    );
    remove.ariaLabel = `Remove ${which}`;
    const name = field(`Name of ${which}`, line.name, (text) => {
      line.name = text.trim();
    });
    const numbers = this.#values.map((value, i) =>
      field(`For ${value}, ${which}`, line.numbers[i] ?? "", (text) => {
        line.numbers[i] = text;
      }),
    );
    return el("div", { role: "group" }, name, ...numbers, remove);
  }
}
