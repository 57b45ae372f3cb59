import type { Case, Effort, Section } from "../harness/case.js";

const PHYSICS: Section = { title: "Physics", unit: "ns a body" };
const START: Section = { title: "Start-up", unit: "ms" };
const RELOAD: Section = { title: "Hot reload", unit: "ns an entity" };
const SCALING: Section = { title: "Ten times the size", unit: "ms" };
const SOAK: Section = { title: "Soak", unit: "bytes of growth an entity" };

export function engineCases(effort: Effort): Case[] {
  const small = { full: 1, quick: 0.25, tiny: 0.0025 }[effort];
  return [
    ...["balls", "small-balls"].map((work) => ({
      name: `physics/${work}`,
      section: PHYSICS,
      job: { work, size: 2_000, warmUp: 10, batches: 7, repeats: 60 },
      ours: { name: "ecs-run", worker: "physics" },
      peers: [
        { name: "Rapier `World.step`", worker: "rapier" },
        { name: "Rapier `PhysicsPipeline.step`", worker: "rapier", job: { variant: "pipeline" } },
      ],
      target: { ratio: 1.5 },
      tolerance: 0.05,
    })),
    {
      name: "start-up",
      section: START,
      job: { work: "start-up", size: 1, warmUp: 2, batches: 15, repeats: 1 },
      ours: { name: "ecs-run", worker: "start-up", job: { variant: "ecs-run" } },
      peers: [{ name: "node -e 0", worker: "start-up", job: { variant: "node" } }],
      target: { ratio: 8 },
    },
    ...["fields", "components"].map((work) => ({
      name: `reload/${work}`,
      section: RELOAD,
      job: { work, size: 10_000, warmUp: 3, batches: 9, repeats: 1 },
      ours: { name: "ecs-run reload", worker: "reload", figure: "reload" },
      peers: [{ name: "ecs-run spawn", worker: "reload", figure: "spawn" }],
      target: { ratio: 1 },
    })),
    ...Object.entries({ definitions: 400, save: 2_000, load: 2_000 }).map(([work, full]) => {
      const size = full * small;
      return {
        name: `scaling/${work}`,
        section: SCALING,
        job: { work, size, warmUp: 2, batches: 3, repeats: 1 },
        ours: { name: "ecs-run, ten times", worker: "scaling", job: { size: size * 10 } },
        peers: [{ name: "ecs-run", worker: "scaling", job: { size, repeats: 10 } }],
        target: { ratio: 12 },
      };
    }),
    ...["javascript", "webassembly"].map((figure) => ({
      name: `soak/${figure}`,
      section: SOAK,
      job: { work: "soak", size: 1_000_000, warmUp: 0, batches: 1, repeats: 1 },
      ours: { name: "ecs-run", worker: "soak", figure },
      peers: [],
      target: { value: 1 },
    })),
  ];
}
