// `ecs-run script.lua`: its flags, and the checks on how it was called.
import { basename, dirname, join } from "node:path";
import { type Command, Option } from "commander";
import { EcsError, nearestName } from "../../core/errors.js";
import { isLua } from "../../engine/file-names.js";
import { isFolder, namesIn, Spellings, statOf } from "../../node/files/paths.js";
import {
  type Assignments,
  addWorldFlags,
  anyNumber,
  assignments,
  path,
  type WorldFlags,
  wholeNumber,
} from "../options.js";

export interface RunFlags extends WorldFlags {
  readonly ticks?: number;
  readonly seconds?: number;
  readonly realtime?: boolean;
  readonly bail?: boolean;
  readonly watch?: boolean;
  readonly catchUp?: boolean;
  readonly view?: boolean;
  readonly port?: number;
  readonly open: boolean;
  readonly profile?: boolean;
  readonly dump?: string;
  readonly load?: string;
  readonly saveDir?: string;
  readonly record?: string;
  readonly replay?: string;
  readonly param?: Assignments;
  readonly set?: Assignments;
}

export interface RunCall {
  readonly script: string;
  /** The script's own. */
  readonly args: string[];
  readonly flags: RunFlags;
}

const EXAMPLES = `
Examples:
  ecs-run init my-game                   write a small game to start from
  ecs-run main.lua                       simulate as fast as possible
  ecs-run main.lua --view --watch        play it, and see each save at once
  ecs-run main.lua --seconds 5 --dump -  print the world after 5 s of game time
  ecs-run build main.lua                 make a web page of it, to give away
  ecs-run main.lua -- hard 3             give the script arg[1] and arg[2]

Exit status: 0; 1 after a script error; 2 for a wrong call or unreadable file.`;

/** `words` is what the program is going to parse. `run` gets a call that has been checked. */
export function addRunCommand(program: Command, words: readonly string[], run: (call: RunCall) => Promise<void>): void {
  program
    .description("Runs a Lua script in a world of entities, with physics.")
    .usage("script.lua [options] [-- ARG...]\n       ecs-run COMMAND [options]")
    .argument("[script]")
    .argument("[args...]")
    .addHelpText("after", EXAMPLES)
    .optionsGroup("How long it runs:")
    .addOption(new Option("--ticks <N>", "run N ticks").argParser(wholeNumber(0)).conflicts("seconds"))
    .option(
      "--seconds <S>",
      "run S seconds of game time (default: until nothing more can happen, 60 at most)",
      anyNumber(0),
    )
    .option("--realtime", "run at the clock's pace until stopped")
    .option("--bail", "stop at the first script error")
    .optionsGroup("While it runs:")
    .option("--watch", "reload files as they are saved")
    .option("--catch-up", "when a save restarts the game, replay the input so far")
    .option("--view", "show the world in a browser")
    .option("--port <N>", "the viewer's port (default: a free one)", wholeNumber(0, 65_535))
    .option("--no-open", "print the viewer's address without opening it")
    .option("--profile", "print the time that each system and handler took")
    .optionsGroup("Files:")
    .option("--dump <FILE>", "write the final world as a save; - is stdout", path)
    .option("--load <FILE>", "load a save before the script starts; - is stdin", path)
    .option("--save-dir <DIR>", "where saveGame keeps its slots (default: saves)", path)
    .option("--record <FILE>", "keep the seed, the input and the viewer's edits", path)
    .option("--replay <FILE>", "play a recording again", path)
    .optionsGroup("The world:")
    .option("--param <NAME=VALUE>", "what param(NAME, default) gives; may be repeated", assignments)
    .option("--set <PATH=VALUE>", "change a blueprint, as in Tower.health.max=20; may be repeated", assignments);
  addWorldFlags(program).action(async (script: string | undefined, args: string[], flags: RunFlags) => {
    if (words.length === 0) program.help({ error: true });
    if (script === "help" && !statOf(script))
      (program.commands.find((command) => command.name() === args[0]) ?? program).help();
    if (script === undefined) throw new EcsError("name the script to run, as in: ecs-run main.lua");
    checkScript(script, program);
    checkArguments(args, words);
    checkFlags(flags);
    await run({ script, args, flags });
  });
}

export function checkScript(script: string, program: Command): void {
  if (isFolder(script)) {
    const main = join(script, "main.lua");
    throw new EcsError(`cannot run ${script}: it is a folder${statOf(main) ? `; did you mean '${main}'?` : ""}`);
  }
  if (new Spellings().find(script) !== undefined) return;
  const commands = program.commands.map((command) => command.name());
  if (commands.includes(script)) throw new EcsError(`the command comes first, as in: ecs-run ${script} [options]`);
  if (script === "run") throw new EcsError("a script needs no command, as in: ecs-run main.lua");
  const scripts = namesIn(dirname(script)).filter((name) => isLua(name));
  const name = basename(script);
  const file = scripts.includes(`${name}.lua`) ? `${name}.lua` : nearestName(name, scripts);
  const near = file === undefined ? nearestName(script, commands) : join(dirname(script), file);
  const hint = near === undefined ? "" : `; did you mean '${near}'?`;
  throw new EcsError(`cannot read ${script}: there is no such file${hint}`);
}

export function checkArguments(args: readonly string[], words: readonly string[] = process.argv.slice(2)): void {
  const dashes = words.indexOf("--");
  if (args.length > (dashes < 0 ? 0 : words.length - dashes - 1))
    throw new EcsError(`unexpected argument '${args[0]}': one script runs at a time, and its own arguments follow --`);
}

function checkFlags(flags: RunFlags): void {
  if (flags.catchUp && !flags.watch) throw new EcsError("--catch-up is for a run that a save restarts; add --watch");
  if (flags.saveDir !== undefined && statOf(flags.saveDir)?.isDirectory() === false)
    throw new EcsError(`cannot keep saves in ${flags.saveDir}: it is a file; name a folder`);
  if (!flags.view && (flags.port !== undefined || !flags.open))
    throw new EcsError(`${flags.open ? "--port" : "--no-open"} is for the viewer; add --view`);
}
