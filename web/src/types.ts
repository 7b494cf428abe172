// The bodies of the API, as far as the page reads them. /openapi.json has them whole.

export interface Calendar {
  periods: number;
  period_minutes: number;
  start: string | null;
}

export const STATES = ["held", "promised", "shipped", "cancelled", "expired", "refused"] as const;
export const OUTCOMES = ["on_time", "split", "late", "refused"] as const;
export type State = (typeof STATES)[number];
export type Outcome = (typeof OUTCOMES)[number];

export interface Book extends Calendar {
  throwaway: boolean;
  new_book: string | null;
  sequence: number;
  access: "read" | "write";
  lead_times: string;
  quantities: "whole" | "fractional";
  has_safety_stock: boolean;
  clock: { minute: number; period: number; now?: string; follow: string | null; doubt?: string };
}

export interface Finding {
  severity: "error" | "warning";
  file: string | null;
  row: number | null;
  column: string | null;
  message: string;
  mend: string;
  set_aside?: boolean;
}

export interface Line {
  period: number;
  quantity: number;
}

export interface Reason {
  kind: string;
  message: string;
}

export interface SupplyStep {
  activity: "stock" | "receipt" | "make" | "ship";
  site: string;
  to: string;
  item: string;
  recipe?: string;
  mode?: string;
  quantity: number;
  start_minute: number;
  finish_minute: number;
}

export interface Answer {
  order: string;
  outcome: Outcome | "error";
  proven: boolean;
  lines: Line[];
  added_cost?: number;
  available_by_due?: number;
  reasons?: Reason[];
  supply?: SupplyStep[];
  problems?: Finding[];
}

export interface Order {
  order: string;
  state: State;
  outcome: Outcome;
  site: string;
  item: string;
  quantity: number;
  due: number;
  promised: number | null;
  first_promised: number | null;
  lines: Line[];
  shipped: number;
  unplanned: number;
  partial: boolean;
  use_safety_stock: boolean;
  /** Its group, or the order in an ERP's export that it is a line of. */
  part_of: string | null;
  customer: string | null;
  reasons: Reason[];
  expires_minute?: number;
}

export interface Orders {
  total: number;
  orders: Order[];
}

export interface OrderEvent {
  sequence: number;
  time: string;
  kind: string;
  note: string;
  order: Order;
}

export interface Redating {
  change: "slipped" | "earlier" | "added" | "changed" | "withdrawn";
  periods_moved: number | null;
  before: Line[];
  reasons: string[];
  order: Order;
}

export interface Update {
  applied: boolean;
  kept: number;
  /** Its periods count from this date, which new tables may move. */
  start: string | null;
  changes: Redating[];
  offers?: Redating[];
  offers_complete?: boolean;
  cost?: { before: Cost; after: Cost };
  removed_rows: Record<string, number>;
  problems: Finding[];
}

export interface Shift {
  opens_minute: number;
  closes_minute: number;
}

export interface Resource {
  site: string;
  resource: string;
  shifts: (Shift & { minutes: number; used: number })[];
}

export interface Move {
  id: string;
  reference: string | null;
  status: "planned" | "frozen" | "released" | "started" | "blocked";
  work: "make" | "buy" | "ship";
  site: string;
  to: string;
  item: string;
  recipe?: string;
  mode?: string;
  quantity: number;
  start_minute: number;
  finish_minute: number;
  resources: string[];
  orders: { order: string; quantity: number }[];
}

/** A row of a table, without its blank cells. */
export type Row = Record<string, string>;

export interface ColumnSchema {
  column: string;
  required: boolean;
  numeric: boolean;
  stored: boolean;
  meaning: string;
}

export interface Schemas {
  tables: { table: string; columns: ColumnSchema[] }[];
}

export interface Network {
  sites: { site: string; kind: string; makes: number }[];
  lanes: { from: string; to: string; lead_minutes: number }[];
}

export interface LimitUse {
  id: number;
  activity: "make" | "ship" | "store";
  site: string;
  to: string | null;
  item: string | null;
  periods: { limit: number | null; used: number }[];
}

export const COST_PARTS = [
  "production",
  "transport",
  "setup",
  "containers",
  "fixed",
  "holding",
  "earliness",
  "lateness",
] as const;
export type Cost = Record<(typeof COST_PARTS)[number] | "total", number>;
export type Status = "optimal" | "feasible" | "infeasible" | "unknown";

export interface Progress {
  seconds: number;
  best: number | null;
  bound: number | null;
}

export interface Job {
  job: string;
  state: "running" | "finished" | "cancelled" | "failed";
  scope: "demand" | "orders";
  method: string;
  seconds: number;
  progress: Progress[];
  status?: Status;
  bound?: number | null;
  cost?: Cost;
  reasons?: string[];
  error?: string;
}

export interface Bar {
  start_minute: number;
  finish_minute: number;
  quantity: number;
  item: string | null;
}

export interface Picture extends Calendar {
  status: Status;
  bound: number | null;
  cost: Cost;
  row_count: number;
  rows: { activity: "make" | "ship"; site: string; to: string; bars: Bar[] }[];
  containers: { from: string; to: string; mode?: string; containers: number; size: number; room: number }[];
  sites: { site: string; kind: string; fixed_cost: number; open: boolean }[];
}
