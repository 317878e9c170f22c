// A pair of axes on a sheet, and the marks drawn between them.

import { number } from "../lib/format.js";
import { extent } from "../lib/objectives.js";
import { add, outline, through } from "./svg.js";

/** @import {Sheet} from "./sheet.js" */
/** @import {Look} from "./types.js" */

/**
 * @typedef {object} Axis
 * @property {string} title
 * @property {number[]} range
 * @property {boolean} [log]
 * @property {number[]} [ticks]
 */

/**
 * @typedef {object} Axes
 * @property {Axis} x
 * @property {Axis} y
 * @property {number[]} [within] left, top, right and bottom, in pixels
 * @property {boolean} [square]
 * @property {boolean} [gridless]
 */

/**
 * A range that holds some values, with room around them.
 * @param {number[]} values
 */
export function around(values, share = 0.08) {
  const [low, high] = extent(values);
  if (!(low <= high)) return [0, 1];
  const margin = share * (high - low || Math.abs(high) || 1);
  return [low - margin, high + margin];
}

/**
 * @param {Axis} axis
 * @param {number} most
 */
function ticksOf({ range: [low, high], log, ticks }, most) {
  if (ticks) return ticks;
  const [from, to] = log ? [Math.log10(low), Math.log10(high)] : [low, high];
  const least = (to - from) / Math.max(2, most);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = Math.max(log ? 1 : 0, power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10));
  const first = Math.ceil(from / step - 1e-9);
  const found = Array.from({ length: Math.floor(to / step + 1e-9) - first + 1 }, (_, k) => (first + k) * step);
  if (found.length < 2 && !log && to > from) return ticksOf({ title: "", range: [low, high] }, Math.max(2, most) + 1); // one tick gives no scale
  return log ? found.map((exponent) => 10 ** exponent) : found;
}

export class Chart {
  /** @type {((pixel: number[]) => void) | undefined} */
  onPick;
  /** @type {{pixel: number[], text: string, reach: number, hue: string}[]} */
  #labels = [];
  /** @type {number[][][]} in pixels; labels keep off them */
  #lines = [];

  /**
   * @param {Sheet} sheet
   * @param {Axes} axes
   */
  constructor(sheet, axes) {
    this.sheet = sheet;
    this.axes = axes;
    const { em } = sheet;
    const [left, top, right, bottom] = axes.within ?? [];
    const yTicks = ticksOf(axes.y, (bottom - top) / (3.2 * em));
    const numerals = Math.max(1.4 * em, ...yTicks.map((tick) => sheet.measure(number(tick, 6), 0.85)));
    this.left = left + numerals + (axes.y.title ? 2.2 : 0.8) * em;
    this.right = right - em;
    this.top = top + 0.6 * em;
    this.bottom = bottom - (axes.x.title ? 2.9 : 1.6) * em;
    if (axes.square) {
      const spare = Math.max(0, this.right - this.left - (this.bottom - this.top)) / 2;
      [this.left, this.right] = [this.left + spare, this.right - spare];
    }
    this.#drawAxes(ticksOf(axes.x, (this.right - this.left) / (numerals + 2.4 * em)), yTicks, numerals);
    const frame = {
      x: this.left,
      y: this.top,
      width: Math.max(1, this.right - this.left),
      height: Math.max(1, this.bottom - this.top),
    };
    this.layer = add(sheet.svg, "svg", { ...frame, viewBox: Object.values(frame).join(" ") }); // it clips
  }

