// The workbench: linked views of the designs of one or more runs.

import { recall, rememberTick } from "../lib/address.js";
import { api } from "../lib/api.js";
import { debounced, el, fill, messageOf, onClick, one, pageData, reporting } from "../lib/dom.js";
import { count, hasEnded } from "../lib/format.js";
import { offerJudging } from "../lib/judge.js";
import { warningElements } from "../lib/notes.js";
import { exportDesigns, searchMore } from "./actions.js";
import { Bench } from "./bench.js";
import { showFilters } from "./filters.js";
import { showOpened, whyNoNewDesigns } from "./opened.js";
import { showParallel } from "./parallel.js";
import { tryRobustness } from "./robustness.js";
import { Rules } from "./rules.js";
import { Axes, showScatter } from "./scatter.js";
import { Shortlist } from "./shortlist.js";
import { DesignTable } from "./table.js";

/** @import {Exploring} from "./bench.js" */

const bench = new Bench(/** @type {Exploring} */ (pageData()));
const [axes, rules, shortlist] = [new Axes(bench), new Rules(bench), new Shortlist(bench)];
new DesignTable(bench);
showFilters(bench);
showOpened(bench);
bench.on(["table", "open"], () => showRuns(bench.table.runs));
showRuns(bench.table.runs);

const afterSaving = (/** @type {typeof exportDesigns | typeof searchMore} */ action) => async () => {
  await shortlist.save();
  await action(bench, rules);
};
onClick("#export", afterSaving(exportDesigns));
onClick("#search-more", afterSaving(searchMore));
offerJudging(
  bench.table.runs.map((run) => run.id),
  (run) => `/explore?runs=${run.id}`,
);
one("#search-more").title = whyNoNewDesigns(bench) || "Spend further evaluations on the filtered region, or on your levels";
rememberTick(one("#zoom", HTMLInputElement), "zoom", false, () => bench.announce("columns"));

await bench.need(axes.used()).catch(async (error) => {
  tell(`${messageOf(error)} Reload the page to try again.`);
  throw error;
});
await nextPaint(); // the table shows before the plotting library loads
performance.mark("table shown");
const plots = [showScatter(bench, axes), showParallel(bench, axes)];
// Drawing takes far longer than the table does, so it waits for a pause in the typing.
const redrawSoon = debounced(120, () => {
  for (const plot of plots) plot.redraw();
});
bench.on(["table", "filter", "columns", "open", "shortlist", "choice", "baseline"], redrawSoon);
await reporting(restoreView)();
follow();

function nextPaint() {
  return new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
}

async function restoreView() {
  const design = recall("design");
  await Promise.all([bench.loadShortlist(), design && bench.open(design)]);
  if (recall("view") === "compare" && bench.shortlist.length) await shortlist.compare();
  if (recall("view") === "robustness" && bench.problem.can_evaluate) await tryRobustness(bench);
}

/** @param {string} text */
function tell(text) {
  Object.assign(one("#notice"), { textContent: text, hidden: !text });
}

/** @param {Run[]} runs */
function showRuns(runs) {
  const link = (/** @type {Run} */ { id, status, evaluations, budget }) => {
    const progress = hasEnded(status) ? "" : `${count(evaluations)} of ${count(budget)}`;
    const pill = el("span", { className: "pill" }, `${status} ${progress}`.trim());
    pill.dataset.status = status;
    const href = `/runs/${id}${bench.opened?.run === id ? `?design=${bench.opened.id}` : ""}`;
    return el("span", { className: "run" }, el("a", { href }, `Run ${id}`), status !== "finished" && pill);
  };
  if (!one("#runs").contains(document.activeElement)) fill(one("#runs"), ...runs.map(link));
  const warnings = warningElements(runs);
  fill(one("#warnings"), ...warnings);
  one("#warnings").hidden = warnings.length === 0;
  const troubles = runs.filter((run) => run.status === "failed").map((run) => `Run ${run.id} failed: ${run.message}`);
  tell([whyNoNewDesigns(bench), ...troubles].join(" ").trim());
}

/** @param {Run} run */
function extentOf({ evaluations, reused, revision }) {
  return `${evaluations + reused} ${revision}`;
}

/** Keeps up with the runs that are under way, and leaves most of the time to the user. */
async function follow() {
  let { runs } = bench.table;
  for (let pause = 1000; runs.some((run) => !hasEnded(run.status)); ) {
    await new Promise((resolve) => setTimeout(resolve, pause));
    if (document.hidden) continue;
    const start = performance.now();
    try {
      /** @type {Run[]} */
      const now = await Promise.all(runs.map((run) => (hasEnded(run.status) ? run : api("GET", `/runs/${run.id}`))));
      if (now.some((run, i) => extentOf(run) !== extentOf(bench.table.runs[i]))) {
        await bench.load();
        await Promise.all([bench.loadShortlist(), bench.refreshOpened()]);
      }
      runs = now;
      showRuns(runs);
    } catch (error) {
      tell(`The designs are no longer updated. ${messageOf(error)}`);
    }
    pause = Math.max(1000, 4 * (performance.now() - start));
  }
}
