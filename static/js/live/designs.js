// The selected design, and the shortlist.

import { followHull } from "../hull/dialog.js";
import { recall, remember } from "../lib/address.js";
import { api, latest } from "../lib/api.js";
import { cautions, designTable, standing, whatIfLink } from "../lib/design.js";
import { all, button, el, fill, onClick, one, reporting } from "../lib/dom.js";
import { inOwnSign, shortened } from "../lib/format.js";
import { retry } from "../lib/run-actions.js";
import { showShortlist, showShortlistButton, unlist } from "../lib/shortlist.js";
import { canRetry } from "./controls.js";
import { isOnFront } from "./feed.js";
import { diskLine, FolderView } from "./folders.js";

/** @import {Desk} from "../desk/desk.js" */
/** @import {Scene} from "./page.js" */

export class Designs {
  /** @type {Design | null} */
  selected = null;
  /** @type {Shortlisted[]} */
  shortlist = [];
  /** @type {number | undefined} */
  #revision;
  /** @type {FolderView | null} of the selected design */
  #files = null;
  #receive = latest((/** @type {Design | null} */ design) => {
    this.selected = design;
    this.#files = design?.folder ? new FolderView(this.scene.feed.run.id, design.folder, false) : null;
    this.#files?.refresh();
    remember("design", design?.id ?? null);
    this.#render();
  });

  /**
   * @param {Scene} scene
   * @param {() => number} leading the objective that orders the front
   * @param {() => void} changed
   * @param {Desk | null} desk of a run whose results are told
   */
  constructor(scene, leading, changed, desk) {
    this.desk = desk;
    this.scene = scene;
    this.changed = changed;
    this.path = `/runs/${scene.feed.run.id}`;
    if (scene.problem.simulated && !scene.problem.manual) this.disk = diskLine(scene.feed, () => this.#files?.refresh());
    if (scene.problem.hull) {
      this.hull = followHull(scene.feed.run.id, () => this.#plotted(leading()), this.select);
      onClick("#hull-previous", () => this.#move(leading(), -1));
      onClick("#hull-next", () => this.#move(leading(), 1));
    }
    onClick("#previous", () => this.#move(leading(), -1));
    onClick("#next", () => this.#move(leading(), 1));
    onClick("#design-close", () => this.#receive(Promise.resolve(null)));
    onClick("#shortlist-toggle", () => this.#toggle());
    reporting(() => this.#list("GET", ""))();
    one(".live").classList.toggle("unpicked", !recall("design"));
    if (recall("design")) this.select(Number(recall("design")));
  }

  select = reporting((/** @type {number} */ id) => this.#receive(api("GET", `${this.path}/designs/${id}`)));

  /** A design may be beaten, or get another result, while it is being looked at. */
  update() {
    this.disk?.update();
    const { feed } = this.scene;
    this.hull?.showPlace();
    const point = feed.byId.get(this.selected?.id ?? 0);
    if (!point && this.selected && this.desk && feed.line === "open" && feed.run.revision !== this.#revision)
      this.#receive(Promise.resolve(null)); // withdrawn
    if (point && (this.selected?.failure || this.desk) && feed.run.revision !== this.#revision) this.select(point.id);
    if (this.desk && this.shortlist.length > 0 && feed.run.revision !== this.#revision) reporting(() => this.#list("GET", ""))();
    this.#revision = feed.run.revision;
    if (point && this.selected?.on_front && !isOnFront(point, Infinity)) {
      this.selected.on_front = false;
      this.#render();
    }
  }

  /** The designs to mark in the plots. */
  marked() {
    const spots = (/** @type {(Design | null)[]} */ designs) =>
      designs.flatMap((d) =>
        d && !d.failure ? { id: d.id, f: d.objectives.map((v, j) => inOwnSign(this.scene.problem.objectives[j], v)) } : [],
      );
    return { shortlisted: spots(this.shortlist), selected: spots([this.selected]) };
  }

  /** @param {number} j */
  #frontBy(j) {
    return this.scene.feed.frontAt(this.scene.moment()).sort((a, b) => a.f[j] - b.f[j]);
  }

  /**
   * The front from left to right.
   * @param {number} j
   */
  #plotted(j) {
    const front = this.#frontBy(j);
    return this.scene.problem.objectives[j].maximize ? front.reverse() : front;
  }

  /**
   * @param {number} j
   * @param {number} step
   */
  #move(j, step) {
    // From a failed design, the arrows go through the other failures.
    const front = this.selected?.failure ? this.scene.feed.points.filter((point) => point.failed) : this.#plotted(j);
    const place = front.findIndex((point) => point.id === this.selected?.id);
    const next = place < 0 ? front.at(step > 0 ? 0 : -1) : front[place + step];
    return next && this.select(next.id);
  }

  #entry() {
    return this.shortlist.find((design) => design.id === this.selected?.id);
  }

  #toggle() {
    const entry = this.#entry();
    return entry ? this.#remove(entry) : this.#list("PUT", `/${this.selected?.id}`);
  }

  /** @param {Shortlisted} entry */
  #remove(entry) {
    return unlist(entry, titleOf(entry), () => this.#list("DELETE", `/${entry.id}`));
  }

  /**
   * @param {string} method
   * @param {string} rest
   */
  async #list(method, rest) {
    this.shortlist = await api(method, `${this.path}/shortlist${rest}`);
    this.#render();
  }

  /** Shows the design again, as after the baseline has arrived. */
  refresh() {
    this.#render();
  }

  #render() {
    const { problem, baseline } = this.scene;
    const design = this.selected;
    const best = (/** @type {number} */ j) => {
      const [point] = this.#frontBy(j);
      if (!point) throw new Error("The front is still empty.");
      return this.select(point.id);
    };
    const shortcuts = el(
      "p",
      { className: "row tight wrap" },
      ...problem.objectives.map((o, j) => button(`Best ${shortened(o.name, 32)}`, () => best(j), "small")),
    );
    one("#design-title").textContent = design ? `Design ${design.id}` : "Design";
    one(".live").classList.toggle("unpicked", !design && !recall("design"));
    one("#design-close").hidden = !design;
    for (const link of all("#explain, #outlook", HTMLAnchorElement))
      link.search = design && !design.failure ? `design=${design.id}` : "";
    showShortlistButton(Boolean(design), Boolean(this.#entry()));
    fill(
      one("#design"),
      el(
        "p",
        { className: design?.failure ? "bad" : "muted" },
        design ? standing(design) : "Click a point in a plot to see its design, or take one of these.",
      ),
      ...(design ? cautions(design) : []),
      design?.solver_failure &&
        canRetry(this.scene) &&
        el(
          "p",
          { className: "writes" },
          button("Retry this design", () => retry(this.scene.feed.run, design.id), "small"),
        ),
      design && this.desk?.about(design),
      design && this.hull?.show(design),
      design && whatIfLink(this.scene.feed.run.id, design),
      design && designTable(problem, design, baseline),
      this.#files?.element,
      shortcuts,
      this.disk?.element,
    );
    showShortlist(this.shortlist, { titleOf, pick: ({ id }) => this.select(id), remove: (entry) => this.#remove(entry) });
    one("#export-shortlist").hidden = this.shortlist.length === 0;
    this.changed();
  }
}

/** @param {Shortlisted} entry */
function titleOf({ id, name }) {
  return name || `Design ${id}`;
}
