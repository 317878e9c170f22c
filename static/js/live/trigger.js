// What starts MODHA's local searches: the growth in hypervolume against γ, or the speeds against β.

import { count, hasEnded, number, plural } from "../lib/format.js";
import { extent, marker } from "../lib/objectives.js";
import { colour } from "../lib/palette.js";
import { axis } from "../lib/plot.js";
import { logScale } from "./space.js";

/** A logarithmic axis has no zero, so lower readings are drawn here: a speed, and a gain in per cent. */
const [slowest, leastGain] = [1e-6, 1e-3];

/** More local searches than this are marked, but their lengths are not shaded. */
const mostShaded = 80;

/** @param {Trigger} trigger */
function condition({ by_speed, setting, threshold }) {
  if (by_speed) return `a particle is slower than β = ${number(setting)}`;
  return `a move adds at most ${number(100 * (threshold - 1), 4)}% to the hypervolume (γ = ${number(setting)})`;
}

/**
 * Says how often the local search has run, and if never, what would start it.
 * @param {Trigger} trigger
 * @param {Run} run
 */
export function triggerNote(trigger, run) {
  if (trigger.searches > 0) {
    const spent = `That happened after ${count(trigger.searches)} of ${plural(trigger.moves, "move")}, and cost ${plural(trigger.local, "evaluation")}`;
    return `A local search starts when ${condition(trigger)}. ${spent}${trigger.searches <= mostShaded ? " (shaded)" : ""}.`;
  }
  const never = hasEnded(run.status)
    ? "No local search has started, so this is the swarm's work alone"
    : "No local search has started yet";
  return `${never}. One starts when ${condition(trigger)}; a higher ${trigger.by_speed ? "β" : "γ"} starts it sooner.`;
}

/**
 * @param {Trigger} trigger
 * @param {number} evaluations so far
 * @returns {Figure}
 */
export function triggerFigure(trigger, evaluations) {
  const { by_speed, setting, readings = [] } = trigger;
  const height = (/** @type {number} */ value) => (by_speed ? Math.max(slowest, value) : Math.max(leastGain, 100 * (value - 1)));
  const name = by_speed ? "Slowest particle" : "Gain of one move";
  const searches = readings.filter((reading) => reading.local > 0);
  /**
   * @param {typeof readings} some
   * @param {"value" | "median" | "greatest"} key
   * @param {PlotOptions} more
   */
  const trace = (some, key, more) => ({
    ...{ type: "scatter", mode: "lines", hoverinfo: "skip" },
    ...{ x: some.map((reading) => reading.spent), y: some.map((reading) => height(reading[key])) },
    ...more,
  });
  const said = (/** @type {number} */ value) => (by_speed ? number(value, 3) : `${number(100 * (value - 1), 3)}%`);
  const told = (/** @type {typeof readings} */ some) => ({
    hoverinfo: "text",
    text: some.map(({ spent, value, local }) => {
      const outcome = local ? `<br>Then a local search of ${plural(local, "evaluation")}` : "";
      return `After ${plural(spent, "evaluation")}<br>${name}: ${said(value)}${outcome}`;
    }),
  });
  const blue = (/** @type {number} */ width, dash = "solid") => ({ color: colour("series-1"), width, dash });
  const threshold = height(trigger.threshold);
  const traces = [
    trace(readings, "value", {
      name,
      mode: readings.length > 80 ? "lines" : "lines+markers",
      line: blue(1.5),
      ...told(readings),
    }),
    ...(by_speed
      ? [
          trace(readings, "greatest", {
            name: "All particles",
            line: blue(0),
            fill: "tonexty",
            fillcolor: colour("series-1", 0.15),
          }),
          trace(readings, "median", { name: "Median", line: blue(1, "dot") }),
        ]
      : []),
    trace([], "value", {
      ...{ name: `${by_speed ? "β" : "γ"} = ${number(setting)}`, x: [0, evaluations], y: [threshold, threshold] },
      line: { color: colour("text"), width: 1.5, dash: "7px,5px" },
    }),
    trace(searches, "value", {
      ...{ name: "A local search starts", mode: "markers", ...told(searches) },
      marker: marker({ hue: "lit", symbol: "diamond", size: searches.length > 80 ? 6 : 10 }, false),
    }),
  ];
  const [floor, ceiling] = extent([by_speed ? 1 : 10, ...traces.flatMap(({ y }) => y)]);
  const scale = logScale(floor, ceiling);
  const isLeast = (/** @type {number} */ k) => scale.tickvals[k] < 1.01 * (by_speed ? slowest : leastGain);
  const ticktext = scale.ticktext.map((text, k) => (isLeast(k) ? `≤ ${text}` : text));
  const yaxis = axis(by_speed ? "Speed, as a share of the diagonal" : "Gain in hypervolume (%)", { ...scale, ticktext });
  const xaxis = axis("Evaluations", { range: [0, 1.01 * evaluations], tickformat: ",d" });
  const shade = { type: "rect", yref: "paper", y0: 0, y1: 1, layer: "below", fillcolor: colour("lit", 0.12), line: { width: 0 } };
  const shapes =
    trigger.searches <= mostShaded ? searches.map(({ spent, local }) => ({ ...shade, x0: spent, x1: spent + local })) : [];
  return { traces, layout: { xaxis, yaxis, shapes, showlegend: true }, key: "trigger" };
}
