// "Try this design": evaluates one point, and writes each result beside its formula.

import { api } from "../lib/api.js";
import { cautions } from "../lib/design.js";
import { all, el, fill, one, sentence } from "../lib/dom.js";
import { number } from "../lib/format.js";
import { middle } from "../lib/variable.js";
import { rowsOf } from "./rows.js";

const inputs = () => all('[data-table="variable"] .result input', HTMLInputElement);

/** @param {Variable} variable */
function usualValue(variable) {
  const value = variable.baseline ?? middle(variable);
  return variable.labels?.[value] ?? value;
}

/**
 * Clears the results, which no longer hold, and suggests the baseline or the middle of the box.
 * @param {Problem | null} problem
 */
export function resetTrial(problem) {
  for (const cell of all('.rows:not([data-table="variable"]) td.result')) fill(cell);
  one("#form-view").classList.remove("tried");
  one("#trial").hidden = true;
  for (const [i, input] of inputs().entries()) {
    if (problem?.variables[i]) input.placeholder = String(usualValue(problem.variables[i]));
  }
}

/**
 * @param {Problem} problem
 * @param {object} source the problem as the API takes it
 */
export async function tryDesign(problem, source) {
  const variables = inputs().map((input, i) => {
    const text = input.value.trim() || input.placeholder;
    if (problem.variables[i].labels) return text;
    const value = Number(text);
    if (Number.isFinite(value)) return value;
    input.focus();
    throw new Error(`The value to try for ${problem.variables[i].name} must be a number such as 12.5, not "${input.value}".`);
  });
  const button = one("#try", HTMLButtonElement);
  [button.disabled, button.textContent] = [true, problem.simulated ? "Running the solver…" : "Try this design"];
  /** @type {Design} */
  const design = await api("POST", "/problems/try", { ...source, variables }).finally(() => {
    [button.disabled, button.textContent] = [false, "Try this design"];
    button.focus();
  });
  show(
    "objective",
    design.objectives.map((value) => number(value)),
  );
  show(
    "quantity",
    design.quantities.map((value) => number(value)),
  );
  show("constraint", design.readings, design.holds);
  one("#form-view").classList.add("tried");
  const summary = one("#trial");
  summary.hidden = false;
  summary.classList.toggle("warning", !design.feasible);
  const ofSolver = (design.solver_warnings ?? []).map((text) => el("p", { className: "note warning" }, text));
  fill(summary, describe(problem, design), ...ofSolver, ...cautions(design));
}

/**
 * @param {string} table
 * @param {string[]} values
 * @param {boolean[]} [holds]
 */
function show(table, values, holds) {
  for (const [i, row] of rowsOf(table).entries()) {
    const mark = holds?.[i] === undefined ? "" : holds[i] ? " ✓" : " ✕";
    fill(one(".result", HTMLElement, row), el("span", { className: holds?.[i] === false ? "bad" : "" }, values[i] ?? "–", mark));
  }
}

/**
 * @param {Problem} problem
 * @param {Design} design
 */
function describe(problem, design) {
  if (design.failure) return `This design fails. ${sentence(design.failure)}.`;
  const results = problem.objectives.map((o, j) => `${o.name} = ${number(design.objectives[j])} ${o.unit}`.trim());
  const broken = (problem.constraints ?? []).filter((_, i) => !design.holds[i]).map((c) => c.name);
  const outside = problem.variables.filter((v, i) => design.variables[i] < v.min || design.variables[i] > v.max);
  const verdict = broken.length ? `Infeasible: it breaks ${broken.join(", ")}.` : "Feasible.";
  const caution = outside.length ? ` It lies outside the bounds of ${outside.map((v) => v.name).join(", ")}.` : "";
  const unlisted = problem.variables.filter((v, i) => !outside.includes(v) && v.values?.includes(design.variables[i]) === false);
  const offList = unlisted.length ? ` The list of ${unlisted.map((v) => v.name).join(", ")} lacks that value.` : "";
  const outputs = (problem.outputs ?? []).map((o, i, list) => `${o.name} = ${number(design.quantities.at(i - list.length))}`);
  return `${verdict} ${results.join("; ")}.${caution}${offList}${problem.simulated ? ` The solver gave ${outputs.join(", ")}.` : ""}`;
}
