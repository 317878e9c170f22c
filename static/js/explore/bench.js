// What every view of the workbench shares: the designs, the filter, and the designs that are marked.

import { recall, remember } from "../lib/address.js";
import { api, latest } from "../lib/api.js";
import { withUnit } from "../lib/format.js";

/**
 * @typedef {Label & {key: string, kind: "objective" | "variable" | "constraint" | "quantity" | "limited", index: number, maximize: boolean, repeats: boolean, labels?: string[], log?: boolean}} Column
 * @typedef {{run: number, id: number}} Ref
 * @typedef {{column: string, min: number | null, max: number | null, among?: string[]}} Limit a variable with labels is limited by those that it may have
 * @typedef {{runs: Run[], total: number, run: number[], id: number[], standing: number[], columns: Record<string, string>}} Table
 * @typedef {Design & {run: number, active: {name: string, kind: string}[], rates: {sentence: string}[], rate_note: string}} Detail
 * @typedef {Shortlisted & {run: number, stored: Ref}} Listed
 * @typedef {{problem: Problem, runs: Run[], columns: Column[], baseline: Design | null}} Exploring
 * @typedef {"table" | "filter" | "columns" | "open" | "shortlist" | "choice" | "baseline"} Change
 */

export const standings = ["Front", "Dominated", "Infeasible", "Failed"];
const usualColumns = 9;

/** @param {Column} column */
export function unitOf({ kind, unit }) {
  return kind === "constraint" ? "missed by" : unit;
}

/** @param {Column} column */
export function headingOf(column) {
  return withUnit({ name: column.name, unit: unitOf(column) });
}

/**
 * @param {Design} design
 * @param {Column} column
 */
export function valueIn(design, { kind, index }) {
  const { objectives: objective, variables: variable, constraints: constraint, quantities: quantity, limited } = design;
  return { objective, variable, constraint, quantity, limited }[kind][index] ?? Number.NaN;
}

/**
 * @param {Ref | null | undefined} a
 * @param {Ref | null | undefined} b
 */
export function isSame(a, b) {
  return Boolean(a && b && a.run === b.run && a.id === b.id);
}

/** @param {string | undefined} text */
export function numberOrNull(text) {
  return text?.trim() && Number.isFinite(Number(text)) ? Number(text) : null;
}

/**
 * The limit to the labels whose places on an axis lie within a stretch of it.
 * @param {Column} column
 * @param {number} low
 * @param {number} high
 * @returns {Limit}
 */
export function labelsWithin({ key, labels = [] }, low, high) {
  return { column: key, min: null, max: null, among: labels.filter((_, i) => i >= low && i <= high) };
}

/** @param {string} base64 */
function doubles(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return new Float64Array(bytes.buffer);
}

export class Bench {
  /** @type {Table} the shown designs; a row is a place in its lists */
  table = { runs: [], total: 0, run: [], id: [], standing: [], columns: {} };
  /** @type {Map<string, Float64Array>} by a column's key, with NaN for what is not defined */
  #values = new Map();
  /** @type {Limit[]} */
  filter;
  /** 1 for each row that passes the filter. */
  passes = new Uint8Array();
  /** @type {number[]} the rows that do */
  kept = [];
  /** @type {number[]} the rows on the front */
  front = [];
  /** @type {Detail | null} the design in the panel */
  opened = null;
  /** @type {Listed[]} */
  shortlist = [];
  /** @type {Ref[]} by the rule */
  suggested = [];
  /** @type {Set<string>} */
  #needed = new Set();
  #changes = new EventTarget();
  #loads = 0;
  /** The design last asked for. */
  #wanted = "";

