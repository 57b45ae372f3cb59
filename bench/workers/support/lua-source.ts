import { readFileSync } from "node:fs";
import { job } from "./measure.js";

/** A file of bench/lua. The path is from this file's place under bench/dist. */
export function luaPath(name: string): URL {
  return new URL(`../../../lua/${name}.lua`, import.meta.url);
}

export function luaFile(name: string): string {
  return readFileSync(luaPath(name), "utf8");
}

/** A Lua expression that runs a file as a chunk with these arguments, so that no peer needs `require`. */
export function luaCall(name: string, ...args: (string | number)[]): string {
  return `(function(...) ${luaFile(name)}\nend)(${args.join(", ")})`;
}

/** Lua that sets the globals `run` and `checksum` for the job, over plain tables. */
export function overTables(): string {
  const workload = luaCall(`workloads/${job.work}`);
  return `vec3 = ${luaCall("vector-class")}\nrun, checksum = ${luaCall("over-tables", workload, job.size)}\n`;
}
