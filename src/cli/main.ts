import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { EcsError, messageOf } from "../core/errors.js";
import { addRunCommand } from "./commands/run.js";
import { addSweepCommands } from "./commands/sweep/flags.js";
import { addToolCommands } from "./commands/tools.js";
import { Terminal } from "./printing/terminal.js";
import { printable, withoutCredentials } from "./printing/words.js";

// No JavaScript stack is ever shown, and taking one is most of what a script's error costs.
Error.stackTraceLimit = 0;

const terminal = new Terminal();

/** An EcsError that gets this far is a wrong call or an unreadable file. */
function fail(error: unknown): never {
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : 2);
  const expected = error instanceof EcsError;
  const text = expected ? error.message : `internal error, a fault in ecs-run itself: ${messageOf(error)}`;
  terminal.note(printable(withoutCredentials(text)));
  process.exit(expected ? 2 : 1);
}

process.on("uncaughtException", fail);
process.on("exit", () => terminal.flush());

const program = new Command("ecs-run")
  .enablePositionalOptions()
  .exitOverride()
  .configureOutput({
    writeOut: (text) => terminal.write(text),
    writeErr: (text) => terminal.error(text.trimEnd()),
    outputError: (text) => terminal.note(withoutCredentials(text.replace(/^error: /, "").trimEnd())),
  });

addRunCommand(program, process.argv.slice(2), async (call) => {
  process.exit(await (await import("./commands/run-script.js")).runScript(call, terminal));
});
addToolCommands(program, terminal);
addSweepCommands(program, terminal);

// Flags before a command would be read as a run's, and do nothing.
program.hook("preSubcommand", (_, command) => {
  const early = program.options.find((option) => program.getOptionValueSource(option.attributeName()) === "cli");
  if (early) throw new EcsError(`the command comes first, as in: ecs-run ${command.name()} ${early.long} ...`);
});

program
  .optionsGroup("About:")
  .version(createRequire(import.meta.url)("ecs-run/package.json").version, "-v, --version", "print the version")
  .helpOption("-h, --help", "print this help");

await program.parseAsync().catch(fail);
