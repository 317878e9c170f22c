// The rules that suggest some of the filtered designs.

import { recall, remember, rememberChoice } from "../lib/address.js";
import { api, latest } from "../lib/api.js";
import { named } from "../lib/design.js";
import { button, debounced, el, fill, messageOf, one } from "../lib/dom.js";
import { number } from "../lib/format.js";
import { headingOf, isSame, numberOrNull } from "./bench.js";

/** @import {Bench, Column, Ref} from "./bench.js" */
/** @typedef {{designs: Ref[], why: string, isFault?: boolean}} Choice */

const usualCounts = { knees: 3, representatives: 5 };

export class Rules {
  #list = one("#rule", HTMLSelectElement);
  /** Whether the next answer is also opened: a filter or a new design leaves the open one alone. */
  #leads = !recall("design");
  #askSoon = debounced(80, () => this.#ask());

  /** @param {Bench} bench */
  constructor(bench) {
    this.bench = bench;
    const recalled = (/** @type {string} */ key) => bench.objectives.map((_, j) => numberOrNull(recall(key)?.split(",")[j]));
    this.weights = recalled("weights").map((weight) => weight ?? 50);
    this.levels = recalled("levels");
    rememberChoice(this.#list, "rule", () => {
      remember("count", null);
      this.#renderTerms();
      this.#changed();
    });
    this.#renderTerms();
    bench.on(["table", "filter"], () => {
      this.#hintLevels();
      this.#askSoon();
    });
    bench.on(["open"], () => this.#markOpened());
  }

  /** The rule and its terms, as the API takes them. */
  terms() {
    return {
      rule: this.#list.value,
      count: recall("count") ?? "",
      weights: this.weights.join(","),
      levels: this.levels.join(","),
    };
  }

  #changed() {
    this.#leads = true;
    this.#askSoon();
  }

  #renderTerms() {
    const rule = this.#list.value;
    const { objectives } = this.bench;
    const rows =
      rule === "knees" || rule === "representatives"
        ? [this.#countRow(rule)]
        : objectives.map((column, j) => (rule === "levels" ? this.#levelRow(column, j) : this.#weightRow(column, j)));
    fill(one("#rule-terms"), ...rows);
    this.#showShares();
    this.#hintLevels();
  }

  /** @param {keyof typeof usualCounts} rule */
  #countRow(rule) {
    const input = el("input", { type: "number", min: "1", max: "20", value: recall("count") ?? String(usualCounts[rule]) });
    input.oninput = () => {
      if (!input.value || !input.reportValidity()) return;
      remember("count", input.valueAsNumber);
      this.#changed();
    };
    return el("label", { className: "term" }, el("span", {}, rule === "knees" ? "How many, at most" : "How many"), input);
  }

  /**
   * @param {Column} column
   * @param {number} j
   */
  #weightRow(column, j) {
    const slider = el("input", {
      type: "range",
      min: "0",
      max: "100",
      value: String(this.weights[j]),
      ariaLabel: `Weight of ${column.name}`,
    });
    slider.oninput = () => {
      this.weights[j] = slider.valueAsNumber;
      remember("weights", this.weights.join(","));
      this.#showShares();
      this.#changed();
    };
    return el(
      "label",
      { className: "term" },
      el("span", { className: "cut", title: column.name }, column.name),
      slider,
      el("span", { className: "share number" }),
    );
  }

  #showShares() {
    const total = this.weights.reduce((sum, weight) => sum + weight) || 1;
    for (const [j, share] of document.querySelectorAll("#rule-terms .share").entries()) {
      share.textContent = `${Math.round((100 * this.weights[j]) / total)}%`;
    }
  }

  /**
   * @param {Column} column
   * @param {number} j
   */
  #levelRow(column, j) {
    const side = column.maximize ? "at least" : "at most";
    const input = el("input", {
      type: "number",
      step: "any",
      className: "level",
      value: String(this.levels[j] ?? ""),
      ariaLabel: `${headingOf(column)} ${side}`,
    });
    input.oninput = () => {
      this.levels[j] = numberOrNull(input.value);
      remember("levels", this.levels.some((level) => level !== null) ? this.levels.join(",") : null);
      this.#changed();
    };
    return el("label", { className: "term" }, named(column), el("small", {}, side), input);
  }

  #hintLevels() {
    const { bench } = this;
    for (const [j, input] of document.querySelectorAll("#rule-terms .level").entries()) {
      const ends = bench.extent(
        bench.objectives[j],
        bench.kept.filter((row) => bench.table.standing[row] < 2),
      );
      input.setAttribute("placeholder", `best ${number(ends[Number(bench.objectives[j].maximize)], 4)}`);
    }
  }

  #ask() {
    const answer = api("GET", `/explore/choice?${this.bench.query(this.terms())}`);
    return this.#receive(answer.catch((error) => ({ designs: [], why: messageOf(error), isFault: true })));
  }

  #receive = latest((/** @type {Choice} */ { designs, why, isFault }) => {
    const { bench } = this;
    Object.assign(one("#why"), { textContent: why, className: isFault ? "fault" : "" });
    const isNew = JSON.stringify(designs) !== JSON.stringify(bench.suggested); // else the buttons stay, and keep the focus
    bench.suggested = designs;
    if (isNew) fill(one("#suggested"), ...designs.map((ref) => button(`◆ ${bench.textOf(ref)}`, () => bench.open(ref), "small")));
    this.#markOpened();
    if (isNew) bench.announce("choice");
    if (this.#leads && designs.length) {
      this.#leads = false;
      one("#suggested button").click();
    }
  });

  #markOpened() {
    for (const [i, press] of document.querySelectorAll("#suggested button").entries()) {
      press.ariaLabel = this.bench.titleOf(this.bench.suggested[i]);
      press.ariaPressed = String(isSame(this.bench.suggested[i], this.bench.opened));
    }
  }
}
