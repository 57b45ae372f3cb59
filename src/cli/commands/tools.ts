// The designer's tools: their flags. Each is loaded only when it is called, so that a plain run starts quickly.
import { type Command, Option } from "commander";
import { addProjectFlags, addWorldFlags, anyNumber, path } from "../options.js";
import type { Terminal } from "../printing/terminal.js";

const TEST_SECONDS = 300;

export function addToolCommands(program: Command, terminal: Terminal): void {
  program
    .command("init")
    .description("write a small game to start from; it overwrites nothing")
    .argument("<DIR>", "the game's folder", path)
    .action(async (folder) => {
      process.exit((await import("./init.js")).init(folder, terminal));
    });

  const check = program
    .command("check")
    .description("list every fault in the definitions and scripts, without running the game")
    .argument("[paths...]", "files or folders (default: the working directory)")
    .option("--json", "print the faults as JSON");
  addProjectFlags(check).action(async (paths, flags) => {
    process.exit((await import("./check.js")).check(paths, flags, terminal));
  });

  const test = program
    .command("test")
    .description("run the tests in *_test.lua, each in a fresh world")
    .argument("[paths...]", "files or folders (default: the working directory)")
    .option("--filter <TEXT>", "run only the tests with TEXT in their name or their file's")
    .option("--junit <FILE>", "also write a JUnit report", path)
    .option("--seconds <S>", "the game time that one test may take", anyNumber(0), TEST_SECONDS);
  addWorldFlags(test).action(async (paths, flags) => {
    process.exit((await import("./test/test.js")).test(paths, flags, terminal));
  });

  const types = program
    .command("types")
    .description("write LuaLS definitions of the API and of the project's components and blueprints")
    .argument("[path]", "the project's folder, or its main script", ".")
    .option("--out <FILE>", "where to write them; - is stdout (default: types/ecs-run.lua in the project)", path);
  addProjectFlags(types).action(async (target, flags) => {
    process.exit((await import("./types.js")).types(target, flags, terminal));
  });

  const build = program
    .command("build")
    .description("check the game, then write it as a web page that needs no ecs-run")
    .argument("[script]", "the main script", "main.lua")
    .option("--out <DIR>", "a new folder, or that of an earlier build", path, "build")
    .option("--zip", "also write a zip of it there, as game portals take")
    .option("--single-file", "put everything into index.html, which then plays from disk");
  addProjectFlags(build).action(async (script, flags) => {
    process.exit((await import("./build.js")).build(script, flags, terminal));
  });

  program
    .command("debug")
    .description("the debug adapter, for an editor to start; it speaks on stdin and stdout")
    .addOption(new Option("--vsix [FILE]", "write its extension for VS Code instead").preset("ecs-run.vsix"))
    .action(async ({ vsix }) => {
      const { serveEditor, writeExtension } = await import("./debug.js");
      if (vsix === undefined) serveEditor();
      else process.exit(writeExtension(vsix, terminal));
    });

  const repl = program
    .command("repl")
    .description("inspect, change and step a world from a Lua prompt")
    .usage("[script] [options] [-- ARG...]")
    .argument("[script]", "runs up to its first wait before the prompt")
    .argument("[args...]", "after --, the script's own")
    .option("--replay <FILE>", "give the world a recording's input as it is stepped", path)
    .option("--load <FILE>", "load a save before the script starts", path)
    .option("--save-dir <DIR>", "where saveGame keeps its slots (default: saves)", path);
  addWorldFlags(repl).action(async (script, args, flags) => {
    process.exit(await (await import("./repl/repl.js")).repl(script, args, flags, terminal));
  });
}
