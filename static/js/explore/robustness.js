// How a design fares when it is not built exactly. The cost is stated before anything is spent.

import { recall, remember } from "../lib/address.js";
import { api, latest, request } from "../lib/api.js";
import { named } from "../lib/design.js";
import { button, debounced, el, fill, messageOf } from "../lib/dom.js";
import { duration, number, plural } from "../lib/format.js";
import { numberOrNull } from "./bench.js";
import { openSheet } from "./sheet.js";

/** @import {Bench} from "./bench.js" */

/**
 * @typedef {{simulated: boolean, seconds_each: number | null}} Cost
 * @typedef {{min: number, max: number, mean: number, deviation: number}} Spread
 * @typedef {{designs: number, failed: number, feasible: number, breaks: number[], objectives: Spread[] | null}} Result
 * @typedef {Cost & {missing: number, busy: boolean, result: Result | null}} Trial
 */

/**
 * @param {Cost} cost
 * @param {number} evaluations
 */
export function price({ simulated, seconds_each: seconds }, evaluations) {
  if (!simulated) return `${plural(evaluations, "evaluation")}, with no simulation`;
  return plural(evaluations, "simulation") + (seconds ? `, about ${duration(seconds * evaluations)} at this run's pace` : "");
}

/**
 * Half a per cent of a variable's range, or on a log scale of its value, to one digit. Whole numbers and listed values are built exactly.
 * @param {Variable} variable
 * @param {number} value
 */
function usualTolerance({ min, max, integer, values, log, step = Infinity }, value) {
  return integer || values ? 0 : Number(Math.min(0.005 * (log ? value : max - min), step / 2).toPrecision(1));
}

/** @param {Bench} bench */
export function tryRobustness(bench) {
  const { problem, opened: design } = bench;
  if (!design) return;
  const tolerances = problem.variables.map((variable, i) => {
    const value = String(numberOrNull(recall("tolerances")?.split(",")[i]) ?? usualTolerance(variable, design.variables[i]));
    return el("input", {
      type: "number",
      min: "0",
      step: "any",
      value,
      ariaLabel: `Tolerance of ${variable.name}`,
    });
  });
  const tries = el("input", {
    id: "tries",
    type: "number",
    min: "2",
    max: "10000",
    value: recall("tries") ?? (problem.simulated ? "16" : "200"),
  });
  const [cost, outcome] = [
    el("p", { id: "cost", className: "note", role: "status" }),
    el("div", { id: "outcome", className: "stack tight" }),
  ];
  const given = () => tolerances.map((input) => input.value || "0").join(",");
  const path = () =>
    `/runs/${design.run}/designs/${design.id}/robustness?${new URLSearchParams({ tolerances: given(), count: tries.value })}`;
  const go = button("Evaluate", () => follow("POST"), "primary writes");
  const stop = button("Stop", () => request("DELETE", path()), "writes");
  let timer = 0;

  const show = latest((/** @type {Trial | string} */ trial) => {
    const isFault = typeof trial === "string";
    cost.className = isFault ? "fault" : "note";
    cost.textContent = isFault ? trial : state(trial, problem.manual);
    go.disabled = isFault || trial.busy || trial.missing === 0;
    stop.hidden = isFault || !trial.busy || problem.manual;
    fill(outcome, ...(!isFault && trial.result ? findings(problem, design, trial.result) : []));
    clearTimeout(timer);
    if (!isFault && trial.busy && dialog.open) timer = setTimeout(follow, 1000, "GET");
  });
  const follow = (/** @type {string} */ method) => {
    go.disabled = true;
    return show(api(method, path()).catch(messageOf));
  };
  const priceSoon = debounced(200, () => follow("GET"));
  const oninput = () => {
    go.disabled = true; // until the new cost is stated
    remember("tolerances", given());
    remember("tries", tries.value);
    priceSoon();
  };
  const rows = problem.variables.map((variable, i) =>
    el(
      "label",
      { className: "term", hidden: Boolean(variable.labels) },
      named(variable),
      el("span", { className: "number" }, `${number(design.variables[i])} ±`),
      tolerances[i],
    ),
  );
  const dialog = openSheet(
    "robustness",
    `How robust is ${bench.titleOf(design).toLowerCase()}?`,
    el(
      "p",
      {},
      "Say how far each variable may be built from its value. Designs spread evenly within these tolerances are then evaluated.",
      problem.variables.some(({ values, step }) => values || step) &&
        " One that reaches another listed value or step keeps to those.",
    ),
    el(
      "div",
      { className: "terms", oninput },
      ...rows,
      el("label", { className: "term" }, el("span", {}, "Designs to try"), tries),
    ),
    el("div", { className: "row" }, el("div", { className: "grow" }, cost), stop, go),
    outcome,
  );
  stop.hidden = true;
  return follow("GET");
}

/**
 * @param {Trial} trial
 * @param {boolean} isTold whether the user supplies the results
 */
function state(trial, isTold) {
  if (isTold && trial.missing === 0) return "Done. These designs cost no budget, and may have joined the front.";
  if (isTold && trial.busy) return `On the run's page, ${plural(trial.missing, "design")} of these still await your results.`;
  if (trial.missing === 0) return "Done. The run's budget and its front are as they were.";
  if (trial.busy) return `Simulating. Still to come: ${price(trial, trial.missing)}. You may close this; the results are kept.`;
  return `This costs ${price(trial, trial.missing)}, outside the run's budget.`;
}

/**
 * @param {Problem} problem
 * @param {Design} design
 * @param {Result} result
 */
function findings(problem, design, { designs, failed, feasible, breaks, objectives }) {
  const percent = (/** @type {number} */ share) => `${number(100 * share, 4)}%`;
  const broken = breaks.flatMap((share, i) => (share > 0 ? `${percent(share)} break ${problem.constraints?.[i].name}` : []));
  if (failed) broken.push(`${plural(failed, "evaluation")} failed`);
  const headings = ["As designed", "Mean", "Least", "Greatest", "Standard deviation"];
  const rows = (objectives ?? []).map(({ mean, min, max, deviation }, j) => {
    const cells = [...[design.objectives[j], mean, min, max].map((value) => number(value)), number(deviation, 3)];
    const heading = el("th", { scope: "row" }, named(problem.objectives[j], problem.objectives[j].maximize ? "↑" : "↓"));
    return el("tr", {}, heading, ...cells.map((text) => el("td", { className: "number" }, text)));
  });
  const head = el("tr", {}, el("td"), ...headings.map((text) => el("th", { scope: "col", className: "number muted" }, text)));
  return [
    el(
      "p",
      {},
      el("strong", {}, `${percent(feasible)} of the ${plural(designs, "design")} tried are feasible.`),
      broken.length > 0 && ` ${broken.join("; ")}.`,
    ),
    rows.length > 0 && el("table", { className: "readings" }, el("thead", {}, head), el("tbody", {}, ...rows)),
  ];
}
