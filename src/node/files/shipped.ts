// Apart from paths.ts, which a host's bundle takes in, and where `import.meta` would mean nothing.
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** A file or a folder that ships with ecs-run. */
export function shippedPath(...parts: string[]): string {
  return join(dirname(createRequire(import.meta.url).resolve("ecs-run/package.json")), ...parts);
}
