import { type lua_State, luaE_newthread, luaL_loadbufferx, type Proto, type TString } from "#fengari";
import { LIMITS } from "../core/limits.js";
import { mebibytes } from "../core/words.js";
import { ScriptError } from "./errors/script-error.js";
import { syntaxHint } from "./errors/syntax-hints.js";
import { binaryToBytes, textToBinary } from "./text/bytes.js";
import { findLuaFrame, protoOf } from "./threads.js";
import { textOf, type Value } from "./values.js";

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

/** Compiles binary source code. It returns the function, or the error message as a Lua string. */
export function compile(L: lua_State, code: string, chunkName: string): Value {
  // The parser gets a thread of its own: a halt may abandon it at any point.
  const thread = luaE_newthread(L.l_G);
  luaL_loadbufferx(thread, binaryToBytes(code), code.length, binaryToBytes(chunkName), null);
  return thread.stack[thread.top - 1];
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
  private readonly byChunk = new WeakMap<TString, LoadedFile>();

  constructor(private readonly state: lua_State) {}

  load(source: Source): Value {
    const [result, file] = this.parse(source);
    this.latest.set(source.name, file);
    this.byChunk.set(result.value.p.source, file);
    return result;
  }

  /** Throws a syntax error, and remembers nothing. */
  parse({ name, text }: Source): [Value, LoadedFile] {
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
    const result = compile(this.state, code, textToBinary(`@${name}`));
    if (!result.ttisfunction()) throw syntaxError(file, textOf(result), code);
    return [result, file];
  }

  /** The file that a function came from. There is none for code given to Lua's `load`. */
  of(proto: Proto): { name: string } | undefined {
    return this.byChunk.get(proto.source);
  }

  /** The file of the innermost frame that has one. */
  runningFile(thread: lua_State | null): string | undefined {
    return this.fileIn(thread, () => true)?.name;
  }

  /** Reads the "file:line:" that a message starts with, if that file was loaded. */
  positionAtStartOf(message: string): Position | undefined {
    for (const match of message.matchAll(/:(\d+):/g)) {
      const file = message.slice(0, match.index);
      if (this.latest.has(file)) return { file, line: Number(match[1]) };
    }
    return undefined;
  }

  lineAt({ file, line }: Position, thread: lua_State | null): string | undefined {
    return shortened((this.fileIn(thread, (name) => name === file) ?? this.latest.get(file))?.line(line));
  }

  clear(): void {
    this.latest.clear();
  }

  private fileIn(thread: lua_State | null, wanted: (name: string) => boolean): LoadedFile | undefined {
    const frame = findLuaFrame(thread, (proto) => {
      const file = this.byChunk.get(proto.source);
      return file !== undefined && wanted(file.name);
    });
    const proto = frame && protoOf(frame);
    return proto && this.byChunk.get(proto.source);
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
