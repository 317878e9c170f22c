// Whether the problem's cheap estimates help the method.

import { el, fill, one } from "../lib/dom.js";

const verdicts = { helping: "Helping", idle: "Not helping", unknown: "Too early to tell" };

/** @param {Frame | null} frame */
export function showEstimates(frame) {
  const estimates = frame?.estimates ?? [];
  const panel = one("#estimates");
  panel.hidden = estimates.length === 0;
  const groups = Object.entries(verdicts).flatMap(([key, words]) => {
    const outputs = estimates.filter(({ verdict }) => verdict === key).map(({ output }) => output);
    return outputs.length > 0 ? `${words}: ${outputs.join(", ")}.` : [];
  });
  one("#estimates summary").textContent = `Cheap estimates. ${groups.join(" ")}`;
  fill(one("#estimates ul"), ...estimates.map(({ text }) => el("li", {}, text)));
}
