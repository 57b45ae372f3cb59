import type { Case, Contestant, Section } from "../harness/case.js";

const ITERATION: Section = { title: "Iteration in TypeScript", unit: "ns a visit" };
const VIEWS: Section = { title: "Iteration with `each`", unit: "ns a visit" };
const STRUCTURE: Section = { title: "Changes and look-ups in TypeScript", unit: "ns an entity" };
const HANDLERS: Section = { title: "A Lua blueprint with two handlers", unit: "ns, and bytes, an entity" };
const MEMORY: Section = { title: "Memory", unit: "bytes an entity" };

const OURS: Contestant = { name: "ecs-run", worker: "core" };
const BITECS: Contestant = { name: "bitECS", worker: "bitecs" };
const MINIPLEX: Contestant = { name: "miniplex", worker: "miniplex" };
const KOOTA: Contestant = { name: "koota", worker: "koota" };
const PIECS: Contestant = { name: "piecs", worker: "piecs" };
const WOLF: Contestant = { name: "wolf-ecs", worker: "wolf-ecs" };

/** The entities in each case of noctjs/ecs-benchmark. */
const PUBLISHED_SIZES = { "packed-1": 5_000, "packed-5": 1_000, simple: 4_000, fragmented: 2_600 };

function iterations(name: string, rest: Omit<Case, "name" | "job">): Case[] {
  return Object.entries(PUBLISHED_SIZES).flatMap(([work, published]) =>
    [published, 100_000].map((size) => ({
      name: `${name}/${work}/${size}`,
      job: { work, size, warmUp: 40, batches: 21, repeats: Math.ceil((work === "packed-5" ? 3e5 : 1e6) / size) },
      ...rest,
    })),
  );
}

/** `ratio` is the target, over `peer`. */
function changes(name: string, work: string, ours: Contestant, peer: Contestant, ratio: number): Case[] {
  return (ours === OURS ? [1_000, 100_000] : [100_000]).map((size) => {
    // koota copies its list of pending removals for each one, so 100,000 would take it many minutes.
    const koota = work === "get" || size === 1_000 ? [KOOTA] : [];
    const others = [...(work === "get" ? [] : [WOLF, PIECS]), BITECS, MINIPLEX, ...koota];
    return {
      name: `${name}/${size}`,
      section: STRUCTURE,
      job: {
        work,
        size,
        warmUp: 10,
        batches: 9,
        repeats: ((work === "get" || ours !== OURS ? 10 : 1) * 100_000) / size,
      },
      ours,
      peers: [peer],
      beside: ours === OURS ? others.filter((other) => other !== peer) : [],
      target: size === 100_000 ? { ratio } : undefined,
    };
  });
}

export function coreCases(): Case[] {
  const each = { ...OURS, job: { variant: "each" } };
  return [
    ...iterations("iterate", {
      section: ITERATION,
      ours: OURS,
      peers: [BITECS, MINIPLEX, KOOTA],
      target: { ratio: 1.1 },
    }),
    ...iterations("each", { section: VIEWS, ours: each, peers: [MINIPLEX], target: { ratio: 1 } }),
    ...changes("add-remove", "add-remove", OURS, WOLF, 1),
    ...changes("spawn-destroy", "spawn-destroy", OURS, WOLF, 2),
    ...changes("spawn-batch", "spawn-destroy", { ...OURS, job: { variant: "batch" } }, PIECS, 1),
    ...changes("get", "get", OURS, MINIPLEX, 2),
    ...Object.entries({ time: "cost", size: "bytes" }).map(([name, figure]) => ({
      name: `handlers/${name}`,
      section: HANDLERS,
      job: { work: "handlers", size: 100_000, warmUp: 3, batches: 7, repeats: 1 },
      ours: { name: "ecs-run", worker: "handlers", figure },
      peers: [{ name: "ecs-run with none", worker: "handlers", job: { variant: "none" }, figure }],
      target: { ratio: 1.5 },
    })),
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