  /** @param {Exploring} page */
  constructor({ problem, runs, columns, baseline }) {
    this.table.runs = runs;
    this.problem = problem;
    this.columns = columns;
    for (const column of columns.filter(({ kind }) => kind === "variable")) {
      const { labels, log } = problem.variables[column.index];
      Object.assign(column, { labels, log });
    }
    this.baseline = baseline;
    this.byKey = new Map(columns.map((column) => [column.key, column]));
    this.objectives = columns.filter((column) => column.kind === "objective");
    this.isMerged = runs.length > 1;
    const best = this.objectives.length > 1 ? "front" : "feasible"; // the front of one objective is one design
    this.usualShow = runs.some((run) => run.front_size > 0 || run.evaluations === 0) ? best : "all";
    this.show = ["front", "feasible", "all"].find((show) => show === recall("show")) ?? this.usualShow;
    this.filter = this.#recalledFilter();
    const isUsual = (/** @type {Column} */ c) =>
      c.kind === "objective" || (c.kind === "variable" && problem.variables[c.index].min < problem.variables[c.index].max);
    const recalled = columns.filter(({ key }) => recall("columns")?.split(",").includes(key));
    /** The columns of the table and of the parallel coordinates, besides those with a filter. */
    this.ticked = recalled.length ? recalled : columns.filter(isUsual).slice(0, usualColumns);
    for (const { key } of [...this.objectives, ...this.listed()]) this.#needed.add(key);
  }

