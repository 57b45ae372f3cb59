import type { Case, Effort, Section } from "../harness/case.js";

const FLOCK: Section = { title: "A flock", unit: "ns a boid" };

export function searchCases(effort: Effort): Case[] {
  const job = { work: "near", size: 1_000, warmUp: 10, batches: 11, repeats: 10 };
  const ours = { name: "ecs-run", worker: "flock" };
  const large = effort === "tiny" ? 520 : job.size * 10;
  return [
    {
      name: "flock/near",
      section: FLOCK,
      job,
      ours,
      peers: [{ name: "Lua 5.4", worker: "flock", job: { variant: "lua5.4" } }],
      beside: [{ name: "LuaJIT", worker: "flock", job: { variant: "luajit" } }],
      target: { ratio: 1 },
      tolerance: 1e-3,
    },
    {
      name: "flock/ten-times",
      section: FLOCK,
      job,
      ours: { ...ours, name: "ecs-run, larger", job: { size: large } },
      peers: [{ ...ours, job: { size: large / 10 } }],
      target: { ratio: 1.2 },
    },
    {
      name: "flock/scenery",
      section: FLOCK,
      job: { ...job, work: "entitiesNear" },
      ours: { ...ours, name: "ecs-run, larger", job: { variant: "scenery" } },
      peers: [ours],
      target: { ratio: 1.2 },
    },
  ];
}
