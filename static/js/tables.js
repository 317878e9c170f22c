// From a table to a problem or a run.

import { api, latest } from "./lib/api.js";
import { all, el, fill, messageOf, onClick, one, reporting } from "./lib/dom.js";
import { fileChooser, tableTypes, upload } from "./lib/files.js";
import { plural } from "./lib/format.js";
import { showFits } from "./lib/surrogates.js";

/**
 * @typedef {{name: string, unit: string, role: string, kind: string, reason: string}} Column with the server's guess at it
 *
 * @typedef {object} Preview
 * @property {Column[]} columns
 * @property {number} rows
 * @property {string[][]} preview
 * @property {string[] | null} notes
 * @property {string[] | null} sheets
 * @property {string} sheet
 */

const roles = [
  ["input", "Input"],
  ["minimize", "Minimise ↓"],
  ["maximize", "Maximise ↑"],
  ["result", "Other output"],
  ["ignore", "Ignore"],
];
const kinds = [
  ["real", "Any in its range"],
  ["integer", "Whole numbers"],
  ["listed", "Only the table's"],
  ["labels", "Labels"],
];
const shownRows = 5;

let file = { name: "", hash: "" };
/** The problem that the user has said the rows belong to. Its labels help to read them. */
let owner = "";
/** The reading on show, as JSON. */
let shown = "";

/** What the user says of each column. */
function markings() {
  return all("#preview tbody tr").map((row) => {
    const [name, role, kind] = all("input, select", HTMLElement, row).map(
      (field) => /** @type {HTMLInputElement} */ (field).value,
    );
    return { name, role, kind };
  });
}

function request() {
  const given = all("[data-option]", HTMLInputElement).filter((field) => field.value);
  const options = Object.fromEntries(
    given.map((field) => [field.dataset.option, field.type === "number" ? Number(field.value) : field.value]),
  );
  const fitting = { model: one("#model", HTMLSelectElement).value, near_rows: one("#near-rows", HTMLInputElement).checked };
  return { ...file, options, columns: markings(), ...fitting };
}

/** @param {File} chosen */
async function take(chosen) {
  file = { name: chosen.name, hash: await upload(chosen) };
  [owner, shown] = ["", ""];
  one("#title").textContent = chosen.name;
  one("#choose").textContent = "Choose another file";
  one("#choose").classList.remove("primary");
  for (const field of all("[data-option]", HTMLInputElement)) field.value = "";
  await read();
}

const show = latest((/** @type {Preview | string} */ answer) => {
  if (JSON.stringify(answer) === shown) return; // so that what the user has marked stays
  shown = JSON.stringify(answer);
  const isFault = typeof answer === "string";
  one("#invitation").hidden = one("#validation").hidden = true;
  one("#uses").hidden = false; // even after a fault, since a problem's labels may make the file readable
  for (const part of all("#marking, #uses h2, #uses .card:not(:has(#seed))")) part.hidden = isFault;
  one("#read-fault").hidden = !isFault;
  one("#reading").hidden = false;
  one("#use-fault").textContent = "";
  if (!isFault) return showPreview(answer);
  fill(one("#preview"));
  one("#read-fault").textContent = answer;
  one("#reading", HTMLDetailsElement).open = true;
});

const read = () => show(api("POST", "/tables/preview", { ...request(), problem: owner }).catch(messageOf));

function readForProblem() {
  owner = one("#problem", HTMLSelectElement).value;
  return read();
}

/**
 * @param {string} ariaLabel
 * @param {string[][]} choices
 * @param {string} chosen
 */
function chooser(ariaLabel, choices, chosen) {
  return el("select", { ariaLabel }, ...choices.map(([value, label]) => new Option(label, value, false, value === chosen)));
}

/**
 * One line for each column, so that every guess is in sight however wide the table is.
 * @param {Column} column
 * @param {number} index
 * @param {string[]} cells its first ones
 */
