// The page on what drives a run's designs.

import { add, outline } from "../learn/svg.js";
import { recall } from "../lib/address.js";
import { all, one, pageData } from "../lib/dom.js";
import { shareOf } from "../lib/variable.js";
import { showEffects } from "./effects.js";
import { offerWhatIf } from "./what-if.js";

/** @typedef {Label & {index: number, constraint: boolean}} Output */
/** @typedef {{middle: number, objective: number[], variables: {variable: number, values: number[]}[]}} AlongFront */

const { run, problem, front } = /** @type {{run: Run, problem: Problem, front: AlongFront}} */ (pageData());

if (recall("design")) one("#back", HTMLAnchorElement).search = `design=${Number(recall("design"))}`;
showEffects(run, problem);
offerWhatIf(run, problem, front.middle);
all("#conduct .track").forEach((cell, row) => {
  const { variable, values } = front.variables[row];
  cell.append(track(problem.variables[variable], values));
});

/**
 * A variable's values along the front, between its bounds.
 * @param {Variable} variable
 * @param {number[]} values
 */
function track(variable, values) {
  const [width, height, pad] = [170, 38, 4];
  const svg = add(null, "svg", { width, height, "aria-hidden": "true" });
  add(svg, "path", { d: `M0 ${pad}H${width}M0 ${height - pad}H${width}`, style: "stroke: var(--line)" });
  const place = (/** @type {number} */ value, /** @type {number} */ k) => [
    pad + ((width - 2 * pad) * k) / (values.length - 1),
    height - pad - (height - 2 * pad) * shareOf(variable, value, [variable.min, variable.max]),
  ];
  add(svg, "path", {
    d: values.map((value, k) => outline(place(value, k), "circle", 1.6)).join(""),
    style: "fill: var(--series-1)",
  });
  return svg;
}
