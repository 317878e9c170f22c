// A solver's baseline costs a simulation, so unless the search makes it, the user must ask.

import { api } from "../lib/api.js";
import { one, reporting } from "../lib/dom.js";

/** @import {Scene} from "./page.js" */

/**
 * @param {Scene} scene
 * @param {() => void} arrived
 * @returns {() => void} to call when results have been told, since one may be the baseline's
 */
export function offerBaseline(scene, arrived) {
  const { variables, simulated, manual, can_evaluate: canEvaluate } = scene.problem;
  const hasOne = variables.some((v) => v.baseline !== null) && variables.every((v) => v.baseline !== null || v.min === v.max);
  if ((scene.baseline && !manual) || !hasOne || !simulated || !canEvaluate) return () => {};
  const button = one("#simulate-baseline", HTMLButtonElement);
  const label = manual ? "Evaluate the baseline" : button.textContent;
  let wasAsked = false;
  const ask = reporting(async (/** @type {string} */ method) => {
    [button.disabled, button.textContent] = [false, label];
    /** @type {{baseline: Design | null, busy: boolean}} */
    const { baseline, busy } = await api(method, `/runs/${scene.feed.run.id}/baseline`);
    scene.baseline = baseline;
    button.hidden = baseline !== null || (manual && busy);
    if (baseline?.failure && !wasAsked) return;
    if (baseline?.failure) throw new Error(`The baseline failed: ${baseline.failure}.`);
    if (baseline) return arrived();
    if (!busy || manual) return;
    [button.disabled, button.textContent] = [true, "Simulating the baseline…"];
    setTimeout(ask, 1000, "GET");
  });
  button.onclick = () => {
    wasAsked = !manual;
    ask("POST");
  };
  ask("GET");
  return () => manual && ask("GET");
}