function columnLine({ name, unit, role, kind, reason }, index, cells) {
  const [roleList, kindList] = [chooser(`Role of ${name}`, roles, role), chooser(`Values of ${name}`, kinds, kind)];
  const why = el("td", { className: "why muted" }, reason);
  const line = el(
    "tr",
    {},
    el(
      "td",
      {},
      el("span", { className: "row tight" }, el("input", { value: name, ariaLabel: `Name of column ${index + 1}` }), unit),
    ),
    el("td", {}, roleList),
    el("td", {}, kindList),
    ...cells.map((cell) => el("td", { className: "number", title: cell }, cell)),
    why,
  );
  const update = () => {
    line.dataset.role = roleList.value;
    kindList.hidden = roleList.value !== "input";
    why.textContent = roleList.value === role && kindList.value === kind ? reason : "";
  };
  line.onchange = update;
  update();
  return line;
}

function showTally() {
  const count = (/** @type {string[]} */ ...among) => markings().filter(({ role }) => among.includes(role)).length;
  const others = count("result") ? [plural(count("result"), "other output")] : [];
  const ignored = count("ignore") ? [`${count("ignore")} ignored`] : [];
  const parts = [plural(count("input"), "input"), plural(count("minimize", "maximize"), "objective"), ...others, ...ignored];
  one("#tally").textContent = parts.join(", ");
}

/** @param {Preview} table */
function showPreview({ columns, rows, preview, notes, sheets, sheet }) {
  const first = preview.slice(0, shownRows);
  const headings = [
    ...["Column", "Role", "Values to search"].map((title) => el("th", {}, title)),
    el("th", { colSpan: first.length, className: "number" }, rows > first.length ? "First rows" : "Rows"),
    el("th", {}, "Why this guess"),
  ];
  const lines = columns.map((column, i) =>
    columnLine(
      column,
      i,
      first.map((row) => row[i]),
    ),
  );
  fill(one("#preview"), el("thead", {}, el("tr", {}, ...headings)), el("tbody", {}, ...lines));
  showTally();
  one("#size").textContent = plural(rows, "row");
  one("#notes").textContent = notes?.join(" ") ?? "";
  const sheetList = one('[data-option="sheet"]', HTMLSelectElement);
  fill(sheetList, ...(sheets ?? []).map((name) => new Option(name, name, false, name === sheet)));
  sheetList.parentElement?.toggleAttribute("hidden", !sheets?.length);
}

/**
 * @param {string} selector
 * @param {string} waiting the button's label meanwhile
 * @param {() => Promise<void>} action
 */
function offer(selector, waiting, action) {
  const button = one(selector, HTMLButtonElement);
  const label = button.textContent;
  button.onclick = async () => {
    [button.disabled, button.textContent, one("#use-fault").textContent] = [true, waiting, ""];
    await action().catch((error) => {
      one("#use-fault").textContent = messageOf(error);
    });
    [button.disabled, button.textContent] = [false, label];
  };
}

/**
 * @param {string} path
 * @param {object} [more]
 */
async function create(path, more) {
  /** @type {{id: string | number}} */
  const made = await api("POST", path, { ...request(), ...more });
  return made.id;
}

offer("#fit", "Fitting…", async () => {
  one("#fits").ariaBusy = "true";
  /** @type {Problem} */
  const problem = await api("POST", "/tables/fit", request())
    .catch((error) => {
      one("#validation").hidden = true;
      one("#model", HTMLSelectElement).value = "";
      throw error;
    })
    .finally(() => {
      one("#fits").ariaBusy = "false";
    });
  const sums = (problem.constraints ?? []).filter(({ equality }) => equality).map(({ formula }) => formula.replace("==", "="));
  one("#kept").textContent = sums.length ? `Every row has ${sums.join(" and ")}, so new designs will too.` : "";
  one("#validation").hidden = false;
  showFits(one("#fits"), problem.surrogates ?? []);
  one("#validation").scrollIntoView();
});
offer("#make", "Saving…", async () => location.assign(`/problems/${await create("/tables/problem")}`));
offer("#explore", "Reading…", async () => location.assign(`/explore?runs=${await create("/tables/run")}`));
offer("#seed", "Reading…", async () => {
  await readForProblem();
  location.assign(`/problems/${encodeURIComponent(owner)}?reuse=${await create("/tables/run", { problem: owner })}`);
});

onClick("#choose", fileChooser(tableTypes, reporting(take)));
one("#reading").onchange = read;
one("#problem").onchange = readForProblem;
one("#preview").onchange = () => {
  one("#validation").hidden = true;
  showTally();
};
one("#model").onchange = () => one("#fit").click();
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  if (event.dataTransfer?.files.length) reporting(take)(event.dataTransfer.files[0]);
});
