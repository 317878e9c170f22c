// Sliders on one design, with what the models expect of the result, and the means to find out.

import { recall, remember } from "../lib/address.js";
import { api } from "../lib/api.js";
import { change } from "../lib/change.js";
import { awaiting, named, verdict } from "../lib/design.js";
import { debounced, el, fill, messageOf, onClick, one } from "../lib/dom.js";
import { count, number } from "../lib/format.js";
import { shareOf, spell, valueAt } from "../lib/variable.js";

/** @import {Output} from "./page.js" */
/** @typedef {Output & {start: number, band: number[] | null, exact: boolean}} Expected */
/** @typedef {{variables: number[], designs: number, predictions: Expected[], actual: Design | null, busy: boolean}} Answer */

const sliderSteps = 200;
const pollMilliseconds = 1000;

/**
 * @param {Run} run
 * @param {Problem} problem
 * @param {number} usual the design to start from if the address names none; 0 if the front is empty
 */
export function offerWhatIf(run, problem, usual) {
  const design = Number(recall("design")) || usual;
  const note = one("#what-if-note");
  const evaluate = /** @type {HTMLButtonElement | null} */ (document.querySelector("#evaluate"));
  if (!design) {
    note.textContent = "Click a design on the run's page, and come back here to vary it.";
    return;
  }
  one("#what-if-title").textContent = `What if design ${design} were different?`;
  note.textContent = "Fitting models…";
  /** @type {number[] | null} the values that are wanted; null for the design's own */
  let wanted = recall("x")?.split(",").map(Number) ?? null;
  /** @type {((values: number[]) => void)[] | undefined} */
  let knobs;
  let [changes, isAsking, isPaying] = [0, false, false];
  const poll = debounced(pollMilliseconds, refresh);
  const rememberSoon = debounced(200, () => remember("x", wanted?.join(",") ?? null));

  /** Asks about one design at a time, so that dragging never queues requests. */
  async function refresh() {
    changes++;
    if (isAsking) return;
    isAsking = true;
    for (let asked = 0; asked !== changes; ) {
      asked = changes;
      const method = isPaying ? "POST" : "GET";
      isPaying = false;
      try {
        /** @type {Answer} */
        const answer = await api(
          method,
          `/runs/${run.id}/what-if?design=${design}${wanted ? `&x=${encodeURIComponent(String(wanted))}` : ""}`,
        );
        show(answer);
      } catch (error) {
        note.textContent = `${messageOf(error).replace(/\.$/, "")}.`;
        one("#what-if-reset").hidden = !wanted;
      }
    }
    isAsking = false;
  }

  /** @param {Answer} answer */
  function show({ variables, designs, predictions, actual, busy }) {
    knobs ??= problem.variables.flatMap((variable, k) => {
      if (variable.min === variable.max) return [];
      const move = (/** @type {number} */ value, /** @type {number[]} */ shown) => {
        wanted = (wanted ?? shown).with(k, value);
        rememberSoon();
        refresh();
      };
      return knob(variable, k, move);
    });
    for (const set of knobs) set(variables);
    one("#what-if-reset").hidden = !wanted;
    if (evaluate) {
      evaluate.hidden = !wanted || actual !== null;
      [evaluate.disabled, evaluate.textContent] = [busy, busy ? awaiting(problem) : "Evaluate it for real"];
    }
    if (busy && !actual) poll();
    const left = problem.objectives.length + (problem.constraints?.length ?? 0) - predictions.length;
    const source = predictions.every((p) => p.exact) ? "" : `The predictions come from ${count(designs)} designs.`;
    const notes = [
      actual?.failure ? `The evaluation failed: ${actual.failure}.` : `Move a slider. ${source}`,
      left > 0 ? `${count(left)} constraints that are farther from their limits are not predicted.` : "",
      actual && !actual.failure && !actual.feasible ? "The evaluated design is infeasible." : "",
    ];
    note.textContent = notes.join(" ");
    showPredictions(problem, predictions, actual?.failure ? null : actual);
  }

  onClick("#what-if-reset", () => {
    wanted = null;
    rememberSoon();
    return refresh();
  });
  evaluate?.addEventListener("click", () => {
    isPaying = true;
    refresh();
  });
  refresh();
}

/**
 * Adds a slider, or a list of labels.
 * @param {Variable} variable
 * @param {number} k its place in a design
 * @param {(value: number, shown: number[]) => void} move
 * @returns {(values: number[]) => void} shows a design on it
 */
function knob(variable, k, move) {
  const [id, ends, output] = [`variable-${k + 1}`, [variable.min, variable.max], el("output", { ariaLive: "off" })];
  const input = variable.labels
    ? el("select", { id }, ...variable.labels.map((label, index) => new Option(label, String(index))))
    : el("input", { id, type: "range", min: "0", max: "1", step: String(1 / sliderSteps) });
  /** @type {number[]} */
  let shown = [];
  input.oninput = () => {
    const value = Number(input.value);
    move(variable.labels ? value : Number(valueAt(variable, value, ends).toPrecision(8)), shown);
  };
  one("#sliders").append(el("label", { htmlFor: id }, variable.name), input, output);
  return (values) => {
    shown = values;
    if (document.activeElement !== input) input.value = String(variable.labels ? values[k] : shareOf(variable, values[k], ends));
    output.textContent = input.ariaValueText = variable.labels ? "" : `${spell(variable, values[k])} ${variable.unit}`;
  };
}

/**
 * @param {Problem} problem
 * @param {Expected[]} predictions
 * @param {Design | null} actual
 */
function showPredictions(problem, predictions, actual) {
  const cell = (/** @type {Node | string} */ content) => el("td", { className: "number" }, content);
  const rows = predictions.map((p) => {
    const [low, value, high] = p.band ?? [];
    const i = p.index - problem.objectives.length;
    const shift = value === p.start ? "as it is" : change(p, value, p.start);
    const cells = p.constraint
      ? [p.band ? chance(p.band, p.exact, problem.constraints?.[i]) : "unknown", ""]
      : [p.band ? number(value, 4) + (shift && ` (${shift})`) : "unknown"];
    if (!p.constraint) cells.push(p.exact ? "exact" : p.band ? `${number(low, 4)} to ${number(high, 4)}` : "");
    const truth = actual && cell(p.constraint ? verdict(actual, i) : number(actual.objectives[p.index], 4));
    return el("tr", {}, el("th", { scope: "row" }, named(p)), ...cells.map(cell), truth);
  });
  const headings = ["Predicted", "95% band", ...(actual ? ["Evaluated"] : [])].map((text) =>
    el("th", { className: "number" }, text),
  );
  fill(one("#predictions"), el("thead", {}, el("tr", {}, el("th", {}, "Result"), ...headings)), el("tbody", {}, ...rows));
}

/**
 * Says in words whether a constraint will hold.
 * @param {number[]} band of its residual
 * @param {boolean} isExact
 * @param {Constraint} [constraint]
 */
function chance([low, value, high], isExact, constraint) {
  const tolerance = constraint?.tolerance ?? 0;
  const holds = (/** @type {number} */ residual) => (constraint?.equality ? Math.abs(residual) : residual) <= tolerance;
  if (holds(low) && holds(high)) return el("span", { className: "muted" }, isExact ? "holds" : "should hold");
  const isBroken = low > tolerance || (constraint?.equality && high < -tolerance);
  if (isBroken) return el("span", { className: "bad" }, isExact ? "✕ broken" : "✕ should break");
  return holds(value) ? "may hold" : "may break";
}
