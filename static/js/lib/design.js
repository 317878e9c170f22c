// One design, spelt out.

import { change } from "./change.js";
import { el, sentence } from "./dom.js";
import { number } from "./format.js";
import { spell } from "./variable.js";

/**
 * @param {string} title
 * @param {string} lastHeading
 * @param {(string | Node)[][]} rows each a name, a value and a remark
 */
function section(title, lastHeading, rows) {
  const cell = (/** @type {string | Node} */ content) => el("td", { className: "number" }, content);
  const head = el("tr", {}, el("th", { scope: "rowgroup" }, title), el("td", { colSpan: 2, className: "number" }, lastHeading));
  const body = rows.map(([name, ...cells]) => el("tr", {}, el("th", { scope: "row" }, name), ...cells.map(cell)));
  return rows.length > 0 && el("tbody", {}, head, ...body);
}

/**
 * Lets a long name wrap between its words, which underscores, dots or capitals set apart.
 * @param {string} name
 */
function breakable(name) {
  return el("span", {}, ...name.split(/(?<=[_.])|(?<=\p{Ll})(?=\p{Lu})/u).flatMap((part) => [part, el("wbr")]));
}

/**
 * @param {Label} label
 * @param {string} [arrow]
 */
export function named({ name, unit }, arrow = "") {
  return el("span", {}, breakable(name), " ", el("small", { className: "unit" }, `${unit} ${arrow}`.trim()));
}

/**
 * @param {Design} design
 * @param {number} i
 */
export function verdict(design, i) {
  return design.holds[i] ? el("span", { className: "muted" }, "holds") : el("span", { className: "bad" }, "✕ broken");
}

/** @param {Design} design */
export function standing(design) {
  if (design.failure) return `Failed. ${sentence(design.failure)}.`;
  const place = design.on_front ? "On the front" : design.feasible ? "Feasible, but dominated" : "Infeasible";
  if (design.step === "Table") return `${place} · from a table`;
  if (design.step === "Your own design") return `${place} · your own design`;
  return design.step ? `${place} · ${design.step}, ${design.phase}` : place;
}

/**
 * What a user must know before trusting a design: why its solver failed, and where a surrogate is guessing.
 * @param {Design} design
 * @returns {HTMLElement[]}
 */
export function cautions({ solver_failure: failure, predictions, hull_warnings: ofHull = [] }) {
  const doubts = [...ofHull, ...new Set(predictions.flatMap((prediction) => prediction.cautions))];
  if (doubts.length) return [el("p", { className: "note warning" }, `${doubts.join(" ")} Confirm it by a test.`)];
  if (!failure?.folder) return [];
  const facts = [
    failure.exit_code >= 0 && `Exit code ${failure.exit_code}.`,
    failure.attempts > 1 && `Tried ${failure.attempts} times.`,
  ];
  const stderr = failure.stderr.trim();
  return [
    el("p", {}, [...facts, stderr ? "The end of stderr:" : "It wrote nothing to stderr."].filter(Boolean).join(" ")),
    el("pre", { className: "output", hidden: !stderr, tabIndex: 0 }, stderr),
    el("small", { className: "path" }, `Its files are in ${failure.folder}`),
  ];
}

/**
 * @param {Problem} problem
 * @param {Design} design
 * @param {Design | null} baseline
 */
export function designTable(problem, design, baseline) {
  const objectives = design.objectives.map((value, j) => {
    const objective = problem.objectives[j];
    const base = baseline?.objectives[j];
    const isBetter = base !== undefined && (objective.maximize ? value > base : value < base);
    const words = change(objective, value, base);
    const remark = words && el("span", { className: isBetter ? "good" : "" }, words);
    return [named(objective, objective.maximize ? "↑" : "↓"), number(value), remark];
  });
  const rows = (/** @type {(Label & {labels?: string[]})[]} */ items, /** @type {"variables" | "quantities"} */ key) =>
    items.map((label, i) => {
      const remark = label.labels ? "" : change(label, design[key][i], baseline?.[key][i]);
      return [named(label), spell(label, design[key][i]), remark];
    });
  const constraints = design.readings.map((reading, i) => [
    el("span", { title: problem.constraints?.[i].formula }, breakable(problem.constraints?.[i].name ?? "")),
    el("span", { className: "sides" }, reading),
    verdict(design, i),
  ]);
  const isObjective = (/** @type {number} */ i) =>
    problem.objectives.some(
      ({ name }, j) => name === problem.quantities?.[i].name && design.objectives[j] === design.quantities[i],
    );
  const variables = rows(problem.variables, "variables");
  const quantities = rows(problem.quantities ?? [], "quantities").filter((_, i) => !isObjective(i));
  const against = (/** @type {(string | Node)[][]} */ some) => (some.some(([, , remark]) => remark) ? "from baseline" : "");
  return el(
    "table",
    { className: "readings" },
    section("Objectives", against(objectives), objectives),
    section(
      "Surrogates",
      design.predictions[0]?.band ?? "",
      design.predictions.map((p) => [named(p), number(p.low, 4), `to ${number(p.high, 4)}`]),
    ),
    section("Variables", against(variables), variables),
    section("Constraints", "", constraints),
    section("Quantities", against(quantities), quantities),
  );
}

/**
 * @param {number} run
 * @param {Design} design
 */
export function whatIfLink(run, { id, failure }) {
  return !failure && el("p", {}, el("a", { href: `/runs/${run}/drivers?design=${id}#what-if` }, "What if it were different?"));
}

/**
 * What a button says while the evaluation that it asked for is under way.
 * @param {Problem} problem
 */
export function awaiting({ manual }) {
  return manual ? "Pending on the run's page" : "Simulating…";
}
