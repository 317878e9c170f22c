// The run's header: status, progress, and the buttons that drive it.

import { api } from "../lib/api.js";
import { ask, labelled } from "../lib/dialog.js";
import { all, button, el, fill, onClick, one, reporting, sentence } from "../lib/dom.js";
import { count, duration, hasEnded, plural } from "../lib/format.js";
import { paces, remove, rename, rerun, retry } from "../lib/run-actions.js";

/** @import {Scene} from "./page.js" */

/** What a run that has only judged earlier designs is offered. */
const firstBudget = 50;

/**
 * @param {Scene} scene
 * @returns {() => void} brings the header up to date
 */
export function controls(scene) {
  const { feed } = scene;
  const { id } = feed.run;
  const pace = one("#pace", HTMLSelectElement);
  const post = (/** @type {string} */ action, /** @type {unknown} */ body = undefined) =>
    api("POST", `/runs/${id}/${action}`, body);
  const setPace = (/** @type {number} */ value) => api("PATCH", `/runs/${id}`, { pace: value });
  const isGoing = () => feed.run.status === "running" || feed.run.status === "queued";
  const { isTold } = feed;
  let shownNotices = "";

  const offered = [...new Set([...paces, feed.run.pace || 1])].sort((a, b) => a - b);
  fill(pace, ...offered.map((value) => new Option(`${count(value)} a second`, String(value))), new Option("Full speed", "0"));
  pace.onchange = reporting(() => setPace(Number(pace.value)));
  onClick("#full-speed", async () => {
    await setPace(0);
    if (feed.run.status === "paused") await post("resume");
  });
  onClick("#pause", () => post(isGoing() ? "pause" : "resume"));
  onClick("#step", () => post("step"));
  onClick("#stop", () => post("stop"));
  onClick("#extend", extend);
  onClick("#rename", () => rename(id, feed.run.name, () => {}));
  onClick("#rerun", () => rerun(id));
  onClick("#delete", () => remove(id, () => location.assign("/runs")));

  function extend() {
    const { budget, workers } = feed.run;
    const input = el("input", { type: "number", min: "1", value: String(budget || firstBudget), required: true });
    const size = el("input", { type: "number", min: "1", value: String(workers), required: true });
    const body = ["The method carries on from where it is. Nothing is evaluated twice.", labelled("Further evaluations", input)];
    if (scene.problem.simulated && !isTold) body.push(labelled("Simulations at once", size));
    ask({ title: "Give this run more budget", body, verb: "Carry on" }, () =>
      post("resume", { budget: budget + input.valueAsNumber, workers: size.valueAsNumber }),
    );
  }

  function notices() {
    const { run, line, shortfall } = feed;
    /** @type {{text: string, isWarning: boolean, action?: [string, number], offersRetry?: boolean}[]} */
    const list = [];
    if (line === "lost")
      list.push({ text: "The server does not answer. This page catches up by itself once it is back.", isWarning: true });
    if (line === "deleted") list.push({ text: "This run has been deleted. The others are under Runs.", isWarning: true });
    if (run.status === "queued")
      list.push({ text: "This run starts by itself once an earlier one has ended.", isWarning: false });
    if (run.message) list.push({ text: sentence(run.message), isWarning: run.status !== "finished" });
    for (const { text, warning } of run.notes ?? []) list.push({ text, isWarning: warning });
    for (const text of run.cautions ?? []) list.push({ text, isWarning: true });
    const hasFailure = feed.points.some((point) => point.failed);
    const offersRetry = hasFailure && canRetry(scene) && run.status !== "failed" && !run.activity?.retries;
    if (shortfall && !isGoing() && run.status !== "waiting") {
      const advice = shortfall.design ? " Loosen that constraint, widen the bounds, or give the run more budget." : "";
      list.push({
        text: shortfall.message + advice,
        isWarning: true,
        action: shortfall.design ? ["Show that design", shortfall.design] : ["Show the latest", feed.length],
        offersRetry,
      });
    } else if (run.failed > 0) {
      const last = feed.points.findLast((point) => point.failed)?.id;
      const text = `${plural(run.failed, "evaluation")} failed. The search goes round them, and the design panel's arrows go through them.`;
      list.push({ text, isWarning: false, action: last ? ["Show the latest", last] : undefined, offersRetry });
    }
    return list;
  }

  function showNotices() {
    const list = notices();
    if (JSON.stringify(list) === shownNotices) return;
    shownNotices = JSON.stringify(list);
    const notes = list.map(({ text, isWarning, action, offersRetry }) =>
      el(
        "p",
        { className: isWarning ? "note warning" : "note" },
        text,
        action && button(action[0], () => scene.select(action[1]), "quiet"),
        offersRetry && button("Retry all", () => retry(feed.run), "quiet writes"),
      ),
    );
    fill(one("#notices"), ...notes);
  }

  return () => {
    const { run } = feed;
    const isOver = hasEnded(run.status);
    one("#run-name").textContent = run.name || run.problem_name;
    one("#status").textContent = one("#status").dataset.status = run.status;
    Object.assign(one("#progress"), { max: run.budget, value: run.evaluations });
    const time =
      run.status === "running" && run.seconds_left !== null ? `${duration(run.seconds_left)} left` : duration(run.seconds);
    const reused = run.reused ? ` + ${count(run.reused)} ${isTold ? "outside the budget" : "reused"}` : "";
    one("#progress-text").textContent = run.budget
      ? `${count(run.evaluations)} of ${count(run.budget)} evaluations${reused}${isTold ? "" : ` · ${time}`}`
      : `${plural(run.reused, "design")} judged again, none evaluated`;
    one("#progress").hidden = run.budget === 0;
    if (run.activity && isOver) one("#progress-text").append(el("br"), `Workers ${Math.round(100 * run.activity.busy)}% busy`);
    const why = run.jobs_reason ? ` (${run.jobs_reason})` : "";
    if (run.engine === "slurm" && !isOver)
      one("#progress-text").append(el("br"), `Slurm: ${run.jobs_running} running, ${run.jobs_queued} queued${why}`);
    for (const control of all("[data-while]")) control.hidden = (control.dataset.while === "ended") !== isOver;
    one("#pause").textContent = isGoing() ? "Pause" : run.activity?.next_attempt ? "Try now" : "Resume";
    one("#pause").hidden = run.status === "finished";
    one("#judge").hidden = feed.length === 0;
    if (!scene.problem.can_evaluate || run.method === "table")
      for (const control of all("#pause, #extend, #rerun")) control.hidden = true;
    one("#choose").classList.toggle("primary", run.status === "finished");
    one("#full-speed").hidden = run.pace === 0;
    if (isTold) {
      for (const control of all("#pace, #step")) control.hidden = true;
      one("#pause").hidden = run.status !== "stopped";
      one("#extend").hidden = false;
    }
    if (document.activeElement !== pace) pace.value = String(run.pace);
    if (feed.line === "deleted") showDeleted();
    document.title = `${run.name || run.problem_name} · Hullfront`;
    showNotices();
  };
}

/** @param {Scene} scene */
export function canRetry({ problem, feed }) {
  return problem.simulated && !problem.manual && problem.can_evaluate && feed.run.method !== "table";
}

/** What is left of a deleted run can be looked at, but not driven or exported. */
function showDeleted() {
  one("#status").textContent = one("#status").dataset.status = "deleted";
  for (const part of all(".run-header > :not(:first-child)")) part.hidden = true;
}
