// The shapes of the API's JSON, and the part of Plotly that the pages use.

interface Label {
  name: string;
  unit: string;
}

interface Variable extends Label {
  min: number;
  max: number;
  integer: boolean;
  log?: boolean;
  step?: number;
  values?: number[];
  /** A design holds a label as its index. */
  labels?: string[];
  baseline: number | null;
}

interface Objective extends Label {
  maximize: boolean;
}

interface Constraint {
  name: string;
  formula: string;
  equality: boolean;
  tolerance: number;
}

interface Problem {
  name: string;
  description: string;
  signature: string;
  variables: Variable[];
  quantities: Label[] | null;
  objectives: Objective[];
  constraints: Constraint[] | null;
  outputs: Label[] | null;
  surrogates: Surrogate[] | null;
  simulated: boolean;
  manual: boolean;
  can_evaluate: boolean;
  hints?: Fault[];
  hull: {
    variance_shares: number[];
    caveat: string;
    warnings: string[];
    speeds: number[];
    parent: Record<string, number>;
  } | null;
}

interface Surrogate {
  name: string;
  inputs: Label[];
  output: Label;
  predicted: number[];
  actual: number[];
  rmse: number;
  r2: number;
  method: string;
  notes: string[] | null;
  warnings: string[];
}

interface Prediction extends Label {
  value: number;
  low: number;
  high: number;
  band: string;
  cautions: string[];
}

interface SolverFailure {
  reason: string;
  exit_code: number;
  stderr: string;
  folder: string;
  attempts: number;
}

/** A problem as the editor holds it. */
interface Edit {
  text: string;
  files: Record<string, string>;
  base: string;
}

interface Fault {
  table: string;
  row: number;
  name: string;
  key: string;
  line: number;
  cause: string;
}

type Row = Record<string, string>;

interface Draft {
  top: Row;
  tables: Record<string, Row[]>;
}

interface Review {
  text: string;
  draft: Draft | null;
  problem: Problem | null;
  faults: Fault[];
}

type Status = "queued" | "running" | "paused" | "finished" | "stopped" | "failed" | "waiting";

interface Run {
  id: number;
  name: string;
  problem_name: string;
  signature: string;
  method: string;
  settings: Record<string, number | string>;
  seed: number;
  workers: number;
  engine: string;
  jobs_queued: number;
  jobs_running: number;
  jobs_reason?: string;
  status: Status;
  message: string;
  budget: number;
  pace: number;
  evaluations: number;
  reused: number;
  failed: number;
  front_size: number;
  seconds: number;
  seconds_left: number | null;
  revision?: number;
  notes?: Note[];
  cautions?: string[];
  activity?: Activity;
  pending?: Pending[];
  amendments?: Amendment[];
}

/** A design that has been handed out, and waits for its results. */
interface Pending {
  id: number;
  variables: Record<string, number | string>;
  step: string;
  since: string;
}

/** What a user tells a run of one design. */
interface Statement {
  id?: number;
  variables?: Record<string, number | string>;
  outputs?: Record<string, number | string>;
  failure?: string;
  give_back?: boolean;
  later?: boolean;
}

interface Amendment {
  design: number;
  kind: "corrected" | "given back";
  detail: string;
  made_at: string;
}

interface Note {
  text: string;
  warning: boolean;
}

/** What a solver's workers are doing. */
interface Activity {
  busy: number;
  running: Running[];
  doubtful: number;
  retries: number;
  next_attempt?: string;
}

interface Running {
  worker: number;
  step: string;
  retry: boolean;
  since: string;
  folder: string;
  variables: number[];
}

interface Design {
  id: number;
  variables: number[];
  quantities: (number | null)[];
  objectives: number[];
  constraints: number[];
  holds: boolean[];
  readings: string[];
  limited: (number | null)[];
  feasible: boolean;
  on_front: boolean;
  failure: string;
  solver_warnings?: string[];
  hull_warnings?: string[];
  folder?: string;
  solver_failure: SolverFailure | null;
  predictions: Prediction[];
  phase: string;
  step: string;
}

interface Shortlisted extends Design {
  name: string;
  note: string;
}

/** Anything drawn in the objective space. Its objectives are all minimised. */
interface Spot {
  id: number;
  f: number[];
}

interface Point extends Spot {
  until: number;
  feasible: boolean;
  failed: boolean;
  phase: string;
  step: string;
}

interface Marks {
  total: number;
  id: number[];
  f: number[][];
  level: number[];
  feasible: boolean[];
  u?: number[][];
}

/** The boxes of one size. The columns describe those on the level's own front. */
interface Level {
  size: number;
  boxes: number;
  selected: number;
  id: number[];
  f: number[][];
  lit: boolean[];
  feasible: boolean[];
}

interface Levels {
  measure: string;
  proviso: string;
  last_id: number;
  unpaid: number;
  all: Level[];
}

interface Trigger {
  by_speed: boolean;
  setting: number;
  threshold: number;
  moves: number;
  searches: number;
  local: number;
  readings?: { spent: number; value: number; median: number; greatest: number; local: number }[];
}

interface Frame {
  levels?: Levels;
  trigger?: Trigger;
  evaluations: number;
  iteration: number;
  axis: string;
  planes: boolean;
  mark_name: string;
  lit_name: string;
  note: string;
  lit: Marks;
  others: Marks;
  local_fronts: number[][];
  partition?: { total: number; box: number[]; corners: number[][]; lit: boolean[] };
  fits: { output: number; predicted: number[]; actual: number[] }[];
  estimates?: { output: string; verdict: "unknown" | "helping" | "idle"; text: string }[];
}

interface Curve {
  evaluations: number[];
  volume: number[];
  estimated: boolean;
  outlook?: { pace: "gaining" | "slowing" | "stalled"; gain: number; verdict: string };
}

interface Shortfall {
  message: string;
  design: number;
}

interface Update {
  type: "snapshot" | "change";
  run: Run;
  points: { id: number[]; f: (number[] | null)[]; until: number[]; feasible: boolean[]; phase: string[]; step: string[] };
  left: [number, number][];
  frame?: Frame;
  curve?: Curve;
  shortfall: Shortfall | null;
}

/** Plotly's traces and layouts have too many forms to spell out. */
// biome-ignore lint/suspicious/noExplicitAny: see above
type PlotOptions = Record<string, any>;

interface Figure {
  traces: PlotOptions[];
  layout: PlotOptions;
  /** The user's zoom and camera last for as long as this stays the same. */
  key?: string;
}

interface PlotElement extends HTMLElement {
  on(event: string, listener: (data: PlotOptions) => void): void;
}

declare const Plotly: {
  react(element: HTMLElement, traces: PlotOptions[], layout: PlotOptions, config: PlotOptions): Promise<PlotElement>;
  toImage(figure: PlotOptions, options: PlotOptions): Promise<string>;
};
