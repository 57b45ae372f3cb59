// One game, run by a host, by the command, and by the debug adapter.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { DebugClient } from "@vscode/debugadapter-testsupport";
import { luaFile, luaPath } from "./support/lua-source.js";
import { job, median, report } from "./support/measure.js";

const command = fileURLToPath(new URL("../../../bin/ecs-run.js", import.meta.url));
const program = fileURLToPath(luaPath(job.work));
const source = luaFile(job.work);
const args = [job.size, job.repeats >> 1, job.repeats].map(String);
const here = fileURLToPath(new URL(".", import.meta.url));
const flags = ["--blueprints", here, "--", ...args];

const HOST = `import { createEngine } from "ecs-run";
const engine = await createEngine({ source: process.argv[1], args: process.argv.slice(2) });
while (engine.exitCode === undefined) engine.step();`;

/** Each run gets a fresh process, so that none finds V8 warmer than another. */
function printedBy(...words: string[]): string {
  return execFileSync(process.execPath, words, { cwd: here, encoding: "utf8" });
}

/** The breakpoint is reached in every tick, and its condition is never true. */
async function debugged(withBreakpoint: boolean): Promise<string> {
  const client = new DebugClient(process.execPath, command, "ecs-run");
  // The client can start only an adapter that takes no arguments.
  const { stdout, stdin } = spawn(process.execPath, [command, "debug"], { stdio: ["pipe", "pipe", "inherit"] });
  (client as unknown as { connect(input: object, output: object): void }).connect(stdout, stdin);
  let printed = "";
  client.on("output", ({ body }) => {
    printed += body.output;
  });
  const line = source.split("\n").findIndex((text) => text.includes("-- the breakpoint")) + 1;
  const breakpoints = withBreakpoint ? [{ line, condition: "score < 0" }] : [];
  await client.initializeRequest();
  await client.customRequest("launch", { program, args: flags });
  await client.setBreakpointsRequest({ source: { path: program }, breakpoints });
  await Promise.all([once(client, "terminated"), client.configurationDoneRequest()]);
  await client.disconnectRequest();
  return printed;
}

function play(): string | Promise<string> {
  if (job.variant === "command") return printedBy(command, program, ...flags);
  if (job.variant === "embedded") return printedBy("--input-type=module", "-e", HOST, "--", source, ...args);
  return debugged(job.variant === "breakpoint");
}

const runs: number[][] = [];
while (runs.length < job.warmUp + job.batches) runs.push((await play()).split("\t").map(Number));
report({ figures: { cost: median(runs.map(([cost]) => cost)) }, checksum: runs[0][1] });
