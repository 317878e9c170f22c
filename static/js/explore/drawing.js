// What the scatter plot and the parallel coordinates share: ranges, thinning, colours, marks and the brush.

import { el, one, reporting } from "../lib/dom.js";
import { count } from "../lib/format.js";
import { focus } from "../lib/objectives.js";
import { colour, look } from "../lib/palette.js";
import { valueAt } from "../lib/variable.js";
import { labelsWithin, standings, valueIn } from "./bench.js";

/** @import {Bench, Column, Ref} from "./bench.js" */

/**
 * @typedef {{name: string, hue: string, symbol: string, rows: number[]}} Group
 * @typedef {{title: string, ref: Ref | null, value: (column: Column) => number}} Mark
 * @typedef {{name: string, hue: string, symbol: string, size: number, dash: string, marks: Mark[], isOpen?: boolean}} Marks
 * @typedef {{x: number, y: number}} Place from 0 to 1 across the plotting area, from the bottom left
 */

/** From low to high. Lightness rises along it, and both ends show on either theme. */
export const scale = ["#6a48ad", "#3f6fb0", "#26928c", "#3fb568", "#8fcc3f", "#e0c020"];

/**
 * Spreads a few labels over the whole scale. Many share its colours in turn.
 * @param {number} index
 * @param {number} count
 */
export function labelColour(index, count) {
  return scale[count > scale.length ? index % scale.length : Math.round((index * (scale.length - 1)) / Math.max(1, count - 1))];
}

/** How many designs are enough to tell where the bulk lies. */
const bulkSample = 2000;

/** @param {number[]} values */
function defined(values) {
  return values.filter(Number.isFinite);
}

/**
 * The range of an axis, which stretches for a shortlisted or open design that lies beyond it.
 * @param {Bench} bench
 * @param {Column} column
 */
export function rangeOf(bench, column) {
  if (column.labels) return [-0.5, column.labels.length - 0.5];
  if (column.log) return logRange(bench, column);
  if (one("#zoom", HTMLInputElement).checked && bench.kept.length > 0)
    return focus(defined(bench.extent(column, bench.kept)), []);
  const [low, high] = usualRange(bench, column);
  const marked = [...bench.shortlist, bench.opened ?? []].flat().map((design) => valueIn(design, column));
  const beyond = marked.filter((value) => value < low || value > high);
  return beyond.length ? focus([low, high, ...beyond], []) : [low, high];
}

/**
 * @param {Bench} bench
 * @param {Column} column
 */
function logRange(bench, column) {
  const isZoomed = one("#zoom", HTMLInputElement).checked && bench.kept.length > 0;
  const marked = [...bench.shortlist, bench.opened ?? [], bench.baseline ?? []].flat().map((design) => valueIn(design, column));
  const values = isZoomed ? bench.extent(column, bench.kept) : [...bench.extent(column), ...marked];
  return focus(defined(values.map(Math.log10)), []).map((power) => 10 ** power);
}

/**
 * Holds the front and the baseline, and leaves out far-off designs that would squash them.
 * @param {Bench} bench
 * @param {Column} column
 */
function usualRange(bench, column) {
  const base = bench.baseline ? valueIn(bench.baseline, column) : Number.NaN;
  const values = bench.values(column);
  const showsAll = column.kind === "variable" || [0, values.length].includes(bench.front.length) || values.length <= 50;
  if (showsAll) return focus(defined([...bench.extent(column), base]), []);
  const stride = Math.ceil(values.length / bulkSample);
  const sample = (/** @type {number[]} */ rows) => defined(rows.map((row) => values[row]));
  const bulk = Array.from({ length: Math.floor(values.length / stride) }, (_, i) => Math.floor((i + ((i * 0.618) % 1)) * stride));
  return focus([...defined([...bench.extent(column, bench.front), base]), ...sample(bench.front.slice(0, 5))], sample(bulk));
}

