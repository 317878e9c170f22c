// DIRECT's classic diagram: the boxes' size against one objective, with the lower convex hull.

import { inOwnSign } from "../lib/format.js";
import { marker, objectiveTitle } from "../lib/objectives.js";
import { colour } from "../lib/palette.js";
import { axis } from "../lib/plot.js";
import { reading } from "./flat.js";
import { rangeOf } from "./tiers.js";

/** @import {Box, Tier} from "./tiers.js" */

/** How far the axis grows to hold the whole hull, in its own lengths. */
const mostStretch = 3;

/**
 * The lower convex hull from the best point to the largest, by Andrew's monotone chain.
 * @param {number[][]} points (σ, f), by rising σ
 */
function lowerHull(points) {
  const least = Math.min(...points.map(([, f]) => f));
  const slope = (/** @type {number[]} */ a, /** @type {number[]} */ b) => (b[1] - a[1]) / (b[0] - a[0]);
  /** @type {number[][]} */
  const hull = [];
  for (const point of points.slice(points.findLastIndex(([, f]) => f === least))) {
    while (hull.length > 1 && slope(hull[hull.length - 2], hull[hull.length - 1]) >= slope(hull[hull.length - 1], point))
      hull.pop();
    hull.push(point);
  }
  return hull;
}

/**
 * @param {Objective[]} objectives
 * @param {number} j the objective to draw
 * @param {Tier[]} tiers
 * @param {number} picked a design's id
 * @returns {Figure}
 */
export function classicFigure(objectives, j, tiers, picked) {
  const signed = (/** @type {number} */ value) => inOwnSign(objectives[j], value);
  const all = tiers.flatMap((tier) => tier.boxes.filter((box) => box.leads || box.feasible).map((box) => ({ box, tier })));
  const filled = tiers.filter((tier) => tier.boxes.some((box) => box.leads)).reverse();
  const hull = lowerHull(
    filled.map(({ size, boxes }) => [size, Math.min(...boxes.filter((box) => box.leads).map((box) => box.f[j]))]),
  );
  /**
   * @param {string} name
   * @param {(box: Box) => boolean} has
   * @param {Parameters<typeof marker>[0]} look
   */
  function dots(name, has, look) {
    const own = all.filter(({ box }) => has(box));
    return {
      ...{ type: "scatter", mode: "markers", name, showlegend: name !== "", marker: marker(look, false) },
      x: own.map(({ tier }) => tier.size),
      y: own.map(({ box }) => signed(box.f[j])),
      customdata: own.map(({ box }) => box.id),
      text: own.map(({ box, tier }) => reading(objectives, [j], box, tier)),
      hovertemplate: "%{text}<extra></extra>",
    };
  }
  const traces = [
    dots("Boxes", (box) => !box.lit, { hue: "series-1", symbol: "circle", size: 5, opacity: 0.5 }),
    dots("Selected", (box) => box.lit, { hue: "lit", symbol: "diamond", size: all.length > 500 ? 6 : 9 }),
    {
      ...{ type: "scatter", mode: "lines", name: "Convex hull", hoverinfo: "skip", line: { color: colour("text"), width: 1.5 } },
      x: hull.map(([size]) => size),
      y: hull.map(([, f]) => signed(f)),
    },
    dots("", (box) => box.id === picked, { hue: "text", symbol: "circle-open", size: 17 }),
  ];
  const [low, high] = rangeOf(
    all.map(({ box }) => box),
    (box) => box.f[j],
  );
  // The hull's top is the largest box, which is always selected. A penalty may put it too far off to show.
  const top = hull[hull.length - 1]?.[1] ?? high;
  const range = [low, top < high + mostStretch * (high - low) ? Math.max(high, top + 0.05 * (top - low)) : high];
  const xaxis = axis("Box size, σ", { range: [-0.02 * tiers[0].size, 1.04 * tiers[0].size] });
  const yaxis = axis(objectiveTitle(objectives[j], false), { range: range.map(signed).sort((a, b) => a - b) });
  return { traces, layout: { xaxis, yaxis, showlegend: true }, key: `classic ${j}` };
}
