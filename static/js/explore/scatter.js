// The scatter plot of any two or three columns, coloured by another.

import { recall, rememberChoice } from "../lib/address.js";
import { el, fill, one, reporting } from "../lib/dom.js";
import { axisName, number, shortened } from "../lib/format.js";
import { marker, objectiveTitle } from "../lib/objectives.js";
import { colour } from "../lib/palette.js";
import { axis, depthAxis, notice, Plot, plain, plainInDepth, sceneLayout } from "../lib/plot.js";
import { shareOf, valueAt } from "../lib/variable.js";
import { headingOf, unitOf } from "./bench.js";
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
import { columnOptions } from "./filters.js";

/** @import {Bench, Column} from "./bench.js" */

const mostKept = 1800;
const mostLeftOut = 500;

/** The lists that choose the axes and the colour. */
export class Axes {
  /** @param {Bench} bench */
  constructor(bench) {
    this.bench = bench;
    const usual = bench.objectives.length > 1 ? ["f1", "f2"] : ["x1", "f1"];
    const kinds = [new Option("standing", "standing"), ...(bench.isMerged ? [new Option("run", "run")] : [])];
    const usualColour = bench.isMerged ? "run" : bench.objectives.length > 2 ? "f3" : "standing";
    this.x = this.#list("x", "Across", usual[0], []);
    this.y = this.#list("y", "Up", usual[1], []);
    this.z = this.#list("z", "Third axis", "", [new Option("none", "")]);
    this.colour = this.#list("colour", "Colour", usualColour, kinds);
    const named = Object.entries({ x: this.x, y: this.y, z: this.z, Colour: this.colour });
    fill(one("#scatter-options"), ...named.map(([name, list]) => el("label", { className: "row" }, name, list)));
  }

  /**
   * @param {string} key
   * @param {string} title
   * @param {string} usual
   * @param {HTMLOptionElement[]} more
   */
  #list(key, title, usual, more) {
    const list = el("select", { id: `axis-${key}`, title }, ...more, ...columnOptions(this.bench.offered([recall(key)])));
    list.value = usual;
    const changed = reporting(async () => {
      await this.bench.need(this.used());
      this.bench.announce("columns");
    });
    rememberChoice(list, key, changed);
    return list;
  }

  placed() {
    return [this.x, this.y, this.z].flatMap((list) => this.bench.byKey.get(list.value) ?? []);
  }

  /** The column that gives the colour, if one does. */
  shade() {
    return this.bench.byKey.get(this.colour.value);
  }

  used() {
    return this.placed().concat(this.shade() ?? []);
  }
}

/**
 * @param {Bench} bench
 * @param {Axes} axes
 */
export function showScatter(bench, axes) {
  /** @type {number[][]} as last drawn */
  let ranges = [];
  const build = () => {
    ranges = axes.placed().map((column) => rangeOf(bench, column));
    return figure(bench, axes, ranges);
  };
  const pick = reporting((/** @type {string} */ design) => axes.placed().length === 3 && bench.open(design));
  const plot = new Plot("scatter", build, { pick });
  watchBrush(
    plot.element,
    (from, to) => {
      const [x, y] = axes.placed();
      return bench.limit(limitOn(x, ranges[0], [from.x, to.x]), limitOn(y, ranges[1], [from.y, to.y]));
    },
    (at, { width, height }) => {
      const columns = axes.placed();
      const share = (/** @type {number[]} */ values, /** @type {number} */ i) => shareOf(columns[i], values[i], ranges[i]);
      return openNearest(bench, columns, (values) =>
        Math.hypot((share(values, 0) - at.x) * width, (share(values, 1) - at.y) * height),
      );
    },
  );
  return plot;
}

/**
 * @param {Bench} bench
 * @param {Axes} axes
 * @param {number[][]} ranges
 * @returns {Figure}
 */
