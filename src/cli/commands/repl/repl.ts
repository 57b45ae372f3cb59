// `ecs-run repl [script]`: reads entries from a terminal or a pipe.
import { createInterface, type Interface } from "node:readline";
import { EcsError } from "../../../core/errors.js";
import { LIMITS } from "../../../core/limits.js";
import { isLua } from "../../../engine/file-names.js";
import type { ScriptError } from "../../../lua/errors/script-error.js";
import { DiskProject } from "../../../node/disk-project.js";
import { readSource } from "../../../node/files/read.js";
import { commandSaves } from "../../../node/save-folder.js";
import { Session, type SessionOptions } from "../../../node/session.js";
import { compileEntry, completions, PROMPT_FILE } from "../../../tools/prompt.js";
import type { WorldFlags } from "../../options.js";
import { ErrorPrinter } from "../../printing/error-printer.js";
import type { Terminal } from "../../printing/terminal.js";
import { counted, printable } from "../../printing/words.js";
import { checkArguments } from "../run.js";
import { recordedRun } from "../run-recording.js";
import { COMMANDS, runCommand } from "./commands.js";
import { Evaluator } from "./evaluator.js";
import { HISTORY_LINES, History } from "./history.js";
import { Keyboard } from "./keyboard.js";

interface ReplFlags extends WorldFlags {
  readonly load?: string;
  readonly saveDir?: string;
  readonly replay?: string;
}

/** In game time. On a terminal there is Ctrl-C instead. */
const LONGEST_PIPED_WAIT = 3600;

export function repl(first: string | undefined, rest: string[], flags: ReplFlags, terminal: Terminal): Promise<number> {
  // With no script before the dashes, the parser takes the first argument for one.
  const noScript = first !== undefined && process.argv.indexOf("--") === process.argv.length - rest.length - 2;
  const [script, args] = noScript && !isLua(first) ? [undefined, [first, ...rest]] : [first, rest];
  checkArguments(args);
  return new Repl(script, args, flags, terminal).run();
}

class Repl {
  readonly session: Session;
  readonly evaluator: Evaluator;
  private readonly errors: ErrorPrinter;
  private readonly onTerminal = process.stdin.isTTY === true && process.stdout.isTTY === true;
  private keyboard: Keyboard | undefined = undefined;
  /** The lines so far of an entry that is not finished. */
  private entry: string[] = [];
  private busy = false;
  private closed = false;
  private linesTyped = 0;
  /** Ctrl-C also drops the lines that were typed ahead, up to this one. */
  private lastDropped = 0;

  constructor(
    script: string | undefined,
    args: string[],
    flags: ReplFlags,
    private readonly terminal: Terminal,
  ) {
    const { blueprints, load, saveDir, replay, ...engine } = flags;
    const options: SessionOptions = {
      project: new DiskProject({ script, blueprints }),
      engine: { ...engine, args, saves: commandSaves(saveDir) },
      load: load === undefined ? undefined : readSource(load, load, LIMITS.saveBytes),
      poll: () => {
        if (this.busy && this.keyboard?.poll()) this.interrupt();
        this.evaluator.poll();
      },
    };
    if (replay === undefined) this.session = new Session(options);
    else if (script === undefined)
      throw new EcsError("name the recorded script, as in: ecs-run repl main.lua --replay");
    else {
      this.session = recordedRun(script, { ...flags, open: false }, options).session;
      const length = counted(this.session.options.ticks ?? 0, "tick");
      terminal.note(printable(`${replay} lasts ${length}; its input comes as you .step`));
    }
    this.evaluator = new Evaluator(this.session, this.onTerminal ? Infinity : LONGEST_PIPED_WAIT);
    this.errors = new ErrorPrinter(terminal);
    this.session.on("output", (bytes) => terminal.write(bytes));
    this.session.on("notice", (text) => terminal.note(printable(text)));
    this.session.on("scriptError", (error) => this.report(error));
  }

