// Sets today's build beside another commit's, for `--against`.
import type { Case } from "./case.js";
import type { Result } from "./job.js";
import { checksumsAgree } from "./judge.js";

export interface Comparison {
  readonly name: string;
  readonly section: string;
  readonly unit: string;
  readonly size: number;
  readonly today?: number;
  readonly baseline?: number;
  /** Today's figure over the baseline's. Left out when only the baseline's is 0. */
  readonly ratio?: number;
  /** Why one of the builds did not run the case. */
  readonly skipped?: string;
  /** A run of today's build that failed, or checksums that differ. */
  readonly faults: readonly string[];
}

export interface OverallMean {
  readonly ratio: number;
  /** How many cases it covers. */
  readonly cases: number;
}

/** The line that says what went wrong, without the source line and the stack that Node prints around it. */
function reasonIn(stderr: string): string {
  const lines = stderr.split("\n").map((line) => line.trim());
  const matching = (pattern: RegExp) => lines.find((line) => pattern.test(line));
  return matching(/^ecs-run: /) ?? matching(/^\w*Error\b.*: /) ?? lines[0];
}

export function compare(one: Case, commit: string, today: Result, baseline: Result): Comparison {
  const figureOf = (result: Result) => ("figures" in result ? result.figures[one.ours.figure ?? "cost"] : undefined);
  const [ours, theirs] = [figureOf(today), figureOf(baseline)];
  const { title: section, unit } = one.section;
  const size = one.ours.job?.size ?? one.job.size;
  const row = { name: one.name, section, unit, size, today: ours, baseline: theirs, faults: [] };

  if ("failed" in today) return { ...row, faults: [`today's build failed: ${today.failed}`] };
  if ("skipped" in today) return { ...row, skipped: today.skipped };
  if ("failed" in baseline) return { ...row, skipped: `${commit} cannot run it: ${reasonIn(baseline.failed)}` };
  if ("skipped" in baseline) return { ...row, skipped: baseline.skipped };
  if (!checksumsAgree(one, today.checksum, baseline.checksum))
    return { ...row, faults: [`${commit} has the checksum ${baseline.checksum}, but today's has ${today.checksum}`] };
  const ratio = ours === theirs ? 1 : Number(ours) / Number(theirs);
  return Number.isFinite(ratio) ? { ...row, ratio } : row;
}

/** The geometric mean. It leaves out a ratio of 0, which would hide all the others. */
export function overallMean(rows: readonly Comparison[]): OverallMean | undefined {
  const logs = rows.flatMap(({ ratio = 0 }) => (ratio > 0 ? [Math.log(ratio)] : []));
  if (logs.length === 0) return undefined;
  return { ratio: Math.exp(logs.reduce((sum, log) => sum + log) / logs.length), cases: logs.length };
}
