// Body plans, at true proportions. They carry their own styles, so any page can show one.

import { api } from "../lib/api.js";
import { el, fill, messageOf } from "../lib/dom.js";
import { number } from "../lib/format.js";

/** @import {Hull, Section} from "./types.js" */

const strokes = {
  design: "stroke: var(--accent); stroke-width: 1.3",
  parent: "stroke: var(--muted); stroke-width: 0.9; stroke-dasharray: 3 2.5",
  rule: "stroke: var(--edge); stroke-width: 1",
  grid: "stroke: var(--grid); stroke-width: 1",
  water: "stroke: var(--text); stroke-width: 1",
};

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
export function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/**
 * @param {string} d
 * @param {keyof typeof strokes} kind
 */
export function line(d, kind) {
  return shape("path", { d, class: kind, style: `fill: none; stroke-linejoin: round; ${strokes[kind]}` });
}

/**
 * @param {string} text
 * @param {number} x
 * @param {number} y
 * @param {string} anchor
 */
export function label(text, x, y, anchor) {
  return shape("text", { x, y, "text-anchor": anchor, style: "fill: var(--muted); font-size: 11px" }, text);
}

/**
 * A drawing that shrinks to fit its place.
 * @param {string} title
 * @param {number} width
 * @param {number} height
 * @param {...Node} parts
 */
export function picture(title, width, height, ...parts) {
  const style = "display: block; max-width: 100%; margin: auto";
  return shape("svg", { viewBox: `0 0 ${width} ${height}`, width, role: "img", "aria-label": title, style }, ...parts);
}

/**
 * Round values from 0 to an end.
 * @param {number} end
 * @param {number} least the least step
 */
function ticks(end, least) {
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  return Array.from({ length: Math.floor(end / step) + 1 }, (_, i) => i * step);
}

/**
 * Draws aft sections on the left and forward ones on the right, with the midship section on both sides.
 * @param {{sections: Section[], parent?: Section[], draught: number, others?: Section[]}} hull the scale leaves room for the others
 * @param {number} width of the drawing, in pixels; it shrinks to fit its place
 * @param {number} mostHeight
 */
export function bodyPlan({ sections, parent = [], draught, others = [] }, width, mostHeight) {
  const both = [...sections, ...parent, ...others];
  const deck = Math.max(...both.flatMap((s) => s.z));
  const widest = Math.max(...both.flatMap((s) => s.y));
  const reach = Math.max(widest, 1.15 * Math.max(0, ...parent.flatMap((s) => s.y))); // the same for a run's designs
  const [side, top, bottom] = [30, 18, 32];
  const scale = Math.min((width / 2 - side - 4) / reach, (mostHeight - top - bottom) / deck);
  const x = (/** @type {number} */ y) => width / 2 + y * scale;
  const y = (/** @type {number} */ z) => top + (deck - z) * scale;
  const [left, right] = [x(-reach) - 4, x(reach) + 4];

  const outlines = (/** @type {Section[]} */ body) =>
    body.flatMap((s, j) => {
      const half = (/** @type {number} */ sign) =>
        `M${x(0)},${y(s.z[0])}${s.z.map((z, i) => `L${x(sign * s.y[i]).toFixed(2)},${y(z).toFixed(2)}`).join("")}`;
      const place = Math.sign(2 * j - (body.length - 1));
      return Math.max(...s.y) > 0 ? (place ? [place] : [-1, 1]).map(half) : [];
    });
  const heights = ticks(deck, 26 / scale);
  const breadths = ticks(reach, 32 / scale).flatMap((b) => (b ? [-b, b] : [0]));
  const isAfloat = draught > 0 && draught <= deck * 1.001;
  const water = {
    x: left,
    y: y(draught),
    width: right - left,
    height: draught * scale,
    style: "fill: var(--tint); opacity: 0.6",
  };
  const height = y(0) + bottom;
  const title = `Body plan${parent.length ? " of the design over its parent's" : ""}: aft sections on the left, forward ones on the right`;
  return picture(
    title,
    width,
    height,
    line(
      [...heights.map((z) => `M${left},${y(z)}H${right}`), ...breadths.map((b) => `M${x(b)},${top}V${y(0)}`)].join(""),
      "grid",
    ),
    ...(isAfloat ? [shape("rect", water), line(`M${left},${y(draught)}H${right}`, "water")] : []),
    line(`M${left},${y(0)}H${right}M${x(0)},${top - 12}V${y(0)}`, "rule"),
    line(outlines(parent).join(""), "parent"),
    line(outlines(sections).join(""), "design"),
    ...heights.map((z) => label(number(z, 3), left - 3, y(z) + 4, "end")),
    ...breadths.map((b) => label(number(Math.abs(b), 3), x(b), y(0) + 14, "middle")),
    label("Aft", x(0) - 8, 11, "end"),
    label("Forward", x(0) + 8, 11, "start"),
    label(isAfloat ? "WL" : "", right + 3, y(isAfloat ? draught : 0) + 4, "start"),
    label("Half-breadth and height (m)", x(0), height - 3, "middle"),
  );
}

/**
 * A design's body plan over its parent's, with the key to the lines.
 * @param {Hull} hull
 * @param {number} width
 * @param {number} mostHeight
 */
export function comparedPlan({ design, parent, draught }, width, mostHeight) {
  const sample = (/** @type {"design" | "parent"} */ kind) =>
    shape("svg", { width: 22, height: 8, "aria-hidden": "true" }, line("M0,4H22", kind));
  const key = el("small", { className: "row tight" }, sample("design"), "This design", sample("parent"), "Parent");
  key.style.justifyContent = "center";
  return el("div", {}, bodyPlan({ sections: design.body_plan, parent: parent.body_plan, draught }, width, mostHeight), key);
}

/**
 * Several designs' body plans over their parents', at one scale.
 * @param {Hull[]} hulls
 * @param {number} width
 * @param {number} mostHeight
 */
export function bodyPlans(hulls, width, mostHeight) {
  const others = hulls.flatMap(({ design }) => design.body_plan);
  return hulls.map(({ design, parent, draught }) =>
    bodyPlan({ sections: design.body_plan, parent: parent.body_plan, draught, others }, width, mostHeight),
  );
}

/** @type {{path: string, hull: Promise<Hull>} | undefined} */
let last;

/**
 * Fetches all about a design's hull. Views of the same design share one request.
 * @param {number} run
 * @param {number} design
 */
export function fetchHull(run, design) {
  const path = `/runs/${run}/designs/${design}/hull`;
  if (last?.path !== path) {
    last = { path, hull: api("GET", path) };
    last.hull.catch(() => {
      last = undefined;
    });
  }
  return last.hull;
}

/**
 * Makes a small body plan that links to the design's own page. Keep one for the life of a page,
 * and call show for each design: the old drawing stays until the new one is ready.
 * @param {number} run
 * @returns {{element: HTMLElement, link: HTMLAnchorElement, show: (design: number) => Promise<void>}}
 */
export function compactPlan(run) {
  const drawing = el("div");
  const link = el("a", { className: "button" }, "See the whole hull, and export it");
  let wanted = 0;
  const show = async (/** @type {number} */ design) => {
    wanted = design;
    link.href = `/runs/${run}/designs/${design}`;
    const content = await fetchHull(run, design).then(
      (hull) => el("div", { className: "stack tight" }, comparedPlan(hull, 270, 205), el("small", {}, hull.gain)),
      (error) => el("p", { className: "fault" }, messageOf(error)),
    );
    if (wanted === design) fill(drawing, content);
  };
  return { element: el("figure", { className: "stack tight" }, drawing, link), link, show };
}
