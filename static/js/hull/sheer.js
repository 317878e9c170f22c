// A hull from the side and from above, and its curve of areas.

import { label, line, picture, shape } from "./plan.js";

/** @import {Outline} from "./types.js" */

/**
 * Draws the profile over the plan, at true proportions, with the bow on the right.
 * @param {Outline} outline
 * @param {{draught: number, baseline: number}} levels above the lowest point
 * @param {number} width
 * @param {number} mostHeight
 */
export function sheerPlan({ x: places, width: breadths, profile }, { draught, baseline }, width, mostHeight) {
  const [side, top, gap, bottom] = [26, 6, 14, 18];
  const length = places[places.length - 1] - places[0];
  const [depth, half] = [Math.max(...profile.flat()), Math.max(...breadths)];
  const scale = Math.min((width - 2 * side) / length, (mostHeight - top - gap - bottom) / (depth + 2 * half));
  const x = (/** @type {number} */ at) => (width - length * scale) / 2 + (at - places[0]) * scale;
  const up = (/** @type {number} */ z) => top + (depth - z) * scale;
  const centre = up(0) + gap + half * scale;
  const [left, right] = [x(places[0]) - 4, x(places[0] + length) + 4];

  const corner = (/** @type {number} */ j, /** @type {number} */ z) => `${x(places[j]).toFixed(1)},${up(z).toFixed(1)}`;
  const strips = profile
    .slice(1)
    .flatMap((heights, j) =>
      joined(profile[j], heights).map(
        ([aft, fore]) => `M${corner(j, aft[0])} ${corner(j, aft[1])} ${corner(j + 1, fore[1])} ${corner(j + 1, fore[0])}Z`,
      ),
    );
  const edge = (/** @type {number} */ sign) =>
    places.map((at, j) => `${x(at).toFixed(1)},${(centre + sign * breadths[j] * scale).toFixed(1)}`);
  const level = (/** @type {number} */ z, /** @type {"water" | "rule"} */ kind, /** @type {string} */ name) => [
    line(`M${left},${up(z)}H${right}`, kind),
    kind === "water" ? label(name, right + 2, up(z) + 4, "start") : label(name, left - 2, up(z) + 4, "end"),
  ];
  const solid = "color-mix(in srgb, var(--accent) 35%, var(--panel))";
  const height = centre + half * scale + bottom;
  return picture(
    "The hull from the side and from above, with its bow on the right",
    width,
    height,
    shape("path", { d: strips.join(""), style: `fill: ${solid}; stroke: ${solid}; stroke-linejoin: round` }),
    shape("path", { d: `M${[...edge(1), ...edge(-1).reverse()].join("L")}Z`, style: `fill: ${solid}` }),
    line(`M${left},${centre}H${right}`, "rule"),
    ...level(baseline, "rule", "BL"),
    ...(draught > 0 && draught <= 1.005 * depth ? level(draught, "water", "WL") : []),
    label("Stern", left, height - 3, "start"),
    label("Bow →", right, height - 3, "end"),
  );
}

/**
 * Pairs the stretches of hull on two neighbouring sections that overlap in height. One may fork, as at a bulb.
 * @param {number[]} aft the foot and the head of each stretch, in turn
 * @param {number[]} fore
 */
function joined(aft, fore) {
  const stretches = (/** @type {number[]} */ heights) => heights.flatMap((z, i) => (i % 2 ? [[heights[i - 1], z]] : []));
  return stretches(aft).flatMap((a) => stretches(fore).flatMap((b) => (a[0] <= b[1] && b[0] <= a[1] ? [[a, b]] : [])));
}

/**
 * Draws two curves of sectional areas, the first dashed.
 * @param {{x: number[], area: number[]}[]} curves
 * @param {number} width
 * @param {number} height
 */
export function areaCurves(curves, width, height) {
  const [side, top, bottom] = [6, 18, 32];
  const places = curves.flatMap((curve) => curve.x);
  const [aft, fore, largest] = [Math.min(...places), Math.max(...places), Math.max(...curves.flatMap((curve) => curve.area))];
  const x = (/** @type {number} */ at) => side + ((at - aft) / (fore - aft)) * (width - 2 * side);
  const y = (/** @type {number} */ area) => height - bottom - (area / largest) * (height - top - bottom);
  return picture(
    "Immersed areas of the sections along the hull",
    width,
    height,
    line(`M${side},${y(0)}H${width - side}`, "rule"),
    ...curves.map((curve, i) =>
      line(`M${curve.x.map((at, j) => `${x(at).toFixed(1)},${y(curve.area[j]).toFixed(1)}`).join("L")}`, i ? "design" : "parent"),
    ),
    label("Stern", side, y(0) + 14, "start"),
    label("Bow", width - side, y(0) + 14, "end"),
    label("Immersed area of the sections", width / 2, height - 3, "middle"),
  );
}
