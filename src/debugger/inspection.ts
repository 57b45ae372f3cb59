// Answers the editor's questions about one stop. The numbers that it hands out mean nothing once the run has gone on.
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import { EcsError, orElse, suggest } from "../core/errors.js";
import type { Runtime } from "../engine/runtime.js";
import type { Frame } from "../lua/calls/frame.js";
import { NIL, Table, typeName, type Value } from "../lua/values.js";
import { listValue } from "../scripting/values/convert.js";
import { describeSubject, idOf } from "./breakpoints/data-watch.js";
import type { Debugger } from "./debugger.js";
import { changeDetector, undoing } from "./looking/effects.js";
import { Snippet } from "./looking/evaluate.js";
import { localsOf, upvaluesOf, varargsOf } from "./looking/locals.js";
import { canOpen, type Member, membersOf, ofTable, subjectOf } from "./looking/members.js";
import { preview } from "./looking/preview.js";
import { type FrameAddress, frameAt } from "./looking/stacks.js";

/** A longer list is handed out in pages. */
const LONGEST_WHOLE = 100;
const MOST_VARIABLES = 10_000;
/** What the engine puts among the globals and is still worth a look. */
const TELLING_GLOBALS = ["world", "input", "arg"];

/** Gives the members of a scope or a value: now, and in a replay that has come to the same moment. */
type Opener = (runtime: Runtime) => Member[];

interface Container {
  readonly address: FrameAddress | undefined;
  readonly open: Opener;
  /** Finds it again from its frame. */
  readonly reopen: Opener;
}

type Shown = Pick<Dap.Variable, "value" | "type" | "variablesReference" | "indexedVariables">;

export class Inspection {
  private readonly containers = new Map<number, Container>();

  constructor(
    private readonly control: Debugger,
    private readonly nextNumber: () => number,
    /** The globals as they were before any script ran. */
    private readonly builtIn: () => ReadonlyMap<string, Value>,
  ) {}

  private get runtime(): Runtime {
    return this.control.session.runtime;
  }

  scopes(address: FrameAddress | undefined): Dap.Scope[] {
    const scope = (name: string, open: Opener): Dap.Scope => ({
      name,
      variablesReference: this.keep({ address, open, reopen: open }),
      expensive: false,
    });
    const inFrame =
      (list: (runtime: Runtime, frame: Frame) => Member[]): Opener =>
      (runtime) => {
        const frame = frameAt(runtime.vm, address);
        return frame ? list(runtime, frame) : [];
      };
    const globals = scope("Globals", (runtime) =>
      ofTable(runtime, runtime.vm.globals).filter(
        ({ name, value }) => TELLING_GLOBALS.includes(name) || this.builtIn().get(name) !== value,
      ),
    );
    if (!frameAt(this.runtime.vm, address)) return [globals];
    const upvalues = inFrame(({ vm }, frame) => upvaluesOf(vm, frame).filter(({ value }) => value !== vm.globals));
    return [
      { ...scope("Locals", inFrame(ownVariables)), presentationHint: "locals" },
      scope("Upvalues", upvalues),
      globals,
    ];
  }

  variables({ variablesReference, filter, start = 0, count }: Dap.VariablesArguments): Dap.Variable[] {
    const container = this.container(variablesReference);
    const all = container.open(this.runtime);
    const paged = all.filter(({ listed }) => listed).length > LONGEST_WHOLE;
    const wanted = all.filter(({ listed = false }) => !filter || (paged && listed) === (filter === "indexed"));
    const page = wanted.slice(start, start + (count || MOST_VARIABLES));
    const variables = page.map((member): Dap.Variable => {
      const shown = this.show(member, container.address, (runtime) => find(container.reopen(runtime), member.name));
      return { name: member.name, ...shown, ...(!member.set && { presentationHint: { attributes: ["readOnly"] } }) };
    });
    const rest = count ? 0 : wanted.length - start - page.length;
    return rest > 0 ? [...variables, { name: "...", value: `${rest} more`, variablesReference: 0 }] : variables;
  }

  setVariable({ variablesReference, name, value: code }: Dap.SetVariableArguments): Shown {
    const { address, open, reopen } = this.container(variablesReference);
    const snippet = Snippet.expression(this.runtime.vm, code);
    const assign = (members: Opener): void => {
      const { runtime } = this;
      const { set } = find(members(runtime), name);
      if (!set) throw new EcsError(`${name} cannot be set`);
      set(snippet.run(runtime, frameAt(runtime.vm, address))[0] ?? NIL);
    };
    assign(open);
    this.control.noteChange(() => orElse(() => assign(reopen), undefined), true);
    const member = open(this.runtime).find((other) => other.name === name) ?? { name, value: NIL };
    return this.show(member, address, (runtime) => find(reopen(runtime), name));
  }

