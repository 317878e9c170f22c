// The two dialogs of the page's header: search more, and export.

import { api, request } from "../lib/api.js";
import { ask, labelled } from "../lib/dialog.js";
import { el } from "../lib/dom.js";
import { download } from "../lib/files.js";
import { count, plural } from "../lib/format.js";
import { price } from "./robustness.js";

/** @import {Bench} from "./bench.js" */
/** @import {Cost} from "./robustness.js" */
/** @import {Rules} from "./rules.js" */

/**
 * @param {Bench} bench
 * @param {Rules} rules
 */
export async function searchMore(bench, rules) {
  const path = `/explore/search?${bench.query(rules.terms())}`;
  /** @type {Cost & {where: string, eased: boolean, known: number, budget: number}} */
  const plan = await api("GET", path);
  const budget = el("input", {
    id: "more-budget",
    type: "number",
    min: "1",
    max: "2000000",
    required: true,
    value: String(plan.budget),
  });
  const cost = el("p", { className: "note" });
  const showCost = () => {
    cost.textContent = budget.validity.valid
      ? `This costs up to ${price(plan, budget.valueAsNumber)}.`
      : "Give a whole number from 1.";
  };
  budget.oninput = showCost;
  showCost();
  const sequel = bench.problem.manual ? "Its page proposes the next designs." : "Its designs appear here as they come.";
  const body = [
    plan.where
      ? el("p", {}, "It searches where ", el("strong", {}, plan.where), ".")
      : "There is no filter and no level, so it searches along the whole front. To aim it, first drag a box in the scatter plot, or set levels under “Suggest by”.",
    ...(plan.eased
      ? ["No design meets your levels yet, so they are eased to take in the nearest. The search works towards them from there."]
      : []),
    `A new run starts from the ${plural(plan.known, "design")} known, without paying for them again. ${sequel}`,
    labelled("Further evaluations", budget),
    cost,
  ];
  ask({ title: "Search more here", body, verb: "Search" }, async () => {
    /** @type {Run} */
    const run = await api("POST", path, { budget: budget.valueAsNumber });
    if (run.status === "waiting") return location.assign(`/runs/${run.id}`);
    const address = new URLSearchParams(location.search);
    address.set("runs", `${bench.query().get("runs")},${run.id}`);
    location.assign(`/explore?${String(address).replaceAll("%2C", ",")}`);
  });
}

/**
 * @param {string} name
 * @param {string} legend
 * @param {[string, string, boolean?][]} options each a value, a label, and whether it cannot be had
 */
function radios(name, legend, options) {
  const first = options.find(([, , disabled]) => !disabled);
  const radio = (/** @type {(typeof options)[number]} */ [value, label, disabled = false]) =>
    el(
      "label",
      { className: disabled ? "tick muted" : "tick" },
      el("input", { type: "radio", name, value, disabled, checked: value === first?.[0] }),
      label,
    );
  return el("fieldset", { className: "radios" }, el("legend", {}, legend), ...options.map(radio));
}

/** @param {HTMLElement} group */
function ticked(group) {
  return group.querySelector(":checked")?.getAttribute("value") ?? "";
}

/**
 * @param {Bench} bench
 * @param {Rules} rules
 */
export function exportDesigns(bench, rules) {
  const { problem, shortlist, kept, table } = bench;
  const sets = radios("set", "Which designs", [
    ["shortlist", `The shortlist (${count(shortlist.length)})`, shortlist.length === 0],
    ["filtered", `The filtered designs, as in the table (${count(kept.length)})`, kept.length === 0],
    ["front", `The whole front (${count(table.standing.filter((standing) => standing === 0).length)})`],
    ["history", `Every evaluation (${count(table.total)})`],
  ]);
  const formats = radios("format", "As", [
    ["csv", "CSV"],
    ["csv-comma", "CSV with semicolons and decimal commas"],
    ["xlsx", "Excel workbook, with a sheet on how it was made"],
    ["json", "JSON"],
    ["html", "Report: one page with the plots, the shortlist and your notes"],
  ]);
  const quantities = el("input", { type: "checkbox" });
  const studies = table.runs.flatMap(({ id }, i) => [
    i > 0 && ", ",
    el("a", { href: `/api/v1/runs/${id}/study.hullfront` }, `run ${id}`),
  ]);
  const body = [
    sets,
    formats,
    el("label", { className: "tick", hidden: !problem.quantities?.length }, quantities, "Add a column for each quantity"),
    el("small", {}, "To hand everything to another Hullfront, download the study file of ", ...studies, "."),
  ];
  ask({ title: "Export", body, verb: "Download" }, async () => {
    const [set, [format, decimal = ""]] = [ticked(sets), ticked(formats).split("-")];
    const query = bench.query({ ...rules.terms(), decimal, quantities: quantities.checked ? "1" : "" });
    const response = await request("GET", `/explore/${set}.${format}?${query}`);
    download(
      await response.blob(),
      `${problem.name.slice(0, 40)} ${bench.isMerged ? "merged" : `run ${table.runs[0].id}`} ${set}`,
      format,
    );
  });
}