function figure(bench, axes, ranges) {
  const columns = axes.placed();
  const [inDepth, values] = [columns.length === 3, columns.map((column) => bench.values(column))];
  const inView = [...bench.passes.keys()].filter((row) =>
    values.every((v, i) => v[row] >= ranges[i][0] && v[row] <= ranges[i][1]),
  );
  const part = (/** @type {number} */ passes) => inView.filter((row) => bench.passes[row] === passes);
  const [drawn, leftOut] = [thin(bench, part(1), mostKept), thin(bench, part(0), mostLeftOut)];
  one("#scatter-note").textContent = inDepth ? "Drag to turn, click to open" : "Drag a box to filter, click to open";
  one('[data-tools="scatter"] [data-tool="reset"]').hidden = !inDepth;
  if (bench.table.id.length === 0) return notice("There is no design to draw yet.");

  const readings = columns
    .map((column, i) => `<br>${plain(headingOf(column))}: %{${"xyz"[i]}${column.labels ? "" : ":,.6~g"}}`)
    .join("");
  const common = { type: inDepth ? "scatter3d" : "scatter", mode: "markers" };
  const trace = (/** @type {number[]} */ rows) => ({
    ...common,
    ...Object.fromEntries(values.map((v, i) => ["xyz"[i], rows.map((row) => v[row])])),
    customdata: rows.map((row) => bench.textOf(bench.refAt(row))),
    hovertemplate: `Design %{customdata}${readings}<extra></extra>`,
  });
  const size = drawn.length > 600 ? 5 : 7;
  const groups = groupsOf(bench, drawn, axes.colour.value === "run");
  const traces = [
    {
      ...trace(leftOut),
      showlegend: false,
      marker: marker({ hue: "edge", symbol: "circle", size: 4, opacity: 0.6 }, inDepth),
      hovertemplate: null,
      hoverinfo: "skip",
    },
    ...groups.map((group, i) => ({
      ...trace(group.rows),
      name: group.name,
      showlegend: groups.length > 1 || !axes.shade(),
      marker: { ...marker({ ...group, size }, inDepth), ...shading(bench, axes.shade(), group.rows, i === 0) },
    })),
    ...marksOf(bench).map(({ name, marks, isOpen, ...looks }) => ({
      ...common,
      name,
      showlegend: !isOpen, // the ring explains itself, and the legend must fit a line
      ...Object.fromEntries(columns.map((column, i) => ["xyz"[i], marks.map((mark) => mark.value(column))])),
      customdata: marks.map(({ ref }) => (ref ? bench.textOf(ref) : "")),
      text: marks.map((mark) => plain(mark.title)),
      hovertemplate: `%{text}${readings}<extra></extra>`,
      marker: outlined(looks, inDepth),
    })),
  ];
  const title = (/** @type {Column} */ c) => (c.kind === "objective" ? objectiveTitle(c, inDepth) : nameOf(c, inDepth));
  const [xaxis, yaxis, zaxis] = columns.map((c, i) =>
    inDepth ? depthAxis(title(c), scaled(c, ranges[i])) : axis(title(c), { ...scaled(c, ranges[i]), fixedrange: true }),
  );
  const legend = {
    orientation: "h",
    xref: "container",
    x: 0,
    yref: "container",
    y: 1,
    yanchor: "top",
    font: { size: 10 },
    itemsizing: "constant",
  };
  const annotations = thinningNote(drawn.length, bench.kept.length, { y: 1, yanchor: "bottom" });
  const margin = { l: 56, r: 14, t: annotations.length ? 44 : 28, b: 44 };
  const layout = inDepth
    ? depthLayout([xaxis, yaxis, zaxis])
    : { xaxis, yaxis, margin, dragmode: false, shapes: outline(bench, columns, ranges) };
  return {
    traces,
    layout: { ...layout, annotations, legend, showlegend: true },
    key: columns.map((column) => column.key).join(),
  };
}

/**
 * @param {Column} column
 * @param {boolean} inDepth
 */
function nameOf(column, inDepth) {
  return (inDepth ? plainInDepth : plain)(axisName({ name: column.name, unit: unitOf(column) }));
}

/** @param {string[]} labels */
function labelTicks(labels) {
  return { tickmode: "array", tickvals: [...labels.keys()], ticktext: labels.map((label) => plain(shortened(label, 18))) };
}

/**
 * @param {Column} column
 * @param {number[]} range
 */
function scaled({ labels, log }, range) {
  if (labels) return { range, ...labelTicks(labels), automargin: true, zeroline: false };
  return log ? { type: "log", range: range.map(Math.log10), exponentformat: "power" } : { type: "linear", range };
}

/**
 * Stands further back than usual, since the panel is low.
 * @param {PlotOptions[]} axes
 */
function depthLayout(axes) {
  const layout = sceneLayout(axes);
  Object.assign(layout.scene.camera, { eye: { x: -1.65, y: -1.75, z: 0.8 }, center: { x: 0, y: 0, z: -0.3 } });
  return layout;
}

/**
 * @param {{hue: string, symbol: string, size: number}} looks
 * @param {boolean} inDepth
 */
function outlined(looks, inDepth) {
  if (inDepth) return marker(looks, true);
  return { ...marker(looks, false), line: { width: looks.symbol.endsWith("open") ? 2.5 : 1, color: colour("panel") } };
}

/**
 * @param {Bench} bench
 * @param {Column | undefined} column
 * @param {number[]} rows
 * @param {boolean} showscale
 */
function shading(bench, column, rows, showscale) {
  if (!column) return {};
  const [values, range] = [bench.values(column), rangeOf(bench, column)];
  const title = { text: nameOf(column, false), side: "right", font: { size: 11 } };
  const hue = (/** @type {number} */ value) => (column.log ? Math.log10(value) : value);
  const marks = [0.05, 0.35, 0.65, 0.95].map((share) => Number(valueAt(column, share, range).toPrecision(2)));
  const ticks = column.log && { tickvals: marks.map(hue), ticktext: marks.map((value) => number(value, 2)) };
  return {
    color: rows.map((row) => hue(values[row])),
    colorscale: column.labels ? bands(column.labels.length) : scale.map((tint, i) => [i / (scale.length - 1), tint]),
    cmin: hue(range[0]),
    cmax: hue(range[1]),
    showscale,
    colorbar: {
      ...{ title, thickness: 8, outlinewidth: 0, xpad: 4, tickfont: { size: 10 }, exponentformat: "SI", minexponent: 4 },
      ...(column.labels ? labelTicks(column.labels) : ticks),
    },
  };
}

/**
 * A colour scale with one flat band for each label.
 * @param {number} count
 */
function bands(count) {
  return Array.from({ length: 2 * count }, (_, k) => [Math.ceil(k / 2) / count, labelColour(Math.floor(k / 2), count)]);
}

/**
 * The filter, as far as it bears on the two axes.
 * @param {Bench} bench
 * @param {Column[]} columns
 * @param {number[][]} ranges
 */
function outline(bench, columns, ranges) {
  const stretches = columns.map((column, i) => stretchesOf(bench, column, ranges[i]));
  if (stretches.flat().length === 0) return [];
  const [across, up] = stretches.map((some, i) => (some.length ? some : [ranges[i]]));
  const looks = { layer: "below", fillcolor: colour("accent", 0.07), line: { color: colour("accent"), width: 1, dash: "dot" } };
  return across.flatMap(([x0, x1]) => up.map(([y0, y1]) => ({ type: "rect", x0, x1, y0, y1, ...looks })));
}
