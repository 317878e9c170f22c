// The shortlist: names and notes, and the comparison side by side.

import { bodyPlans, fetchHull } from "../hull/plan.js";
import { request } from "../lib/api.js";
import { change } from "../lib/change.js";
import { cautions, named, standing, verdict } from "../lib/design.js";
import { debounced, el, fill, messageOf, onClick, one } from "../lib/dom.js";
import { number } from "../lib/format.js";
import { showShortlist, showShortlistButton, unlist } from "../lib/shortlist.js";
import { spell } from "../lib/variable.js";
import { isSame, valueIn } from "./bench.js";
import { openSheet } from "./sheet.js";

/** @import {Bench, Column, Listed, Ref} from "./bench.js" */

/** @param {Ref} ref */
function pathOf({ run, id }) {
  return `/runs/${run}/shortlist/${id}`;
}

export class Shortlist {
  /** @type {Listed | undefined} the entry whose name and note are being edited */
  #edited;
  /** Changes reach the server one after another, so that the last one typed is the one kept. */
  #queue = Promise.resolve();
  /** @type {Map<string, {name: string, note: string}>} by path */
  #unsaved = new Map();
  #status = el("small", { id: "saved", role: "status" });
  #saveSoon = debounced(300, () => this.save());

  /** @param {Bench} bench */
  constructor(bench) {
    this.bench = bench;
    onClick("#shortlist-toggle", () => this.#toggle());
    onClick("#side-by-side", () => this.compare());
    addEventListener("beforeunload", (event) => this.#unsaved.size > 0 && event.preventDefault());
    bench.on(["shortlist"], () => this.#renderList());
    bench.on(["open", "shortlist"], () => this.#renderAnnotation());
  }

  #entry() {
    return this.bench.shortlist.find((listed) => isSame(listed, this.bench.opened));
  }

  async #toggle() {
    const [entry, { opened }] = [this.#entry(), this.bench];
    if (entry) return this.#remove(entry);
    if (!opened) return;
    await request("PUT", pathOf(opened));
    await this.bench.loadShortlist();
    document.getElementById("pick-name")?.focus();
  }

  /** @param {Listed} entry */
  #remove(entry) {
    return unlist(entry, this.bench.titleOf(entry), async () => {
      await this.save();
      await request("DELETE", pathOf(entry.stored));
      await this.bench.loadShortlist();
    });
  }

  /** Stores what has been typed. If that fails it stays unsaved, for the next try. */
  save() {
    this.#queue = this.#queue
      .catch(() => {})
      .then(async () => {
        if (this.#unsaved.size === 0) return;
        for (const [path, words] of this.#unsaved) {
          await request("PUT", path, words).catch((error) => {
            this.#status.textContent = `Not saved. ${messageOf(error)}`;
            setTimeout(this.#saveSoon, 3000);
            throw error;
          });
          if (this.#unsaved.get(path) === words) this.#unsaved.delete(path);
        }
        await this.bench.loadShortlist();
        if (this.#unsaved.size === 0) this.#status.textContent = "Saved with the run";
      });
    return this.#queue;
  }

  #renderAnnotation() {
    const entry = this.#entry();
    showShortlistButton(Boolean(this.bench.opened), Boolean(entry));
    if (entry && isSame(entry.stored, this.#edited?.stored)) return;
    this.#edited = entry;
    if (!entry) return fill(one("#annotation"));
    const { name: typedName, note: typedNote } = this.#unsaved.get(pathOf(entry.stored)) ?? entry;
    const readOnly = document.body.classList.contains("read-only");
    const name = el("input", {
      id: "pick-name",
      value: typedName,
      maxLength: 200,
      placeholder: "Name it",
      ariaLabel: "Name",
      readOnly,
    });
    const note = el("textarea", {
      id: "pick-note",
      value: typedNote,
      maxLength: 10000,
      placeholder: "Why this one?",
      ariaLabel: "Note",
      readOnly,
    });
    for (const field of [name, note]) {
      field.oninput = () => {
        this.#unsaved.set(pathOf(entry.stored), { name: name.value.replace(/\p{Cc}/gu, " "), note: note.value });
        this.#status.textContent = "Saving…";
        this.#saveSoon();
      };
    }
    this.#status.textContent = "";
    fill(one("#annotation"), name, note, this.#status);
  }

  #renderList() {
    const { bench } = this;
    showShortlist(bench.shortlist, {
      titleOf: (entry) => bench.titleOf(entry),
      pick: (entry) => bench.open(entry),
      remove: (entry) => this.#remove(entry),
    });
    one("#side-by-side").hidden = bench.shortlist.length === 0;
  }

  async compare() {
    await this.save();
    const { bench } = this;
    const legend = `Arrows point the better way, and the best feasible value is in bold.${bench.baseline ? " Small figures are changes from the baseline." : ""}`;
    openSheet(
      "compare",
      "The shortlist side by side",
      el("small", {}, legend),
      el("div", { className: "scroll", tabIndex: 0 }, comparison(bench)),
    );
  }
}

/**
 * Cells that fill with the designs' body plans, all at one scale, once they have arrived.
 * @param {Listed[]} shortlist
 */
function hullCells(shortlist) {
  const cells = shortlist.map(() => el("td", { className: "words plan muted" }, "Drawing…"));
  Promise.all(shortlist.map(({ run, id }) => fetchHull(run, id).catch(messageOf))).then((answers) => {
    const hulls = answers.filter((answer) => typeof answer !== "string");
    const plans = bodyPlans(hulls, 230, 200);
    for (const [k, answer] of answers.entries()) {
      if (typeof answer === "string") fill(cells[k], answer);
      else fill(cells[k], plans[hulls.indexOf(answer)], el("small", {}, answer.gain));
    }
  });
  return cells;
}

/** @param {Bench} bench */
function comparison(bench) {
  const { shortlist, baseline } = bench;
  const row = (/** @type {Node | string} */ heading, /** @type {string} */ base, /** @type {HTMLElement[]} */ cells) =>
    el("tr", {}, el("th", { scope: "row" }, heading), baseline && el("td", { className: "number muted" }, base), ...cells);
  const reading = (/** @type {Column} */ column) => {
    const values = shortlist.map((design) => valueIn(design, column));
    const best =
      column.kind === "objective" &&
      values.length > 1 &&
      Math[column.maximize ? "max" : "min"](...values.filter((_, k) => shortlist[k].feasible));
    const base = baseline ? valueIn(baseline, column) : Number.NaN;
    const remark = (/** @type {number} */ k) => {
      if (Number.isNaN(values[k])) return "";
      if (column.kind === "constraint") return verdict(shortlist[k], column.index);
      return Number.isNaN(base) || column.labels ? "" : change(column, values[k], base);
    };
    const text = (/** @type {Design | null} */ design) =>
      column.kind === "constraint" ? (design?.readings[column.index] ?? "–") : spell(column, design && valueIn(design, column));
    const cells = values.map((value, k) =>
      el(
        "td",
        { className: "number" },
        el("span", { className: value === best && shortlist[k].feasible ? "best" : "" }, text(shortlist[k])),
        el("small", {}, remark(k)),
      ),
    );
    return row(named(column, column.kind === "objective" ? (column.maximize ? "↑" : "↓") : ""), text(baseline), cells);
  };
  /** @type {Record<string, string>} */
  const titles = {
    objective: "Objectives",
    variable: "Variables",
    constraint: "Constraints",
    quantity: "Quantities",
  };
  const group = (/** @type {string} */ title, /** @type {HTMLElement[]} */ rows) => {
    const heading = el("th", { scope: "rowgroup", colSpan: shortlist.length + (baseline ? 2 : 1) }, title);
    return el("tbody", {}, el("tr", {}, heading), ...rows);
  };
  const groups = [
    ...Map.groupBy(
      bench.offered().filter(({ kind }) => kind !== "limited"),
      (column) => titles[column.kind],
    ),
  ].map(([title, some]) => group(title, some.map(reading)));
  const band = (/** @type {Prediction | undefined} */ p) => (p ? `${number(p.low, 4)} to ${number(p.high, 4)}` : "–");
  const bands = shortlist[0].predictions.map((prediction, i) => {
    const cells = shortlist.map((design) => el("td", { className: "number" }, band(design.predictions[i])));
    return row(named(prediction), band(baseline?.predictions[i]), cells);
  });
  const heads = shortlist.map((d) =>
    el("th", { scope: "col" }, bench.titleOf(d), el("small", {}, d.name && bench.titleOf({ ...d, name: "" }))),
  );
  const notes = shortlist.map((d) =>
    el("td", { className: "words" }, d.note, !d.on_front && el("p", { className: "bad" }, standing(d)), ...cautions(d)),
  );
  return el(
    "table",
    { className: "readings comparison" },
    el("thead", {}, el("tr", {}, el("td"), baseline && el("th", { scope: "col" }, "Baseline"), ...heads)),
    notes.some((cell) => cell.textContent) && el("tbody", {}, row("Notes", "", notes)),
    groups[0],
    bench.problem.hull && group("Hulls", [row("Body plan, over the parent's in dashes", "", hullCells(shortlist))]),
    bands.length > 0 && group(`Surrogates (${shortlist[0].predictions[0].band})`, bands),
    ...groups.slice(1),
  );
}
