// Lesson 5.

import { count } from "../../lib/format.js";
import { around } from "../chart.js";
import { designAxes, looks, paintPartition, pickOut } from "../partition.js";

/** @import {Sheet} from "../sheet.js" */
/** @import {Stage} from "../stage.js" */
/** @import {Panel} from "../types.js" */

/** @typedef {{tiles: number[][], values: number[][], rules: {title: string, selected: number[], evaluations: number}[]}} Picture */

/** The least width of one rule's column, in the type's size. */
const narrowest = 13;

/** @param {Stage} stage */
export function rules(stage) {
  const pick = (/** @type {number} */ index) => stage.change({ box: index + 1 });

  /**
   * @param {Sheet} sheet
   * @param {Picture} picture
   */
  function paint(sheet, { tiles, values, rules }) {
    const { em } = sheet;
    const marked = Number(stage.shown.box) - 1;
    const rows = Math.ceil(rules.length / Math.max(1, Math.floor(sheet.width / (narrowest * em))));
    const columns = Math.ceil(rules.length / rows);
    const [width, height] = [sheet.width / columns, sheet.height / rows];
    const [x, y] = ["f₁ ← better", "f₂"].map((title, j) => ({ title, range: around(values.map((f) => f[j])) }));
    const design = designAxes();
    design.x = { ...design.x, title: "", ticks: [] }; // the room goes to the boxes
    design.y = { ...design.y, title: "Partition", ticks: [] };
    rules.forEach(({ title, selected, evaluations }, k) => {
      const [left, head] = [(k % columns) * width, Math.floor(k / columns) * height];
      const [right, centre, top, bottom] = [
        left + width,
        left + width / 2 + em,
        head + 3.9 * em,
        head + height - (rows > 1 ? em : 0),
      ];
      const middle = top + 0.62 * (bottom - top);
      const takes = selected.includes(marked);
      const scale = Math.min(1.05, (0.85 * (width - 2 * em)) / sheet.measure(title));
      sheet.text([centre, head + 0.7 * em], title, { bold: true, scale });
      sheet.text([centre, head + 2 * em], `${count(selected.length)} boxes, ${count(evaluations)} evaluations`, { scale: 0.92 });
      const verdict = `${takes ? "✓ takes" : "✕ skips"} the marked box`;
      sheet.text([centre, head + 3.3 * em], verdict, { bold: true, scale: 0.92, hue: takes ? "good" : "muted" });
      paintPartition(sheet, { ...design, within: [left, top, right, middle] }, { tiles, selected, marked, pick });
      const chart = sheet.chart({ x, y, within: [left, middle - 1.4 * em, right, bottom] });
      chart.marks(values, { ...looks.box, size: 0.3 });
      chart.marks(pickOut(values, selected), { ...looks.selected, size: 0.45 });
      chart.marks([values[marked]], { ...looks.marked, size: 1 });
      chart.offer(values, pick);
    });
  }

  /**
   * @param {Picture} picture
   * @returns {Panel[]}
   */
  return (picture) => [
    {
      id: "rules",
      title: "What each rule would divide, and at what cost: click a box",
      paint: (sheet) => paint(sheet, picture),
    },
  ];
}
