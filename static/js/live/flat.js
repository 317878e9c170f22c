// The σ levels side by side: each with its own staircase, over what the larger boxes dominate.
// With three objectives or more, two of them cannot show what is dominated, so the larger boxes' front is drawn as dots.
// All panels share one pair of Plotly's axes, since dozens of subplots take seconds to draw.

import { count, inOwnSign, number, withUnit } from "../lib/format.js";
import { marker, objectiveTitle } from "../lib/objectives.js";
import { colour } from "../lib/palette.js";
import { axis, plain } from "../lib/plot.js";
import { rangeOf, staircase, unbeaten } from "./tiers.js";

/** @import {Box, Tier} from "./tiers.js" */

/** In pixels. */
const [narrowest, lowest, gap, heading] = [104, 78, 10, 20];
/** The most dots, in all panels together, for the front of the larger boxes. */
const mostBehind = 4000;
const letterWidth = 0.58; // of the font's size
const margin = { l: 74, r: 10, t: 26, b: 44 };

/**
 * The columns and rows that make so many panels largest, or else as many as fit.
 * @param {number} panels
 * @param {number} width
 * @param {number} height
 */
function gridFor(panels, width, height) {
  const [mostColumns, mostRows] = [width / narrowest, height / lowest].map((room) => Math.max(1, Math.floor(room)));
  const grids = Array.from({ length: mostColumns }, (_, k) => [k + 1, Math.ceil(panels / (k + 1))]);
  const side = (/** @type {number[]} */ [columns, rows]) => Math.min(width / columns / 1.25, height / rows - heading);
  return grids.filter(([, rows]) => rows <= mostRows).sort((a, b) => side(b) - side(a))[0] ?? [mostColumns, mostRows];
}

/**
 * So many of the levels, evenly spread from the first to the last. Those with a selected box come first.
 * @param {Tier[]} tiers
 * @param {number} most
 */
function spread(tiers, most) {
  const lit = evenly(
    tiers.filter((tier) => tier.selected > 0),
    most,
  );
  const rest = evenly(
    tiers.filter((tier) => tier.selected === 0),
    most - lit.length,
  );
  return tiers.filter((tier) => lit.includes(tier) || rest.includes(tier));
}

/**
 * @template T
 * @param {T[]} items
 * @param {number} most
 */
function evenly(items, most) {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, k) => items[Math.round((k * (items.length - 1)) / Math.max(1, most - 1))]);
}

/**
 * Round values within a range: two at least, since one gives no scale.
 * @param {number[]} range
 * @param {number} most
 * @returns {number[]}
 */
function roundValues([low, high], most) {
  const least = (high - low) / most;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  const first = Math.ceil((low + 0.04 * (high - low)) / step);
  const length = Math.floor((high - 0.04 * (high - low)) / step) - first + 1;
  return length < 2 ? roundValues([low, high], most + 1) : Array.from({ length }, (_, k) => (first + k) * step);
}

/**
 * @param {object} view
 * @param {Objective[]} view.objectives
 * @param {number[]} view.chosen two of them
 * @param {Tier[]} view.tiers all of them
 * @param {Tier[]} view.wanted
 * @param {number} view.picked a design's id
 * @param {HTMLElement} view.element
 * @returns {Figure & {shown: number}}
 */
