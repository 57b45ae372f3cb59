// V8 tells only the limit of its whole heap. Node aborts when the old generation is full, which is a part of that.
import { resourceLimits } from "node:worker_threads";

const MIB = 2 ** 20;

/** The bytes that long-lived objects may take. `flags` are Node's own, in the order that it reads them. */
export function oldSpaceBytes(
  heapLimit: number,
  flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(" "),
): number {
  const old = mebibytesIn(flags, /max[-_]old[-_]space[-_]size[= ]"?(\d+)/g);
  if (old) return Math.min(old * MIB, heapLimit);
  const semi = mebibytesIn(flags, /max[-_]semi[-_]space[-_]size[= ]"?(\d+)/g);
  // Up to Node 22 the young generation is at most 48 MiB, and since then 192.
  const usual = Number.parseInt(process.versions.node, 10) <= 22 ? 48 : 192;
  const young = semi ? 3 * semi : (resourceLimits.maxYoungGenerationSizeMb ?? usual);
  return Math.max(heapLimit - young * MIB, heapLimit / 4);
}

function mebibytesIn(flags: string, flag: RegExp): number {
  return Number([...flags.matchAll(flag)].at(-1)?.[1] ?? 0);
}
