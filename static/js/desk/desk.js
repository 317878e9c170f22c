// The panel of a run whose results are told: it gets designs, and takes what came of them.

import { api } from "../lib/api.js";
import { ask } from "../lib/dialog.js";
import { button, el, fill, messageOf, onClick, one, reporting, sentence } from "../lib/dom.js";
import { fileChooser, tableTypes } from "../lib/files.js";
import { plural } from "../lib/format.js";
import { addOwn, correct, giveBack, tellFailure, withdraw } from "./dialogs.js";
import { Grid } from "./grid.js";

/** @import {Scene} from "../live/page.js" */

/** @typedef {{summary: string[], warnings?: string[], corrections?: Amendment[], own?: number[]}} Receipt */

/** @param {Amendment} amendment */
function spell({ kind, detail, made_at: time }) {
  return `${kind} on ${new Date(time).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" })}${detail && `: ${detail}`}.`;
}

/** @param {Receipt} receipt */
function notesOf({ summary, warnings = [] }) {
  const note = (/** @type {string} */ text, className = "note warning") => el("p", { className }, text);
  return [note(summary.join(" "), "note"), ...warnings.map((text) => note(text))];
}

export class Desk {
  #shownAmendments = 0;
  #askForm = one("#ask", HTMLFormElement);

  /**
   * @param {Problem} problem
   * @param {Scene["feed"]} feed
   */
  constructor(problem, feed) {
    this.problem = problem;
    this.feed = feed;
    this.path = `/runs/${feed.run.id}`;
    this.grid = new Grid(problem, feed.run.id, {
      fail: (id) => tellFailure(id, this.#tell),
      giveBack: (id) => giveBack(id, this.#tell),
      takeTable: (text) => this.#takeTable(text, "the pasted rows", true),
    });
    this.#askForm.onsubmit = reporting((event) => this.#whileBusy(event, () => this.#ask()));
    one("#results").onsubmit = (event) =>
      this.#whileBusy(event, () => this.#tellTyped()).catch((error) => {
        one("#results-fault").textContent = messageOf(error);
      });
    onClick("#own-design", () => addOwn(problem, this.#tell));
    onClick(
      "#upload-sheet",
      fileChooser(tableTypes, async (file) => this.#takeTable(new Blob([await file.arrayBuffer()]), file.name, false)),
    );
    addEventListener("beforeunload", (event) => {
      if (this.grid.hasTyped) event.preventDefault();
    });
  }

  /**
   * @param {Event} submit
   * @param {() => Promise<void>} action
   */
  async #whileBusy(submit, action) {
    submit.preventDefault();
    const form = /** @type {HTMLElement} */ (submit.currentTarget);
    if (form.ariaBusy === "true") return;
    form.ariaBusy = "true";
    await action().finally(() => form.removeAttribute("aria-busy"));
  }

  async #ask() {
    /** @type {{message?: string}} */
    const { message } = await api("POST", `${this.path}/ask`, { count: one("#ask-count", HTMLInputElement).valueAsNumber });
    fill(one("#receipt"), message ? el("p", { className: "note" }, message) : null);
  }

  async #tellTyped() {
    const statements = this.grid.read();
    if (statements) await this.#tell(statements);
  }

  #tell = async (/** @type {Statement | Statement[]} */ told) => this.#show(await api("POST", `${this.path}/tell`, told));

  /** @param {Receipt} receipt */
  #show(receipt) {
    fill(one("#receipt"), ...notesOf(receipt));
  }

  /**
   * Stores a table's results. It asks first where they would do more than fill in what is pending: the sheet may be an old one.
   * @param {Blob | string} table
   * @param {string} name
   * @param {boolean} asksAnyway
   * @param {string} [decimal]
   */
  async #takeTable(table, name, asksAnyway, decimal = "") {
    const path = `${this.path}/sheet?${new URLSearchParams({ name: name.slice(-200), decimal })}`;
    const store = async () => this.#show(await api("POST", path, table));
    try {
      /** @type {Receipt} */
      const rehearsal = await api("POST", `${path}&rehearse=1`, table);
      if (!asksAnyway && !rehearsal.corrections && !rehearsal.warnings && !rehearsal.own) return await store();
      ask(
        { title: "Store these results?", body: [`This is what ${name} would do:`, ...notesOf(rehearsal)], verb: "Store" },
        store,
      );
    } catch (error) {
      const cause = messageOf(error);
      const again = (/** @type {string} */ mark) =>
        cause.includes("choose the decimal mark") &&
        button(`It is a decimal ${mark}`, () => this.#takeTable(table, name, asksAnyway, mark), "quiet");
      fill(
        one("#receipt"),
        el("p", { className: "note warning" }, `Nothing was stored. ${cause}`, again("point"), again("comma")),
      );
    }
  }

  /**
   * @param {Design} design
   * @returns {HTMLElement} its corrections, and the way to make one
   */
  about(design) {
    const own = (this.feed.run.amendments ?? []).filter((amendment) => amendment.design === design.id);
    return el(
      "div",
      { className: "stack tight" },
      ...own.map((amendment) => el("small", {}, sentence(spell(amendment)))),
      el(
        "p",
        { className: "row tight wrap writes" },
        button("Correct the result", () => correct(this.problem, design, this.#tell), "small"),
        design.phase === "reused" && button("Withdraw", () => withdraw(design.id, this.#tell), "small"),
      ),
    );
  }

  update() {
    const { pending = [], amendments = [], status, evaluations } = this.feed.run;
    one("#desk").hidden = this.feed.line === "deleted";
    this.grid.show(pending);
    one("#desk-count").textContent = pending.length > 0 ? `${plural(pending.length, "design")} pending` : "";
    one("#results").hidden = one("#sheet").hidden = pending.length === 0;
    one("#desk-empty").hidden = pending.length > 0;
    one("#desk-empty small").hidden = status !== "waiting" || evaluations > 0;
    one("#desk-empty span").textContent = this.#whatNext();
    this.#askForm.hidden = status !== "waiting";
    one("#ask button").classList.toggle("primary", pending.length === 0);
    if (amendments.length === this.#shownAmendments) return;
    this.#shownAmendments = amendments.length;
    one("#amendments").hidden = false;
    one("#amendments summary").textContent = `${plural(amendments.length, "change")} on record`;
    fill(one("#amendments ul"), ...amendments.map((entry) => el("li", {}, `Design ${entry.design} was ${spell(entry)}`)));
  }

  #whatNext() {
    const { status } = this.feed.run;
    if (document.body.classList.contains("read-only")) return "No design is waiting for its results.";
    if (status === "stopped") return "The run is stopped. Resume it to get more designs.";
    if (status === "finished") return "Every design has its result. Explore the front, or give the run more budget.";
    return "Choose how many designs you can evaluate at once, and press Propose designs. The fewer at a time, the more each one learns from the last.";
  }
}