  /** What is typed into the console may change the run. What a watch or a hover does is undone. */
  evaluate(code: string, address: FrameAddress | undefined, inConsole: boolean): Shown {
    const { vm } = this.runtime;
    const snippet = inConsole ? Snippet.entry(vm, code) : Snippet.expression(vm, code);
    const run = (undone: boolean): Value[] => {
      const { runtime } = this;
      const frame = frameAt(runtime.vm, address);
      const work = (): Value[] => snippet.run(runtime, frame);
      return undone && !snippet.onlyReads(runtime.vm) ? undoing(runtime, frame, work) : work();
    };
    const changed = snippet.onlyReads(vm) ? undefined : changeDetector(this.runtime, frameAt(vm, address));
    let values: Value[];
    try {
      values = run(!inConsole);
    } finally {
      const altered = changed !== undefined && (!snippet.isExpression || changed());
      if (altered || (changed && inConsole))
        this.control.noteChange(() => void orElse(() => run(!inConsole), []), altered);
    }
    const [value = NIL] = values;
    const shown = this.show({ name: code, value }, address, () => ({ name: code, value: run(true)[0] ?? NIL }));
    const none = values.length === 0 && !inConsole;
    return none ? shown : { ...shown, value: values.map((each) => preview(vm, each)).join(", ") };
  }

  /** `name` is a member of the container, or else an expression. */
  dataBreakpointInfo(name: string, reference: number | undefined, address: FrameAddress | undefined) {
    const { runtime } = this;
    const member = reference ? find(this.container(reference).open(runtime), name) : this.memberAt(name, address);
    const subject = subjectOf(member);
    if (!subject)
      return { dataId: null, description: "only an entity, a component or a component's field can be watched" };
    const accessTypes: Dap.DataBreakpointAccessType[] = ["write"];
    return { dataId: idOf(subject), description: describeSubject(runtime.world, subject), accessTypes };
  }

  private memberAt(code: string, address: FrameAddress | undefined): Member {
    const { runtime } = this;
    const [, holder, name] = /^(.+)\.\s*(\w+)\s*$/s.exec(code) ?? [];
    const members = holder === undefined ? [] : membersOf(runtime, this.memberAt(holder, address));
    const frame = frameAt(runtime.vm, address);
    const value = (): Value =>
      undoing(runtime, frame, () => Snippet.expression(runtime.vm, code).run(runtime, frame))[0] ?? NIL;
    return members.find((member) => member.name === name) ?? { name: code, value: value() };
  }

  private show(member: Member, address: FrameAddress | undefined, refind: (runtime: Runtime) => Member): Shown {
    const { value } = member;
    const shown = { value: preview(this.runtime.vm, value), type: typeName(value), variablesReference: 0 };
    if (!canOpen(value)) return shown;
    const reopen: Opener = (runtime) => membersOf(runtime, refind(runtime));
    // Setting an axis replaces a vector, so that is looked up anew each time.
    const open: Opener = member.set && typeName(value) === "vec3" ? reopen : (runtime) => membersOf(runtime, member);
    const length = value instanceof Table ? value.length() : 0;
    const variablesReference = this.keep({ address, open, reopen });
    return { ...shown, variablesReference, ...(length > LONGEST_WHOLE && { indexedVariables: length }) };
  }

  private keep(container: Container): number {
    const reference = this.nextNumber();
    this.containers.set(reference, container);
    return reference;
  }

  private container(reference: number): Container {
    const container = this.containers.get(reference);
    if (!container) throw new EcsError(`there is no variable ${reference} at this stop`);
    return container;
  }
}

function ownVariables({ bridge }: Runtime, frame: Frame): Member[] {
  const extra = varargsOf(frame);
  return [...localsOf(frame), ...(extra.length > 0 ? [{ name: "...", value: listValue(bridge, extra) }] : [])];
}

function find(members: readonly Member[], name: string): Member {
  const member = members.find((other) => other.name === name);
  if (member) return member;
  throw new EcsError(
    `there is no '${name}' here${suggest(
      name,
      members.slice(0, LONGEST_WHOLE).map((other) => other.name),
    )}`,
  );
}
