import type { Case, Contestant, Section } from "../harness/case.js";

const WORKLOADS = ["movement", "bounce", "steering", "vec3", "states", "decay"];

const COMPILED: Section = { title: "Compiled Lua systems", unit: "ns an entity", meanTarget: 0.5 };
const SIZES: Section = { title: "A compiled system from 25 to 1,000,000 entities", unit: "ns an entity" };
const ALLOCATION: Section = { title: "Allocation in a steady compiled tick", unit: "bytes a tick" };
const INTERPRETED: Section = { title: "Interpreted Lua", unit: "ns an entity" };
const CALLS: Section = { title: "Calls between Lua and the engine", unit: "ns a call" };

const ours = (variant: string): Contestant => ({ name: "ecs-run", worker: "lua-systems", job: { variant } });
const LUAJIT: Contestant = { name: "LuaJIT", worker: "native-lua", job: { variant: "luajit" } };
const LUA: Contestant = { name: "Lua 5.4", worker: "native-lua", job: { variant: "lua5.4" } };
const WASMOON: Contestant = { name: "wasmoon", worker: "wasmoon" };
const FENGARI: Contestant = { name: "fengari", worker: "fengari" };

export function luaCases(): Case[] {
  return [
    ...WORKLOADS.map((work) => ({
      name: `compiled/${work}`,
      section: COMPILED,
      job: { work, size: 100_000, warmUp: 20, batches: 21, repeats: 1 },
      ours: ours("compiled"),
      peers: [LUAJIT],
      beside: [LUA, WASMOON],
      target: { ratio: 1 },
    })),
    ...[25, 250, 1_000, 10_000, 100_000, 1_000_000].map((size) => ({
      name: `sizes/${size}`,
      section: SIZES,
      job: { work: "movement", size, warmUp: 10, batches: 11, repeats: 1_000_000 / size },
      ours: ours("compiled"),
      peers: [LUAJIT],
    })),
    // Destroying is not steady: it keeps the place and the tick for error messages.
    ...WORKLOADS.filter((work) => work !== "decay").map((work) => ({
      name: `allocation/${work}`,
      section: ALLOCATION,
      job: { work, size: 200, warmUp: 20, batches: 9, repeats: 2_000 },
      ours: ours("allocation"),
      peers: [],
      beside: [{ ...ours("allocation-in-world"), name: "ecs-run, `world.step` alone" }],
      target: { value: 0 },
    })),
    ...["no-compile", "query-loop"].flatMap((variant) =>
      WORKLOADS.map((work) => ({
        name: `${variant}/${work}`,
        section: INTERPRETED,
        job: { work, size: 100_000, warmUp: 1, batches: 3, repeats: 1 },
        ours: ours(variant),
        peers: [FENGARI],
        target: { ratio: 1.25 },
      })),
    ),
    {
      name: "calls/signal",
      section: CALLS,
      job: { work: "signal", size: 100_000, warmUp: 5, batches: 11, repeats: 1 },
      ours: { name: "ecs-run", worker: "lua-calls" },
      peers: [FENGARI],
      target: { ratio: 3 },
    },
    ...["spawn-blueprint", "spawn-overrides", "spawn-table"].map((work) => ({
      name: `calls/${work}`,
      section: CALLS,
      job: { work, size: 10_000, warmUp: 5, batches: 9, repeats: 1 },
      ours: { name: "ecs-run", worker: "lua-calls" },
      peers: [],
    })),
  ];
}
