import { type Case, type Effort, scaled } from "../harness/case.js";
import { coreCases } from "./core.js";
import { debuggerCases } from "./debugger.js";
import { engineCases } from "./engine.js";
import { habitCases } from "./habits.js";
import { luaCases } from "./lua.js";
import { pageCases } from "./page.js";
import { searchCases } from "./searches.js";
import { sweepCases } from "./sweep.js";

export function allCases(effort: Effort): Case[] {
  const cases = [
    ...luaCases(effort),
    ...habitCases(),
    ...searchCases(effort),
    ...coreCases(),
    ...engineCases(effort),
    ...pageCases(),
    ...debuggerCases(),
    ...sweepCases(effort === "tiny"),
  ];
  // At tiny sizes nothing has warmed up, and the figures mean nothing.
  return cases.map((one) => ({
    ...one,
    job: scaled(effort, one.job),
    target: effort === "tiny" ? undefined : one.target,
  }));
}
