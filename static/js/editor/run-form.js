// The form beside the editor, which starts a run, a sweep or a race.

import { recall } from "../lib/address.js";
import { api, latest, Refusal } from "../lib/api.js";
import { all, debounced, markFault, messageOf, one } from "../lib/dom.js";
import { number, plural } from "../lib/format.js";
import { paces } from "../lib/run-actions.js";
import { Reuse } from "./reuse.js";
import { sourceOf } from "./sources.js";

/** @import {ReuseCheck} from "./reuse.js" */

/** A watchable run lasts about this many seconds. */
const watchingTime = 30;
const simulatedBudget = 200;

/**
 * @typedef {object} Editor
 * @property {() => Review} review the problem as last checked
 * @property {() => object} source the same, as the API takes it
 * @property {() => string} reference its id, or "" while it has none
 * @property {(start: (problem: object) => Promise<string>) => Promise<void>} publish hands over the problem, and opens the page that comes back
 */

export class RunForm {
  #form = one("#run-form", HTMLFormElement);
  #other = one("#other-method", HTMLSelectElement);
  #isDear = false;
  check = debounced(150, () => this.#check());
  #showCheck = latest((/** @type {ReuseCheck & {error: string, settings: Run["settings"] | null}} */ answer) => {
    this.reuse.show(answer, titleOf);
    this.#arrange();
    this.#showFault(answer.error, answer.field);
    for (const input of this.#settings()) {
      const usual = answer.settings?.[input.dataset.setting ?? ""];
      if (input instanceof HTMLInputElement && !input.value && usual !== undefined) {
        input.placeholder = number(Number(usual), 4).replaceAll(",", "");
      }
    }
  });

  /**
   * @param {Editor} editor
   * @param {Run | null} like
   */
  constructor(editor, like) {
    this.editor = editor;
    const hasSolver = Boolean(editor.review().draft?.tables.simulator.length);
    const earlier = recall("reuse") ?? (hasSolver && like?.method === "auto" && like.evaluations + like.reused > 0 ? like.id : 0);
    this.reuse = new Reuse(Number(earlier) ? [Number(earlier)] : []);
    this.#suitSource();
    if (like) this.#copy(like);
    const asked = all("[data-method]").find((panel) => panel.dataset.method === recall("method"))?.dataset.method;
    if (asked) this.#choose(asked);
    this.#form.oninput = ({ target }) => {
      if (target === this.#other) this.#choose(this.#other.value || this.#radios()[0].value);
      if (target instanceof HTMLInputElement && target.name === "method") this.#choose(target.value);
      this.#arrange();
      this.check();
    };
    this.#form.onsubmit = (event) => {
      event.preventDefault();
      this.#start("/runs", { ...this.#pace(), ...this.#earlier() });
    };
    one("#sweep").onclick = () => this.#start("/comparisons", { sweep: this.#swept().map((box) => box.value) });
    one("#race").onclick = () => this.#start("/comparisons", { methods: ticked("#racers").map((box) => box.value) });
    addEventListener("pageshow", () => this.#arrange()); // the browser may have restored the fields
    this.#arrange();
  }

  /** A solver sets its own pace, and its evaluations are dear. A person needs no pace and no workers. */
  #suitSource() {
    const { draft } = this.editor.review();
    if (!draft) return;
    const [isDear, isManual] = [draft.tables.simulator.length > 0, sourceOf(draft) === "manual"];
    for (const field of all("[data-for-solver]")) field.hidden = !isDear || isManual;
    for (const field of all('[data-not-manual], [data-field="settings.batch"]')) field.hidden = isManual;
    if (isManual) one('[name="engine"][value="local"]', HTMLInputElement).checked = true;
    if (isDear === this.#isDear) return;
    this.#isDear = isDear;
    const budget = one("#budget", HTMLInputElement);
    const usual = [budget.defaultValue, String(simulatedBudget)];
    if (usual.includes(budget.value)) budget.value = usual[Number(isDear)];
    if (!isDear) return;
    one("#auto-batch", HTMLInputElement).placeholder = "as free";
    one('[name="pace"][value="full"]', HTMLInputElement).checked = true;
  }

  #radios() {
    return all('[name="method"]', HTMLInputElement);
  }

  #method() {
    return this.#other.value || (this.#radios().find((radio) => radio.checked)?.value ?? "");
  }

  /** @param {string} method */
  #choose(method) {
    for (const radio of this.#radios()) radio.checked = radio.value === method;
    this.#other.value = this.#radios().some((radio) => radio.checked) ? "" : method;
  }

  #panel() {
    return one(`[data-method="${this.#method()}"]`);
  }

  /** @returns {(HTMLInputElement | HTMLSelectElement)[]} */
  #settings() {
    return all("[data-setting]", HTMLInputElement, this.#panel());
  }

  /** @param {Run} run */
  #copy(run) {
    if (document.querySelector(`[data-method="${run.method}"]`)) this.#choose(run.method);
    for (const input of this.#settings()) input.value = String(run.settings[input.dataset.setting ?? ""] ?? input.value);
    one("#budget", HTMLInputElement).value = String(run.budget || one("#budget", HTMLInputElement).value);
    one("#seed", HTMLInputElement).value = String(run.seed);
    one("#workers", HTMLInputElement).value = String(run.workers);
    for (const radio of all('[name="engine"]:enabled', HTMLInputElement)) radio.checked ||= radio.value === run.engine;
  }

  /** Shows only what applies to the chosen method. A setting that its other settings leave unused is greyed out. */
  #arrange() {
    this.#suitSource();
    const panel = this.#panel();
    for (const other of all("[data-method]")) other.hidden = other !== panel;
    for (const field of all("[data-when]", HTMLElement, panel)) {
      const deciding = one(`[data-setting="${field.dataset.when}"]`, HTMLSelectElement, panel);
      const isUsed = Boolean(field.dataset.oneOf?.split(" ").includes(deciding.value));
      one("[data-setting]", HTMLInputElement, field).disabled = !isUsed;
    }
    const objectives = this.editor.review().draft?.tables.objective.length ?? Infinity;
    for (const field of all("[data-objective]", HTMLElement, panel)) field.hidden = Number(field.dataset.objective) > objectives;
    for (const sweeps of all("[data-sweeps]")) sweeps.hidden = sweeps.dataset.sweeps !== this.#method();
    one('[data-field="seed"]').hidden = !("seeded" in panel.dataset);
    one("#reuse").hidden = this.reuse.ticked.size === 0 && !("reuses" in panel.dataset && document.querySelector("#reuse input"));
    this.#other.classList.toggle("chosen", this.#other.value !== "");
    const symbols = this.#swept().map((box) => box.dataset.symbol);
    one("#sweep").hidden = symbols.length === 0;
    one("#sweep").textContent = `Sweep ${symbols.join(", ")}`;
    one("#race").textContent = `Race ${plural(ticked("#racers").length, "method")}`;
  }

  /** The ticked settings, less those that have no effect in any run of the sweep. */
  #swept() {
    const boxes = ticked(`[data-sweeps="${this.#method()}"]`);
    return boxes.filter((box) => {
      const field = one(`[data-field="settings.${box.value}"]`, HTMLElement, this.#panel());
      return !(field.hidden || field.querySelector(":disabled")) || boxes.some((other) => other.value === field.dataset.when);
    });
  }

  #terms() {
    const given = this.#settings().filter((input) => input.value.trim() && !input.disabled && !input.parentElement?.hidden);
    return {
      method: this.#method(),
      settings: Object.fromEntries(given.map((input) => [input.dataset.setting, input.value])),
      budget: whole("budget"),
      seed: whole("seed"),
      workers: whole("workers"),
      engine: new FormData(this.#form).get("engine"),
    };
  }

  #pace() {
    const choice = new FormData(this.#form).get("pace");
    const wanted = Number(one("#budget", HTMLInputElement).value.replace(/[\s,_]/g, "")) / watchingTime;
    const watchable = paces.find((pace) => pace >= wanted) ?? 0;
    return { pace: choice === "full" ? 0 : watchable, paused: choice === "step" };
  }

  #earlier() {
    return { reuse: [...this.reuse.ticked], assume: this.reuse.assumed() };
  }

  async #check() {
    this.#arrange();
    if (!this.editor.review().problem) return;
    try {
      const request = { ...this.#terms(), ...this.#earlier(), ...this.editor.source(), problem: this.editor.reference() };
      await this.#showCheck(api("POST", "/runs/check", request));
    } catch (error) {
      this.#showError(error);
    }
  }

  /**
   * @param {string} path
   * @param {object} more
   */
  async #start(path, more) {
    const buttons = all("footer button", HTMLButtonElement, this.#form);
    for (const button of buttons) button.disabled = true;
    try {
      const terms = this.#terms();
      await this.editor.publish(async (problem) => {
        /** @type {{id?: number, runs?: number[]}} */
        const started = await api("POST", path, { ...terms, ...more, ...problem });
        return started.runs ? `/compare?runs=${started.runs.join(",")}` : `/runs/${started.id}`;
      });
    } catch (error) {
      this.#showError(error);
      one("#run-fault").textContent = messageOf(error);
      this.#form.querySelector('[aria-invalid="true"]')?.scrollIntoView({ block: "nearest" });
    }
    for (const button of buttons) button.disabled = false;
  }

  /** @param {unknown} error */
  #showError(error) {
    this.#showFault(messageOf(error), error instanceof Refusal ? error.field : "");
  }

  /**
   * @param {string} message
   * @param {string} [key] the field to blame
   */
  #showFault(message, key) {
    const fields = all("[data-field]", HTMLElement, this.#form);
    const blamed = fields.find((field) => field.dataset.field === key && field.checkVisibility());
    for (const field of fields) {
      markFault(field, field.querySelector("input, select"), field === blamed ? message.replace(/^setting \w+: /i, "") : "");
    }
    one("#run-fault").textContent = blamed ? "" : message;
  }
}

/** @param {string} method */
function titleOf(method) {
  return all("[data-method]").find((panel) => panel.dataset.method === method)?.dataset.title ?? method;
}

/** @param {string} selector */
function ticked(selector) {
  return all(`${selector} input:checked`, HTMLInputElement);
}

/**
 * Reads a field of whole numbers, which may have its thousands set apart.
 * @param {string} id
 */
function whole(id) {
  const text = one(`#${id}`, HTMLInputElement).value.trim();
  const value = Number(text.replace(/[\s,_](?=\d{3}(\D|$))/g, ""));
  if (text && Number.isSafeInteger(value)) return value;
  throw new Refusal({ error: `${id} must be a whole number, not "${text}"`, field: id });
}
