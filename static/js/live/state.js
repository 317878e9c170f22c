// The panel that shows the method's own state.

import { recall, remember } from "../lib/address.js";
import { AxisChooser } from "../lib/axes.js";
import { fill, onClick, one } from "../lib/dom.js";
import { fitFigure, outputOf, relativeError } from "../lib/fits.js";
import { count, hasEnded } from "../lib/format.js";
import { notice, Plot } from "../lib/plot.js";
import { surrogateErrors } from "../lib/surrogates.js";
import { classicFigure } from "./classic.js";
import { flatFigure } from "./flat.js";
import { boxFrames } from "./shelved.js";
import { spaceFigure } from "./space.js";
import { stackFigure } from "./stack.js";
import { tiersOf } from "./tiers.js";
import { triggerFigure, triggerNote } from "./trigger.js";
import { boxUnder, freeVariables, variablesFigure } from "./variables.js";
import { Why } from "./why.js";

/** @import {Scene} from "./page.js" */

/**
 * @typedef {object} View
 * @property {string} key in the address
 * @property {string} name in the list
 * @property {string} title
 * @property {(frame: Frame) => Figure & {note?: string}} draw
 * @property {boolean} [ofBoxes] it draws the last selection of boxes, even after a hand-over
 * @property {boolean} [ofPair] it draws two objectives
 */

