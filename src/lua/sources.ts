import { LIMITS } from "../core/limits.js";
import { mebibytes } from "../core/words.js";
import { type Parsed, parse } from "./bytecode/parse.js";
import type { Chunk, Proto } from "./bytecode/proto.js";
import { type Call, findLuaCall, runningCalls } from "./calls/stack.js";
import { ScriptError } from "./errors/script-error.js";
import { syntaxHint } from "./errors/syntax-hints.js";
import type { Closure } from "./functions.js";
import { WIDER_INTEGERS } from "./interpreter/operators.js";
import { textToBinary } from "./text/bytes.js";
import { textOf } from "./values.js";
import type { Vm } from "./vm.js";

/** A Lua file. Its name is what errors show, and tells it from every other file. */
export interface Source {
  name: string;
  text: string;
}

interface Position {
  file: string;
  line: number;
}

const LONGEST_LINE = 300;

function wrappingLiteral(literal: string): string {
  return `the literal ${literal.slice(0, 40)} does not fit in 32 bits and wraps around; ${WIDER_INTEGERS}`;
}

/** The function of a chunk that is meant to run. It scans the chunk's globals, and warns of literals that wrap. */
export function prepareChunk(vm: Vm, parsed: Parsed): Closure {
  const { main, wrapping } = parsed;
  vm.addedGlobals?.scan(parsed);
  for (const [i, { literal, line }] of wrapping.entries()) {
    if (line !== wrapping[i - 1]?.line) vm.warnOnce(wrappingLiteral(literal), `${main.proto.chunk.file}:${line}`);
  }
  return main;
}

class LoadedFile {
  private lines: string[] | undefined;

  constructor(
    readonly name: string,
    private readonly text: string,
  ) {}

  line(number: number): string | undefined {
    this.lines ??= this.text.split("\n", 5_000_000);
    return this.lines[number - 1];
  }
}

function shortened(line: string | undefined): string | undefined {
  return line !== undefined && line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}...` : line;
}

/** Loads files, and remembers their text for errors. */
export class Sources {
  private readonly latest = new Map<string, LoadedFile>();
  /** Functions from before a reload keep the text they came from. */
  private readonly byChunk = new WeakMap<Chunk, LoadedFile>();

  constructor(private readonly vm: Vm) {}

  load(source: Source): Closure {
    const [parsed, file] = this.parse(source);
    this.latest.set(source.name, file);
    this.byChunk.set(parsed.main.proto.chunk, file);
    return prepareChunk(this.vm, parsed);
  }

  /** Throws a syntax error, and remembers nothing. */
  parse({ name, text }: Source): [Parsed, LoadedFile] {
    const tooLarge = (): ScriptError =>
      new ScriptError(`${name}: the file is too large: the limit is ${mebibytes(LIMITS.stringBytes)}`, {
        file: name,
      });
    if (text.length > LIMITS.stringBytes) throw tooLarge();
    const plain = text
      .replace(/^\ufeff/, "")
      .replace(/\r\n?/g, "\n")
      .replace(/^#.*/, "");
    const code = textToBinary(plain);
    if (code.length > LIMITS.stringBytes) throw tooLarge();
    const file = new LoadedFile(name, plain);
    const result = parse(this.vm, code, textToBinary(`@${name}`));
    if (typeof result === "string") throw syntaxError(file, textOf(result), code);
    return [result, file];
  }

  /** The file that a function came from. There is none for code given to Lua's `load`. */
  of(proto: Proto): { name: string } | undefined {
    return this.byChunk.get(proto.chunk);
  }

  /** The file of the innermost frame that has one. */
  runningFile(): string | undefined {
    return this.fileIn(runningCalls(this.vm), () => true)?.name;
  }

  /** Reads the "file:line:" that a message starts with, if that file was loaded. */
  positionAtStartOf(message: string): Position | undefined {
    for (const match of message.matchAll(/:(\d+):/g)) {
      const file = message.slice(0, match.index);
      if (this.latest.has(file)) return { file, line: Number(match[1]) };
    }
    return undefined;
  }

  lineAt({ file, line }: Position, calls: readonly Call[]): string | undefined {
    return shortened((this.fileIn(calls, (name) => name === file) ?? this.latest.get(file))?.line(line));
  }

  clear(): void {
    this.latest.clear();
  }

  private fileIn(calls: readonly Call[], wanted: (name: string) => boolean): LoadedFile | undefined {
    const call = findLuaCall(calls, calls.length, (proto) => {
      const file = this.byChunk.get(proto.chunk);
      return file !== undefined && wanted(file.name);
    });
    return call && this.byChunk.get(call.proto.chunk);
  }
}

function syntaxError(file: LoadedFile, original: string, code: string): ScriptError {
  if (code.startsWith("\x1bLua"))
    return new ScriptError(`${file.name}:1: this is compiled Lua; only source text can be loaded`, {
      file: file.name,
      line: 1,
    });
  const parts = original.startsWith(file.name) ? /^:(\d+): (.*)/s.exec(original.slice(file.name.length)) : null;
  let line = Number(parts?.[1] ?? 1);
  const problem = (parts?.[2] ?? original).slice(0, LONGEST_LINE);
  // The end of a file is often an empty line, which shows nothing.
  while (line > 1 && problem.endsWith("<eof>") && !file.line(line)?.trim()) line--;
  const hint = syntaxHint(problem, shortened(file.line(line)) ?? "", shortened(file.line(line - 1)) ?? "");
  const details = { file: file.name, line, sourceLine: shortened(file.line(line)) };
  return new ScriptError(`${file.name}:${line}: ${problem}${hint}`, details);
}
