// The baseline of `--against`: today's workers and Lua, in a folder where "ecs-run" is another commit's build.
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";

// The path is from this file's place under bench/dist.
const { builtCommit, CACHE, CommitError, ROOT }: typeof import("../../scripts/commit-builds.mjs") = await import(
  new URL("../../../scripts/commit-builds.mjs", import.meta.url).href
);

export { CommitError };

/** Calls `use` with the folder of the workers that run on `commit`. */
export function withBaseline<T>(commit: string, use: (workers: string) => T): T {
  const build = builtCommit(commit);
  // Under node_modules, the workers still find today's tools, such as the debug client.
  const root = mkdtempSync(join(CACHE, "bench-"));
  try {
    writeFileSync(join(root, "package.json"), '{ "type": "module" }');
    mkdirSync(join(root, "node_modules"));
    symlinkSync(build, join(root, "node_modules/ecs-run"), "junction");
    symlinkSync(join(build, "bin"), join(root, "bin"), "junction");
    // These are copies, since Node resolves a module's imports from its real path.
    for (const folder of ["bench/dist", "bench/lua", "lua/examples"])
      cpSync(join(ROOT, folder), join(root, folder), { recursive: true });
    return use(join(root, "bench/dist/workers"));
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