/**
 * Keeps about so many rows, the front's before the others. It goes by id, so that one that is drawn stays drawn.
 * @param {Bench} bench
 * @param {number[]} rows
 * @param {number} most
 */
export function thin(bench, rows, most) {
  const { id, standing } = bench.table;
  const onFront = rows.filter((row) => standing[row] === 0).length;
  const forFront = Math.min(onFront, Math.max(most / 2, most - (rows.length - onFront)));
  const shares = [forFront / onFront, (most - forFront) / (rows.length - onFront)];
  return rows.filter((row) => (id[row] * 1.618033988749895) % 1 < shares[Math.sign(standing[row])]);
}

/**
 * Says that a plot is thinned. It stands in the plot, so that a saved picture says so too.
 * @param {number} drawn
 * @param {number} kept
 * @param {PlotOptions} place
 */
export function thinningNote(drawn, kept, place) {
  const text = `Only ${count(drawn)} of ${count(kept)} drawn`;
  const hovertext = "The plot is thinned, or cut to its axes. The table, the rules and the exports take every design.";
  const looks = { showarrow: false, font: { size: 11, color: colour("muted") } };
  return drawn < kept ? [{ text, hovertext, xref: "paper", yref: "paper", x: 1, xanchor: "right", ...looks, ...place }] : [];
}

/**
 * Sorts rows by their run or by their standing, the front last so that it lies on top.
 * @param {Bench} bench
 * @param {number[]} rows
 * @param {boolean} byRun
 * @returns {Group[]}
 */
export function groupsOf(bench, rows, byRun) {
  const { runs, run, standing } = bench.table;
  const looks = [
    look(0),
    { hue: "series-3", symbol: "circle-open" },
    { hue: "series-2", symbol: "x" },
    { hue: "series-4", symbol: "square" },
  ];
  const groups = byRun
    ? runs.map(({ id }, i) => ({ name: `Run ${id}`, ...look(i), rows: rows.filter((row) => run[row] === id) }))
    : standings.map((name, i) => ({ name, ...looks[i], rows: rows.filter((row) => standing[row] === i) })).reverse();
  return groups.filter((group) => group.rows.length > 0);
}

/**
 * @param {Bench} bench
 * @returns {Marks[]} the designs that are always drawn
 */
export function marksOf(bench) {
  const whole = (/** @type {Design & Ref} */ d) => ({
    title: bench.titleOf(d),
    ref: d,
    value: (/** @type {Column} */ c) => valueIn(d, c),
  });
  const suggested = bench.suggested.map((ref) => {
    const row = bench.rowOf(ref);
    return { title: bench.titleOf(ref), ref, value: (/** @type {Column} */ c) => bench.values(c)[row] };
  });
  const baseline = bench.baseline ? [{ ...whole({ ...bench.baseline, run: 0 }), title: "Baseline", ref: null }] : [];
  return [
    { name: "Baseline", hue: "text", symbol: "cross", size: 12, dash: "dash", marks: baseline },
    { name: "Suggested", hue: "text", symbol: "diamond", size: 11, dash: "dot", marks: suggested },
    { name: "Shortlist", hue: "series-4", symbol: "star", size: 15, dash: "solid", marks: bench.shortlist.map(whole) },
    {
      name: `Design ${bench.opened && bench.textOf(bench.opened)}`,
      isOpen: true,
      hue: "lit",
      symbol: "circle-open",
      size: 19,
      dash: "solid",
      marks: bench.opened ? [whole(bench.opened)] : [],
    },
  ].filter(({ marks }) => marks.length > 0);
}

/**
 * Turns a stretch of an axis into a limit, rounded outwards to what a hand can mean.
 * @param {Column} column
 * @param {number[]} ends the values at 0 and at 1
 * @param {number[]} shares
 */