  async run(): Promise<number> {
    const { session, terminal } = this;
    await this.perform(() => session.start());
    if (this.onTerminal) terminal.write("Lua 5.3 in a paused world. Type .help for help.\n");
    const reader = this.onTerminal
      ? this.openTerminal()
      : createInterface({ input: process.stdin, crlfDelay: Infinity });
    this.prompt(reader);
    let number = 0;
    for await (const line of reader) {
      if (++number <= this.lastDropped) continue;
      await this.perform(() => this.accept(line));
      if (session.runtime.exitCode !== undefined) break;
      this.prompt(reader);
    }
    reader.close();
    if (this.entry.length > 0) terminal.note("the input ended in the middle of an entry, which was not run");
    return session.runtime.exitCode ?? 0;
  }

  private openTerminal(): Interface {
    const history = new History();
    const reader = createInterface({
      input: process.stdin,
      output: process.stdout,
      history: history.lines,
      historySize: HISTORY_LINES,
      completer: (line: string) => this.complete(line),
    });
    this.keyboard = new Keyboard();
    reader.on("line", () => this.linesTyped++);
    reader.on("history", (lines) => history.save(lines));
    reader.on("close", () => {
      this.closed = true;
      if (this.session.runtime.exitCode === undefined) this.terminal.write("\n");
    });
    reader.on("SIGINT", () => {
      if (this.busy) return this.interrupt();
      const wasEmpty = reader.line === "" && this.entry.length === 0;
      this.entry = [];
      reader.write(null, { ctrl: true, name: "e" });
      reader.write(null, { ctrl: true, name: "u" });
      if (wasEmpty) this.terminal.write("\n(to leave, press Ctrl-D or type .exit)\n");
      this.prompt(reader);
    });
    return reader;
  }

  private interrupt(): void {
    this.lastDropped = this.linesTyped;
    this.evaluator.interrupt();
  }

  private prompt(reader: Interface): void {
    if (!this.onTerminal || this.closed) return;
    reader.setPrompt(this.entry.length > 0 ? ">> " : "> ");
    reader.prompt(true);
  }

  private complete(line: string): [string[], string] {
    if (this.busy) return [[], line];
    if (/^\.[a-z]*$/.test(line)) return [Object.keys(COMMANDS).filter((name) => name.startsWith(line)), line];
    const [names, typed] = completions(this.session.runtime, line.replace(/^\.entities (\S+ )*/, '"'));
    return [names.filter((name) => !/\p{Cc}/u.test(name)), typed];
  }

  private async perform(work: () => unknown): Promise<void> {
    this.busy = true;
    await this.evaluator.attempt(work);
    this.busy = false;
    this.errors.summarise();
    this.terminal.endLine();
    this.terminal.flush();
  }

  private async accept(line: string): Promise<void> {
    const text = [...this.entry, line].join("\n");
    // On a later line, ".x" goes on from the line before, unless it is a command.
    const isCommand = this.entry.length === 0 ? /^\s*\.[a-z]/i.test(line) : line.trim() === ".exit";
    this.entry = [];
    try {
      if (isCommand) this.print(await runCommand(this, line), "\n");
      else {
        const fn = compileEntry(this.session.runtime, text);
        if (fn) this.print(await this.evaluator.evaluate(fn), "\t");
        else this.entry = [text];
      }
    } catch (error) {
      if (!(error instanceof EcsError)) throw error;
      this.terminal.error(this.terminal.styled("red", printable(error.message)));
    }
  }

  private print(parts: readonly string[], separator: string): void {
    if (parts.length === 0) return;
    this.terminal.endLine();
    this.terminal.write(`${printable(parts.join(separator))}\n`);
  }

  /** What was just typed is still on the screen, so it is not quoted or traced. */
  private report(error: ScriptError): void {
    const isDirect = error.file === PROMPT_FILE && !error.traceback.match(/^\t(?!\[engine\]|repl:\d+: in main chunk)/m);
    if (isDirect) this.terminal.error(this.terminal.styled("red", printable(error.message)));
    else this.errors.report(error);
  }
}
