// Parallel coordinates: each design is a line across the listed columns.

import { one } from "../lib/dom.js";
import { number, shortened } from "../lib/format.js";
import { colour } from "../lib/palette.js";
import { axis, notice, Plot, parallelTicks, plain } from "../lib/plot.js";
import { shareOf, valueAt } from "../lib/variable.js";
import { unitOf } from "./bench.js";
import {
  groupsOf,
  labelColour,
  limitOn,
  marksOf,
  openNearest,
  rangeOf,
  scale,
  stretchesOf,
  thin,
  thinningNote,
  watchBrush,
} from "./drawing.js";

/** @import {Bench, Column} from "./bench.js" */
/** @import {Axes} from "./scatter.js" */

const mostKept = 400;
const mostLeftOut = 120;
/** Written along one axis. */
const mostLabels = 12;
/** Beyond the first and the last axis, in gaps between axes. */
const margin = 0.5;
/** Above and below the axes, as a share of their length. */
const headroom = 0.03;

/**
 * The values at the bottom and the top of an axis. An objective is better further up.
 * @param {Bench} bench
 * @param {Column} column
 */
function endsOf(bench, column) {
  const range = rangeOf(bench, column);
  const padding = column.labels ? 0 : 1 / 22; // which a range has, and labelled ends should not
  const ends = [padding, 1 - padding].map((share) => valueAt(column, share, range));
  return column.kind === "objective" && !column.maximize ? ends.reverse() : ends;
}

/** @param {number} share of the plotting area's height */
function up(share) {
  return share * (1 + 2 * headroom) - headroom;
}

/**
 * @param {Bench} bench
 * @param {Axes} axes
 */
export function showParallel(bench, axes) {
  /** @type {Column[]} as last drawn */
  let columns = [];
  /** @type {number[][]} of each */
  let ends = [];
  const plot = new Plot("parallel", () => {
    columns = bench.listed();
    ends = columns.map((column) => endsOf(bench, column));
    return figure(bench, axes, columns, ends);
  });
  const across = (/** @type {number} */ share) =>
    Math.max(0, Math.min(columns.length - 1, share * (columns.length - 1 + 2 * margin) - margin));
  watchBrush(
    plot.element,
    (from, to) => {
      const i = Math.round(across((from.x + to.x) / 2));
      return bench.limit(limitOn(columns[i], ends[i], [up(from.y), up(to.y)]));
    },
    (at, { height }) => {
      const x = across(at.x);
      const [left, right] = [Math.floor(x), Math.ceil(x)];
      const between = (/** @type {number[]} */ [a, b]) =>
        shareOf(columns[left], a, ends[left]) * (1 - x + left) + shareOf(columns[right], b, ends[right]) * (x - left);
      return openNearest(bench, [columns[left], columns[right]], (values) => Math.abs(between(values) - up(at.y)) * height);
    },
  );
  return plot;
}

/**
 * @param {Bench} bench
 * @param {Axes} axes
 * @param {Column[]} columns
 * @param {number[][]} ends
 * @returns {Figure}
 */
