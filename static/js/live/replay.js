// The slider that takes a run back to any earlier moment.

import { recall, remember } from "../lib/address.js";
import { api } from "../lib/api.js";
import { debounced, one, reporting } from "../lib/dom.js";
import { count } from "../lib/format.js";

/** @import {Feed} from "./feed.js" */

const playSeconds = 20;
const ticksPerSecond = 8;

export class Replay {
  /** @type {number | null} the evaluations shown; null follows the run */
  moment = Number(recall("at")) || null;
  /** @type {Frame | null} the method's state at that moment, as far as it has arrived */
  frame = null;
  #slider = one("#moment", HTMLInputElement);
  #player = 0;
  /** @type {number | null} */
  #framed = null;
  #isFetching = false;
  #rememberSoon = debounced(300, () => remember("at", this.moment));

  /**
   * @param {Feed} feed
   * @param {() => void} moved
   */
  constructor(feed, moved) {
    this.feed = feed;
    this.moved = moved;
    this.#slider.oninput = () => {
      this.#pause();
      this.#go(this.#slider.valueAsNumber);
    };
    one("#play").onclick = () => (this.#player ? this.#pause() : this.#play());
  }

  /** Fits the slider to the run, which can be replayed whenever it is at rest. */
  update() {
    const isAtRest = this.feed.run.status !== "running" && this.feed.run.status !== "queued";
    one("#replay").hidden = !isAtRest || this.feed.length < 2;
    if (this.moment !== null && (!isAtRest || this.moment >= this.feed.length)) return this.#go(Infinity);
    this.#slider.max = String(this.feed.length);
    this.#slider.value = String(this.moment ?? this.feed.length);
    const shown = count(this.moment ?? this.feed.length);
    one("#moment-text").textContent = this.feed.isTold ? `up to id ${shown}` : `${shown} of ${count(this.feed.length)}`;
    if (!this.#isFetching) this.#fetchFrames();
  }

  /** @param {number} moment */
  #go(moment) {
    this.moment = moment < this.feed.length ? moment : null;
    if (this.moment === null) this.#pause();
    this.#rememberSoon();
    this.update();
    this.moved();
  }

  /** Asks for one frame at a time, so that dragging never queues requests. */
  #fetchFrames = reporting(async () => {
    this.#isFetching = true;
    try {
      while (this.moment !== null && this.moment !== this.#framed) {
        this.#framed = this.moment;
        this.frame = await api("GET", `/runs/${this.feed.run.id}/frame?at=${this.moment}`);
        this.moved();
      }
    } finally {
      this.#isFetching = false;
    }
  });

  /** Plays the early evaluations more slowly, since most happens then. */
  #play() {
    let progress = Math.sqrt((this.moment ?? 0) / this.feed.length);
    one("#play").textContent = "Hold";
    this.#player = setInterval(() => {
      progress += 1 / (playSeconds * ticksPerSecond);
      this.#go(Math.ceil(progress ** 2 * this.feed.length));
    }, 1000 / ticksPerSecond);
  }

  #pause() {
    clearInterval(this.#player);
    this.#player = 0;
    one("#play").textContent = "Replay";
  }
}