/** @param {Scene} scene */
export function statePlot(scene) {
  const { problem, feed } = scene;
  const { objectives } = problem;
  const [viewList, levelList] = ["#space-view", "#space-level"].map((id) => one(id, HTMLSelectElement));
  const plot = new Plot("space-plot", build, { pick, events: { plotly_click: pickBox } });
  const axes = new AxisChooser(one("#space-axes"), objectives, "space", true, () => plot.redraw());
  const variables = freeVariables(problem);
  const why = new Why(scene, () => axes.chosen);
  const lastBoxes = boxFrames(scene, () => plot.redraw());
  const picked = () => scene.marked().selected[0]?.id ?? -1;
  /** @type {Frame | null} the one that is drawn */
  let drawn = null;

  onClick("#why", () => {
    const design = Number(recall("design"));
    why.ask(drawn?.planes ? { iteration: drawn.iteration, ...(design && { design }) } : { iteration: 1 });
  });
  viewList.onchange = () => {
    remember("state", viewList.value === "space" ? null : viewList.value);
    plot.redraw();
  };
  levelList.onchange = () => {
    remember("level", levelList.value);
    plot.redraw();
  };

  /** @param {number} design */
  function pick(design) {
    if (!drawn?.planes) scene.select(design);
    else if (viewList.value !== "variables") why.ask({ iteration: drawn.iteration, design });
  }

  /** @param {PlotOptions} click */
  function pickBox(click) {
    if (viewList.value !== "variables" || !drawn?.planes) return;
    const box = boxUnder(variables, drawn, click); // none if it is too small to be drawn
    why.ask({ iteration: drawn.iteration, ...(box ? { box } : { design: click.points[0].customdata }) });
  }

  /** @returns {View[]} */
  function viewsOnOffer() {
    const frames = [feed.frame, scene.frame()];
    const handsOver = feed.run.method === "modir-dfmo" && feed.points.some((point) => point.step === "MODIR");
    const hasLevels = handsOver || (Boolean(feed.frame?.planes) && feed.run.method !== "multips");
    const outputs = new Set(frames.flatMap((frame) => frame?.fits.map(({ output }) => output) ?? []));
    const levels = { title: "σ levels", ofBoxes: true, ofPair: true };
    /** @type {(View | false)[]} */
    const views = [
      { key: "space", name: "The method's state", title: "Augmented space", ofPair: true, draw: drawState },
      handsOver && objectives.length > 1 && { key: "stack", name: "σ levels in 3D", ...levels, draw: drawState },
      hasLevels && objectives.length > 1 && { key: "levels", name: "σ levels side by side", ...levels, draw: drawFlat },
      ...objectives.map((objective, j) => {
        const draw = (/** @type {Frame} */ frame) => drawClassic(frame, j);
        return (
          hasLevels && { key: `size-${j + 1}`, name: `σ against ${objective.name}`, title: "Size and value", ofBoxes: true, draw }
        );
      }),
      Boolean(feed.frame?.trigger) && {
        key: "trigger",
        name: "When local searches start",
        title: "Hand-overs",
        draw: drawTrigger,
      },
      variables.length === 2 && { key: "variables", name: "Design space", title: "Design space", draw: drawVariables },
      ...[...outputs].map((output) => {
        const draw = (/** @type {Frame} */ frame) => drawFit(frame, output);
        return { key: `model-${output + 1}`, name: `Model of ${outputOf(problem, output).name}`, title: "Models", draw };
      }),
    ];
    return views.filter((view) => view !== false);
  }

  /** @returns {Figure} */
  function build() {
    const views = viewsOnOffer();
    const view = views.find(({ key }) => key === recall("state")) ?? views[0];
    offer(viewList, views, view.key);
    const frame = view.ofBoxes ? lastBoxes() : scene.frame();
    drawn = typeof frame === "string" ? null : frame;
    one("#space-title").textContent = view.title;
    one("#space-count").textContent =
      drawn?.iteration && (drawn.planes || !feed.isTold) ? `iteration ${count(drawn.iteration)}` : "";
    one("#why").hidden = !drawn?.planes && feed.points[0]?.step !== "MODIR"; // a hybrid has left its boxes behind
    one("#space-axes").hidden = !view.ofPair || objectives.length <= 2;
    levelList.hidden = !view.ofPair || !drawn?.planes || objectives.length < 2;
    /** @type {ReturnType<View["draw"]>} */
    const figure = drawn ? view.draw(drawn) : view.ofBoxes && scene.frame() ? notice(String(frame)) : nothingYet();
    one("#space-note").textContent = figure.note ?? "";
    return figure;
  }

  /**
   * What the pictures of the levels are drawn from. It also brings the list of levels up to date.
   * @param {Frame} frame
   */
  function levelsOf(frame) {
    const tiers = tiersOf(frame, feed.byId);
    const isolated = tiers.find(({ name }) => name === recall("level"));
    const choices = tiers.map(({ name }) => ({ key: name, name: `σ ${name}` }));
    if (!levelList.hidden) offer(levelList, [{ key: "", name: "All levels" }, ...choices], isolated?.name ?? "");
    return {
      objectives,
      chosen: axes.chosen,
      tiers,
      wanted: isolated ? [isolated] : tiers,
      picked: picked(),
      element: plot.element,
    };
  }

  /** @param {Frame} frame */
  function drawState(frame) {
    if (frame.lit.id.length + frame.others.id.length === 0) return nothingYet();
    const isStack = frame.planes && objectives.length > 1;
    return {
      ...(isStack ? stackFigure(levelsOf(frame)) : spaceFigure(objectives, axes.chosen, frame, picked())),
      note: caption(frame),
    };
  }

  /** @param {Frame} frame */
  function drawFlat(frame) {
    if (!frame.levels) return notice("The first box has no rival. The levels begin with iteration 2.");
    const levels = levelsOf(frame);
    const figure = flatFigure(levels);
    const { measure, proviso, unpaid } = frame.levels;
    const test =
      objectives.length > 2
        ? `no box of its size or larger beats it in all ${objectives.length} objectives, of which two are drawn`
        : "it is on its level's staircase and outside the grey";
    const notes = [
      `σ is ${measure}. A box is selected if ${test}${proviso && `, and ${proviso}`}.`,
      unpaid > 0 && `The budget left out ${count(unpaid)} more of the smallest.`,
      penaltyNote(frame.levels),
      figure.shown < levels.wanted.length && `${figure.shown} of the ${levels.wanted.length} levels fit: the list has them all.`,
    ];
    return { ...figure, note: notes.filter(Boolean).join(" ") };
  }

  /**
   * @param {Frame} frame
   * @param {number} j
   */
  function drawClassic(frame, j) {
    if (!frame.levels) return notice("The first box has no rival. The levels begin with iteration 2.");
    const meaning =
      objectives.length > 1
        ? "DIRECT would select only the boxes on the convex hull, if this were the one objective. The other selected boxes owe it to their trade-offs."
        : "At each rate of change, the box with the best bound is on the convex hull.";
    return {
      ...classicFigure(objectives, j, tiersOf(frame, feed.byId), picked()),
      note: `σ is ${frame.levels.measure}. ${meaning} ${penaltyNote(frame.levels)}`,
    };
  }

  /** @param {Frame} frame */
  function drawTrigger({ trigger }) {
    if (!trigger?.readings) return notice("The swarm has made too few moves to compare.");
    return { ...triggerFigure(trigger, scene.moment()), note: triggerNote(trigger, feed.run) };
  }

  /** @param {Frame} frame */
  function drawVariables(frame) {
    if (!frame.partition && frame.lit.id.length + frame.others.id.length === 0) return nothingYet();
    return { ...variablesFigure(variables, frame, picked()), note: caption(frame) };
  }

  /**
   * @param {Frame} frame
   * @param {number} output
   */
  function drawFit(frame, output) {
    const fit = frame.fits.find((some) => some.output === output);
    if (!fit) return notice("This model has made no prediction yet.");
    const note = `Each of the last ${fit.actual.length} predictions was made before its evaluation. The median error is ${relativeError(fit)} of the values' spread.`;
    const caveat =
      surrogateErrors(problem) && ` That is only how well the method imitates the surrogates. ${surrogateErrors(problem)}`;
    return { ...fitFigure(outputOf(problem, output), fit), note: note + caveat };
  }

  function nothingYet() {
    if (feed.run.method === "table") return notice("These designs came from a table, not from a method.");
    if (feed.run.budget === 0) return notice("No method has searched yet: give the run more budget.");
    if (feed.line === "connecting") return notice("Loading…");
    if (feed.points.length === 0 && !hasEnded(feed.run.status)) return notice("Waiting for the first evaluation…");
    if (feed.points.length > 0 && feed.points.every((point) => point.failed)) return notice("No evaluation gave values.");
    return notice(`The method ${hasEnded(feed.run.status) ? "was" : "is"} still evaluating its first points.`);
  }

  /** @param {Frame} frame */
  function caption({ note, lit, others, fits, planes, trigger }) {
    const [marked, total] = [lit.id.length + others.id.length, lit.total + others.total];
    const errors = fits
      .filter((fit) => objectives[fit.output])
      .map((fit) => `${outputOf(problem, fit.output).name} ${relativeError(fit)}`);
    const notes = [
      planes ? note.replace(/\d{4,}/g, (digits) => count(Number(digits))) : note,
      planes && "Click a box to see why.",
      marked < total && (planes ? "Only a sample is drawn." : `${count(marked)} of ${count(total)} are drawn.`),
      surrogateErrors(problem) || (errors.length > 0 && `Models' median error: ${errors.join(", ")}.`),
      trigger?.searches === 0 && triggerNote(trigger, feed.run),
    ];
    return notes.filter(Boolean).join(" ");
  }

  return plot;
}

/**
 * Gives a list its options. It is left alone if it has them, so that it stays open while the run goes on.
 * @param {HTMLSelectElement} list
 * @param {{key: string, name: string}[]} choices
 * @param {string} chosen
 */
function offer(list, choices, chosen) {
  const isSame = String([...list.options].map((option) => option.value)) === String(choices.map(({ key }) => key));
  if (!isSame) fill(list, ...choices.map(({ key, name }) => new Option(name, key)));
  if (list.value !== chosen) list.value = chosen;
  list.hidden = choices.length === 1;
}

/** @param {Levels} levels */
function penaltyNote({ all }) {
  return all.some(({ feasible }) => feasible.includes(false)) ? "Infeasible boxes are drawn with their penalty added." : "";
}
