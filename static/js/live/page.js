// The live page of a run: it joins the feed to the plots and the panels.

import { Desk } from "../desk/desk.js";
import { pageData } from "../lib/dom.js";
import { offerJudging } from "../lib/judge.js";
import { offerBaseline } from "./baseline.js";
import { controls } from "./controls.js";
import { curvePlot } from "./curve.js";
import { Designs } from "./designs.js";
import { showEstimates } from "./estimates.js";
import { Feed } from "./feed.js";
import { frontPlot } from "./front.js";
import { outlook } from "./outlook.js";
import { Replay } from "./replay.js";
import { statePlot } from "./state.js";
import { workers } from "./workers.js";

/**
 * @typedef {object} Scene what the parts of the page share
 * @property {Problem} problem
 * @property {Design | null} baseline
 * @property {Feed} feed
 * @property {() => number} moment how many evaluations are shown
 * @property {() => Frame | null} frame the method's state at that moment
 * @property {(id: number) => void} select
 * @property {() => {shortlisted: Spot[], selected: Spot[]}} marked
 */

const { run, problem, baseline, outputs } =
  /** @type {{run: Run, problem: Problem, baseline: Design | null, outputs: Label[]}} */ (pageData());

const feed = new Feed(run, (hasNewData) => {
  updateHeader();
  updateWorkers();
  desk?.update();
  if (problem.simulated) showEstimates(feed.frame);
  updateOutlook();
  replay.update();
  designs.update();
  if (hasNewData) updateBaseline();
  if (hasNewData) redraw();
});
const replay = new Replay(feed, redraw);

/** @type {Scene} */
const scene = {
  problem,
  baseline,
  feed,
  moment: () => replay.moment ?? feed.length,
  frame: () => (replay.moment === null ? feed.frame : replay.frame),
  select: (id) => designs.select(id),
  marked: () => designs.marked(),
};

const desk = feed.isTold ? new Desk({ ...problem, outputs }, feed) : null;
const front = frontPlot(scene);
const state = statePlot(scene);
const plots = [front.plot, state, curvePlot(scene)];
const designs = new Designs(
  scene,
  () => front.axes.chosen[0] ?? 0,
  () => {
    front.plot.redraw();
    state.redraw();
  },
  desk,
);
const updateHeader = controls(scene);
const updateOutlook = outlook(feed);
const updateWorkers = workers(scene);
updateHeader();
updateWorkers();
desk?.update();
offerJudging([run.id], (next) => `/runs/${next.id}`);
const updateBaseline = offerBaseline(scene, () => designs.refresh());

function redraw() {
  for (const plot of plots) plot.redraw();
}
