// Draws series of designs in the objective space: in 2D, in 3D or as parallel coordinates.

import { axisName, inOwnSign, number, withUnit } from "./format.js";
import { colour } from "./palette.js";
import { axis, depthAxis, parallelTicks, plain, plainInDepth, sceneLayout } from "./plot.js";

/**
 * @typedef {object} Series
 * @property {string} name already made plain
 * @property {Spot[]} spots
 * @property {string} hue
 * @property {string} symbol
 * @property {number} size
 * @property {number} [opacity]
 * @property {boolean} [background] it may be thinned more, and cut off by the axes
 * @property {boolean} [unlisted] left out of the legend
 * @property {string} [group] series of one group are hidden together
 */

/** The most spots of a series that are drawn, by the number of axes. */
const most = [300, 6000, 6000, 2500];
const mostAsVectors = 1500;

/**
 * Keeps a share of the spots. It chooses by id, so that one that is shown stays shown.
 * @template {Spot} T
 * @param {T[]} spots
 * @param {number} limit
 */
export function thinned(spots, limit) {
  if (spots.length <= limit) return spots;
  const ends = new Set(spots[0].f.map((_, j) => spots.reduce((a, b) => (b.f[j] < a.f[j] ? b : a))));
  return spots.filter((spot) => ends.has(spot) || ((spot.id * 1.618033988749895) % 1) * spots.length < limit);
}

/** @param {number[]} values */
export function extent(values) {
  return values.reduce(([low, high], v) => [Math.min(low, v), Math.max(high, v)], [Infinity, -Infinity]);
}

/**
 * The range of an axis: all that matters, and of the rest as much as leaves that legible.
 * @param {number[]} essential
 * @param {number[]} rest
 * @param {number} [padding] at each end, as a share of the range
 */
export function focus(essential, rest, padding = 0.05) {
  const sorted = Float64Array.from(rest).sort();
  const bulk = sorted.length ? [sorted[Math.floor(0.05 * sorted.length)], sorted[Math.floor(0.95 * sorted.length)]] : [];
  let [low, high] = extent(essential);
  const reach = essential.length > 4 && high > low ? 0.35 * (high - low) : Infinity;
  const [wideLow, wideHigh] = extent([low, high, ...bulk].filter(Number.isFinite));
  [low, high] = essential.length ? [Math.max(wideLow, low - reach), Math.min(wideHigh, high + reach)] : [wideLow, wideHigh];
  if (!(low <= high)) return [0, 1];
  const margin = high > low ? padding * (high - low) : 0.05 * (Math.abs(high) || 1);
  return [low - margin, high + margin];
}

/**
 * @param {Objective} objective
 * @param {boolean} inDepth an arrow would turn with the text and point anywhere, so a word says which way is better
 */
export function objectiveTitle(objective, inDepth) {
  if (inDepth) return `${objective.maximize ? "max" : "min"} ${plainInDepth(axisName(objective))}`;
  const name = plain(axisName(objective));
  return objective.maximize ? `${name} · better →` : `← better · ${name}`;
}

/**
 * @param {Objective[]} objectives
 * @param {Design | null} baseline
 * @returns {Series[]}
 */
export function baselineSeries(objectives, baseline) {
  if (!baseline || baseline.failure) return [];
  const f = baseline.objectives.map((value, j) => inOwnSign(objectives[j], value));
  const name = baseline.feasible ? "Baseline" : "Baseline (infeasible)";
  return [{ name, spots: [{ id: 0, f }], hue: "text", symbol: "cross", size: 13 }];
}

/**
 * @param {Objective[]} objectives
 * @param {number[]} chosen the objectives on the axes; none for parallel coordinates
 * @param {Series[]} everything
 * @param {number} width of the plot
 * @returns {Figure & {thinned: Series[]}}
 */
export function objectiveFigure(objectives, chosen, everything, width) {
  const filled = everything.filter((series) => series.spots.length > 0);
  const shown = filled.map((series) => ({
    ...series,
    spots: thinned(series.spots, most[chosen.length] / (series.background ? 2 : 1)),
  }));
  const values = (/** @type {Spot[]} */ spots, /** @type {number} */ j) =>
    spots.map((spot) => inOwnSign(objectives[j], spot.f[j]));
  const spotsOf = (/** @type {boolean} */ background) =>
    shown.flatMap((s) => (Boolean(s.background) === background ? s.spots : []));
  const [essential, rest] = [spotsOf(false), spotsOf(true)];
  const ranges = objectives.map((_, j) => focus(values(essential, j), values(rest, j), chosen.length === 0 ? 0 : undefined));
  const figure = chosen.length === 0 ? parallel(objectives, shown, ranges, width) : scatter(objectives, chosen, shown, ranges);
  figure.layout.showlegend = true;
  return { ...figure, key: String(chosen), thinned: shown.filter((series, i) => series.spots.length < filled[i].spots.length) };
}

/** @param {Series} series */
function common(series) {
  return { name: series.name, showlegend: !series.unlisted, legendgroup: series.group ?? series.name, uid: uid(series) };
}

/** @param {Series} series */
function uid({ name, background, size }) {
  return [...`${name} ${background} ${size}`].reduce((hash, c) => (hash * 31 + c.charCodeAt(0)) % 1e9, 7).toString();
}

