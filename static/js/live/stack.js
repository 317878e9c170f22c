// The σ levels in 3D, as evenly spaced shelves.

import { inOwnSign, withUnit } from "../lib/format.js";
import { marker, objectiveTitle } from "../lib/objectives.js";
import { colour } from "../lib/palette.js";
import { depthAxis, plain, sceneLayout } from "../lib/plot.js";
import { planes } from "./space.js";
import { rangeOf, staircase } from "./tiers.js";

/** @import {Box, Tier} from "./tiers.js" */

const mostTicks = 10;

/**
 * @param {object} view
 * @param {Objective[]} view.objectives
 * @param {number[]} view.chosen two of them
 * @param {Tier[]} view.wanted
 * @param {number} view.picked a design's id
 * @param {HTMLElement} view.element
 * @returns {Figure}
 */
export function stackFigure({ objectives, chosen, wanted, picked, element }) {
  const everything = wanted.flatMap((tier) => tier.boxes);
  const ranges = chosen.map((j) => rangeOf(everything, (box) => (box.own ?? box.f)[j]));
  const shares = (/** @type {Box} */ box) =>
    chosen.map((j, side) => ((box.own ?? box.f)[j] - ranges[side][0]) / (ranges[side][1] - ranges[side][0]));
  const signed = (/** @type {number} */ share, /** @type {number} */ side) =>
    inOwnSign(objectives[chosen[side]], ranges[side][0] + share * (ranges[side][1] - ranges[side][0]));
  const isWithin = (/** @type {Box} */ box) => box.id > 0 && shares(box).every((u) => u >= 0 && u <= 1);
  const shelves = wanted.filter((tier) => tier.boxes.some(isWithin)).reverse();
  const placed = shelves.flatMap((tier, z) => tier.boxes.filter(isWithin).map((box) => ({ box, z })));
  const readings = chosen.map((j, side) => `<br>${plain(withUnit(objectives[j]))}: %{${"xy"[side]}:,.6~g}`).join("");

  /**
   * @param {string} name
   * @param {(box: Box) => boolean} has
   * @param {Parameters<typeof marker>[0]} look
   */
  function dots(name, has, look) {
    const own = placed.filter(({ box }) => has(box));
    const [x, y] = [0, 1].map((side) => own.map(({ box }) => signed(shares(box)[side], side)));
    return {
      ...{ type: "scatter3d", mode: "markers", name, showlegend: name !== "", marker: marker(look, true) },
      ...{ x, y, z: own.map(({ z }) => z), customdata: own.map(({ box }) => box.id) },
      text: own.map(({ box, z }) => `σ: ${shelves[z].name}${box.feasible ? "" : " · infeasible"}`),
      hovertemplate: `Design %{customdata}${readings}<br>%{text}<extra></extra>`,
    };
  }

  // With more objectives a level's front is a surface, and the edge of its shadow would only add lines.
  const stairs = (objectives.length > 2 ? [] : shelves).flatMap((tier, z) => [
    ...staircase(tier.boxes.filter((box) => box.leads && box.feasible).map(shares)).map((at) => [...at.map(signed), z]),
    null,
  ]);
  const [x, y, z] = [0, 1, 2].map((side) => stairs.map((corner) => corner?.[side] ?? null));
  const line = { color: colour("series-1"), width: 3 };
  const isCrowded = placed.filter(({ box }) => box.lit).length > 200;
  const bounds = [0, 1].map((side) => [signed(0, side), signed(1, side)].sort((a, b) => a - b));
  const traces = [
    dots("Boxes", (box) => !box.lit, { hue: "series-1", symbol: "circle", size: isCrowded ? 3 : 5, opacity: 0.5 }),
    dots("Selected for division", (box) => box.lit, { hue: "lit", symbol: "diamond", size: isCrowded ? 5 : 10 }),
    { type: "scatter3d", mode: "lines", name: "Each level's staircase", x, y, z, line, hoverinfo: "skip" },
    dots("", (box) => box.id === picked, { hue: "text", symbol: "circle-open", size: 18 }),
    ...planes([...shelves.keys()], bounds),
  ];

  const stride = Math.ceil(shelves.length / mostTicks);
  // On a tall stack, the lowest tick would collide with the first of the axis below it.
  const ticks = [...shelves.keys()].filter((k) => (shelves.length - 1 - k) % stride === 0 && k >= stride - 1);
  const height = {
    range: [-0.5, shelves.length - 0.5],
    tickvals: ticks,
    ticktext: ticks.map((k) => `σ ${shelves[k].name}`),
    showgrid: false,
  };
  const axes = chosen.map((j, side) => depthAxis(objectiveTitle(objectives[j], true), { range: bounds[side] }));
  // A long lens from a low angle keeps the shelves from hiding one another.
  const rise = shelves.length === 1 ? 1.5 : Math.max(0.35, Math.min(0.9, 3.5 / shelves.length));
  const distance = Math.max(1.06, (1.02 * element.clientHeight) / element.clientWidth); // Plotly fits only the height
  const eye = [0.4, -2.05, rise].map((coordinate) => distance * coordinate);
  // The ticks name σ themselves, since Plotly would write a title across them.
  const { scene, margin } = sceneLayout([...axes, depthAxis("", height)], eye);
  const width = Math.max(0.9, Math.min(2, (0.85 * element.clientWidth) / element.clientHeight));
  const aspectratio = { x: width, y: shelves.length === 1 ? 1.3 : 0.8, z: shelves.length === 1 ? 0.1 : 1.2 };
  const camera = { ...scene.camera, center: { x: 0, y: 0, z: -0.15 } };
  const layout = { scene: { ...scene, camera, aspectmode: "manual", aspectratio }, margin, showlegend: true };
  return { traces, layout, key: `stack ${chosen} ${wanted.length === 1}` };
}
