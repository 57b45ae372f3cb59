// The globals that a later release added, as a script of the first release needs them: nil until it assigns them.
//
// When a chunk loads, global-use.ts decides from its bytecode whether it uses such a name for a variable of its own.
// If so, lower.ts follows each of its reads with a comparison that turns the engine's function into nil. The global
// itself never changes, so other files keep the engine's function, and their code gains no instruction.
import type { ParsedFunction } from "#fengari";
import type { Instruction } from "../bytecode/instruction.js";
import type { Hiding } from "../bytecode/lower.js";
import type { Parsed } from "../bytecode/parse.js";
import { NIL, type Value } from "../values.js";
import type { Vm } from "../vm.js";
import { globalUse } from "./global-use.js";

/** A read that may have to hide the engine's function. */
interface Site {
  readonly name: string;
  readonly pc: number;
  /** Whether it does so only once another file has claimed the name. */
  readonly conditional: boolean;
}

function standInWarning(name: string): string {
  const mend = "to use the engine's, remove the stand-in or move to edition 2; to keep your own, rename it";
  return `this stand-in for a missing '${name}' hides the engine's function of that name; ${mend}`;
}

export class AddedGlobals {
  /** Whether some file calls one of the engine's functions, and so was not written for the first release. */
  called = false;
  /** The names that some file has for a global of its own. Replaced, never changed, so a reload can roll it back. */
  private claimed: ReadonlySet<string> = new Set();
  private readonly functions: ReadonlyMap<string, Value>;
  private readonly sites = new WeakMap<ParsedFunction, Site[]>();
  /** By chunk, the comparisons of its top level, which starts to run before the modules that it requires have loaded. */
  private readonly unarmed = new Map<string, { readonly name: string; readonly comparison: Instruction }[]>();

  /** Each of `names` must hold the engine's function by now. */
  constructor(
    private readonly vm: Vm,
    names: readonly string[],
  ) {
    this.functions = new Map(names.map((name) => [name, vm.globals.get(name)]));
  }

  /** Call it before the chunk runs. */
  scan({ main, code }: Parsed): void {
    for (const name of this.functions.keys()) {
      if (!code.includes(name)) continue;
      const { owns, claims, calls, reads, standInLine } = globalUse(main.proto.parsed, name, this.vm.globals);
      if (standInLine !== undefined && this.vm.globals.get(name) === this.functions.get(name))
        this.vm.warnOnce(standInWarning(name), `${main.proto.chunk.file}:${standInLine}`);
      this.called ||= calls && !this.claimed.has(name);
      for (const { parsed, pc } of reads) {
        const sites = this.sites.get(parsed) ?? [];
        sites.push({ name, pc, conditional: !owns });
        this.sites.set(parsed, sites);
      }
      // A chunk that `load` gave another environment assigns no global.
      if (claims && main.cells[0].value === this.vm.globals) this.claim(name);
    }
  }

  /** For a function that is about to run for the first time: what to hide, by the place of each read. */
  hidingIn(parsed: ParsedFunction, chunk: string): ReadonlyMap<number, Hiding> | undefined {
    const sites = this.sites.get(parsed);
    if (!sites) return undefined;
    const isTopLevel = parsed.linedefined === 0 && chunk.startsWith("@");
    if (isTopLevel) this.unarmed.set(chunk, []);
    const hiding = new Map<number, Hiding>();
    for (const { name, pc, conditional } of sites) {
      if (!conditional || this.claimed.has(name)) hiding.set(pc, (comparison) => this.arm(name, comparison));
      else if (isTopLevel) hiding.set(pc, (comparison) => this.unarmed.get(chunk)?.push({ name, comparison }));
    }
    return hiding;
  }

  /** Returns the way back to now. */
  checkpoint(): () => void {
    const { claimed } = this;
    return () => {
      this.claimed = claimed;
    };
  }

  private claim(name: string): void {
    if (this.claimed.has(name)) return;
    this.claimed = new Set(this.claimed).add(name);
    for (const waiting of [...this.unarmed.values()].flat())
      if (waiting.name === name) this.arm(name, waiting.comparison);
  }

  private arm(name: string, comparison: Instruction): void {
    comparison.kc = this.functions.get(name) ?? NIL;
  }
}
