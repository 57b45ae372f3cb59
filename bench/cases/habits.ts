import { readFileSync } from "node:fs";
import type { Case, Section } from "../harness/case.js";
import { LUA, LUAJIT } from "./lua.js";

const HABITS: Section = { title: "Everyday habits in a system", unit: "ns an entity" };

const SOURCE = readFileSync(new URL("../../lua/habits/habits.lua", import.meta.url), "utf8");
const NAMES = [...SOURCE.matchAll(/^(?:function habits\.|habits\[")([\w-]+)/gm)].map(([, name]) => name);
/** Plain tables stand in for the engine in these. The others are there for `--against`. */
const WITH_PEERS = ["clamp", "chase", "keys", "states"];

export function habitCases(): Case[] {
  return NAMES.map((work) => ({
    name: `habits/${work}`,
    section: HABITS,
    job: { work, size: 10_000, warmUp: 20, batches: 21, repeats: 5 },
    ours: { name: "ecs-run", worker: "habits" },
    peers: WITH_PEERS.includes(work) ? [LUAJIT, LUA].map((peer) => ({ ...peer, worker: "habits" })) : [],
  }));
}
