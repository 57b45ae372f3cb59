// `ecs-run sweep` and `ecs-run worker`: their flags. The rest is loaded only when one of them is called.
import { type Command, Option } from "commander";
import {
  type Assignments,
  addWorldFlags,
  anyNumber,
  assignments,
  path,
  type WorldFlags,
  wholeNumber,
} from "../../options.js";
import type { Terminal } from "../../printing/terminal.js";
import { checkArguments, checkScript } from "../run.js";

export interface WorkerFlags {
  readonly jobs?: number;
  /** True for the flag with no URL. */
  readonly redis?: string | true;
}

export interface SweepFlags extends WorldFlags, WorkerFlags {
  readonly seeds?: string;
  readonly param?: Assignments;
  readonly set?: Assignments;
  readonly ticks?: number;
  readonly seconds?: number;
  readonly bail?: boolean;
  readonly load?: string;
  readonly saveDir?: string;
  readonly out?: string;
  readonly report?: string;
  readonly resume?: boolean;
}

/** The flags under this heading mean what they do in a plain run. */
export const EACH_RUN = "Each run:";

const MOST_JOBS = 1024;
const CREDENTIALS =
  "Redis's address may come from REDIS_URL, and its credentials from REDIS_USERNAME and REDIS_PASSWORD.";
const EXAMPLES = `
VALUES is a list (50,80,110), a range (1..5), a range with a step (0.5..2:0.25), or a list of those.
${CREDENTIALS}

Example:
  ecs-run sweep main.lua --seeds 1..50 --param price=50,80,110 --seconds 300 --out results.csv

Exit status: 0; 1 if a run failed; 2 for a wrong call, an unreadable file or no Redis.`;

function jobsFlag(): Option {
  return new Option("--jobs <N>", "runs at a time (default: one for each core)").argParser(wholeNumber(1, MOST_JOBS));
}

export function addSweepCommands(program: Command, terminal: Terminal): void {
  const sweep = program
    .command("sweep")
    .description("run a script for many seeds and values, and sum up what it reports")
    .usage("script.lua [options] [-- ARG...]")
    .argument("<script>")
    .argument("[args...]")
    .addHelpText("after", EXAMPLES)
    .optionsGroup("What varies:")
    .addOption(new Option("--seeds <VALUES>", "the seeds for each combination (default: 1)").conflicts("seed"))
    .option("--param <NAME=VALUES>", "what param(NAME, default) gives; may be repeated", assignments)
    .option("--set <PATH=VALUES>", "change a blueprint, as in Tower.health.max=10..30:10; may be repeated", assignments)
    .optionsGroup("Results:")
    .option("--out <FILE>", "write a row for each run, as .csv or .jsonl", path)
    .option("--report <FILE>", "write charts as one .html file", path)
    .option("--resume", "go on with a sweep that was stopped")
    .optionsGroup("Who runs it:")
    .addOption(jobsFlag())
    .option("--redis [URL]", "hand the runs to the workers at this Redis")
    .optionsGroup(EACH_RUN)
    .addOption(new Option("--ticks <N>", "run N ticks").argParser(wholeNumber(0)).conflicts("seconds"))
    .option("--seconds <S>", "run S seconds of game time (default: until idle, 60 at most)", anyNumber(0))
    .option("--bail", "stop a run at its first script error")
    .option("--load <FILE>", "load a save before the script starts", path)
    .option("--save-dir <DIR>", "where loadGame looks; no run writes there (default: saves)", path);
  addWorldFlags(sweep).action(async (script: string, args: string[], flags: SweepFlags) => {
    checkScript(script, program);
    checkArguments(args);
    process.exit(await (await import("./sweep.js")).sweep({ script, args, flags, command: sweep }, terminal));
  });

  program
    .command("worker")
    .description("make runs for the sweeps at a Redis, until stopped")
    .addHelpText("after", `\n${CREDENTIALS}`)
    .option("--redis [URL]", "as in redis://HOST:6379")
    .addOption(jobsFlag())
    .action(async (flags: WorkerFlags) => {
      process.exit(await (await import("./worker.js")).worker(flags, terminal));
    });
}
