// Hypervolume against evaluations, over a strip that shows which phase was at work.

import { one } from "../lib/dom.js";
import { hasEnded, inOwnSign, withUnit } from "../lib/format.js";
import { focus } from "../lib/objectives.js";
import { colour } from "../lib/palette.js";
import { axis, notice, Plot } from "../lib/plot.js";
import { phases } from "./groups.js";

/** @import {Scene} from "./page.js" */
/** @import {Group} from "./groups.js" */

const stripCells = 600;
/** More hand-overs than this are shown by the strip alone. */
const mostHandOvers = 24;

/**
 * Splits the history where one phase hands over to another.
 * @param {Point[]} points
 */
function stretches(points) {
  /** @type {{group: Group | undefined, from: number, to: number}[]} */
  const found = [];
  for (const point of points) {
    const last = found.at(-1);
    if (last?.group?.has(point)) last.to = point.id;
    else found.push({ group: phases.find((group) => group.has(point)), from: last?.to ?? 0, to: point.id });
  }
  return found;
}

/** @param {Curve} curve */
function hypervolume({ evaluations, volume, estimated }) {
  const top = Math.min(1, Math.ceil(10 * Math.max(0.1, ...volume) + 0.2) / 10) * 1.03;
  const note = `the share of the box around the latest front that is dominated${estimated ? ", by sampling" : ""}`;
  return { x: evaluations, y: volume, range: [0, top], note, yaxis: "better →", reading: ".4f" };
}

/**
 * With one objective the box around the front is a point, so the value itself is drawn.
 * @param {Scene["feed"]} feed
 * @param {Objective} objective
 */
function bestSoFar(feed, objective) {
  const records = feed.points.filter((point) => point.until !== point.id);
  const x = [...records.map((point) => point.id), feed.length];
  const y = [...records, ...records.slice(-1)].map((point) => inOwnSign(objective, point.f[0]));
  const yaxis = objective.maximize ? "better →" : "← better";
  return { x, y, range: focus(y, []), note: withUnit(objective), yaxis, reading: ",.6~g" };
}

/** @param {Scene} scene */
export function curvePlot(scene) {
  const { feed } = scene;
  const { objectives } = scene.problem;
  if (objectives.length === 1) one("#curve-title").textContent = "Best so far";
  return new Plot("curve-plot", () => {
    if (feed.line === "connecting") return notice("Loading…");
    if (!feed.curve?.evaluations.length)
      return notice(hasEnded(feed.run.status) ? "No evaluation gave values." : "Waiting for the first evaluation…");
    const { x, y, range, note, yaxis, reading } =
      objectives.length === 1 ? bestSoFar(feed, objectives[0]) : hypervolume(feed.curve);
    one("#curve-note").textContent = note;
    const below = (/** @type {number} */ share) => range[0] - share * (range[1] - range[0]);
    let spans = stretches(feed.points);
    if (spans.length > stripCells) {
      const stride = Math.ceil(feed.points.length / stripCells) | 1; // odd, to fall in step with no batch
      spans = stretches(feed.points.filter((_, i) => i % stride === 0));
    }
    const strip = phases.flatMap((group) => {
      const own = spans.filter((span) => span.group === group);
      const [x, y] = [own.flatMap((span) => [span.from, span.to, null]), own.flatMap(() => [below(0.08), below(0.08), null])];
      const line = { color: colour(group.hue), width: 7, simplify: false };
      return own.length ? { type: "scatter", mode: "lines", name: group.name, x, y, line, hoverinfo: "name+x" } : [];
    });
    const upright = (/** @type {number} */ x, /** @type {PlotOptions} */ line) => ({
      type: "line",
      x0: x,
      x1: x,
      yref: "paper",
      y0: 0,
      y1: 1,
      line,
    });
    const handOvers = spans.length <= mostHandOvers ? spans.slice(1) : [];
    const shapes = handOvers.map((span) => upright(span.from, { color: colour("muted"), width: 1, dash: "dot" }));
    if (scene.moment() < feed.length) shapes.push(upright(scene.moment(), { color: colour("lit"), width: 2 }));
    const line = { color: colour("text"), width: 2, shape: objectives.length === 1 ? "hv" : "linear" };
    const [title, when] = feed.isTold ? ["Design id", "up to id %{x:,}"] : ["Evaluations", "after %{x:,} evaluations"];
    const hovertemplate = `%{y:${reading}} ${when}<extra></extra>`;
    return {
      traces: [{ type: "scatter", mode: "lines", x, y, line, showlegend: false, hovertemplate }, ...strip],
      layout: {
        xaxis: axis(title, {
          range: [0, feed.run.status === "finished" ? feed.length : Math.max(feed.length, feed.run.budget + feed.run.reused)],
          title: { text: title, standoff: 2 },
          tickformat: ",d",
        }),
        yaxis: axis(yaxis, { range: [below(0.16), range[1]], nticks: 4 }),
        shapes,
        showlegend: true,
        legend: { x: 1.005, y: 0.5, font: { size: 11 }, tracegroupgap: 0 },
        margin: { l: 56, r: 14, t: 4, b: 34 },
      },
    };
  });
}
