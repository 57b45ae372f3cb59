import type { Case, Contestant, Section } from "../harness/case.js";

const DEBUGGER: Section = { title: "Under the debugger", unit: "ns an entity" };

const run = (name: string, variant: string): Contestant => ({ name, worker: "debugger", job: { variant } });

export function debuggerCases(): Case[] {
  const plain = run("ecs-run", "command");
  const pairs = {
    none: [plain, run("ecs-run embedded", "embedded")],
    attached: [run("ecs-run debug", "attached"), plain],
    "breakpoint-elsewhere": [run("ecs-run debug", "breakpoint"), plain],
  };
  return Object.entries(pairs).map(([name, [ours, peer]]) => ({
    name: `debugger/${name}`,
    section: DEBUGGER,
    job: { work: "debugged", size: 20_000, warmUp: 1, batches: 3, repeats: 600 },
    ours,
    peers: [peer],
    target: { ratio: 1.25 },
  }));
}
