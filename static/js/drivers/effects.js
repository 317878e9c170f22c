// Each variable's share of one output, over a picture of its main effect.

import { around } from "../learn/chart.js";
import { Sheet } from "../learn/sheet.js";
import { rememberChoice } from "../lib/address.js";
import { api, latest } from "../lib/api.js";
import { messageOf, onClick, one } from "../lib/dom.js";
import { offerEnlarging } from "../lib/enlarge.js";
import { shortened, withUnit } from "../lib/format.js";

/** @import {Output} from "./page.js" */
/** @typedef {{variable: number, share: number, values: number[], means: number[]}} Effect */
/** @typedef {Output & {trust: string, verdict: string, effects: Effect[]}} Drivers */

/** The variables beyond these are only listed. */
const mostDrawn = 12;
/** In pixels. */
const [narrowest, widest, rowHeight] = [200, 340, 180];

/** @param {number} share */
const percent = (share) => (share < 0.005 ? "under 1%" : `${Math.round(100 * share)}%`);

/**
 * @param {Run} run
 * @param {Problem} problem
 */
export function showEffects(run, problem) {
  const [list, holder, trust] = [one("#output", HTMLSelectElement), one("#effects"), one("#trust")];
  /** @type {Drivers | null} */
  let drivers = null;
  const sheet = new Sheet(holder, () => drivers && paint(sheet, problem, drivers));
  const show = latest((/** @type {Drivers | string} */ answer) => {
    drivers = typeof answer === "string" ? null : answer;
    trust.textContent = typeof answer === "string" ? answer : answer.verdict;
    trust.className = drivers?.trust === "good" ? "muted" : "note warning";
    const effects = drivers?.effects.sort((a, b) => b.share - a.share) ?? [];
    const named = effects.map(({ variable, share }) => `${problem.variables[variable].name} ${percent(share)}`);
    holder.hidden = one("#effects-tools").hidden = one("#effects-note").hidden = effects.length === 0;
    sheet.svg.setAttribute("aria-label", `Shares: ${named.join(", ")}`);
    one("#effects-note").textContent = [
      "A bar is the share of the output's variance, over all the bounds, in which the variable takes part (its total Sobol index), so the bars may add up to over 100%.",
      "A line is the output, averaged over the other variables; if it is flat under a long bar, the variable acts together with others.",
      drivers?.constraint ? "The constraint holds at 0 and below." : "",
      named.length > mostDrawn ? `The others: ${named.slice(mostDrawn).join(", ")}.` : "",
    ].join(" ");
    sheet.redraw();
  });

  function ask() {
    [trust.textContent, trust.className, drivers] = ["Fitting a model…", "muted", null];
    sheet.redraw();
    show(api("GET", `/runs/${run.id}/drivers?output=${list.value}`).catch(messageOf));
  }

  rememberChoice(list, "output", ask);
  ask();
  offerEnlarging(one('#effects-tools [data-tool="enlarge"]'), "effects");
  for (const format of ["png", "svg"]) {
    onClick(`#effects-tools [data-tool="${format}"]`, () => sheet.save(`What drives ${drivers?.name}`, format));
  }
}

/**
 * All charts share one scale, so that a steep line means a strong effect.
 * @param {Sheet} sheet
 * @param {Problem} problem
 * @param {Drivers} drivers
 */
function paint(sheet, problem, drivers) {
  const effects = drivers.effects.slice(0, mostDrawn);
  const fewestRows = Math.ceil(effects.length / Math.max(1, Math.floor(sheet.width / narrowest)));
  sheet.holder.style.minHeight = `${fewestRows * rowHeight}px`;
  // The full window has height to spare, and more rows keep the charts from growing tall and thin.
  const shapelyRows = Math.round(Math.sqrt((effects.length * sheet.height) / sheet.width));
  const columns = Math.ceil(effects.length / Math.max(fewestRows, shapelyRows));
  const rows = Math.ceil(effects.length / columns);
  const [width, height] = [Math.min(widest * (sheet.height / rows / rowHeight), sheet.width / columns), sheet.height / rows];
  const title = withUnit(drivers).length > 18 ? shortened(drivers.unit || drivers.name, 18) : withUnit(drivers);
  const range = around(effects.flatMap(({ means }) => means));
  effects.forEach(({ variable, share, values, means }, k) => {
    const v = problem.variables[variable];
    const [left, top] = [(k % columns) * width + 6, Math.floor(k / columns) * height];
    const ends = v.labels ? [-0.5, v.max + 0.5] : [v.min, v.max];
    const chart = sheet.chart({
      within: [left, top + 2.3 * sheet.em, left + width - 14, top + height - 4],
      x: { title: "", range: ends, log: v.log && v.max / v.min >= 100, ticks: v.labels && [] },
      y: { title: k % columns === 0 ? title : "", range },
    });
    const room = chart.right - chart.left;
    const bar = (/** @type {number} */ part) =>
      `M${chart.left} ${top + 1.8 * sheet.em}h${part * room}v${0.5 * sheet.em}H${chart.left}z`;
    sheet.path(sheet.svg, bar(1), { hue: "grid", fill: 1 });
    sheet.path(sheet.svg, bar(share), { hue: "accent", fill: 1 });
    const name = shortened(withUnit(v), Math.floor(room / (0.62 * sheet.em)) - percent(share).length - 1);
    sheet.text([chart.left, top + sheet.em], name, { anchor: "start", bold: true });
    sheet.text([chart.right, top + sheet.em], percent(share), { anchor: "end" });
    const points = values.map((value, i) => [value, means[i]]);
    if (drivers.constraint) chart.level(0, { hue: "muted", width: 1, dashed: true });
    if (!v.labels) {
      chart.line(points, { hue: "series-1", width: 2.2 });
      return;
    }
    chart.marks(points, { hue: "series-1", shape: "circle", fill: 1 });
    for (const point of points) chart.label(point, shortened(v.labels[point[0]], 12));
  });
}
