// The designer's tools: their flags. Each is loaded only when it is called, so that a plain run starts quickly.
import type { Command } from "commander";
import { addBlueprintsFlag, addWorldFlags, anyNumber, path } from "../options.js";
import type { Terminal } from "../printing/terminal.js";

const TEST_SECONDS = 300;

export function addToolCommands(program: Command, terminal: Terminal): void {
  const check = program
    .command("check")
    .description("list every fault in the definitions and scripts, without running the game")
    .argument("[paths...]", "files or folders (default: the working directory)")
    .option("--json", "print the faults as JSON");
  addBlueprintsFlag(check).action(async (paths, flags) => {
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
}
