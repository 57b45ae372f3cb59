import { type Case, contestantsOf, type Target } from "./case.js";
import type { Result } from "./job.js";

const ROUNDING = 1e-9;

export interface Entry {
  readonly name: string;
  readonly role: "ours" | "peer" | "beside";
  readonly value?: number;
  readonly checksum?: number;
  readonly skipped?: string;
}

export interface Row {
  readonly name: string;
  readonly section: string;
  readonly unit: string;
  readonly size: number;
  /** Ours comes first. */
  readonly entries: readonly Entry[];
  readonly bestPeer?: string;
  readonly ratio?: number;
  readonly target?: Target;
  /** Left out when there is no target, or too little ran to tell. */
  readonly met?: boolean;
  /** Runs that failed, and checksums that differ. */
  readonly faults: readonly string[];
}

export interface Mean {
  readonly section: string;
  readonly ratio: number;
  readonly target: number;
  readonly met: boolean;
}

export function checksumsAgree({ tolerance = ROUNDING }: Case, ours: number, other: number): boolean {
  return Number.isFinite(other) && Math.abs(other - ours) <= tolerance * Math.abs(ours);
}

function faultsOf(one: Case, results: readonly Result[]): string[] {
  const [ours] = results;
  return contestantsOf(one).flatMap(({ name, job }, index) => {
    const result = results[index];
    if ("failed" in result) return [`${name} failed: ${result.failed}`];
    // Work of another size has another checksum.
    if (!("checksum" in result && "checksum" in ours) || job?.size !== undefined) return [];
    const agrees = checksumsAgree(one, ours.checksum, result.checksum);
    return agrees ? [] : [`${name} has the checksum ${result.checksum}, but ${one.ours.name} has ${ours.checksum}`];
  });
}

/** `index` is a place in `contestantsOf`. */
export function roleOf({ peers }: Case, index: number): Entry["role"] {
  return index === 0 ? "ours" : index <= peers.length ? "peer" : "beside";
}

/** `results` are in the order of `contestantsOf`. */
export function judge(one: Case, results: readonly Result[]): Row {
  const { name, section, target, job } = one;
  const entries = contestantsOf(one).map(({ name, figure = "cost" }, index): Entry => {
    const result = results[index];
    const role = roleOf(one, index);
    if ("figures" in result) return { name, role, value: result.figures[figure], checksum: result.checksum };
    return "skipped" in result ? { name, role, skipped: result.skipped } : { name, role };
  });
  const faults = faultsOf(one, results);
  const row = { name, section: section.title, unit: section.unit, size: job.size, entries, target, faults };
  const ours = entries[0].value;
  if (ours === undefined || faults.length > 0) return row;

  const peers = entries.filter(({ role }) => role === "peer");
  const lowest = Math.min(...peers.map(({ value }) => value ?? Infinity));
  const bestPeer = peers.find(({ value }) => value === lowest)?.name;
  const ratio = bestPeer === undefined ? undefined : ours / lowest;
  if (target && "value" in target) return { ...row, bestPeer, ratio, met: ours <= target.value };
  // The peer that was skipped might have been the best.
  const decided = target && ratio !== undefined && peers.every(({ skipped }) => skipped === undefined);
  return { ...row, bestPeer, ratio, met: decided ? ratio <= target.ratio : undefined };
}

/** For each section that has a target for its mean, and whose every case has a ratio. */
export function meansOf(cases: readonly Case[], rows: readonly Row[]): Mean[] {
  return [...new Set(cases.map(({ section }) => section))].flatMap((section) => {
    const { title, meanTarget: target } = section;
    const logs = cases
      .filter((one) => one.section === section)
      .map((one) => Math.log(rows.find(({ name }) => name === one.name)?.ratio ?? Number.NaN));
    const ratio = Math.exp(logs.reduce((sum, log) => sum + log) / logs.length);
    return target === undefined || Number.isNaN(ratio) ? [] : [{ section: title, ratio, target, met: ratio <= target }];
  });
}
