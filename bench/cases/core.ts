import type { Case, Contestant, Section } from "../harness/case.js";

const ITERATION: Section = { title: "Iteration in TypeScript", unit: "ns a visit" };
const STRUCTURE: Section = { title: "Changes and look-ups in TypeScript", unit: "ns an entity" };
const MEMORY: Section = { title: "Memory", unit: "bytes an entity" };

const OURS: Contestant = { name: "ecs-run", worker: "core" };
const EACH: Contestant = { name: "ecs-run `each`", worker: "core", job: { variant: "each" } };
const PEERS: Contestant[] = [
  { name: "bitECS", worker: "bitecs" },
  { name: "miniplex", worker: "miniplex" },
  { name: "koota", worker: "koota" },
];

/** The entities in each case of noctjs/ecs-benchmark. */
const PUBLISHED_SIZES = { "packed-1": 5_000, "packed-5": 1_000, simple: 4_000, fragmented: 2_600 };

export function coreCases(): Case[] {
  return [
    ...Object.entries(PUBLISHED_SIZES).flatMap(([work, published]) =>
      [published, 100_000].map((size) => ({
        name: `iterate/${work}/${size}`,
        section: ITERATION,
        job: { work, size, warmUp: 40, batches: 21, repeats: Math.ceil((work === "packed-5" ? 3e5 : 1e6) / size) },
        ours: OURS,
        peers: PEERS,
        beside: [EACH],
        target: { ratio: 1.1 },
      })),
    ),
    ...["add-remove", "spawn-destroy", "get"].flatMap((work) =>
      [1_000, 100_000].map((size) => ({
        name: `${work}/${size}`,
        section: STRUCTURE,
        job: { work, size, warmUp: 3, batches: 7, repeats: 100_000 / size },
        ours: OURS,
        // koota copies its list of pending removals for each one, so 100,000 would take it many minutes.
        peers: work === "get" || size === 1_000 ? PEERS : PEERS.filter(({ name }) => name !== "koota"),
        target: work === "get" ? undefined : { ratio: 1 / 3 },
      })),
    ),
    {
      name: "memory",
      section: MEMORY,
      job: { work: "memory", size: 1_000_000, warmUp: 0, batches: 1, repeats: 1 },
      ours: { name: "ecs-run", worker: "memory", job: { variant: "world" } },
      peers: [{ name: "bare arrays", worker: "memory", job: { variant: "arrays" } }],
      target: { value: 128 },
    },
  ];
}
