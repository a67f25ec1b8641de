// What the node and the report hand to the page. The records of Silo/Web/Views define it. Times are in the instance's unit.

type Mode = "pareto" | "lexicographic" | "weighted";

interface FrontView {
  name: string;
  algorithm: string;
  status: "optimal" | "feasible" | "cancelled";
  seconds: number;
  evaluations: number;
  seed: string;
  mode: Mode;
  notes: string[];
  objectives: { name: string; weight: number; bound: number | null }[];
  points: number[][];
  recommended: number;
  shop: ShopView;
}

interface ShopView {
  kind: "single" | "parallel" | "flow" | "job";
  machines: string[];
  resources: { id: string; units: number }[];
  families: string[];
  jobs: JobView[];
  frozenUntil: number[];
  fastest: number;
  clock: ClockView | null;
}

interface JobView {
  id: string;
  family: number | null;
  release: number;
  due: number | null;
  deadline: number | null;
  weight: number;
  isPinned: boolean;
  /** The jobs that it comes after. */
  after: number[];
  /** Only on a route. */
  steps: { id: string; family: number | null; lag: number; isPinned: boolean }[] | null;
}

interface ClockView {
  unitSeconds: number;
  /** Time 0, in milliseconds since 1970. */
  start: number;
  timeZone: string;
  /** The zone's offset from UTC from each instant on, both in milliseconds. */
  offsets: [from: number, offset: number][];
}

/** What the page of a running search needs to know of its instance. */
interface Outline {
  clock: ClockView | null;
  mode: Mode;
}

interface ScheduleView {
  end: number;
  lanes: LaneView[];
  resources: ResourceLaneView[];
  completions: number[];
  tardiness: number[];
  /** The value of every objective that the instance has the data for. */
  figures: Record<string, number>;
  energy: EnergyView | null;
}

interface LaneView {
  jobs: number[];
  /** Only on routes. */
  steps: number[] | null;
  begins: number[];
  starts: number[];
  ends: number[];
  speeds: number[] | null;
  off: [from: number, to: number][];
  closed: [from: number, to: number][];
  /** Where an operation stops, because its machine or one of its resources is closed. */
  pauses: [from: number, to: number][];
  processing: number;
  setup: number;
}

/** The operation at position `k` on machine `m`. */
interface Place {
  m: number;
  k: number;
}

interface ResourceLaneView {
  /** In the order of `from`. */
  holds: HoldView[];
  closed: [from: number, to: number][];
  /** Units × time, without pauses. */
  work: number;
}

/** An operation has `units` units of a resource, from number `unit` on. */
interface HoldView extends Place {
  from: number;
  to: number;
  unit: number;
  units: number;
}

interface EnergyView {
  processing: number;
  setup: number;
  idle: number;
  restarts: number;
  power: [from: number, power: number][];
  surges: [time: number, energy: number][];
  prices: [from: number, price: number][];
}

/** Where an explorer gets its schedules. A report may hold only some. */
interface ScheduleSource {
  holds(index: number): boolean;
  get(index: number): Promise<ScheduleView>;
}

interface ReportData {
  front: FrontView;
  /** By index in the front: the JSON of a ScheduleView, gzipped, in base 64. */
  schedules: Record<number, string>;
}

interface RunStatus {
  id: string;
  name: string;
  algorithm: string;
  objectives: string[];
  submitted: string;
  phase: "queued" | "running" | "finished" | "failed";
  outcome: "optimal" | "feasible" | "cancelled" | null;
  elapsed: number;
  progress: number | null;
  evaluations: number;
  frontSize: number;
  best: number[];
  failure: string | null;
  points?: number[][];
  history?: { elapsed: number; evaluations: number; frontSize: number; best: number[] }[];
  islands?: IslandStatus[];
  topology?: string | null;
}

interface IslandStatus {
  index: number;
  kind: string;
  silo: string | null;
  epochs: number;
  evaluations: number;
  contribution: number;
  sent: number;
  received: number;
  hasEnded: boolean;
}

interface Upload {
  /** The instance as JSON. It stays text, because JavaScript's numbers would round its decimals. */
  instance: string;
  name: string;
  kind: ShopView["kind"];
  jobs: number;
  machines: number;
  objectives: string[];
  /** The objectives that the instance has the data for. */
  possible: string[];
  mode: Mode;
  weights: number[] | null;
  waiting: boolean;
  notes: string[];
}

interface Replan {
  /** Both as JSON. */
  instance: string;
  startFrom: string;
  notes: string[];
}

interface ReviewView {
  values: number[];
  /** How each point of the front compares with the reviewed schedule. */
  standings: ("better" | "same" | "tradeOff" | "worse")[];
  lateJobs: { job: string; tardiness: number; time: Record<string, number>; behind: string[]; delays: DelayView[] }[];
  bottleneck: DelayView | null;
}

interface DelayView {
  /** As a phrase: "step 20 on Lathe". */
  place: string;
  time: number;
}
