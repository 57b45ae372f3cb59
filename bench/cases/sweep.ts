import type { Case, Section } from "../harness/case.js";

const TIME: Section = { title: "Sweeps", unit: "ms a run" };
const MEMORY: Section = { title: "A sweep's coordinator", unit: "MiB" };

const once = (work: string, size: number) => ({ work, size, warmUp: 0, batches: 1, repeats: 1 });

export function sweepCases(tiny: boolean): Case[] {
  return [
    {
      name: "sweep/two-cores",
      section: TIME,
      job: once("game", tiny ? 2 : 200),
      ours: { name: "ecs-run", worker: "sweep", job: { variant: "2" } },
      peers: [{ name: "ecs-run, one core", worker: "sweep", job: { variant: "one core" } }],
      // V8 then compiles and collects on the other core.
      beside: [{ name: "ecs-run, one thread", worker: "sweep", job: { variant: "1" } }],
      target: { ratio: 0.588 },
    },
    {
      name: "sweep/overhead",
      section: TIME,
      job: { ...once("empty", 5_000), variant: "1" },
      ours: { name: "ecs-run", worker: "sweep" },
      peers: [],
      target: { value: 10 },
    },
    ...["redis", "coordinator"].map((figure) => ({
      name: `sweep/cpu-of-${figure}`,
      section: TIME,
      job: { ...once("empty", 5_000), variant: "redis" },
      ours: { name: "ecs-run", worker: "sweep", figure },
      peers: [],
    })),
    {
      name: "sweep/heap",
      section: MEMORY,
      job: { ...once("empty", 100_000), variant: "2" },
      ours: { name: "ecs-run", worker: "sweep", figure: "memory" },
      peers: [],
      target: { value: 64 },
    },
  ];
}