function figure(bench, axes, columns, ends) {
  const drawn = thin(bench, bench.kept, mostKept);
  if (bench.table.id.length === 0) return notice("There is no design to draw yet.");
  const values = columns.map((column) => bench.values(column));
  const lines = (/** @type {number[][]} */ designs, /** @type {PlotOptions} */ line) => ({
    type: "scatter",
    mode: "lines",
    x: designs.flatMap(() => [...columns.keys(), null]),
    y: designs.flatMap((design) => [...design.map((value, i) => shareOf(columns[i], value, ends[i])), null]),
    line: { width: 1, simplify: false, ...line },
    hoverinfo: "skip",
    showlegend: false,
  });
  const plainly = (/** @type {number[]} */ rows, /** @type {string} */ color) =>
    lines(
      rows.map((row) => values.map((v) => v[row])),
      { color },
    );
  const leftOut = thin(
    bench,
    [...bench.passes.keys()].filter((row) => !bench.passes[row]),
    mostLeftOut,
  );
  const opacity = Math.max(0.3, Math.min(0.9, 25 / drawn.length));
  const traces = [
    plainly(leftOut, colour("edge", 0.25)),
    ...coloured(bench, axes, drawn).map(({ rows, color }) => ({ ...plainly(rows, color), opacity })),
    ...marksOf(bench).map(({ name, marks, hue, dash, isOpen }) => ({
      ...lines(
        marks.map((mark) => columns.map(mark.value)),
        { color: colour(hue), dash, width: isOpen ? 3 : 1.75 },
      ),
      name,
      showlegend: true,
    })),
  ];
  const font = { size: 10 };
  const annotations = ends.flatMap((pair, x) => {
    const { labels: names, log } = columns[x];
    const text = (/** @type {number} */ value) => (log ? number(value, 3) : brief(value, pair));
    if (!names)
      return pair.map((value, y) => ({ x, y: up(y), text: text(value), showarrow: false, yanchor: y ? "bottom" : "top", font }));
    const looks = { showarrow: false, font, bgcolor: colour("panel", 0.85), yanchor: "bottom", yshift: 2 };
    return names.flatMap((name, i) =>
      i % Math.ceil(names.length / mostLabels) ? [] : { x, y: shareOf({}, i, pair), text: plain(shortened(name, 14)), ...looks },
    );
  });
  const spread = {
    tickvals: [...columns.keys()],
    ...labels(columns, one("#parallel").clientWidth),
    range: [-margin, columns.length - 1 + margin],
  };
  return {
    traces,
    layout: {
      xaxis: axis("", {
        ...spread,
        tickfont: font,
        ticklabelstandoff: 16,
        gridcolor: colour("muted"),
        showline: false,
        fixedrange: true,
      }),
      yaxis: { range: [-headroom, 1 + headroom], visible: false, fixedrange: true },
      legend: { orientation: "h", x: 0, y: 1, yref: "container", yanchor: "top", font: { size: 11 } },
      annotations: [...annotations, ...thinningNote(drawn.length, bench.kept.length, { y: 0, yanchor: "top", yshift: -52 })],
      shapes: brushes(bench, columns, ends),
      dragmode: false,
      showlegend: true,
      margin: { l: 6, r: 6, t: 46, b: 72 },
    },
  };
}

/**
 * The end of an axis, with no more digits than tell the two apart.
 * @param {number} value
 * @param {number[]} ends
 */
function brief(value, [a, b]) {
  const step = 10 ** (Math.floor(Math.log10(Math.abs(b - a) * 1.5)) - 2);
  const rounded = Math.round(value / step) * step;
  const digits = Math.min(10, Math.max(3, Math.ceil(Math.log10(Math.abs(rounded / (b - a)))) + 1));
  const power = Math.floor(Math.log10(Math.abs(rounded)) / 3);
  return Math.abs(rounded) >= 1e4 && power < 3 ? number(rounded / 1000 ** power, digits) + " kM"[power] : number(rounded, digits);
}

/**
 * The axes' names: over several lines where there is room, and slanted where there is not.
 * @param {Column[]} columns
 * @param {number} width of the plot
 */
function labels(columns, width) {
  return parallelTicks(
    columns.map((column) => ({ name: column.name, unit: unitOf(column), isObjective: column.kind === "objective" })),
    width,
  );
}

/**
 * Colours the lines as the scatter plot does its points.
 * @param {Bench} bench
 * @param {Axes} axes
 * @param {number[]} rows
 */
function coloured(bench, axes, rows) {
  const column = axes.shade();
  if (!column) return groupsOf(bench, rows, axes.colour.value === "run").map((group) => ({ ...group, color: colour(group.hue) }));
  const [values, range] = [bench.values(column), rangeOf(bench, column)];
  const { labels: names } = column;
  if (names) return names.map((_, i) => ({ color: labelColour(i, names.length), rows: rows.filter((row) => values[row] === i) }));
  const step = (/** @type {number} */ row) =>
    Math.round(Math.max(0, Math.min(1, shareOf(column, values[row], range) || 0)) * (scale.length - 1));
  return scale.map((color, i) => ({ color, rows: rows.filter((row) => step(row) === i) }));
}

/**
 * @param {Bench} bench
 * @param {Column[]} columns
 * @param {number[][]} ends
 */
function brushes(bench, columns, ends) {
  const looks = { fillcolor: colour("accent", 0.25), line: { color: colour("accent"), width: 1.5 } };
  return columns.flatMap((column, x) =>
    stretchesOf(bench, column, ends[x]).map((stretch) => {
      const [y0, y1] = stretch.map((value) => Math.max(0, Math.min(1, shareOf(column, value, ends[x]))));
      return { type: "rect", xsizemode: "pixel", xanchor: x, x0: -5, x1: 5, y0, y1, ...looks };
    }),
  );
}
