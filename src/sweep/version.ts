import { createRequire } from "node:module";

/** Runs can be compared only when one version made them all. */
export function productVersion(): string {
  return createRequire(import.meta.url)("ecs-run/package.json").version;
}
