// The problem editor. The server alone reads and writes TOML, so the form and the text always agree.

import { api, request } from "../lib/api.js";
import { ask } from "../lib/dialog.js";
import { all, debounced, onClick, one, pageData, reporting, sentence } from "../lib/dom.js";
import { base64, download, fileChooser, tableTypes } from "../lib/files.js";
import { plural } from "../lib/format.js";
import { showFits } from "../lib/surrogates.js";
import { Attachments } from "./attachments.js";
import { HullForm } from "./hull.js";
import { RowForm } from "./rows.js";
import { RunForm } from "./run-form.js";
import { Sources, sourceOf } from "./sources.js";
import { TextView } from "./text.js";
import { resetTrial, tryDesign } from "./trial.js";

const opened = /** @type {{ref: string, is_saved: boolean, edit: Edit, review: Review, like: Run | null}} */ (pageData());
let { ref, is_saved: isSaved, review } = opened;
const attachments = new Attachments(opened.edit.files);
const source = () => ({ text: review.text, files: attachments.files, base: opened.edit.base });
let kept = JSON.stringify(source());
let isOnText = false;
let [edits, checkedEdits] = [0, 0];

const checkSoon = debounced(200, check);
const rows = new RowForm(edited);
const text = new TextView(edited);
const sources = new Sources(edited, Boolean(opened.edit.base));
const hull = new HullForm((hasNewRows) => {
  if (hasNewRows) rows.show(rows.draft);
  edited();
}, attachments);
const runForm = new RunForm({ review: () => review, source, reference: () => ref, publish }, opened.like);

function edited() {
  edits++;
  checkSoon();
}

/**
 * @param {object} typed the text, the form or a chosen file
 * @returns {Promise<Review>}
 */
function reviewOf(typed) {
  return api("POST", "/problems/check", { ...source(), ...typed });
}

/** Brings the review up to date with what is typed. */
async function check() {
  while (checkedEdits < edits) {
    const turn = edits;
    /** @type {Review} */
    const answer = await reviewOf(isOnText ? { text: text.area.value } : { draft: rows.draft });
    if (turn !== edits || turn === checkedEdits) continue;
    [checkedEdits, review] = [turn, answer];
    showReview();
  }
}

function hasChanges() {
  return checkedEdits < edits || JSON.stringify(source()) !== kept;
}

function showReview() {
  (isOnText ? text : rows).showFaults(review.faults, review.problem?.hints);
  if (!isOnText) showAroundRows();
  if (attachments.match(review.draft)) edited();
  resetTrial(review.problem);
  if (review.problem) one("#title").textContent = review.problem.name;
  showStanding();
  runForm.check();
}

function showAroundRows() {
  const { problem, faults, draft } = review;
  hull.showReview(review);
  if (problem) showFits(one("#fits"), problem.surrogates ?? []);
  const homeless = [...sources.showReview(review), ...faults.filter((fault) => fault.table === "" && !fault.key)];
  one("#other-faults").textContent = homeless.map((fault) => sentence(`${fault.key} ${fault.cause}`.trim())).join("\n");
  one("#form-view").classList.toggle("manual", Boolean(draft && sourceOf(draft) === "manual"));
}

function showStanding() {
  const origin = isSaved ? "Saved" : ref ? "Changes go into a copy of your own" : "Not saved yet";
  const standing = review.faults.length
    ? `${plural(review.faults.length, "fault")} to mend`
    : hasChanges()
      ? "Changed, not saved yet"
      : origin;
  const isReadOnly = document.body.classList.contains("read-only") && review.faults.length === 0;
  one("#saved").textContent = isReadOnly ? "You can try designs, but not save or run" : standing;
  one("#saved").classList.toggle("bad", review.faults.length > 0);
  one("#unsaved").hidden = !isSaved || !hasChanges();
  one("#delete").hidden = !isSaved;
  one("#save").textContent = ref && !isSaved ? "Save a copy" : "Save";
  one("#save", HTMLButtonElement).disabled = Boolean(ref) && !hasChanges();
}

