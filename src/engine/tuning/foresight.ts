// What a script that has only just started may yet do, going by the calls that are written out in its files.
import { orElse } from "../../core/errors.js";
import { type Call, outlineOf, stringIn, type Written } from "../../lua/bytecode/literal-calls.js";
import { candidatePaths } from "../../lua/module-paths.js";
import type { Source } from "../../lua/sources.js";
import { scalarFrom } from "../../scripting/tuning.js";
import { isLua } from "../file-names.js";
import type { Runtime } from "../runtime.js";
import type { Scalar } from "../types.js";

/** The names that some function is given. */
export class Mentions {
  /** Each with the argument after it, if that is written out too. */
  readonly written = new Map<string, Scalar | undefined>();
  /** Whether a name may be worked out at run time. */
  computed = false;
}

export class Foresight {
  readonly params = new Mentions();
  readonly blueprints = new Mentions();
  private readonly visited = new Set<string>();

  /** Reads every file that has run, and every module that one of them names. */
  constructor(private readonly runtime: Runtime) {
    for (const [name, text] of runtime.definitions.lastRead.texts) {
      if (text !== undefined && (isLua(name) || name === runtime.options.file)) this.visit({ name, text });
    }
  }

  private visit(source: Source): void {
    if (this.visited.has(source.name)) return;
    this.visited.add(source.name);
    const outline = orElse(() => outlineOf(this.runtime.vm.sources.parse(source)[0].main), undefined);
    const calls = outline?.calls ?? [];
    this.note(this.params, /\bparam\b/, source, calls);
    this.note(this.blueprints, /\bregisterEntityBlue[Pp]rint\b/, source, calls);
    for (const { name, args } of calls) if (name === "require") this.require(stringIn(args[0]));
  }

  private note(mentions: Mentions, callee: RegExp, { text }: Source, calls: readonly Call[]): void {
    const found = calls.filter(({ name }) => callee.exec(name)?.[0] === name);
    // The function may go by another name here, or the file may not compile.
    if (found.length === 0 && callee.test(text.replace(/--.*/g, ""))) mentions.computed = true;
    for (const { args } of found) {
      const name = stringIn(args[0]);
      if (name === undefined) mentions.computed = true;
      else mentions.written.set(name, mentions.written.get(name) ?? this.scalarIn(args[1]));
    }
  }

  private require(name: string | undefined): void {
    if (name === undefined) {
      this.params.computed = this.blueprints.computed = true;
      return;
    }
    const { project, vm } = this.runtime;
    for (const path of candidatePaths(name, vm.modules.path)) {
      const source = orElse(() => project.findModule(path), undefined);
      if (!source) continue;
      this.visit(source);
      return;
    }
  }

  private scalarIn(written: Written | undefined): Scalar | undefined {
    if (written?.kind !== "constant") return undefined;
    return scalarFrom(this.runtime.bridge, written.value) as Scalar | undefined;
  }
}