export function flatFigure({ objectives, chosen, tiers, wanted, picked, element }) {
  const size = [element.clientWidth - margin.l - margin.r, element.clientHeight - margin.t - margin.b];
  const [columns, rows] = gridFor(wanted.length, size[0], size[1]);
  const shown = spread(wanted, columns * rows);
  const cell = [size[0] / columns, size[1] / rows];
  const inner = [cell[0] - gap, cell[1] - heading];
  const ranges = chosen.map((j) =>
    rangeOf(
      shown.flatMap((tier) => tier.boxes),
      (box) => box.f[j],
    ),
  );
  const share = (/** @type {number} */ value, /** @type {number} */ side) =>
    (value - ranges[side][0]) / (ranges[side][1] - ranges[side][0]);
  const shares = (/** @type {Box} */ box) => chosen.map((j, side) => share(box.f[j], side));
  const along = (/** @type {number} */ u, /** @type {number} */ side) =>
    inner[side] * (objectives[chosen[side]].maximize ? 1 - u : u);
  const origin = (/** @type {number} */ k) => [
    (k % columns) * cell[0] + gap / 2,
    (rows - 1 - Math.floor(k / columns)) * cell[1] + 1,
  ];
  const place = (/** @type {number} */ k, /** @type {number[]} */ at) => at.map((u, side) => origin(k)[side] + along(u, side));

  /** @type {Record<string, number[][][]>} */
  const lines = { frames: [], larger: [], own: [], behind: [] };
  /** @type {Record<string, {box: Box, tier: Tier, at: number[]}[]>} */
  const marks = { beaten: [], passed: [], lit: [], beyond: [], picked: [] };
  /** @type {number[][]} */
  let larger = [];
  const isPair = objectives.length === 2;
  const isInside = (/** @type {number[]} */ at) => at.every((u) => u >= 0 && u <= 1);
  for (const tier of tiers) {
    const [k, leaders] = [shown.indexOf(tier), tier.boxes.filter((box) => box.leads).map(shares)];
    if (k >= 0) {
      const [behind, square] = [staircase(larger), [0, 1, 1, 0, 0].map((x, n) => [x, [0, 0, 1, 1, 0][n]])];
      lines.frames.push(square.map((at) => place(k, at)));
      if (isPair && behind.length) lines.larger.push([...behind, [1, 1], behind[0]].map((at) => place(k, at)));
      if (isPair) lines.own.push(staircase(leaders).map((at) => place(k, at)));
      else lines.behind.push(evenly(larger.filter(isInside), Math.ceil(mostBehind / shown.length)).map((at) => place(k, at)));
      for (const box of tier.boxes) {
        const isWithin = isInside(shares(box));
        const mark = {
          box,
          tier,
          at: place(
            k,
            shares(box).map((u) => Math.max(0, Math.min(1, u))),
          ),
        };
        if (box.lit) marks[isWithin ? "lit" : "beyond"].push(mark);
        else if (isWithin && (box.leads || box.feasible)) marks[box.leads ? "passed" : "beaten"].push(mark);
        if (box.id === picked) marks.picked.push(mark);
      }
    }
    larger = isPair ? unbeaten([...larger, ...leaders]) : [...larger, ...tier.boxes.filter((box) => box.lit).map(shares)];
  }

  const isCrowded = marks.lit.length > 0.3 * inner[0] * shown.length ** 0.7;
  const scale = (isCrowded ? 0.6 : 1) * (inner[1] > 150 ? 1.35 : 1);
  /**
   * @param {string} kind
   * @param {string} name
   * @param {string} hue
   * @param {string} symbol
   * @param {number} size
   */
  const dots = (kind, name, hue, symbol, size) => ({
    type: "scatter",
    mode: "markers",
    name,
    showlegend: name !== "",
    ...columnsOf([marks[kind].map(({ at }) => at)]),
    customdata: marks[kind].map(({ box }) => box.id),
    text: marks[kind].map(({ box, tier }) => reading(objectives, chosen, box, tier)),
    hovertemplate: "%{text}<extra></extra>",
    marker: marker({ hue, symbol, size, opacity: kind === "beaten" ? 0.45 : 1 }, false),
  });
  const traces = [
    outline(lines.larger, "Beaten by a larger box", colour("muted", 0.7), { fill: "toself", fillcolor: colour("muted", 0.22) }),
    outline(lines.behind, "Selected, of a larger size", colour("muted"), {
      mode: "markers",
      marker: marker({ hue: "muted", symbol: "circle", size: 7 * scale, opacity: 0.3 }, false),
    }),
    outline(lines.frames, "", colour("edge")),
    dots("beaten", "", "series-1", "circle", 3 * scale),
    outline(lines.own, "The level's staircase", colour("series-1")),
    dots("passed", isPair ? "" : "Not selected", "series-1", "circle", (isPair ? 5 : 4) * scale),
    dots("lit", "Selected", "lit", "diamond", 7 * scale),
    dots("beyond", "Selected, off the scale", "lit", "diamond-open", 6 * scale),
    dots("picked", "", "text", "circle-open", 17),
  ].filter((trace) => trace.x.length > 0);

  const [xaxis, yaxis] = chosen.map((j, side) => {
    const values = roundValues(ranges[side], Math.max(3, inner[side] / [70, 45][side]));
    const starts = Array.from({ length: [columns, rows][side] }, (_, n) => origin(side ? n * columns : n)[side]);
    return axis(objectiveTitle(objectives[j], false), {
      range: [0, size[side]],
      tickvals: starts.flatMap((start) => values.map((value) => start + along(share(value, side), side))),
      ticktext: starts.flatMap(() => values.map((value) => number(inOwnSign(objectives[j], value), 6))),
      ...{ tickangle: 0, tickfont: { size: inner[1] > 150 ? 12 : 10 }, showgrid: false, showline: false, automargin: false },
    });
  });
  const font = { size: inner[1] > 150 ? 14 : 11 };
  const longest = Math.max(...shown.map((tier) => `σ ${tier.name} · ${count(tier.selected)} of ${count(tier.count)}`.length));
  const detail = [longest + " selected".length, longest, 0].findIndex((letters) => letterWidth * font.size * letters <= inner[0]);
  const annotations = shown.map((tier, k) => {
    const tally = `${count(tier.selected)} of ${count(tier.count)}`;
    const text = `<b>σ ${tier.name}</b>${[` · ${tally} selected`, ` · ${tally}`, ""].at(detail)}`;
    const [x, y] = origin(k);
    return { text, x, y: y + inner[1], xanchor: "left", yanchor: "bottom", borderpad: 0, showarrow: false, font };
  });
  const layout = { xaxis, yaxis, annotations, margin, showlegend: true };
  return { traces, layout, key: `flat ${chosen} ${size} ${shown.length}`, shown: shown.length };
}

/**
 * Several lines as one trace's coordinates.
 * @param {number[][][]} lines
 */
function columnsOf(lines) {
  const points = lines.flatMap((line, k) => (k > 0 && line.length ? [null, ...line] : line));
  return { x: points.map((point) => point?.[0] ?? null), y: points.map((point) => point?.[1] ?? null) };
}

/**
 * @param {number[][][]} lines
 * @param {string} name in the legend, if any
 * @param {string} color
 * @param {PlotOptions} [more]
 */
function outline(lines, name, color, more) {
  const line = { color, width: name && !more ? 1.6 : 1, simplify: false };
  return { type: "scatter", mode: "lines", name, showlegend: name !== "", ...columnsOf(lines), line, hoverinfo: "skip", ...more };
}

/**
 * What hovering over a box says.
 * @param {Objective[]} objectives
 * @param {number[]} chosen
 * @param {Box} box
 * @param {Tier} tier
 */
export function reading(objectives, chosen, box, tier) {
  const title = box.id ? `Design ${box.id}` : "A box whose centre was ruled out";
  const values = chosen.map((j) => `${plain(withUnit(objectives[j]))}: ${number(inOwnSign(objectives[j], box.f[j]), 6)}`);
  return [title + (box.feasible ? "" : " · infeasible, shown with its penalty"), ...values, `σ: ${tier.name}`].join("<br>");
}
