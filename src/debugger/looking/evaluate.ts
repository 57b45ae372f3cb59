// Lua that the editor sends, run as if it stood in a frame. Call all of this `aside`.
import { EcsError, messageOf } from "../../core/errors.js";
import type { Runtime } from "../../engine/runtime.js";
import { Op } from "../../lua/bytecode/instruction.js";
import type { Proto } from "../../lua/bytecode/proto.js";
import type { Frame } from "../../lua/calls/frame.js";
import { Cell, Closure } from "../../lua/functions.js";
import type { Value } from "../../lua/values.js";
import type { Vm } from "../../lua/vm.js";
import { type Finder, finderOf, varargsOf } from "./locals.js";

const FILE = "(debugger)";
const PLACE = /^(?:.*?: )?\(debugger\):\d+: /;
const NO_WAIT = "cannot wait while the run is stopped; step or continue instead";

/** The code as a function, whose upvalues are the frame's variables. One with no finder is the table of globals. */
interface Bound {
  readonly proto: Proto;
  readonly finders: readonly (Finder | undefined)[];
}

export class Snippet {
  /** By the instruction that it stands at, since a condition may be asked a million times. */
  private readonly bound = new WeakMap<object, Bound>();

  private constructor(
    private readonly code: string,
    readonly isExpression: boolean,
  ) {}

  /** Throws a syntax error. */
  static expression(vm: Vm, text: string): Snippet {
    if (text.trim() === "") throw new EcsError("there is nothing to evaluate");
    return new Snippet(`return ${text}`, true).checked(vm);
  }

  /** An expression, or else statements. */
  static entry(vm: Vm, text: string): Snippet {
    try {
      return Snippet.expression(vm, text);
    } catch (asExpression) {
      if (!/^\s*(do|for|function|if|local|repeat|return|while)\b|[^=~<>]=[^=]|[;)]\s*\w/.test(text)) throw asExpression;
      return new Snippet(` ${text}`, false).checked(vm);
    }
  }

  /** Whether it does no more than read and calculate, metamethods apart. */
  onlyReads(vm: Vm): boolean {
    const calls = this.boundTo(vm, undefined).proto.body.code.some(({ op }) => op === Op.Call || op === Op.TailCall);
    return this.isExpression && !calls;
  }

  /** With no frame it sees the globals alone. Throws an EcsError. */
  run({ vm, world }: Runtime, frame: Frame | undefined): Value[] {
    if (vm.stopped) throw new EcsError("the script has ended");
    const { proto, finders } = this.boundTo(vm, frame);
    const locals = finders.map((find) => frame && find?.(frame));
    const cells = locals.map((local) => local?.cell ?? new Cell(local ? local.value : vm.globals));
    const random = world.generator.state.slice();
    let values: Value[] | undefined;
    try {
      values = vm.call(new Closure(proto, cells), frame ? varargsOf(frame) : [], NO_WAIT);
      return values;
    } catch (error) {
      throw new EcsError(messageOf(error).replace(PLACE, ""));
    } finally {
      // To ask for a random number is to look, but to seed the generator is not.
      if (this.isExpression && values?.length !== 0) world.generator.state.set(random);
      for (const [index, { value }] of cells.entries())
        if (!Object.is(value, locals[index]?.value)) locals[index]?.set(value);
    }
  }

  private checked(vm: Vm): this {
    parse(vm, this.code);
    return this;
  }

  private boundTo(vm: Vm, frame: Frame | undefined): Bound {
    const place = frame?.instruction ?? vm;
    const known = this.bound.get(place);
    if (known) return known;
    const find = (name: string): Finder | undefined => frame && finderOf(vm, frame, name);
    const names = [...new Set(["_ENV", ...(this.code.match(/[A-Za-z_]\w*/g) ?? [])])].filter(find);
    const head = names.length > 0 ? `local ${names.join(", ")}; ` : "";
    const [proto] = parse(vm, `${head}return function(...) ${this.code}\nend`).inner;
    const bound = { proto, finders: proto.parsed.upvalues.map((_, index) => find(proto.upvalueName(index))) };
    this.bound.set(place, bound);
    return bound;
  }
}

function parse(vm: Vm, text: string): Proto {
  try {
    return vm.sources.parse({ name: FILE, text })[0].main.proto;
  } catch (error) {
    throw new EcsError(messageOf(error).replace(PLACE, ""));
  }
}
