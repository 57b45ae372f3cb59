import { readFileSync } from "node:fs";
import { totalmem } from "node:os";
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { mebibytes } from "../core/words.js";
import { oldSpaceBytes } from "./old-space.js";

const MIB = 2 ** 20;
/** What Node itself takes of a cap on the whole process. */
const NODE_BYTES = 64 * MIB;
/** The rest is room for a table to double, and for the run to end in good order. */
const USABLE_SHARE = 0.6;
/** Garbage may pass the limit by this much, so that a full but steady world is not collected at every check. */
const SLACK = 1.15;
const LEAST_OUTSIDE_HEAP_BYTES = 1024 * MIB;
const ALWAYS_FINE_BYTES = 24 * MIB;
/** A save or a load gives back what it takes, and asks before each large step, so it may have this share more. */
const LOAN = 0.35;

/** Makes a `Platform.checkMemory`. It measures the whole process, which is what Node would abort. */
export function memoryGuard(): (borrowed?: number) => string | undefined {
  let limits: { heap: number; total: number } | undefined;
  let collect: (() => void) | undefined;
  const shortage = (slack: number, borrowed: number | undefined): string | undefined => {
    const { used_heap_size: used, external_memory: outside, heap_size_limit: heapLimit } = getHeapStatistics();
    const heap = used + (borrowed ?? 0);
    if (heap + outside < ALWAYS_FINE_BYTES) return undefined;
    limits ??= limitsFor(heapLimit);
    const [share, tell] = borrowed === undefined ? [slack, message] : [slack + LOAN, refusal];
    if (heap + outside > limits.total * share) return tell(limits.total, "give the process more memory");
    if (heap <= limits.heap * share) return undefined;
    return tell(limits.heap, `raise it with NODE_OPTIONS=--max-old-space-size=${Math.round((2 * heapLimit) / MIB)}`);
  };
  return (borrowed) => {
    if (shortage(SLACK, borrowed) === undefined) return undefined;
    collect ??= garbageCollector();
    collect();
    if (shortage(1, borrowed) === undefined) return undefined;
    // The first collection only starts to free typed arrays.
    collect();
    return shortage(1, borrowed);
  };
}

function refusal(limit: number, mend: string): string {
  return `out of memory: that much data does not fit in the memory limit of ${mebibytes(limit)}; ${mend}`;
}

function message(limit: number, mend: string): string {
  return `out of memory: the world holds more than the memory limit of ${mebibytes(limit)}. Does something grow without end? If not, ${mend}`;
}

function limitsFor(heapLimit: number): { heap: number; total: number } {
  const heap = oldSpaceBytes(heapLimit) * USABLE_SHARE;
  const cap = Math.min(totalmem(), process.constrainedMemory() || Infinity) - NODE_BYTES;
  const wanted = heap + Math.max(heapLimit, LEAST_OUTSIDE_HEAP_BYTES);
  return { heap, total: Math.min(wanted, Math.min(cap, roomUnderUlimit()) * USABLE_SHARE) };
}

/** What `ulimit -v` and `ulimit -d` leave, on Linux. */
function roomUnderUlimit(): number {
  try {
    const [limits, status] = ["limits", "status"].map((name) => readFileSync(`/proc/self/${name}`, "latin1"));
    const room = (limit: RegExp, used: RegExp): number =>
      Number(limit.exec(limits)?.[1] ?? Infinity) - 1024 * Number(used.exec(status)?.[1] ?? 0);
    return Math.min(room(/address space +(\d+)/, /VmSize:\s+(\d+)/), room(/data size +(\d+)/, /VmData:\s+(\d+)/));
  } catch {
    return Infinity;
  }
}

function garbageCollector(): () => void {
  const { gc } = globalThis;
  if (gc) return () => gc();
  setFlagsFromString("--expose-gc");
  const collect: () => void = runInNewContext("gc");
  setFlagsFromString("--no-expose-gc");
  return collect;
}