  #recalledFilter() {
    const limits = (recall("filter") ?? "").split(",").map((item) => item.split(":"));
    const known = limits.filter(([key], i) => this.byKey.has(key) && limits.findIndex(([other]) => other === key) === i);
    return known.map(([column, min, max]) => {
      const [limit, { labels }] = [{ column, min: numberOrNull(min), max: numberOrNull(max) }, this.column(column)];
      if (!labels) return limit;
      if (max !== undefined) return labelsWithin(this.column(column), limit.min ?? 0, limit.max ?? labels.length);
      const listed = (min ?? "").split("|");
      return {
        column,
        min: null,
        max: null,
        among: labels.filter((l) => listed.includes(l) || listed.includes(encodeURIComponent(l))),
      };
    });
  }

  /**
   * @param {Change[]} changes
   * @param {() => unknown} listener
   */
  on(changes, listener) {
    for (const change of changes) this.#changes.addEventListener(change, () => listener());
  }

  /** @param {Change} change */
  announce(change) {
    this.#changes.dispatchEvent(new Event(change));
  }

  /**
   * The columns for a menu, with no objective twice.
   * @param {(string | null)[]} [inUse] keys that an address has brought, which stay
   */
  offered(inUse = []) {
    return this.columns.filter(({ key, repeats }) => !repeats || inUse.includes(key));
  }

  listed() {
    return this.columns.filter((c) => this.ticked.includes(c) || this.filter.some((limit) => limit.column === c.key));
  }

  /** @param {string} key of a column that exists */
  column(key) {
    return /** @type {Column} */ (this.byKey.get(key));
  }

  /** @param {Column} column is all NaN until it has been loaded */
  values(column) {
    return this.#values.get(column.key) ?? new Float64Array(this.table.id.length).fill(Number.NaN);
  }

  /**
   * The least and the greatest defined value of a column.
   * @param {Column} column
   * @param {number[]} [rows] every shown one by default
   */
  extent(column, rows) {
    const values = this.values(column);
    let [low, high] = [Infinity, -Infinity];
    for (const row of rows ?? values.keys()) {
      if (values[row] < low) low = values[row];
      if (values[row] > high) high = values[row];
    }
    return [low, high];
  }

  /**
   * The parameters that tell the API about this view.
   * @param {Record<string, string>} [more]
   */
  query(more = {}) {
    const runs = this.table.runs.map((run) => run.id).join(",");
    return new URLSearchParams({ runs, show: this.show, filter: this.#filterText(), ...more });
  }

  #filterText() {
    const textOf = (/** @type {Limit} */ { min, max, among }) =>
      among?.map(encodeURIComponent).join("|") ?? `${min ?? ""}:${max ?? ""}`;
    return this.filter.map((limit) => `${limit.column}:${textOf(limit)}`).join(",");
  }

  /**
   * Loads those columns that are not here yet. Only columns in use are, since a quantity may be slow to work out.
   * @param {Column[]} columns
   */
  async need(columns) {
    for (const { key } of columns) this.#needed.add(key);
    if (columns.some(({ key }) => !this.#values.has(key))) await this.load();
  }

  async load() {
    const turn = ++this.#loads;
    document.body.ariaBusy = "true";
    /** @type {Table} */
    const table = await api("GET", `/explore/table?${this.query({ filter: "", columns: [...this.#needed].join(",") })}`).finally(
      () => {
        if (turn === this.#loads) document.body.ariaBusy = null;
      },
    );
    if (turn !== this.#loads) return;
    this.table = { ...table, columns: {} };
    this.#values = new Map(Object.entries(table.columns).map(([key, text]) => [key, doubles(text)]));
    this.front = [...table.id.keys()].filter((row) => table.standing[row] === 0);
    this.#sift();
    this.announce("table");
  }

  #sift() {
    const passes = new Uint8Array(this.table.id.length).fill(1);
    for (const { column, min, max, among } of this.filter) {
      if (among?.length) {
        const [indices, isAllowed] = [
          this.values(this.column(column)),
          this.column(column).labels?.map((l) => among.includes(l)),
        ];
        for (let row = 0; row < passes.length; row++) if (!isAllowed?.[indices[row]]) passes[row] = 0;
      }
      if (min === null && max === null) continue;
      const [values, low, high] = [this.values(this.column(column)), min ?? -Infinity, max ?? Infinity];
      for (let row = 0; row < passes.length; row++) if (!(values[row] >= low && values[row] <= high)) passes[row] = 0;
    }
    this.passes = passes;
    this.kept = [...passes.keys()].filter((row) => passes[row]);
  }

  /** @param {Limit[]} filter */
  async setFilter(filter) {
    this.filter = filter;
    remember("filter", this.#filterText());
    if (filter.some(({ column }) => !this.#values.has(column))) await this.need(this.listed());
    this.#sift();
    this.announce("filter");
  }

  /** @param {Limit[]} limits replace those on the same columns */
  limit(...limits) {
    const byColumn = new Map([...this.filter, ...limits].map((limit) => [limit.column, limit]));
    return this.setFilter([...byColumn.values()]);
  }

  /** @param {number} row */
  refAt(row) {
    return { run: this.table.run[row], id: this.table.id[row] };
  }

  /**
   * @param {Ref | null} ref
   * @returns {number} −1 if it is not among the shown designs
   */
  rowOf(ref) {
    return ref ? this.table.id.findIndex((id, row) => id === ref.id && this.table.run[row] === ref.run) : -1;
  }

  /** @param {Ref} ref */
  textOf({ run, id }) {
    return this.isMerged ? `${run}:${id}` : String(id);
  }

  /** @param {Ref & {name?: string}} ref */
  titleOf({ run, id, name }) {
    return name || (this.isMerged ? `Design ${id} of run ${run}` : `Design ${id}`);
  }

  #receive = latest((/** @type {Detail} */ detail) => {
    this.opened = detail;
    remember("design", this.textOf(detail));
    this.announce("open");
  });

  /** @param {Ref | string} design */
  open(design) {
    this.#wanted = typeof design === "string" ? design : this.textOf(design);
    return this.#receive(api("GET", `/explore/design?${this.query({ design: this.#wanted })}`));
  }

  /** New designs may beat the open one, and change its rates. */
  refreshOpened() {
    return this.opened && this.open(this.#wanted);
  }

  #receiveShortlist = latest((/** @type {Listed[]} */ shortlist) => {
    this.shortlist = shortlist;
    this.announce("shortlist");
  });

  loadShortlist() {
    return this.#receiveShortlist(api("GET", `/explore/shortlist?${this.query()}`));
  }
}
