// The augmented space: the objectives, and the size of a box, a step or a particle's move.

import { inOwnSign, number, withUnit } from "../lib/format.js";
import { extent, focus, marker, objectiveTitle } from "../lib/objectives.js";
import { colour } from "../lib/palette.js";
import { axis, depthAxis, plain, sceneLayout } from "../lib/plot.js";

/**
 * @param {Objective[]} objectives
 * @param {number[]} chosen two objectives, or the only one
 * @param {Frame} frame
 * @param {number} picked a design's id
 * @returns {Figure}
 */
export function spaceFigure(objectives, chosen, frame, picked) {
  const inDepth = chosen.length === 2;
  const { lit, others } = frame;
  const [lowest, highest] = extent([...lit.level, ...others.level].filter((level) => level > 0));
  const [floor, ceiling] = lowest <= highest ? [lowest, highest] : [1, 1];
  const values = (/** @type {Marks} */ marks, /** @type {number} */ j) => marks.f.map((f) => inOwnSign(objectives[j], f[j]));
  // Among the lit marks too, a few lie so far off that they would flatten the rest.
  const filled = [lit, others].filter((marks) => marks.id.length > 0);
  const bulk = (/** @type {number} */ j) => extent(filled.flatMap((marks) => focus([], values(marks, j))));
  // Most boxes of a partition are poor, so there the axes follow the selected ones.
  const followsLit = frame.planes && lit.id.length >= 20;
  const ranges = chosen.map((j) => (followsLit ? focus([], values(lit, j)) : bulk(j)));
  const readings = chosen
    .map((j, place) => `<br>${plain(withUnit(objectives[j]))}: %{${inDepth ? "xy"[place] : "y"}:,.6~g}`)
    .join("");

  /**
   * @param {Marks} marks
   * @param {string} name
   * @param {PlotOptions} look
   */
  function trace(marks, name, look) {
    const levels = marks.level.map((level) => Math.max(level, floor));
    const [x, y] = chosen.map((j) => values(marks, j));
    return {
      ...(inDepth ? { type: "scatter3d", x, y, z: levels } : { type: "scatter", x: levels, y: x }),
      name: plain(name),
      showlegend: name !== "",
      mode: "markers",
      marker: look,
      customdata: marks.id,
      text: marks.feasible.map((feasible) => (feasible ? "" : " · infeasible")),
      hovertemplate: `Design %{customdata}%{text}${readings}<br>${plain(frame.axis)}: %{${inDepth ? "z" : "x"}:.3g}<extra></extra>`,
    };
  }

  const traces = [
    trace(others, frame.mark_name, marker({ hue: "series-1", symbol: "circle", size: 5, opacity: 0.5 }, inDepth)),
    trace(lit, frame.lit_name, marker({ hue: "lit", symbol: "diamond", size: lit.total > 200 ? 7 : 10 }, inDepth)),
    ...filled.flatMap((marks) => {
      const k = marks.id.indexOf(picked);
      const alone = { total: 1, id: [picked], f: [marks.f[k]], level: [marks.level[k]], feasible: [marks.feasible[k]] };
      return k < 0 ? [] : trace(alone, "", marker({ hue: "text", symbol: "circle-open", size: 17 }, inDepth));
    }),
  ];
  const level = logScale(floor, ceiling);
  const key = String(chosen);
  if (!inDepth) {
    const yaxis = axis(objectiveTitle(objectives[chosen[0]], false), { range: ranges[0] });
    return { traces, layout: { xaxis: axis(plain(frame.axis), level), yaxis, showlegend: true }, key };
  }
  const axes = chosen.map((j, place) => depthAxis(objectiveTitle(objectives[j], true), { range: ranges[place] }));
  const layout = { ...sceneLayout([...axes, depthAxis(plain(frame.axis), level)], [0.55, -1.95, 0.95]), showlegend: true };
  layout.scene.camera.center.z = -0.26; // the near axis's title hangs low from this side
  return { traces, layout, key };
}

/**
 * A logarithmic axis with a handful of plainly written ticks.
 * @param {number} floor
 * @param {number} ceiling
 */
export function logScale(floor, ceiling) {
  const range = [Math.log10(floor) - 0.15, Math.log10(ceiling) + 0.15];
  const decades = range[1] - range[0];
  const digits = decades > 2.5 ? [1] : decades > 0.9 ? [1, 2, 5] : [1, 1.5, 2, 3, 5, 7];
  /** @type {number[]} */
  const tickvals = [];
  for (let power = Math.floor(range[1]); power > range[0] - 1; power -= Math.ceil(decades / 5)) {
    tickvals.push(...digits.map((digit) => digit * 10 ** power));
  }
  return { type: "log", range, tickvals, ticktext: tickvals.map((value) => number(value, value < 1e-4 ? 1 : 2)) };
}

/**
 * Draws one plane a level, all as two traces however many there are.
 * @param {number[]} levels
 * @param {number[][]} ranges
 * @returns {PlotOptions[]}
 */
export function planes(levels, ranges) {
  if (levels.length === 0) return [];
  const [[left, right], [near, far]] = ranges.map(([low, high]) => [low + 0.002 * (high - low), high - 0.002 * (high - low)]);
  const quiet = { hoverinfo: "skip", showlegend: false };
  const corners = (/** @type {number[]} */ offsets) => levels.flatMap((_, n) => offsets.map((offset) => 4 * n + offset));
  const faces = {
    type: "mesh3d",
    x: levels.flatMap(() => [left, right, right, left]),
    y: levels.flatMap(() => [near, near, far, far]),
    z: levels.flatMap((z) => [z, z, z, z]),
    ...{ i: corners([0, 0]), j: corners([1, 2]), k: corners([2, 3]) },
    color: colour("muted"),
    opacity: Math.min(0.12, 0.6 / levels.length),
    lighting: { ambient: 1, diffuse: 0, specular: 0 },
  };
  const edges = {
    type: "scatter3d",
    mode: "lines",
    x: levels.flatMap(() => [left, right, right, left, left, null]),
    y: levels.flatMap(() => [near, near, far, far, near, null]),
    z: levels.flatMap((z) => [z, z, z, z, z, null]),
    line: { color: colour("muted"), width: 1 },
    opacity: levels.length > 15 ? 0.3 : 0.6,
  };
  return [faces, edges].map((trace) => ({ ...trace, ...quiet }));
}