/**
 * @param {Objective[]} objectives
 * @param {number[]} chosen
 * @param {Series[]} shown
 * @param {number[][]} ranges
 * @returns {Figure}
 */
function scatter(objectives, chosen, shown, ranges) {
  const inDepth = chosen.length === 3;
  const flatType = shown.reduce((sum, series) => sum + series.spots.length, 0) > mostAsVectors ? "scattergl" : "scatter";
  const names = chosen.length === 1 ? ["y"] : ["x", "y", "z"];
  const readings = chosen.map((j, place) => `<br>${plain(withUnit(objectives[j]))}: %{${names[place]}:,.6~g}`).join("");
  const traces = shown.map((series) => ({
    ...common(series),
    type: inDepth ? "scatter3d" : flatType,
    mode: "markers",
    x: series.spots.map((spot) => spot.id), // with one objective; replaced otherwise
    ...Object.fromEntries(
      chosen.map((j, place) => [names[place], series.spots.map((spot) => inOwnSign(objectives[j], spot.f[j]))]),
    ),
    customdata: series.spots.map((spot) => spot.id),
    marker: marker(series, inDepth),
    hovertemplate: `${series.spots[0].id ? "Design %{customdata} · " : ""}${series.name}${readings}<extra></extra>`,
  }));
  const axes = chosen.map((j) => (inDepth ? depthAxis : axis)(objectiveTitle(objectives[j], inDepth), { range: ranges[j] }));
  if (inDepth) return { traces, layout: sceneLayout(axes) };
  const [xaxis, yaxis] = chosen.length === 1 ? [axis("Evaluation"), axes[0]] : axes;
  return { traces, layout: { xaxis, yaxis } };
}

/** @type {Record<string, number>} in 3D, Plotly draws some symbols far larger than others of one size */
const scalesInDepth = { x: 0.3, square: 0.33, diamond: 0.42, star: 0.42 };

/**
 * @param {Omit<Series, "name" | "spots">} series
 * @param {boolean} inDepth
 */
export function marker({ hue, symbol, size, opacity = 1 }, inDepth) {
  const isOpen = symbol.endsWith("open");
  const scale = inDepth ? (scalesInDepth[symbol.replace("-open", "")] ?? 0.55) : 1;
  const shape = inDepth ? symbol.replace("star", "square") : symbol; // Plotly has no star in 3D
  return {
    color: colour(hue),
    symbol: shape,
    size: size * scale,
    opacity,
    line: { width: isOpen ? 1.5 : 0, color: colour(hue) },
  };
}

/**
 * Each design is a line, which can be clicked where it meets an axis. Better is up on every axis.
 * @param {Objective[]} objectives
 * @param {Series[]} shown
 * @param {number[][]} ranges
 * @param {number} width
 * @returns {Figure}
 */
function parallel(objectives, shown, ranges, width) {
  const ends = ranges.map(([low, high], j) => (objectives[j].maximize ? [low, high] : [high, low]));
  const height = (/** @type {Spot} */ spot, /** @type {number} */ j) =>
    (inOwnSign(objectives[j], spot.f[j]) - ends[j][0]) / (ends[j][1] - ends[j][0]);
  const traces = shown.map((series) => {
    const isBold = series.size > 10;
    const opacity = isBold ? 1 : series.background ? 0.12 : Math.max(0.25, Math.min(0.9, 20 / series.spots.length));
    return {
      ...common(series),
      type: "scatter",
      mode: "lines",
      x: series.spots.flatMap((spot) => [...spot.f.keys(), null]),
      y: series.spots.flatMap((spot) => [...spot.f.map((_, j) => height(spot, j)), null]),
      text: series.spots.flatMap((spot) => [...spot.f.map((v, j) => number(inOwnSign(objectives[j], v))), ""]),
      customdata: series.spots.flatMap((spot) => Array(spot.f.length + 1).fill(spot.id)),
      line: {
        color: colour(series.hue, opacity),
        width: isBold ? 2.5 : 1,
        dash: series.spots[0].id ? "solid" : "dash",
        simplify: false,
      },
      hovertemplate: `${series.spots[0].id ? "Design %{customdata}" : series.name}: %{text}<extra></extra>`,
    };
  });
  const annotations = ends.flatMap((pair, x) =>
    pair.map((value, y) => ({
      x,
      y,
      text: number(value, 4),
      showarrow: false,
      bgcolor: colour("panel"),
      yanchor: y ? "bottom" : "top",
      font: { size: 11 },
    })),
  );
  const ticks = { ...parallelTicks(objectives, width - 100), tickfont: { size: 10 } };
  const spread = { tickvals: [...objectives.keys()], ...ticks, range: [-0.45, objectives.length - 0.55] };
  return {
    traces,
    layout: {
      xaxis: axis("", { ...spread, gridcolor: colour("muted"), showline: false, fixedrange: true }),
      yaxis: axis("better →", { range: [-0.07, 1.07], showticklabels: false, showgrid: false, showline: false }),
      annotations,
      margin: { l: 30, r: 10, t: 26, b: 40 },
    },
  };
}