/** @param {boolean} onText */
function showTab(onText) {
  isOnText = onText;
  one("#text-view").hidden = !onText;
  one("#form-view").hidden = onText;
  one("#text-tab").ariaSelected = String(onText);
  one("#form-tab").ariaSelected = String(!onText);
  if (onText) text.show(review.text);
  else if (review.draft) for (const form of [rows, sources, hull]) form.show(review.draft);
  showReview();
}

/** @param {Review} replacement */
function open(replacement) {
  [review, checkedEdits] = [replacement, ++edits];
  showTab(isOnText || !review.draft);
}

/** Gives the checked problem, or leads the user to its first fault. */
async function soundProblem() {
  await check();
  if (review.problem) return review.problem;
  if (isOnText) text.select(review.faults[0].line || 1);
  else all('#form-view [aria-invalid="true"]')[0]?.focus();
  throw new Error(`The problem has ${plural(review.faults.length, "fault")} to mend first.`);
}

/** @param {boolean} asNew */
async function save(asNew) {
  await soundProblem();
  const saving = JSON.stringify(source());
  /** @type {{id: string}} */
  const saved = await (asNew ? api("POST", "/problems", saving) : api("PUT", `/problems/${ref}`, saving));
  [ref, isSaved, kept] = [saved.id, true, saving];
  history.replaceState(null, "", `/problems/${ref}${location.search}`);
  showStanding();
}

/**
 * Starts runs of the problem as it stands. Only Save replaces a saved problem: a run keeps its own copy of the changes.
 * @param {(problem: {problem: string, edit?: object}) => Promise<string>} start gives the page to go to
 */
async function publish(start) {
  await soundProblem();
  if (!isSaved && (!ref || hasChanges())) await save(true);
  const started = JSON.stringify(source());
  const page = await start({ problem: ref, edit: hasChanges() ? source() : undefined });
  kept = started;
  location.assign(page);
}

async function duplicate() {
  const { name } = await soundProblem();
  const draft = { ...review.draft, top: { ...review.draft?.top, name: `${name.slice(0, 190)} (copy)` } };
  open(await reviewOf({ draft }));
  await save(true);
}

function remove() {
  const body = ["Its runs stay, each with its own copy of the problem."];
  ask({ title: "Delete this problem?", body, verb: "Delete", danger: true }, async () => {
    await request("DELETE", `/problems/${ref}`);
    [kept, checkedEdits] = [JSON.stringify(source()), edits];
    location.assign("/problems");
  });
}

/** @param {File} file */
async function upload(file) {
  const replace = async () => open(await reviewOf({ file: await base64(file) }));
  if (!hasChanges()) return replace();
  ask({ title: "Replace your unsaved changes?", body: [`The editor will hold ${file.name} instead.`], verb: "Replace" }, replace);
}

/**
 * A table goes to the surrogates that lack one, or else to a new surrogate.
 * @param {File} file
 */
async function attachTable(file) {
  await attachments.add(file);
  const surrogates = rows.draft.tables.surrogate;
  if (!surrogates.some((row) => !row.table || row.table.endsWith(file.name))) surrogates.push({});
  for (const row of surrogates) row.table ||= file.name;
  rows.show(rows.draft);
  edited();
}

onClick("#attach", fileChooser(tableTypes, reporting(attachTable)));
onClick("#text-tab", async () => {
  await check();
  showTab(true);
});
onClick("#form-tab", async () => {
  await check();
  if (!review.draft) throw new Error("The form cannot show this text. Mend the faults listed under it first.");
  showTab(false);
});
onClick("#download", async () => {
  await check();
  download(new Blob([review.text], { type: "application/toml" }), one("#title").textContent ?? "", "toml");
});
onClick("#try", async () => tryDesign(await soundProblem(), source()));
onClick("#save", () => save(!isSaved));
onClick("#duplicate", duplicate);
onClick("#delete", remove);
onClick("#upload", fileChooser(".toml,.txt", reporting(upload)));
one("#form-view").addEventListener("keydown", ({ key, target }) => {
  if (key === "Enter" && target instanceof Element && target.matches(".result input")) one("#try").click();
});
addEventListener("beforeunload", (event) => {
  if (hasChanges()) event.preventDefault();
});

const handedOver = ref ? null : sessionStorage.getItem("upload");
sessionStorage.removeItem("upload");
open(handedOver ? JSON.parse(handedOver) : review);
