// `ecs-run debug`: the debug adapter on stdin and stdout, or its extension for VS Code.
import { readFileSync } from "node:fs";
import { StringDecoder } from "node:string_decoder";
import { isatty } from "node:tty";
import { Command, CommanderError } from "commander";
import { EcsError } from "../../core/errors.js";
import { Adapter, type LaunchArguments } from "../../debugger/adapter.js";
import { cannot } from "../../node/files/failure.js";
import { shippedPath } from "../../node/files/shipped.js";
import { checkOutput, writeOutput } from "../../node/files/write.js";
import { Channel, type Outlet } from "../printing/channel.js";
import { Terminal } from "../printing/terminal.js";
import { printable } from "../printing/words.js";
import { addRunCommand, type RunCall } from "./run.js";
import { runScript } from "./run-script.js";

export function writeExtension(file: string, terminal: Terminal): number {
  if (!/\.vsix$/i.test(file)) throw new EcsError(`the extension's file must end in .vsix, got ${file}`);
  checkOutput(file);
  writeOutput(file, readFileSync(shippedPath("dist", "ecs-run.vsix")));
  terminal.write(printable(`Wrote ${file}. Install it with:\n  code --install-extension ${file}\n`));
  return 0;
}

export function serveEditor(): void {
  if (isatty(0))
    throw new EcsError(
      "an editor starts this command, and speaks to it on stdin; for VS Code, run: ecs-run debug --vsix",
    );
  const stdout = new Channel(1);
  const outlet = (category: "stdout" | "stderr"): Outlet => {
    const decoder = new StringDecoder();
    const write = (bytes: Uint8Array): void => adapter.connection.print(category, decoder.write(Buffer.from(bytes)));
    return { isTerminal: false, failure: undefined, write };
  };
  const terminal = new Terminal(outlet("stdout"), outlet("stderr"));
  const adapter: Adapter = new Adapter({
    write: (text) => stdout.write(Buffer.from(text)),
    flush: () => terminal.flush(),
    async launch(args, prepared) {
      return runScript(await callOf(args), terminal, (session) => {
        // A handler could not run while the game is stopped, so these must end the process by themselves.
        for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.removeAllListeners(signal);
        return prepared(session);
      });
    },
  });
}

/** Reads the flags as the command line would. */
async function callOf({ program, args = [], cwd }: LaunchArguments): Promise<RunCall> {
  try {
    if (cwd !== undefined) process.chdir(cwd);
  } catch (error) {
    throw cannot(`enter the folder ${cwd}`, error);
  }
  const words = [program, ...args.map(String)];
  const command = new Command("ecs-run")
    .helpOption(false)
    .exitOverride()
    .configureOutput({ writeOut() {}, writeErr() {} });
  const call = await new Promise<RunCall>((found, fail) => {
    addRunCommand(command, words, async (checked) => found(checked));
    command.parseAsync(words, { from: "user" }).catch((error) => {
      fail(error instanceof CommanderError ? new EcsError(error.message.replace(/^error: /, "")) : error);
    });
  });
  if ([call.flags.load, call.flags.replay].some((file) => file === "-" || file === "/dev/stdin"))
    throw new EcsError("stdin is the editor's line to the debugger; name a file");
  return call;
}
