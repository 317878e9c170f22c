// The table of the filtered designs. It builds only the rows that are in view.

import { recall, remember } from "../lib/address.js";
import { el, fill, one, reporting } from "../lib/dom.js";
import { hasEnded } from "../lib/format.js";
import { spell } from "../lib/variable.js";
import { isSame, standings, unitOf } from "./bench.js";

/** @import {Bench, Column} from "./bench.js" */

const rowHeight = 24;
const spareRows = 6;
/** Browsers cap an element's height, so beyond this a pixel of scrolling passes more rows. */
const mostHeight = 8e6;

export class DesignTable {
  #holder = one("#table");
  #head = el("tr");
  #body = el("tbody");
  #table = el("table", { className: "list" }, el("thead", {}, this.#head), this.#body);
  #empty = el("p", { className: "empty", hidden: true });
  /** @type {number[]} every shown row, in order */
  #sorted = [];
  /** @type {number[]} those that pass the filter */
  #rows = [];
  /** @type {Column[]} */
  #columns = [];
  /** The row that the keyboard has reached, while its design is on the way. */
  #ahead = -1;

  /** @param {Bench} bench */
  constructor(bench) {
    this.bench = bench;
    const recalled = recall("sort") ?? "";
    const key = recalled.replace(/^-/, "");
    const isKnown = key === "id" || bench.listed().some((column) => column.key === key);
    this.usual = `${bench.objectives[0].maximize ? "-" : ""}f1`;
    /** A column's key, after a minus sign for falling order. */
    this.order = isKnown ? recalled : this.usual;
    fill(this.#holder, this.#table, this.#empty);
    this.#holder.addEventListener("scroll", () => this.#render(), { passive: true });
    this.#holder.onkeydown = reporting((event) => this.#press(event));
    new ResizeObserver(() => this.#render()).observe(this.#holder);
    bench.on(["table"], () => this.#sort());
    bench.on(["columns"], () => this.#sift());
    bench.on(["filter"], () => {
      this.#holder.scrollTop = 0;
      this.#sift();
      this.#reveal(bench.rowOf(bench.opened));
    });
    bench.on(["shortlist", "choice"], () => this.#render());
    let last = bench.opened;
    bench.on(["open"], () => {
      if (!isSame(last, bench.opened)) this.#reveal(bench.rowOf(bench.opened));
      [last, this.#ahead] = [bench.opened, -1];
      this.#render();
    });
  }

  #sort() {
    const { bench } = this;
    const column = bench.byKey.get(this.order.replace(/^-/, ""));
    const sign = this.order.startsWith("-") ? -1 : 1;
    const rows = [...bench.table.id.keys()];
    const values = column ? bench.values(column) : new Float64Array(rows);
    const keys = values.map((v) => (Number.isNaN(v) ? Number.MAX_VALUE : sign * v));
    this.#sorted = rows.sort((a, b) => keys[a] - keys[b]);
    this.#sift();
  }

  #sift() {
    const { passes, table } = this.bench;
    this.#rows = this.#sorted.filter((row) => passes[row]);
    this.#table.ariaRowCount = String(this.#rows.length + 1);
    this.#empty.hidden = this.#rows.length > 0;
    if (table.id.length) this.#empty.textContent = "No design passes the filters. Widen them, or clear them.";
    else if (table.total) this.#empty.textContent = "No design is feasible. Show “Every evaluation” to see how near they come.";
    else if (table.runs.every((run) => hasEnded(run.status)))
      this.#empty.textContent = "The run has no evaluations. Open it to resume it.";
    else this.#empty.textContent = "Waiting for the first evaluation. If the run is paused, open it to resume it.";
    this.#renderHead();
    this.#render();
  }

  #renderHead() {
    this.#columns = this.bench.listed();
    const focused = this.#head.querySelector(":focus")?.getAttribute("value");
    const heading = (/** @type {string} */ key, /** @type {string} */ name, unit = "") => {
      const sort = { [key]: "ascending", [`-${key}`]: "descending" }[this.order] ?? null;
      const onclick = () => {
        this.order = this.order === key ? `-${key}` : key;
        remember("sort", this.order === this.usual ? null : this.order);
        this.#holder.scrollTop = 0;
        this.#sort();
      };
      const mark = sort && (sort === "ascending" ? " ▴" : " ▾");
      const title = el("span", { className: "cut" }, name, mark);
      const press = el(
        "button",
        { type: "button", className: "quiet", value: key, title: `Sort by ${name}`, onclick },
        title,
        el("small", { className: "cut" }, unit || "\u00a0"),
      );
      const cell = el("th", { scope: "col", className: "number", ariaSort: sort }, press);
      const letters = Math.max(name.length + 2, 0.9 * unit.length);
      cell.style.width = `${Math.max(this.#widthOfCells(key), Math.min(190, 6.6 * letters + 22))}px`;
      return cell;
    };
    const better = (/** @type {Column} */ c) => (c.kind === "objective" ? ` ${c.maximize ? "↑" : "↓"}` : "");
    fill(
      this.#head,
      heading("id", "Design", this.bench.isMerged ? "run:number" : ""),
      ...this.#columns.map((c) => heading(c.key, c.name, unitOf(c) + better(c))),
      this.bench.show !== "front" && el("th", { scope: "col", className: "standing" }, "Standing"),
    );
    if (focused) [...this.#head.querySelectorAll("button")].find((b) => b.value === focused)?.focus({ preventScroll: true });
  }

  /** @param {string} key */
  #widthOfCells(key) {
    const column = this.bench.byKey.get(key);
    if (!column) return this.bench.isMerged ? 108 : 94;
    const values = this.bench.values(column);
    const sample = Array.from({ length: 60 }, (_, i) => values[Math.floor((i * values.length) / 60)]);
    return 24 + 7.6 * Math.max(5, ...sample.map((value) => Math.min(24, spell(column, value).length)));
  }

  #inView() {
    return Math.max(1, Math.floor((this.#holder.clientHeight - this.#head.offsetHeight) / rowHeight));
  }

  /** The pixels of scrolling that pass one row. */
  #pitch() {
    const isLong = this.#rows.length * rowHeight > mostHeight;
    return isLong ? (mostHeight - this.#inView() * rowHeight) / (this.#rows.length - this.#inView()) : rowHeight;
  }

  #render() {
    const { bench } = this;
    const [pitch, inView] = [this.#pitch(), this.#inView()];
    const top = Math.max(0, Math.min(Math.floor(this.#holder.scrollTop / pitch), this.#rows.length - inView));
    const first = Math.max(0, top - spareRows);
    const rows = this.#rows.slice(first, top + inView + spareRows);
    const above = Math.max(0, top * pitch - (top - first) * rowHeight);
    const below = Math.min(mostHeight, this.#rows.length * rowHeight) - above - rows.length * rowHeight;
    const values = this.#columns.map((column) => bench.values(column));
    fill(this.#body, spacer(above), ...rows.map((row, i) => this.#row(row, first + i, values)), spacer(below));
  }

  /**
   * @param {number} row
   * @param {number} place
   * @param {Float64Array[]} values
   */
  #row(row, place, values) {
    const { bench } = this;
    const ref = bench.refAt(row);
    const cell = (/** @type {(string | Node | false)[]} */ ...content) => el("td", { className: "number" }, ...content);
    const mark = (/** @type {string} */ sign, /** @type {string} */ title) => el("span", { className: "sign", title }, sign);
    return el(
      "tr",
      {
        ariaRowIndex: String(place + 2),
        ariaCurrent: isSame(ref, bench.opened) ? "true" : null,
        onclick: reporting(() => bench.open(ref)),
      },
      cell(
        bench.shortlist.some((listed) => isSame(listed, ref)) && mark("★", "On the shortlist"),
        bench.suggested.some((other) => isSame(other, ref)) && mark("◆", "Suggested by the rule"),
        bench.textOf(ref),
      ),
      ...values.map((column, k) => cell(spell(this.#columns[k], column[row]))),
      bench.show !== "front" && el("td", {}, standings[bench.table.standing[row]]),
    );
  }

  /** @param {number} row */
  #reveal(row) {
    const [place, pitch, inView] = [this.#rows.indexOf(row), this.#pitch(), this.#inView()];
    const top = this.#holder.scrollTop / pitch;
    if (place < 0 || (place >= top && place <= top + inView - 1)) return;
    const isFar = place < top - 1 || place > top + inView;
    this.#holder.scrollTop = pitch * (isFar ? place - Math.floor(inView / 2) : place < top ? place : place - inView + 1);
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const page = this.#inView();
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, End: Infinity, Home: -Infinity }[event.key];
    if (!step || this.#rows.length === 0) return;
    event.preventDefault();
    const place = this.#rows.indexOf(this.#ahead < 0 ? this.bench.rowOf(this.bench.opened) : this.#ahead);
    this.#ahead = this.#rows[Math.max(0, Math.min(this.#rows.length - 1, place + step))];
    return this.bench.open(this.bench.refAt(this.#ahead));
  }
}

/** @param {number} height */
function spacer(height) {
  const row = el("tr", { className: "spacer", ariaHidden: "true" });
  row.style.height = `${Math.max(0, height)}px`;
  return row;
}
