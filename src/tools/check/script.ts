// One Lua file, compiled but not run.

import { type Call, type Outline, outlineOf, stringIn, type Written } from "../../lua/bytecode/literal-calls.js";
import type { Closure } from "../../lua/functions.js";
import type { Source } from "../../lua/sources.js";

/** These let an error in the functions they are given come out. Any other callee might catch it, as pcall does. */
const UNPROTECTED = /^(test|register\w+|spawnEntity|setmetatable)$|(^|:)(connect|once|after|every|startTask)$/;

export class Script {
  readonly calls: readonly Call[];
  readonly assigned: Outline["assigned"];
  readonly searchPaths: Outline["searchPaths"];
  private readonly protectedFunctions = new Set<unknown>();
  private readonly protectedCalls = new Set<Call>();

  constructor(
    readonly source: Source,
    chunk: Closure,
  ) {
    const { calls, assigned, searchPaths } = outlineOf(chunk);
    this.assigned = assigned;
    this.searchPaths = searchPaths;
    for (const call of calls) if (!UNPROTECTED.test(call.name)) for (const arg of call.args) this.protect(arg);
    this.calls = calls.map((call) => this.throughPcall(call));
  }

  /** Whether the call may be meant to fail. */
  isProtected(call: Call): boolean {
    return this.protectedCalls.has(call) || call.within.some((proto) => this.protectedFunctions.has(proto));
  }

  /** The names given to `require`. */
  required(): string[] {
    const direct = this.calls.filter(({ name }) => name === "require").map(({ args }) => args[0]);
    const tasks = this.calls.filter(({ args: [fn] }) => fn?.kind === "global" && fn.name === "require");
    return [...direct, ...tasks.map(({ args }) => args[1])].flatMap((name) => stringIn(name) ?? []);
  }

  placeOf(line: number): string {
    return `${this.source.name}:${line}`;
  }

  private throughPcall(call: Call): Call {
    const [fn, ...args] = call.args;
    if (call.name !== "pcall" || fn?.kind !== "global") return call;
    const inner = { ...call, name: fn.name, args };
    this.protectedCalls.add(inner);
    return inner;
  }

  private protect(given: Written): void {
    const value = given.kind === "global" ? this.assigned.get(given.name) : given;
    if (value?.kind === "function") this.protectedFunctions.add(value.proto);
    if (given.kind === "table") for (const entry of given.entries) this.protect(entry.value);
  }
}
