import { readdirSync } from "node:fs";
import type { Case, Contestant, Effort, Section } from "../harness/case.js";

const WORKLOADS = ["movement", "bounce", "steering", "vec3", "states", "decay"];
const PROGRAMS = readdirSync(new URL("../../lua/programs", import.meta.url)).map((file) => file.replace(".lua", ""));

const ORDINARY: Section = { title: "Ordinary Lua", unit: "ms", meanTarget: 1 };
const MIXED: Section = { title: "Systems that call out, and query loops", unit: "ns an entity" };
const TASKS: Section = { title: "A waiting task", unit: "bytes" };
const COMPILED: Section = { title: "Compiled Lua systems", unit: "ns an entity", meanTarget: 0.5 };
const SIZES: Section = { title: "A compiled system from 25 to 1,000,000 entities", unit: "ns an entity" };
const ALLOCATION: Section = { title: "Allocation in a steady compiled tick", unit: "bytes a tick" };
const INTERPRETED: Section = { title: "Interpreted Lua", unit: "ns an entity" };
const CALLS: Section = { title: "Calls between Lua and the engine", unit: "ns a call" };

const ours = (variant: string): Contestant => ({ name: "ecs-run", worker: "lua-systems", job: { variant } });
export const LUAJIT: Contestant = { name: "LuaJIT", worker: "native-lua", job: { variant: "luajit" } };
const STRUCTS: Contestant = { name: "LuaJIT, FFI", worker: "luajit-structs", job: { variant: "luajit" } };
export const LUA: Contestant = { name: "Lua 5.4", worker: "native-lua", job: { variant: "lua5.4" } };
const WASMOON: Contestant = { name: "wasmoon", worker: "wasmoon" };
const FENGARI: Contestant = { name: "fengari", worker: "fengari" };

function inEdition2({ worker, job }: Contestant): Contestant {
  return { name: "ecs-run, edition 2", worker, job: { ...job, edition: 2 } };
}

function programCase(work: string, effort: Effort): Case {
  const program = { name: "ecs-run", worker: "programs" };
  return {
    name: `programs/${work}`,
    section: ORDINARY,
    job: { work, size: effort === "tiny" ? 1 : 0, warmUp: 0, batches: 1, repeats: 1 },
    ours: program,
    peers: [{ ...LUA, worker: "programs" }],
    beside: [
      inEdition2(program),
      { ...program, name: "ecs-run, all threads", job: { variant: "processor" } },
      { ...LUAJIT, worker: "programs" },
    ],
    target: { ratio: 2.5 },
    tolerance: 0,
  };
}

function mixedCase(kind: string, work: string): Case {
  return {
    name: `${kind}/${work}`,
    section: MIXED,
    job: { work, size: 10_000, warmUp: 10, batches: 11, repeats: 2 },
    ours: ours(kind),
    peers: [LUA],
    beside: [inEdition2(ours(kind)), LUAJIT],
    target: { ratio: 1 },
  };
}

export function luaCases(effort: Effort): Case[] {
  return [
    ...PROGRAMS.map((work) => programCase(work, effort)),
    ...["census", "hunger"].map((work) => mixedCase("mixed", work)),
    ...[...WORKLOADS, "census", "hunger"].map((work) => mixedCase("query-loop", work)),
    ...WORKLOADS.map((work) => ({
      name: `compiled/${work}`,
      section: COMPILED,
      job: { work, size: 100_000, warmUp: 20, batches: 21, repeats: 1 },
      ours: ours("compiled"),
      peers: [LUAJIT],
      beside: [inEdition2(ours("compiled")), STRUCTS, LUA, WASMOON],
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
    ...WORKLOADS.map((work) => ({
      name: `no-compile/${work}`,
      section: INTERPRETED,
      job: { work, size: 100_000, warmUp: 1, batches: 3, repeats: 1 },
      ours: ours("no-compile"),
      peers: [FENGARI],
      target: { ratio: 1.25 },
    })),
    {
      name: "waiting-task",
      section: TASKS,
      job: { work: "waiting", size: 50_000, warmUp: 0, batches: 1, repeats: 1 },
      ours: { name: "ecs-run", worker: "waiting-tasks" },
      peers: [{ ...LUA, worker: "waiting-tasks" }],
      beside: [{ ...LUAJIT, worker: "waiting-tasks" }],
      target: { value: 3_700 },
    },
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
