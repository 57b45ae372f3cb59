import { it } from "vitest";

/** Stands for a suite whose tool is missing: it is skipped and says so, or fails if ECS_RUN_REQUIRE_TOOLS is 1. */
export function missingTool(title: string, reason: string): void {
  const required = process.env.ECS_RUN_REQUIRE_TOOLS === "1";
  if (!required) process.stderr.write(`Skipped "${title}": ${reason}.\n`);
  it.skipIf(!required)(title, () => Promise.reject(new Error(reason)));
}
