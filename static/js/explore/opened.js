// The open design: what holds it back, what its objectives cost, and its numbers.

import { compactPlan } from "../hull/plan.js";
import { api } from "../lib/api.js";
import { awaiting, cautions, designTable, standing, whatIfLink } from "../lib/design.js";
import { button, el, fill, one, reporting } from "../lib/dom.js";
import { tryRobustness } from "./robustness.js";

/** @import {Bench, Detail} from "./bench.js" */

/** @param {Bench} bench */
export function whyNoNewDesigns({ problem, table }) {
  if (problem.can_evaluate) return "";
  const lacking = "so “Search more here” and “How robust is it?” are not offered";
  return table.runs.every((run) => run.method === "table")
    ? `A table holds only its rows and cannot give new designs, ${lacking}. For those, import it again and fit a surrogate.`
    : `This server does not have the problem's solver, ${lacking}. A study file never brings a command to run.`;
}

/** @param {Bench} bench */
export function showOpened(bench) {
  /** @type {Map<number, ReturnType<typeof compactPlan>>} by run */
  const plans = new Map();
  const planOf = (/** @type {Detail} */ { run, id }) => {
    const plan = plans.get(run) ?? compactPlan(run);
    plans.set(run, plan);
    reporting(plan.show)(id);
    return plan.element;
  };
  const robustness = button("How robust is it?", () => tryRobustness(bench), "small");
  const baseline = baselineButton(bench);
  const render = () => {
    const { problem, opened: design } = bench;
    one("#design-title").textContent = design ? bench.titleOf(design) : "Design";
    if (!design)
      return fill(one("#design"), el("p", { className: "muted" }, "Click a design in a plot or in the table to see it here."));
    const table = designTable(problem, design, bench.baseline);
    const objectives = el("table", { className: "readings" }, design.failure ? null : table.querySelector("tbody"));
    const hadFocus = document.activeElement === robustness;
    fill(
      one("#design"),
      el("p", { className: design.feasible ? "muted" : "bad" }, standing(design)),
      ...cautions(design),
      objectives,
      ...remarks(design),
      problem.can_evaluate &&
        !design.failure &&
        el("p", { className: "row tight wrap" }, robustness, !bench.baseline && baseline),
      whatIfLink(design.run, design),
      problem.hull && !design.failure && planOf(design),
      table,
      problem.hull && el("p", { className: "muted" }, problem.hull.caveat),
    );
    if (hadFocus) robustness.focus();
  };
  bench.on(["open", "baseline"], render);
  render();
}

/** @param {Detail} design */
function remarks({ active, rates, rate_note: note, failure }) {
  if (failure) return [];
  const section = (/** @type {string} */ title, /** @type {(Node | string)[]} */ ...content) =>
    el("div", { className: "remarks" }, el("h3", {}, title), ...content);
  const names = active.map(({ name, kind }) => name + ({ min: " at its lower bound", max: " at its upper bound" }[kind] ?? ""));
  const sentences = [...new Set(rates.map((rate) => rate.sentence))]; // one reason may serve for all
  return [
    rates.length > 0 &&
      section(
        "Exchange rates here",
        el("ul", { id: "rates" }, ...sentences.map((text) => el("li", {}, text))),
        el("small", {}, note),
      ),
    section("Active constraints and bounds", el("p", { id: "active" }, names.join(", ") || "None.")),
  ];
}

/**
 * A solver's baseline costs a simulation, so it is evaluated only when the user asks.
 * @param {Bench} bench
 */
function baselineButton(bench) {
  const { variables, simulated, signature } = bench.problem;
  const hasOne = variables.some((v) => v.baseline !== null) && variables.every((v) => v.baseline !== null || v.min === v.max);
  if (!simulated || !hasOne) return null;
  const label = "Simulate the baseline (1 simulation)";
  const run = bench.table.runs.findLast((candidate) => candidate.signature === signature);
  const follow = reporting(async (/** @type {string} */ method) => {
    [press.disabled, press.textContent] = [false, label];
    /** @type {{baseline: Design | null, busy: boolean}} */
    const { baseline, busy } = await api(method, `/runs/${run?.id}/baseline`);
    if (baseline?.failure) throw new Error(`The baseline failed: ${baseline.failure}.`);
    bench.baseline = baseline;
    if (baseline) return bench.announce("baseline");
    if (!busy) return;
    [press.disabled, press.textContent] = [true, awaiting(bench.problem)];
    setTimeout(follow, 1000, "GET");
  });
  /** @type {HTMLButtonElement} */
  const press = button(label, () => follow("POST"), "small writes");
  return press;
}
