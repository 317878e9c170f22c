// The strip that shows what a solver's workers are doing, and changes their number.

import { api } from "../lib/api.js";
import { all, button, el, fill, one, reporting } from "../lib/dom.js";
import { duration, hasEnded, plural } from "../lib/format.js";
import { spell } from "../lib/variable.js";
import { watchFolder } from "./folders.js";

/** @import {Scene} from "./page.js" */

/**
 * @param {Scene} scene
 * @returns {() => void} brings the strip up to date
 */
export function workers({ problem, feed }) {
  if (!problem.simulated || problem.manual) return () => {};
  const input = one("#workers", HTMLInputElement);
  input.onchange = reporting(async () => {
    if (input.reportValidity()) await api("PATCH", `/runs/${feed.run.id}`, { workers: input.valueAsNumber });
  });

  let shown = "";

  /** @param {Running} running */
  function chip({ worker, step, retry, since, variables, folder }) {
    const start = new Date(since);
    const design = variables.map((value, i) => `${problem.variables[i].name} = ${spell(problem.variables[i], value)}`).join(", ");
    const watch = button(`${retry ? "Retry" : step} `, () => watchFolder(feed.run.id, folder, design), "quiet");
    watch.append(el("span", { className: "muted" }));
    watch.title = `Worker ${worker + 1}, since ${start.toLocaleString("en-GB")}\n${design}\nClick to see what it writes.`;
    return el("li", {}, watch);
  }

  function update() {
    const { status, activity, workers: size } = feed.run;
    const isOver = hasEnded(status) || feed.line === "deleted";
    one("#crew").hidden = isOver;
    if (isOver) return;
    if (document.activeElement !== input) input.value = String(size);
    const running = activity?.running ?? [];
    one("#busy").textContent = `${running.length} running · ${Math.round(100 * (activity?.busy ?? 0))}% busy so far`;
    if (JSON.stringify(running) !== shown) fill(one("#running"), ...running.map(chip)); // otherwise a click or the focus would be lost
    shown = JSON.stringify(running);
    for (const [i, clock] of all("#running .muted").entries())
      clock.textContent = secondsBetween(Date.parse(running[i].since), Date.now());
    one("#waiting").textContent = activity ? waiting(activity) : "";
  }

  setInterval(update, 1000);
  return update;
}

/** @param {Activity} activity */
function waiting({ next_attempt: next, doubtful, retries }) {
  const wait = next ? Date.parse(next) - Date.now() : 0;
  return [
    wait > 0 && `Next attempt in ${secondsBetween(0, wait + 999)}.`,
    retries > 0 && `${plural(retries, "design")} to retry.`,
    doubtful > 0 && `${plural(doubtful, "failure")} not charged until the solver works again.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/**
 * @param {number} from in milliseconds
 * @param {number} to
 */
function secondsBetween(from, to) {
  const seconds = Math.max(0, Math.floor((to - from) / 1000));
  return seconds < 10 ? `${seconds} s` : duration(seconds);
}
