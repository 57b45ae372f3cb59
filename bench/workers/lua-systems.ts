import { GCProfiler, getHeapStatistics } from "node:v8";
import { luaNumber, strictEngine } from "./support/engine.js";
import { luaCall } from "./support/lua-source.js";
import { costOf, job, measure, report, type Workload } from "./support/measure.js";

const form = job.variant === "query-loop" ? '"loop"' : '"each"';
const engine = await strictEngine({
  source: `startSum, sum = ${luaCall("over-engine", luaCall(`workloads/${job.work}`), job.size, form)}`,
  edition: job.edition,
  compile: job.variant !== "no-compile",
});

const workload: Workload = {
  operations: job.size,
  run: job.variant === "allocation-in-world" ? () => engine.world.step() : () => engine.step(),
  checksum() {
    engine.run("startSum()");
    engine.step();
    return luaNumber(engine, "sum()");
  },
};

/** Counts what the heap has gained, with what collections have freed meanwhile. */
function allocationMeter(): () => number {
  const collections = new GCProfiler();
  let freed = 0;
  collections.start();
  return () => {
    const used = getHeapStatistics().used_heap_size;
    for (const { beforeGC, afterGC } of collections.stop().statistics) {
      freed += beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize;
    }
    collections.start();
    return used + freed;
  };
}

if (job.variant?.startsWith("allocation")) {
  // Reading the meter allocates too, but less than a byte for each tick of a batch.
  const cost = Math.floor(costOf({ ...workload, operations: 1 }, allocationMeter()));
  report({ figures: { cost }, checksum: workload.checksum() });
} else measure(workload);
