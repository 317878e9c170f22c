// A run as the live feed tells it.

const closeDeleted = 4404;

export class Feed {
  /** @type {Point[]} in order of evaluation; thinned in a long run, but never on the front */
  points = [];
  /** @type {Map<number, Point>} */
  byId = new Map();
  /** @type {Frame | null} */
  frame = null;
  /** @type {Curve | null} */
  curve = null;
  /** @type {Shortfall | null} */
  shortfall = null;
  /** @type {"connecting" | "open" | "lost" | "deleted"} */
  line = "connecting";
  #failures = 0;

  /**
   * @param {Run} run
   * @param {(hasNewData: boolean) => void} changed
   */
  constructor(run, changed) {
    this.run = run;
    this.changed = changed;
    this.#connect();
  }

  /** How many evaluations the history holds, counting the gaps where a result has yet to be told. */
  get length() {
    return Math.max(this.run.evaluations + this.run.reused, this.points.at(-1)?.id ?? 0);
  }

  /** Whether the run waits for its user's results. Its ids then have gaps. */
  get isTold() {
    return this.run.engine === "manual";
  }

  #connect() {
    const scheme = location.protocol === "https:" ? "wss" : "ws";
    const socket = new WebSocket(`${scheme}://${location.host}/api/v1/runs/${this.run.id}/live`);
    socket.onmessage = ({ data }) => this.#apply(JSON.parse(data));
    socket.onclose = ({ code }) => {
      this.line = code === closeDeleted ? "deleted" : "lost";
      if (this.line === "lost") setTimeout(() => this.#connect(), Math.min(4000, 250 * 2 ** this.#failures++));
      this.changed(false);
    };
  }

  /** @param {Update} update */
  #apply(update) {
    if (update.type === "snapshot") [this.points, this.byId] = [[], new Map()];
    const { id, f, until, feasible, phase, step } = update.points;
    for (const i of id.keys()) {
      const point = {
        id: id[i],
        f: f[i] ?? [],
        failed: !f[i],
        until: until[i],
        feasible: feasible[i],
        phase: phase[i],
        step: step[i],
      };
      this.points.push(point);
      this.byId.set(point.id, point);
    }
    for (const [beaten, by] of update.left) {
      const point = this.byId.get(beaten);
      if (point) point.until = by;
    }
    const hasNewData = id.length > 0 || Boolean(update.frame ?? update.curve) || update.run.status !== this.run.status;
    [this.run, this.shortfall, this.line, this.#failures] = [update.run, update.shortfall, "open", 0];
    this.frame = update.frame ?? this.frame;
    this.curve = update.curve ?? this.curve;
    this.changed(hasNewData || update.type === "snapshot");
  }

  /**
   * @param {number} moment a number of evaluations
   * @returns {Point[]} the front as it was then
   */
  frontAt(moment) {
    return this.points.filter((point) => isOnFront(point, moment));
  }
}

/**
 * @param {Point} point
 * @param {number} moment
 */
export function isOnFront({ id, until }, moment) {
  return id <= moment && (until === 0 || until > moment);
}
