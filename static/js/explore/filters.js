// The bar above the plots: which designs are shown, their filters, and the columns.

import { remember } from "../lib/address.js";
import { button, el, fill, onClick, one, reporting } from "../lib/dom.js";
import { count, number, plural } from "../lib/format.js";
import { headingOf, numberOrNull, unitOf } from "./bench.js";

/** @import {Bench, Column, Limit} from "./bench.js" */

const kinds = {
  objective: "Objectives",
  variable: "Variables",
  limited: "Constraints",
  quantity: "Quantities",
  constraint: "Constraints, missed by (≤ 0 holds)",
};

/** @param {Column[]} columns */
function byKind(columns) {
  const groups = Object.entries(kinds).map(([kind, title]) => ({
    title,
    group: columns.filter((column) => column.kind === kind),
  }));
  return groups.filter(({ group }) => group.length > 0);
}

/** @param {Column[]} columns */
export function columnOptions(columns) {
  return byKind(columns).map(({ title, group }) =>
    el("optgroup", { label: title }, ...group.map((c) => new Option(c.kind === "constraint" ? headingOf(c) : c.name, c.key))),
  );
}

/** @param {Bench} bench */
export function showFilters(bench) {
  const show = one("#show", HTMLSelectElement);
  show.value = bench.show;
  show.onchange = reporting(() => {
    bench.show = show.value;
    remember("show", show.value === bench.usualShow ? null : show.value);
    return bench.load();
  });

  const add = one("#add-filter", HTMLSelectElement);
  fill(add, new Option("Add a filter…", ""), ...columnOptions(bench.offered()));
  const adding = reporting(async () => {
    const column = add.value;
    add.value = "";
    if (!column) return;
    if (!bench.filter.some((limit) => limit.column === column)) await bench.limit({ column, min: null, max: null });
    one(`[data-filter="${column}"] input`).focus();
  });
  // The arrow keys change a closed list's value at every step, so there Enter confirms it.
  let isBrowsing = false;
  add.onkeydown = ({ key }) => {
    isBrowsing = key !== "Enter" && key !== " ";
    if (key === "Enter") adding();
  };
  add.onkeyup = () => {
    isBrowsing = false;
  };
  add.onchange = () => isBrowsing || adding();
  onClick("#clear-filters", () => {
    add.focus();
    return bench.setFilter([]);
  });

  bench.on(["table", "filter"], () => renderFilters(bench));
  offerColumns(bench);
}

/** @param {Bench} bench */
function renderFilters(bench) {
  const [kept, shown, holder] = [bench.kept.length, bench.table.id.length, one("#filters")];
  one("#count").textContent = (kept < shown ? `${count(kept)} of ` : "") + plural(shown, "design");
  one("#clear-filters").hidden = bench.filter.length === 0;
  const chips = bench.filter.map((limit) => holder.querySelector(`[data-filter="${limit.column}"]`) ?? chip(bench, limit.column));
  for (const old of [...holder.children]) if (!chips.includes(old)) old.remove();
  holder.append(...chips.filter((element) => !element.isConnected));
  for (const [i, { column, min, max, among }] of bench.filter.entries()) {
    if (bench.column(column).labels) {
      for (const box of chips[i].querySelectorAll("input")) box.checked = Boolean(among?.includes(box.value));
      continue;
    }
    const ends = bench.extent(bench.column(column));
    for (const [side, input] of chips[i].querySelectorAll("input").entries()) {
      const value = side ? max : min;
      if (numberOrNull(input.value) !== value) input.value = String(value ?? "");
      input.placeholder = number(ends[side], 4);
      input.ariaInvalid = String(min !== null && max !== null && min > max);
    }
  }
}

/**
 * @param {Bench} bench
 * @param {Column} column
 */
function rangeFields(bench, column) {
  /** @type {() => unknown} */
  const oninput = reporting(() =>
    bench.limit({ column: column.key, min: numberOrNull(least.value), max: numberOrNull(greatest.value) }),
  );
  const [least, greatest] = ["Least", "Greatest"].map((side) =>
    el("input", { type: "number", step: "any", ariaLabel: `${side} ${headingOf(column)}`, oninput }),
  );
  return [least, "to", greatest];
}

/**
 * With no label ticked, any passes.
 * @param {Bench} bench
 * @param {Column} column
 */
function labelTicks(bench, { key, labels = [] }) {
  /** @type {() => unknown} */
  const oninput = reporting(() =>
    bench.limit({ column: key, min: null, max: null, among: labels.filter((_, i) => boxes[i].checked) }),
  );
  const boxes = labels.map((value) => el("input", { type: "checkbox", value, oninput }));
  return boxes.map((box) => el("label", { className: "tick" }, box, box.value));
}

/**
 * @param {Bench} bench
 * @param {string} key
 */
function chip(bench, key) {
  const column = bench.column(key);
  const remove = button(
    "✕",
    () => {
      one("#add-filter").focus();
      return bench.setFilter(bench.filter.filter((limit) => limit.column !== key));
    },
    "quiet",
  );
  remove.ariaLabel = `Remove the filter on ${column.name}`;
  const name = el("span", { className: "cut" }, column.name, " ", el("small", {}, unitOf(column)));
  const element = el("span", { className: "filter" }, name, ...(column.labels ? labelTicks : rangeFields)(bench, column), remove);
  element.dataset.filter = key;
  return element;
}

/** @param {Bench} bench */
function offerColumns(bench) {
  const tick = (/** @type {Column} */ column) => {
    const box = el("input", { type: "checkbox", checked: bench.ticked.includes(column), value: column.key });
    box.onchange = reporting(async () => {
      box.checked ||= bench.ticked.length === 1; // the last one stays
      bench.ticked = bench.columns.filter((c) => (c === column ? box.checked : bench.ticked.includes(c)));
      remember("columns", bench.ticked.map((c) => c.key).join(","));
      await bench.need(bench.ticked);
      bench.announce("columns");
    });
    return el("label", { className: "tick" }, box, headingOf(column));
  };
  const groups = byKind(bench.offered(bench.ticked.map(({ key }) => key))).map(({ title, group }) =>
    el("fieldset", {}, el("legend", {}, title), ...group.map(tick)),
  );
  fill(one("#columns"), el("small", {}, "For the table and the parallel coordinates"), ...groups);
}
