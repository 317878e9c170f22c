// The tables of one hull beside its parent.

import { el } from "../lib/dom.js";
import { number, plural } from "../lib/format.js";

/** @import {Hull} from "./types.js" */

/**
 * @param {number} value
 * @param {number} decimals
 * @param {string} unit
 */
function difference(value, decimals, unit) {
  const size = Math.abs(value).toFixed(decimals);
  return Number(size) === 0 ? "" : `${value > 0 ? "+" : "−"}${size}${unit}`;
}

/** @param {number} value */
function fourFigures(value) {
  return Math.abs(value) >= 1000 || value === 0 ? number(value, 4) : value.toPrecision(4).replace("-", "−");
}

/**
 * @param {string} label
 * @param {string} unit
 * @param {number} value
 * @param {number} parent
 */
function comparison(label, unit, value, parent) {
  const isShare = unit.startsWith("%");
  const hasRatio = unit !== "m" && !isShare && parent > 0 && value >= 0;
  const change = hasRatio
    ? difference(100 * (value / parent - 1), 2, "%")
    : difference(value - parent, 2, ` ${isShare ? "points" : unit}`);
  const cells = [fourFigures(value), fourFigures(parent), change || "same"].map((text) =>
    el("td", { className: "number" }, text),
  );
  return el("tr", {}, el("th", { scope: "row" }, label, "\u00a0", el("small", { className: "unit" }, unit)), ...cells);
}

/**
 * @param {string} title
 * @param {HTMLElement[]} rows
 */
function comparisons(title, rows) {
  const headings = ["Design", "Parent", "Change"].map((text) => el("td", { className: "number" }, text));
  return el("tbody", {}, el("tr", {}, el("th", { scope: "rowgroup" }, title), ...headings), ...rows);
}

const service = [
  ["expected_resistance", "Expected resistance", "kN"],
  ["calm_resistance", "… in calm water", "kN"],
  ["added_resistance", "… added by waves", "kN"],
  ["operability", "Operability", "%"],
];

/** @param {Hull} hull */
export function particularsTable({ design, parent }) {
  const row = (/** @type {string[]} */ [key, label, unit]) =>
    comparison(label, unit, design.performance[key], parent.performance[key]);
  const hydrostatics = design.hydrostatics.map((q, i) => comparison(q.label, q.unit, q.value, parent.hydrostatics[i].value));
  return el(
    "table",
    { className: "readings" },
    comparisons("Over all speeds and seas", service.map(row)),
    comparisons("Hydrostatics", [...hydrostatics, row(["overall_beam", "Overall beam", "m"])]),
  );
}

/** @param {Hull} hull */
export function operabilityTable({ design, parent, sea_states: seas }) {
  const heading = (/** @type {"col" | "row"} */ scope, /** @type {string} */ text, /** @type {string} */ detail) =>
    el("th", { scope }, text, el("small", {}, detail));
  const time = (/** @type {number} */ share) => `${number(share, 3)}% of the time`;
  const cell = (/** @type {number} */ u, /** @type {number} */ i) => {
    const { operability, limited_by: motion, limiting_height: height } = design.speeds[u].passages[i];
    const gain = operability - parent.speeds[u].passages[i].operability;
    const change = el("span", { className: gain > 0 ? "good" : "bad" }, difference(gain, 1, " points"));
    const limit = el("small", {}, motion === "nothing" ? "no limit is reached" : `${motion}, from ${height.toFixed(2)} m`);
    const td = el("td", {}, el("strong", {}, `${operability.toFixed(1)}%`), " ", change, limit);
    td.style.setProperty("--share", `${operability}%`);
    return td;
  };
  const speeds = design.speeds.map((s) => heading("col", `${number(s.speed)} kn, Fn ${s.froude.toFixed(2)}`, time(s.share)));
  const rows = seas.map((sea, i) =>
    el(
      "tr",
      {},
      heading("row", `${number(sea.height)} m, ${number(sea.period)} s`, time(sea.share)),
      ...design.speeds.map((_, u) => cell(u, i)),
    ),
  );
  const head = el("thead", {}, el("tr", {}, heading("col", "Sea state", "significant height, modal period"), ...speeds));
  return el("table", { className: "operability" }, head, el("tbody", {}, ...rows));
}

/** @param {number[]} shares of the variance, by mode */
export function varianceKept(shares) {
  if (shares.length === 0) return "";
  const total = shares.reduce((sum, share) => sum + share, 0).toFixed(1);
  const each = shares.length > 1 ? ` (${shares.map((share) => share.toFixed(1)).join(" + ")})` : "";
  return `${total}%${each} of the variance of all shape changes is kept in ${plural(shares.length, "variable")}.`;
}