  /**
   * @param {number[]} xTicks
   * @param {number[]} yTicks
   * @param {number} numerals how wide those of the y axis are
   */
  #drawAxes(xTicks, yTicks, numerals) {
    const { sheet, left, right, top, bottom, axes } = this;
    const { em } = sheet;
    const quiet = { hue: "muted", scale: 0.85 };
    let grid = "";
    for (const tick of xTicks) {
      const [x] = this.pixel([tick, axes.y.range[0]]);
      grid += `M${x} ${top}V${bottom}`;
      sheet.text([x, bottom + 0.8 * em], number(tick, 6), quiet);
    }
    for (const tick of yTicks) {
      const [, y] = this.pixel([axes.x.range[0], tick]);
      grid += `M${left} ${y}H${right}`;
      sheet.text([left - 0.35 * em, y], number(tick, 6), { ...quiet, anchor: "end" });
    }
    if (!axes.gridless) sheet.path(sheet.svg, grid, { hue: "grid", width: 1 });
    sheet.path(sheet.svg, `M${left} ${top}H${right}V${bottom}H${left}z`, { hue: "edge", width: 1 });
    sheet.text([(left + right) / 2, bottom + 2 * em], axes.x.title);
    sheet.text([left - numerals - 1.2 * em, (top + bottom) / 2], axes.y.title, { upright: true });
  }

  /** @param {number[]} value */
  pixel(value) {
    const far = 1e4; // beyond this, browsers are slow to draw dashes
    const [across, up] = [this.axes.x, this.axes.y].map(({ range: [low, high], log }, j) =>
      log ? Math.log(value[j] / low) / Math.log(high / low) : (value[j] - low) / (high - low),
    );
    const exact = [this.left + across * (this.right - this.left), this.bottom - up * (this.bottom - this.top)];
    return exact.map((at) => Math.max(-far, Math.min(far, at)));
  }

  /**
   * The value under a pixel, kept within linear axes.
   * @param {number[]} pixel
   */
  value([x, y]) {
    const shares = [(x - this.left) / (this.right - this.left), (this.bottom - y) / (this.bottom - this.top)];
    return [this.axes.x, this.axes.y].map(
      ({ range: [low, high] }, j) => low + Math.max(0, Math.min(1, shares[j])) * (high - low),
    );
  }

  /** @param {number[]} pixel */
  holds([x, y]) {
    return x >= this.left - 1 && x <= this.right + 1 && y >= this.top - 1 && y <= this.bottom + 1;
  }

  /**
   * Lets a click choose the closest of some points.
   * @param {number[][]} points
   * @param {(index: number) => void} pick
   */
  offer(points, pick) {
    this.onPick = ([x, y]) => {
      const distances = points.map((point) => this.pixel(point)).map(([px, py]) => Math.hypot(px - x, py - y));
      const index = distances.indexOf(Math.min(2 * this.sheet.em, ...distances));
      if (index >= 0) pick(index);
    };
  }

  /**
   * @param {number[][]} points
   * @param {Look} look
   */
  marks(points, look) {
    const radius = ((look.size ?? 0.7) * this.sheet.em) / 2;
    this.sheet.path(this.layer, points.map((point) => outline(this.pixel(point), look.shape, radius)).join(""), look);
  }

  /**
   * @param {number[][]} points
   * @param {Look} look a fill closes the line
   */
  line(points, look) {
    const pixels = points.map((point) => this.pixel(point));
    if (look.width) this.#lines.push(pixels);
    this.sheet.path(this.layer, through(pixels), look);
  }

  /**
   * @param {number[][]} corners of each rectangle: x and y, then the opposite x and y
   * @param {Look} look
   */
  rectangles(corners, look) {
    const outlines = corners.map(([x0, y0, x1, y1]) => {
      const [[left, bottom], [right, top]] = [this.pixel([x0, y0]), this.pixel([x1, y1])];
      return `M${left.toFixed(1)} ${top.toFixed(1)}H${right.toFixed(1)}V${bottom.toFixed(1)}H${left.toFixed(1)}z`;
    });
    this.sheet.path(this.layer, outlines.join(""), look);
  }

  /**
   * Draws a line right across the chart.
   * @param {number} y
   * @param {Look} look
   */
  level(y, look) {
    this.line(
      this.axes.x.range.map((x) => [x, y]),
      look,
    );
  }

  /**
   * Names a point. Earlier labels get the better places.
   * @param {number[]} point
   * @param {string} text
   * @param {number} [size] of its mark, in em
   */
  label(point, text, size = 0.7, hue = "text") {
    const pixel = this.pixel(point);
    if (this.holds(pixel)) this.#labels.push({ pixel, text, hue, reach: (size / 2 + 0.2) * this.sheet.em });
  }

  /** Puts each label on the side of its mark where it covers least. */
  placeLabels() {
    const { sheet } = this;
    const taken = this.#labels.map(({ pixel: [x, y], reach }) => [x - reach, y - reach, x + reach, y + reach]);
    if (taken.length) taken.push(...this.#lines.flatMap(beads));
    for (const { pixel, text, reach, hue } of this.#labels) {
      const [across, up] = [sheet.measure(text) * 0.53, 0.6 * sheet.em];
      const sides = [1, -1, 0].flatMap((dx) => [0, -1, 1].map((dy) => [dx, dy])).filter(([dx, dy]) => dx || dy);
      const options = sides.map(([dx, dy]) => {
        const [x, y] = [pixel[0] + dx * (across + reach), pixel[1] + dy * (up + reach)];
        const box = [x - across, y - up, x + across, y + up];
        const outside = 4 * across * up - overlap(box, [this.left, this.top, this.right, this.bottom]);
        return { x, y, box, cost: Math.round(taken.reduce((sum, other) => sum + overlap(box, other), 2 * outside)) };
      });
      const best = options.reduce((a, b) => (b.cost < a.cost ? b : a));
      taken.push(best.box);
      sheet.text([best.x, best.y], text, { hue, bold: true, halo: true });
    }
  }
}

/**
 * @param {number[]} a
 * @param {number[]} b
 */
function overlap(a, b) {
  const along = (/** @type {number} */ j) => Math.max(0, Math.min(a[j + 2], b[j + 2]) - Math.max(a[j], b[j]));
  return along(0) * along(1);
}

/**
 * Small squares strung along a line.
 * @param {number[][]} pixels
 */
function beads(pixels) {
  return pixels.slice(1).flatMap(([x1, y1], k) => {
    const [x0, y0] = pixels[k];
    const length = Math.hypot(x1 - x0, y1 - y0);
    return Array.from({ length: Math.min(200, Math.ceil(length / 6)) }, (_, n) => {
      const [x, y] = [x0 + (6 * n * (x1 - x0)) / length, y0 + (6 * n * (y1 - y0)) / length];
      return [x - 2, y - 2, x + 2, y + 2];
    });
  });
}
