// Changes from a baseline. The report follows the same rules, in internal/decide/change.go.

import { signed } from "./format.js";

const percentageUnit = /%|^(per ?cent|pct)\b/i;
const changeName = /(^|[_ ])change($|[_ ])/i;
/** These scales have no true zero, so 20 is not twice 10. */
const intervalUnit = /^(°|[dD]eg ?)[CF]$|^dB/;
const [nearZero, rounding] = [1e-9, 1e-12];

/**
 * A percentage changes by points, a positive amount by per cent, and anything else by its own unit. A percentage that is named a
 * change, or is 0 at the baseline, gets no words: it is a change already, and most often a relative one, which points would misstate.
 * @param {Label} label
 * @param {number | null | undefined} value
 * @param {number | null | undefined} base
 */
export function change({ name, unit }, value, base) {
  if (typeof value !== "number" || typeof base !== "number") return "";
  const amount = signed(value - base);
  if (Math.abs(value - base) <= rounding * Math.abs(base)) return "same";
  const isChange = Math.abs(base) <= nearZero || changeName.test(name);
  if (percentageUnit.test(unit)) return isChange ? "" : `${amount} point${amount.slice(1) === "1" ? "" : "s"}`;
  if (!intervalUnit.test(unit) && value >= 0 && base > nearZero * value) return `${signed((100 * (value - base)) / base)}%`;
  return unit && unit !== "-" ? `${amount} ${unit}` : amount;
}
