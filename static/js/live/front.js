// The plot of the front.

import { rememberChoice, rememberTick } from "../lib/address.js";
import { AxisChooser } from "../lib/axes.js";
import { one } from "../lib/dom.js";
import { hasEnded, plural } from "../lib/format.js";
import { baselineSeries, objectiveFigure } from "../lib/objectives.js";
import { look } from "../lib/palette.js";
import { notice, Plot } from "../lib/plot.js";
import { isOnFront } from "./feed.js";
import { phases, stepsOf } from "./groups.js";

/** @import {Scene} from "./page.js" */
/** @import {Series} from "../lib/objectives.js" */

/** The local fronts beyond these share one look. */
const namedLocalFronts = 6;

/** @param {Scene} scene */
export function frontPlot(scene) {
  const { feed, problem } = scene;
  const dominated = one("#show-dominated", HTMLInputElement);
  const infeasible = one("#show-infeasible", HTMLInputElement);
  const colourBy = one("#colour-by", HTMLSelectElement);
  const plot = new Plot("front-plot", build, { pick: scene.select });
  const axes = new AxisChooser(one("#front-axes"), problem.objectives, "axes", false, () => plot.redraw());
  if (feed.run.method === "auto") colourBy.value = "step";
  if (feed.run.method === "multiglods") colourBy.value = "local";
  rememberTick(dominated, "dominated", problem.objectives.length < 4, () => plot.redraw());
  rememberTick(infeasible, "infeasible", false, () => plot.redraw());
  rememberChoice(colourBy, "colour", () => plot.redraw());
  if (infeasible.parentElement) infeasible.parentElement.hidden = !problem.constraints;

  /** @returns {Figure} */
  function build() {
    if (feed.line === "connecting") return notice("Loading…");
    const moment = scene.moment();
    const past = feed.points.filter((point) => point.id <= moment && !point.failed);
    const front = past.filter((point) => isOnFront(point, moment));
    const localFronts = scene.frame()?.local_fronts ?? [];
    one('#colour-by [value="local"]').hidden = one("#export-local").hidden = !feed.frame?.local_fronts.length;
    const showsLocal = colourBy.value === "local" && localFronts.length > 0;
    const series = [
      ...backdrop(past, front, moment),
      ...(showsLocal ? localSeries(localFronts) : frontSeries(front)),
      ...baselineSeries(problem.objectives, scene.baseline),
      ...markedSeries(scene),
    ];
    const figure = objectiveFigure(problem.objectives, axes.chosen, series, plot.element.clientWidth);
    const count = showsLocal ? plural(localFronts.length, "local front") : plural(front.length, "design");
    one("#front-count").textContent = count + (figure.thinned.some((some) => !some.background) ? ", thinned" : "");
    one("#front-count").title = figure.thinned.length ? "Only a sample of the many designs is drawn" : "";
    if (past.length > 0) return figure;
    return notice(hasEnded(feed.run.status) ? "No evaluation gave values." : "Waiting for the first evaluation…");
  }

  /**
   * While the front is empty the infeasible points are all there is, so they are shown unasked.
   * @param {Point[]} past
   * @param {Point[]} front
   * @param {number} moment
   * @returns {Series[]}
   */
  function backdrop(past, front, moment) {
    const isFrontEmpty = front.length === 0;
    const beaten = dominated.checked ? past.filter((point) => point.feasible && !isOnFront(point, moment)) : [];
    const broken = infeasible.checked || isFrontEmpty ? past.filter((point) => !point.feasible) : [];
    const faint = { background: true, unlisted: !isFrontEmpty };
    const groups = colourBy.value === "phase" ? phases : [{ name: "Any step", hue: "muted", has: () => true }];
    return groups.flatMap(({ name, hue, has }) => [
      { name: `${name}, infeasible`, group: name, spots: broken.filter(has), hue, symbol: "x", size: 5, opacity: 0.4, ...faint },
      {
        name: `${name}, dominated`,
        group: name,
        spots: beaten.filter(has),
        hue,
        symbol: "circle",
        size: past.length < 300 ? 5 : 4,
        opacity: past.length < 300 ? 0.45 : 0.22,
        background: true,
        unlisted: front.some(has), // or else nothing in the legend would tell what their colour means
      },
    ]);
  }

  /**
   * @param {Point[]} front
   * @returns {Series[]}
   */
  function frontSeries(front) {
    const size = front.length <= 300 ? 8 : axes.chosen.length === 3 ? 4 : 6; // in 3D, large dots merge into one blot
    return (colourBy.value === "step" ? stepsOf(feed.points) : phases).map((group) => ({
      ...group,
      spots: front.filter(group.has),
      size,
    }));
  }

  /**
   * @param {number[][]} fronts
   * @returns {Series[]}
   */
  function localSeries(fronts) {
    const spots = (/** @type {number[]} */ ids) => ids.flatMap((id) => feed.byId.get(id) ?? []);
    const further = spots(fronts.slice(namedLocalFronts).flat());
    return [
      { name: "Further fronts", spots: further, hue: "muted", symbol: "circle-open", size: 5, background: true },
      ...fronts.slice(0, namedLocalFronts).map((ids, i) => ({ name: `Front ${i + 1}`, spots: spots(ids), ...look(i), size: 7 })),
    ];
  }

  return { plot, axes };
}

/**
 * @param {Scene} scene
 * @returns {Series[]}
 */
function markedSeries(scene) {
  const { shortlisted, selected } = scene.marked();
  return [
    { name: "Shortlist", spots: shortlisted, hue: "text", symbol: "star-open", size: 17 },
    { name: "in the panel", spots: selected, hue: "text", symbol: "circle-open", size: 19, unlisted: true },
  ];
}
