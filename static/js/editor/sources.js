// "Where do the results come from?", with the fields of the [simulator] table that a browser may change.

import { all, el, fill, markFault, one } from "../lib/dom.js";

const estimateKey = (/** @type {string} */ output) => `estimate.${output}`;

/**
 * @param {Draft} draft
 * @returns {string} the dearest of the sources that it uses
 */
export function sourceOf({ tables }) {
  if (tables.simulator.length > 0) return tables.simulator[0].protocol === "manual" ? "manual" : "program";
  return tables.hull.length > 0 ? "hull" : tables.surrogate.length > 0 ? "table" : "formulas";
}

export class Sources {
  /** @type {Draft | undefined} */
  #draft;
  /** @type {Row | undefined} as it was before the user chose to supply the results */
  #program;
  /** @type {Row | undefined} as it was when the user chose otherwise */
  #manual;
  #outputs = one("#outputs", HTMLInputElement);
  #radios = all('[name="source"]', HTMLInputElement);

  /**
   * @param {() => void} edited
   * @param {boolean} hasSolver whether the server has the problem's program
   */
  constructor(edited, hasSolver) {
    this.edited = edited;
    this.hasSolver = hasSolver;
    for (const radio of this.#radios) radio.onchange = () => this.#choose(radio.value);
    this.#outputs.oninput = () => {
      this.#row.outputs = this.#outputs.value;
      this.#showEstimates();
      edited();
    };
  }

  get #row() {
    return this.#draft?.tables.simulator[0] ?? {};
  }

  /** @param {Draft} draft */
  show(draft) {
    this.#draft = draft;
    this.#program = sourceOf(draft) === "program" ? this.#row : undefined;
    if (this.hasSolver) this.#program ??= { ...this.#row, protocol: "" };
    for (const radio of this.#radios) {
      radio.checked = radio.value === sourceOf(draft);
      radio.disabled = Boolean(this.#program) && !["program", "manual"].includes(radio.value);
    }
    this.#arrange();
  }

  /** @param {string} source */
  #choose(source) {
    if (!this.#draft) return;
    const { tables } = this.#draft;
    const wasManual = sourceOf(this.#draft) === "manual";
    if (wasManual) this.#manual = this.#row;
    if (source === "manual") tables.simulator = [this.#manual ?? { ...this.#program, protocol: "manual" }];
    else tables.simulator = this.#program ? [this.#program] : [];
    this.#arrange();
    if (wasManual || source === "manual") this.edited();
  }

  /** A source that the problem does not use yet gets directions. */
  #arrange() {
    if (!this.#draft) return;
    const { tables } = this.#draft;
    const chosen = this.#radios.find((radio) => radio.checked)?.value ?? "";
    const rows = { table: tables.surrogate, hull: tables.hull, program: tables.simulator }[chosen];
    const shown = rows?.length === 0 ? `new ${chosen}` : chosen;
    for (const part of all("[data-source]")) part.hidden = part.dataset.source !== shown;
    this.#outputs.value = this.#row.outputs ?? "";
    const origin = this.hasSolver
      ? "A solver on the server gives"
      : "This problem cannot be run here, since the server lacks its solver. That gave";
    one("#solver").textContent = `${origin} these outputs for formulas: ${this.#row.outputs}.`;
    this.#showEstimates();
  }

  /** An estimate keeps its field when its output is renamed, so that it can be moved or emptied. */
  #showEstimates() {
    const row = this.#row;
    const estimated = Object.keys(row).flatMap((key) => (key.startsWith(estimateKey("")) && row[key] ? key.split(".")[1] : []));
    const names = [...new Set([...(row.outputs ?? "").split(",").map((name) => name.trim()), ...estimated])].filter(Boolean);
    const fields = names.map((name) => {
      const input = el("input", {
        value: row[estimateKey(name)] ?? "",
        className: "grow",
        spellcheck: false,
        autocomplete: "off",
      });
      input.dataset.key = estimateKey(name);
      input.oninput = () => {
        row[estimateKey(name)] = input.value;
        this.edited();
      };
      return el("label", { className: "row wrap" }, `${name} ≈`, input);
    });
    fill(one("#estimates > div"), ...fields);
    one("#estimates").hidden = names.length === 0;
    if (estimated.length > 0) one("#estimates", HTMLDetailsElement).open = true;
  }

  /**
   * @param {Review} review
   * @returns {Fault[]} those of the [simulator] table that have no field
   */
  showReview({ faults, problem }) {
    const own = faults.filter((fault) => fault.table === "simulator");
    const fields = all("#estimates input", HTMLInputElement);
    for (const field of fields) if (field !== document.activeElement) field.value = this.#row[field.dataset.key ?? ""] ?? "";
    const keyOf = (/** @type {HTMLElement} */ field) => field.dataset.key ?? "outputs";
    if (this.#row.protocol === "manual") fields.push(this.#outputs);
    for (const field of fields) {
      const cause = own.find((fault) => fault.key === keyOf(field))?.cause ?? "";
      markFault(field.parentElement ?? field, field, cause === "is missing" ? "name at least one result" : cause);
    }
    const hint = problem?.hints?.find(({ table }) => table === "simulator");
    Object.assign(one("#outputs-hint"), { hidden: !hint, textContent: `These results ${hint?.cause}.` });
    return own.filter((fault) => !fields.map(keyOf).includes(fault.key));
  }
}
