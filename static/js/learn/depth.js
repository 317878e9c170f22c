// The parts of a 3D figure of the augmented space.

import { colour } from "../lib/palette.js";
import { depthAxis, plain, plainInDepth } from "../lib/plot.js";
import { planes } from "../live/space.js";

/** @import {Axes} from "./chart.js" */
/** @import {Look} from "./types.js" */

/** @param {(number[] | null)[]} points */
function columns(points) {
  const [x, y, z] = [0, 1, 2].map((j) => points.map((point) => point?.[j] ?? null));
  return { type: "scatter3d", x, y, z, hoverinfo: "skip" };
}

/**
 * @param {number[][]} points
 * @param {Look} look
 * @param {number} em
 * @param {string[]} [names]
 */
export function marks3(points, { hue, shape, size = 0.7, fill }, em, names) {
  const symbol = { square: "square", diamond: "diamond", cross: "cross" }[String(shape)] ?? "circle";
  const isOpen = !fill && symbol !== "cross";
  return {
    ...columns(points),
    mode: names ? "markers+text" : "markers",
    marker: { symbol: isOpen ? `${symbol}-open` : symbol, size: 0.6 * size * em, color: colour(hue) },
    text: names?.map(plain),
    textposition: "top left",
    textfont: { size: 1.1 * em, color: colour("text") },
  };
}

/**
 * @param {number[][][]} lines
 * @param {Look} look
 */
export function lines3(lines, { hue, width = 1, dashed }) {
  const line = { color: colour(hue), width: 2 * width, dash: dashed ? "dash" : "solid" };
  return { ...columns(lines.flatMap((points) => [...points, null])), mode: "lines", line };
}

/**
 * The triangles from an apex to each stretch of a line.
 * @param {number[]} apex
 * @param {number[][]} line
 * @param {Look} look
 */
export function fan3(apex, line, { hue }) {
  const stretches = line.slice(1).map((_, k) => k + 1);
  const faces = { i: stretches.map(() => 0), j: stretches, k: stretches.map((k) => k + 1) };
  return { ...columns([apex, ...line]), type: "mesh3d", ...faces, color: colour(hue), opacity: 0.4, flatshading: true };
}

/**
 * @param {PlotOptions[]} traces
 * @param {Axes} axes of the objectives
 * @param {number[]} sizes of the planes; without 0 among them, their axis is logarithmic
 * @param {number} em
 * @returns {Figure}
 */
export function depthFigure(traces, axes, sizes, em) {
  const levels = [...new Set(sizes)].sort((a, b) => a - b);
  const top = levels[levels.length - 1];
  const type = { tickfont: { size: 0.85 * em } };
  const scale = (/** @type {string} */ text, /** @type {PlotOptions} */ more) =>
    depthAxis("", { title: { text: plainInDepth(text), font: { size: em } }, ...type, ...more });
  const [xaxis, yaxis] = [axes.x, axes.y].map(({ title, range }) => scale(title.replace(/ *[←→].*/, ""), { range }));
  const height =
    levels[0] > 0
      ? { type: "log", range: [Math.log10(levels[0]) - 0.1, Math.log10(top) + 0.1] }
      : { range: [-0.02 * top, 1.15 * top] };
  const ticks =
    levels.length <= 8 ? { tickvals: levels, ticktext: levels.map((level) => String(Number(level.toPrecision(2)))) } : {};
  const camera = { eye: { x: 0.52, y: -1.92, z: 0.85 }, center: { x: 0, y: 0, z: -0.22 } };
  const scene = { xaxis, yaxis, zaxis: scale("σ", { ...height, ...ticks }), aspectmode: "cube", camera };
  return {
    traces: [...traces.filter((trace) => trace.x.length), ...planes(levels, [axes.x.range, axes.y.range])],
    layout: { scene, margin: { l: 0, r: 0, t: 0, b: 0 }, showlegend: false },
  };
}
