// A row of figures, each with its title and its buttons for saving.

import { button, el, fill } from "../lib/dom.js";
import { offerEnlarging } from "../lib/enlarge.js";
import { Plot } from "../lib/plot.js";
import { Sheet } from "./sheet.js";

/** @import {Panel} from "./types.js" */

export class Panels {
  /** @type {Map<string, {panel: Panel, section: HTMLElement, heading: HTMLElement, figure: {redraw(): void}}>} */
  #made = new Map();

  /** @param {HTMLElement} holder */
  constructor(holder) {
    this.holder = holder;
  }

  /**
   * Shows these panels, and hides the others. One that was shown before keeps its focus and its camera.
   * @param {Panel[]} panels
   */
  show(panels) {
    for (const [id, { section }] of this.#made) section.hidden = !panels.some((panel) => panel.id === id);
    const shown = panels.map((panel) => Object.assign(this.#made.get(panel.id) ?? this.#make(panel), { panel }));
    for (const { panel, heading, figure } of shown) {
      heading.textContent = heading.title = panel.title;
      if (figure instanceof Sheet) figure.svg.setAttribute("aria-label", panel.title);
      figure.redraw();
    }
  }

  /** @param {Panel} panel */
  #make(panel) {
    const heading = el("h2", { className: "grow cut" });
    const tools = el("span", { className: "tools" });
    const body = el("div", { id: panel.id, className: panel.write ? "scroll" : "plot" });
    const section = el("section", { className: "panel figure" }, el("header", {}, heading, tools), body);
    this.holder.append(section);
    const made = { panel, section, heading, figure: { redraw: () => fill(body, made.panel.write?.()) } };
    if (panel.paint) {
      const sheet = new Sheet(body, () => made.panel.paint?.(sheet));
      const title = () => `${document.title.replace(/ · Hullfront$/, "")} ${panel.id}`;
      fill(tools, ...["png", "svg"].map((format) => tool(format, () => sheet.save(title(), format))));
      made.figure = sheet;
    } else if (panel.build) {
      tools.dataset.tools = panel.id;
      fill(tools, ...["reset", "png", "svg"].map((name) => tool(name, () => {}))); // the plot wires them
      const em = () => 0.85 * Number.parseFloat(getComputedStyle(body).fontSize);
      const build = () => /** @type {Figure} */ (made.panel.build?.(em()));
      made.figure = new Plot(panel.id, build, { pick: (data) => made.panel.pick?.(data) });
    }
    if (!panel.write) offerEnlarging(tools.appendChild(tool("enlarge", () => {})), panel.id);
    this.#made.set(panel.id, made);
    return made;
  }
}

/**
 * @param {string} name
 * @param {() => unknown} action
 */
function tool(name, action) {
  const control = button({ reset: "Reset", enlarge: "⤢" }[name] ?? name.toUpperCase(), action, "quiet");
  control.dataset.tool = name;
  control.title = name === "reset" ? "Undo zooming and turning" : `Save the figure as ${name.toUpperCase()}`;
  return control;
}
