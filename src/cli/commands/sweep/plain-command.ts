import type { Command } from "commander";
import type { Run } from "../../../sweep/plan.js";
import { EACH_RUN, type SweepFlags } from "./flags.js";

export interface SweepCall {
  readonly script: string;
  readonly args: readonly string[];
  readonly flags: SweepFlags;
  readonly command: Command;
}

/** The command line that makes one run of the sweep again. */
export function plainCommand({ script, args, command }: SweepCall, { seed, params, set }: Run): string {
  const assigned = (flag: string, values: Run["params"]): string[] =>
    Object.entries(values).flatMap(([name, value]) => [flag, `${name}=${value}`]);
  const shared = command.options.flatMap((option) => {
    const name = option.attributeName();
    if (option.helpGroupHeading !== EACH_RUN || name === "seed" || command.getOptionValueSource(name) !== "cli")
      return [];
    const flag = option.long as string;
    const value = command.getOptionValue(name);
    // --strict and --no-strict share one value.
    if (!option.required) return option.negate === !value ? [flag] : [];
    return [value].flat().flatMap((one) => [flag, String(one)]);
  });
  const varied = ["--seed", String(seed), ...assigned("--param", params), ...assigned("--set", set)];
  return ["ecs-run", script, ...varied, ...shared, ...(args.length > 0 ? ["--", ...args] : [])].map(quoted).join(" ");
}

function quoted(word: string): string {
  if (/^[\w=.,:/+@-]+$/.test(word)) return word;
  return process.platform === "win32" ? `"${word.replaceAll('"', '""')}"` : `'${word.replaceAll("'", "'\\''")}'`;
}