export function limitOn(column, ends, shares) {
  const [low, high] = shares.map((share) => valueAt(column, share, ends)).sort((a, b) => a - b);
  if (column.labels) return labelsWithin(column, low, high);
  const rounded = (/** @type {number} */ value, /** @type {(steps: number) => number} */ round) => {
    const step = 10 ** Math.floor(Math.log10((column.log ? 10 * value : Math.abs(ends[1] - ends[0])) / 100));
    return Number((round(value / step) * step).toPrecision(14));
  };
  return { column: column.key, min: rounded(low, Math.floor), max: rounded(high, Math.ceil) };
}

/**
 * The stretches of a column's axis that the filter lets pass, or none if it does not limit it.
 * @param {Bench} bench
 * @param {Column} column
 * @param {number[]} range for an end that is open
 */
export function stretchesOf(bench, { key, labels = [] }, range) {
  const { min = null, max = null, among = [] } = bench.filter.find((limit) => limit.column === key) ?? {};
  if (min === null && max === null) return among.map((label) => [labels.indexOf(label) - 0.3, labels.indexOf(label) + 0.3]);
  return [[min ?? Math.min(...range), max ?? Math.max(...range)]];
}

/**
 * Lets the user drag a box on a flat plot, or click in it.
 * @param {HTMLElement} plot
 * @param {(from: Place, to: Place) => unknown} brushed
 * @param {(at: Place, size: DOMRect) => unknown} clicked
 */
export function watchBrush(plot, brushed, clicked) {
  const onpress = (/** @type {PointerEvent} */ press) => {
    if (press.button !== 0 || !(press.target instanceof Element) || !press.target.matches(".nsewdrag")) return;
    const area = press.target.getBoundingClientRect();
    const clamp = (/** @type {number} */ share) => Math.max(0, Math.min(1, share));
    const placeOf = (/** @type {PointerEvent} */ e) => ({
      x: clamp((e.clientX - area.left) / area.width),
      y: clamp((area.bottom - e.clientY) / area.height),
    });
    const [from, box, gesture] = [placeOf(press), el("div", { className: "brush" }), new AbortController()];
    const options = { signal: gesture.signal, capture: true };
    const end = () => {
      gesture.abort();
      box.remove();
    };
    const onmove = (/** @type {PointerEvent} */ move) => {
      const to = placeOf(move);
      box.style.left = `${area.left + Math.min(from.x, to.x) * area.width}px`;
      box.style.top = `${area.bottom - Math.max(from.y, to.y) * area.height}px`;
      box.style.width = `${Math.abs(to.x - from.x) * area.width}px`;
      box.style.height = `${Math.abs(to.y - from.y) * area.height}px`;
      document.body.append(box);
    };
    const onrelease = reporting((/** @type {PointerEvent} */ release) => {
      end();
      const isClick = Math.hypot(release.clientX - press.clientX, release.clientY - press.clientY) < 5;
      return isClick ? clicked(from, area) : brushed(from, placeOf(release));
    });
    addEventListener("pointermove", onmove, options);
    addEventListener("pointerup", onrelease, options);
    addEventListener("pointercancel", end, options);
    addEventListener("keydown", (event) => event.key === "Escape" && end(), options);
  };
  plot.addEventListener("pointerdown", onpress, { capture: true });
}

/**
 * Opens the design nearest to a click: a marked one if it is close, else one that passes the filter, drawn or not.
 * @param {Bench} bench
 * @param {Column[]} columns
 * @param {(values: number[]) => number} distance in pixels, of a design with such values in these columns
 */
export function openNearest(bench, columns, distance) {
  const values = columns.map((column) => bench.values(column));
  let [least, nearest] = [18, /** @type {Ref | null} */ (null)];
  for (const row of bench.kept) {
    const gap = distance(values.map((column) => column[row]));
    if (gap < least) [least, nearest] = [gap, bench.refAt(row)];
  }
  for (const { ref, value } of marksOf(bench).flatMap(({ isOpen, marks }) => (isOpen ? [] : marks))) {
    const gap = distance(columns.map(value)) - 5;
    if (ref && gap < least) [least, nearest] = [gap, ref];
  }
  return nearest && bench.open(nearest);
}
