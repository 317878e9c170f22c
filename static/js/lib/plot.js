import { all, el, one, reporting, toast } from "./dom.js";
import { offerEnlarging } from "./enlarge.js";
import { download } from "./files.js";
import { shortened } from "./format.js";
import { colour } from "./palette.js";

const config = { displayModeBar: false, doubleClick: false, scrollZoom: "gl3d", showTips: false };

/** In pixels. The larger is for the back of a lecture room. */
const [usualType, enlargedType] = [12, 15];

/**
 * Plotly reads tags in text, so a user's text goes through here.
 * @param {string} text
 */
export function plain(text) {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;").replaceAll("%{", "%&#123;");
}

/**
 * In 3D, Plotly shows `plain`'s escapes as they are and has no other way to show a bracket, so look-alikes stand in.
 * @param {string} text
 */
export function plainInDepth(text) {
  return text.replaceAll("<", "‹").replaceAll(">", "›");
}

/**
 * Labels for parallel axes, which fit the room between them.
 * @param {(Label & {isObjective?: boolean})[]} labels
 * @param {number} width of the plot
 */
export function parallelTicks(labels, width) {
  const letters = Math.floor(width / labels.length / 5.3);
  const cut = (/** @type {string} */ text, most = letters) => plain(shortened(text, most));
  if (letters < 7) return { tickangle: -55, ticktext: labels.map(({ name, unit }) => `${cut(name, 16)} ${cut(unit, 7)}`) };
  const ticktext = labels.map(({ name, unit, isObjective }) => {
    const parts = name.length > letters ? (name.match(/^(.+?)[_ ](.+)$/)?.slice(1) ?? [name]) : [name];
    const text = parts.map((part) => cut(part)).join("<br>");
    return (isObjective ? [`<b>${text}</b>`, cut(unit), "better ↑"] : [text, cut(unit)]).filter(Boolean).join("<br>");
  });
  return { tickangle: 0, ticktext };
}

/**
 * @param {string} title
 * @param {PlotOptions} [more]
 */
export function axis(title, more = {}) {
  return {
    title: { text: title, standoff: 8 },
    gridcolor: colour("grid"),
    linecolor: colour("line"),
    zeroline: false,
    automargin: true,
    exponentformat: "SI",
    minexponent: 4,
    separatethousands: true,
    ...more,
  };
}

/**
 * @param {string} title
 * @param {PlotOptions} [more]
 */
export function depthAxis(title, more = {}) {
  const looks = { gridcolor: colour("line"), showspikes: false, tickfont: { size: 10 }, nticks: 5, tickangle: 0 };
  return { ...axis(title), title: { text: title, font: { size: title.length > 24 ? 10 : 11 } }, ...looks, ...more };
}

/**
 * @param {PlotOptions[]} axes x, y and z
 * @param {number[]} [eye] where it is seen from
 */
export function sceneLayout([xaxis, yaxis, zaxis], eye = [-1.45, -1.55, 0.9]) {
  const distance = [xaxis, yaxis, zaxis].some(({ title }) => title.text.length > 24) ? 1.13 : 1; // room for long titles
  const [x, y, z] = eye.map((coordinate) => coordinate * distance);
  const camera = { eye: { x, y, z }, center: { x: 0, y: 0, z: -0.2 } };
  return { scene: { xaxis, yaxis, zaxis, aspectmode: "cube", camera }, margin: { l: 0, r: 0, t: 24, b: 0 } };
}

/**
 * Plotly sizes a 3D scene by its height alone, and would cut the sides off a cube in a narrow plot. Other shapes fit themselves.
 * @param {PlotOptions} scene
 * @param {number} aspect the plot's width over its height
 * @param {number} zoom of the axes' type
 */
function fitted(scene, aspect, zoom) {
  const tallest = 0.88; // of the width, which the axes' titles need too
  const spare = scene.aspectmode === "cube" ? Math.max(0, 1 - tallest * aspect) / 2 : 0;
  const axes = ["xaxis", "yaxis", "zaxis"].map((name) => {
    const zoomed = structuredClone(scene[name]);
    for (const font of [zoomed.tickfont, zoomed.title?.font]) if (font?.size) font.size *= zoom;
    return [name, zoomed];
  });
  return { ...scene, ...Object.fromEntries(axes), domain: { y: [spare, 1 - spare] } };
}

/**
 * A figure with nothing to draw, which says why.
 * @param {string} text
 * @returns {Figure}
 */
export function notice(text) {
  const annotations = [
    { text, showarrow: false, xref: "paper", yref: "paper", x: 0.5, y: 0.5, font: { color: colour("muted") } },
  ];
  return { traces: [], layout: { xaxis: { visible: false }, yaxis: { visible: false }, annotations }, key: "notice" };
}

/** @type {Promise<boolean> | undefined} */
let loading;

/** Pages that always plot load Plotly themselves. The others get it when they first need it. It gives false if that fails. */
function loadPlotly() {
  loading ??= new Promise((resolve) => {
    if ("Plotly" in globalThis) return resolve(true);
    const src = new URL("../../vendor/plotly-strict.min.js", import.meta.url).href;
    const onerror = () => {
      loading = undefined; // the next drawing tries again
      toast("The plots could not be loaded. Check that the server is running, and load the page again.");
      resolve(false);
    };
    document.head.append(el("script", { src, onload: () => resolve(true), onerror }));
  });
  return loading;
}

/** A plot that redraws as often as the machine allows, and keeps the user's zoom and camera. */
export class Plot {
  /** @type {PlotOptions} what the user changed, by its path in the layout */
  #held = {};
  #key = "";
  #revision = 0;
  #isStale = false;
  #isBusy = false;
  #isListening = false;
  #isPressed = false;
  #lastWheel = 0;
  /** @type {unknown} */
  #hovered;

  /**
   * @param {string} id
   * @param {() => Figure} build
   * @param {object} [listeners]
   * @param {(data: never) => void} [listeners.pick] gets the customdata of a clicked point
   * @param {Record<string, (data: PlotOptions) => void>} [listeners.events] Plotly's own
   */
  constructor(id, build, { pick = () => {}, events = {} } = {}) {
    this.element = one(`#${id}`);
    this.build = build;
    this.pick = /** @type {(data: unknown) => void} */ (pick);
    this.events = events;
    this.#watchPointer();
    this.#wireTools(id);
    addEventListener("themechange", () => this.redraw());
    new ResizeObserver(() => this.redraw()).observe(this.element);
  }

  redraw() {
    this.#isStale = true;
    if (!this.#isBusy) this.#drawWhileStale();
  }

  reset() {
    this.#held = {};
    this.#revision++;
    this.redraw();
  }

  async #drawWhileStale() {
    this.#isBusy = true;
    try {
      if (!(await loadPlotly())) return;
      while (this.#isStale) {
        await new Promise(requestAnimationFrame);
        // Drawing in the middle of a gesture would snatch the view from the user's hand.
        if (this.#isPressed || performance.now() - this.#lastWheel < 300) continue;
        this.#isStale = false;
        if (this.element.clientWidth === 0) break;
        const start = performance.now();
        await this.#draw();
        await new Promise(requestAnimationFrame);
        await new Promise((resolve) => setTimeout(resolve, Math.min(1000, performance.now() - start)));
      }
    } finally {
      this.#isBusy = false;
    }
  }

  /** @returns {{data: PlotOptions[], layout: PlotOptions}} */
  #figure() {
    const { traces, layout, key = "" } = this.build();
    if (key !== this.#key) [this.#key, this.#held] = [key, {}];
    const size = this.element.closest(".enlarged") ? enlargedType : usualType;
    /** @type {PlotOptions} */
    const whole = {
      width: this.element.clientWidth,
      height: this.element.clientHeight,
      paper_bgcolor: colour("panel"),
      plot_bgcolor: colour("panel"),
      font: { family: getComputedStyle(this.element).fontFamily, size, color: colour("text") },
      margin: { l: 56, r: 14, t: 26, b: 44 },
      legend: {
        orientation: "h",
        x: 0,
        y: 1,
        yanchor: "bottom",
        bgcolor: colour("panel", 0),
        font: { size: size - 1 },
        itemsizing: "constant",
        traceorder: "normal",
      },
      hovermode: "closest",
      hoverlabel: { bgcolor: colour("panel"), bordercolor: colour("line"), font: { color: colour("text") } },
      uirevision: `${key} ${this.#revision}`,
      ...layout,
    };
    if (whole.scene) whole.scene = fitted(whole.scene, whole.width / whole.height, size / usualType);
    for (const [path, value] of Object.entries(this.#held)) {
      const [part, property] = path.split(".");
      if (whole[part]) whole[part] = { ...whole[part], [property]: structuredClone(value) };
    }
    return { data: traces, layout: whole };
  }

  async #draw() {
    const { data, layout } = this.#figure();
    const plot = await Plotly.react(this.element, data, layout, config);
    if (this.#isListening) return;
    this.#isListening = true;
    plot.on("plotly_relayout", (change) => this.#hold(change));
    plot.on("plotly_doubleclick", () => this.reset());
    plot.on("plotly_hover", ({ points }) => {
      this.#hovered = points[0].data.type === "scatter3d" ? points[0].customdata : undefined;
    });
    plot.on("plotly_unhover", () => {
      this.#hovered = undefined;
    });
    plot.on("plotly_click", ({ points }) => {
      if (points[0].data.type !== "scatter3d" && points[0].customdata) this.pick(points[0].customdata);
    });
    for (const [name, listener] of Object.entries(this.events)) plot.on(name, listener);
  }

  /** @param {PlotOptions} change */
  #hold(change) {
    if (change["scene.camera"]) this.#held["scene.camera"] = structuredClone(change["scene.camera"]);
    const layout = /** @type {PlotOptions} */ (this.element).layout;
    for (const name of new Set(Object.keys(change).map((path) => path.match(/^([xy]axis\d*)\.range/)?.[1]))) {
      if (name) this.#held[`${name}.range`] = [...layout[name].range];
    }
  }

  /** In 3D, Plotly takes the start of every turn for a click. So a click is told here, by the pointer standing still. */
  #watchPointer() {
    let [x, y] = [0, 0];
    const options = { capture: true, passive: true };
    this.element.addEventListener(
      "pointerdown",
      (event) => {
        [x, y, this.#isPressed] = [event.clientX, event.clientY, event.button === 0];
      },
      options,
    );
    this.element.addEventListener(
      "wheel",
      () => {
        this.#lastWheel = performance.now();
      },
      options,
    );
    const release = (/** @type {PointerEvent} */ event) => {
      if (this.#isPressed && this.#hovered && Math.hypot(event.clientX - x, event.clientY - y) < 4) this.pick(this.#hovered);
      this.#isPressed = false;
    };
    addEventListener("pointerup", release, options);
    addEventListener("pointercancel", release, options);
  }

  /** @param {string} id */
  #wireTools(id) {
    for (const tool of all(`[data-tools="${id}"] [data-tool]`)) {
      const format = tool.dataset.tool ?? "";
      if (format === "enlarge") {
        offerEnlarging(tool, id);
        continue;
      }
      tool.onclick = reporting(async () => {
        if (format === "reset") return this.reset();
        const figure = this.#figure();
        for (const trace of figure.data) if (trace.type === "scattergl") trace.type = "scatter"; // true vectors
        const size = { width: Math.max(800, figure.layout.width), height: Math.max(500, figure.layout.height) };
        const picture = await Plotly.toImage(figure, { format, ...size, scale: format === "png" ? 2 : 1 });
        download(picture, `${document.title.replace(/ · Hullfront$/, "")} ${id}`, format);
      });
    }
  }
}
