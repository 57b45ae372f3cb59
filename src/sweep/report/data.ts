// What the report's page is given. It holds sums and no rows, so its size does not grow with the runs.
import type { Estimate, Kind } from "../results/tally.js";

export interface Point extends Estimate {
  readonly x: number | string;
  /** The value of `Trend.splitBy`, or none for all runs with this `x`. */
  readonly series?: string;
}

/** One result against one varied value. */
export interface Trend {
  readonly axis: string;
  readonly splitBy?: string;
  readonly points: readonly Point[];
}

export interface Bin {
  readonly from: number;
  readonly to: number;
  readonly series?: string;
  readonly runs: number;
}

export interface Watchable {
  readonly label: string;
  readonly command: string;
}

export interface ResultData {
  readonly name: string;
  readonly kind: Kind;
  readonly overall: Estimate;
  readonly trends: readonly Trend[];
  /** For numbers. */
  readonly histogram?: { readonly splitBy?: string; readonly bins: readonly Bin[] };
  readonly table: readonly (readonly string[])[];
  readonly extremes: readonly Watchable[];
}

export interface ReportData {
  readonly title: string;
  readonly lines: readonly string[];
  readonly errors: readonly Watchable[];
  readonly results: readonly ResultData[];
}
