// What a user says of one design: a failure, a correction, or a design of their own.

import { named } from "../lib/design.js";
import { ask, labelled } from "../lib/dialog.js";
import { el } from "../lib/dom.js";
import { numberReader } from "./numbers.js";

/** @typedef {(statement: Statement) => Promise<unknown>} Tell */

/**
 * @param {string} name
 * @param {string} [value]
 */
function field(name, value = "") {
  return el("input", { name, value, autocomplete: "off" });
}

/**
 * @param {(HTMLInputElement | HTMLSelectElement)[]} fields
 * @param {Label[] | null} labels one for each field
 */
function group(fields, labels) {
  return el("div", { className: "told-fields" }, ...(labels ?? []).map((label, i) => labelled(named(label), fields[i])));
}

/**
 * @param {(HTMLInputElement | HTMLSelectElement)[]} fields
 * @returns {Record<string, number | string>} the values of those that are filled, by name
 */
function valuesOf(fields) {
  const read = numberReader(fields.map(({ value }) => value));
  const entries = fields
    .filter(({ value }) => value.trim())
    .map((control) => {
      try {
        return [control.name, control instanceof HTMLSelectElement ? control.value : read(control.value)];
      } catch (error) {
        control.focus();
        throw new Error(`The value of ${control.name}: ${/** @type {Error} */ (error).message}.`);
      }
    });
  return Object.fromEntries(entries);
}

/**
 * @param {number} id
 * @param {Tell} tell
 */
export function tellFailure(id, tell) {
  const reason = field("reason");
  reason.placeholder = "the mesh could not be made";
  const body = [
    "The search will keep away from such designs. If the fault was not the design's, as with a lost licence, leave it pending instead.",
    labelled("Why, for the record", reason),
  ];
  ask({ title: `Design ${id} failed`, body, verb: "Store the failure" }, () =>
    tell({ id, failure: reason.value.trim() || "no reason was given" }),
  );
}

/**
 * @param {number} id
 * @param {Tell} tell
 */
export function giveBack(id, tell) {
  const body = ["It leaves the list and costs no budget. The search learns nothing from that, and may propose a similar design."];
  ask({ title: `Give design ${id} back?`, body, verb: "Give back" }, () => tell({ id, give_back: true }));
}

/**
 * @param {number} id
 * @param {Tell} tell
 */
export function withdraw(id, tell) {
  const body = [
    "It leaves the history and the shortlist, and stays on record. If you mistyped a variable, add the design again afterwards.",
  ];
  ask({ title: `Withdraw design ${id}?`, body, verb: "Withdraw", danger: true }, () => tell({ id, give_back: true }));
}

/**
 * @param {Problem} problem
 * @param {Design} design
 * @param {Tell} tell
 */
export function correct({ outputs }, { id, quantities, solver_failure: failure }, tell) {
  const fields = (outputs ?? []).map(({ name }, i, list) => field(name, String(quantities.at(i - list.length) ?? "")));
  const reason = field("reason", failure?.reason);
  for (const input of fields) input.oninput = () => Object.assign(reason, { value: "" });
  const body = ["The earlier result stays on record.", group(fields, outputs), labelled("Or, if it failed, why", reason)];
  ask({ title: `Correct design ${id}`, body, verb: "Correct" }, () =>
    tell(reason.value.trim() ? { id, failure: reason.value } : { id, outputs: valuesOf(fields) }),
  );
}

/**
 * @param {Problem} problem
 * @param {Tell} tell
 */
export function addOwn({ variables, outputs }, tell) {
  const inputs = variables.map(({ name, labels, min, max }) =>
    labels
      ? el("select", { name }, ...labels.map((label) => new Option(label)))
      : Object.assign(field(name, min === max ? String(min) : ""), { placeholder: `${min} to ${max}`, required: true }),
  );
  const results = (outputs ?? []).map(({ name }) => field(name));
  const body = [
    "It costs no budget, and the search learns from it.",
    group(inputs, variables),
    "Its results. Leave them empty to have the design wait with the others.",
    group(results, outputs),
  ];
  ask({ title: "Add a design of your own", body, verb: "Add" }, () =>
    tell({ variables: valuesOf(inputs), outputs: valuesOf(results), later: true }),
  );
}
