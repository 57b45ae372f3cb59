import { describeArgument } from "../arguments.js";
import { EcsError, suggest } from "../errors.js";
import { describeValue, Foreign, isDataTable } from "../values/data.js";
import { Vec3 } from "../values/vec3.js";
import { checkValue, checkValues, type Values } from "./check.js";
import { Field, type FieldKind, type FieldRules } from "./field.js";
import type { ComponentSpec, FieldDefaults, Input, MethodSpecs, SignalSpecs, View } from "./infer.js";
import { type RenameSpec, Renames } from "./renames.js";
import { checkSpec } from "./spec-check.js";

/** @internal A field as one component has it. */
export interface FieldInfo {
  readonly name: string;
  /** "health.max", for messages. */
  readonly label: string;
  readonly kind: FieldKind;
  readonly rules: FieldRules;
  /** Its place among the stored fields; -1 for an alias. */
  readonly index: number;
  /** Its bit in a mask of fields. From the 32nd on, fields share one. */
  readonly bit: number;
  /** Always finite, so that one range test also refuses NaN and the infinities. */
  readonly min: number;
  readonly max: number;
  initial: unknown;
  /** The three fields behind an alias. */
  parts: readonly FieldInfo[] | undefined;
}

/** @internal */
export interface SignalInfo {
  /** Each is "name:kind". */
  readonly params: readonly string[];
  /** The fields whose change may emit it, as a mask. */
  readonly fields: number;
  /** After such a change: what to emit, if anything. */
  readonly trigger?: (self: View) => unknown[] | undefined;
}

/** A component type with checked values, ready to spawn with. It can be used many times. */
export interface ComponentInit<Type extends ComponentType = ComponentType> {
  readonly type: Type;
  /** @internal */
  readonly values: Values;
}

/** @internal */
export type Method = (self: View, ...args: unknown[]) => unknown;

/** @internal */
export type QuickCheck = (given: object) => Values | undefined;

/** @internal `ComponentSpec` as it is at run time. */
export interface UntypedSpec extends RenameSpec {
  readonly fields?: Record<string, unknown>;
  readonly signals?: Record<string, readonly string[]>;
  readonly methods?: Record<string, Method>;
  readonly requires?: readonly (ComponentType | string)[];
  readonly computed?: Record<string, (self: View) => unknown>;
  readonly triggers?: Record<string, { on: string[]; emit: SignalInfo["trigger"] }>;
  readonly marksEntities?: boolean;
  readonly docs?: Record<string, string>;
}

// Not exported, so that the declarations of a host's own package spell it out.
type NoMembers = Record<never, never>;

/** @internal Enough that the busy types of a game seldom share one. */
export const TYPE_HASHES = 256;

// The names that no release has let a component take. The list never grows, since a game may have used any other:
// a component named after a newer member of an entity gets a warning, from scripting/components/compat.ts.
const RESERVED_NAMES = `id blueprint enabled parent add set remove has components destroy destroyLater isValid clone
  setParent children startTask after every extends onSpawn`.split(/\s+/);
const COMPONENT_MEMBERS = ["entity", "destroy", "isValid", "sig_changed", "sig_destroyed"];

/** @internal */
export function isReservedName(name: string): boolean {
  return RESERVED_NAMES.includes(name) || name.startsWith("sig_");
}

/** A component's schema. It holds no data, so many worlds can share it. */
export class ComponentType<Fields = unknown, Signals = unknown, Methods = unknown, Computed = unknown> {
  declare readonly types?: { fields: Fields; signals: Signals; methods: Methods; computed: Computed };
  /** @internal Every field in order, aliases included. */
  readonly fields: FieldInfo[] = [];
  /** @internal */
  readonly stored: FieldInfo[] = [];
  /** @internal */
  readonly fieldsByName = new Map<string, FieldInfo>();
  /** @internal */
  readonly gauges: { index: number; limit: FieldInfo }[] = [];
  /** @internal `sig_changed` and `sig_destroyed` included. */
  readonly signals = new Map<string, SignalInfo>([
    ["sig_changed", { params: ["field:string", "value:any"], fields: -1 }],
    ["sig_destroyed", { params: [], fields: 0 }],
  ]);
  /** @internal */
  readonly methods: Map<string, Method>;
  /** @internal */
  readonly computed: Map<string, (self: View) => unknown>;
  /** @internal A name is looked up when the component is added, so the order of registering does not matter. */
  readonly requires: readonly (ComponentType | string)[];
  /** @internal Lines for the editor definitions: "" is the component's own; a method's opens with its signature, and "name()" is its result. */
  readonly docs: Readonly<Record<string, string>>;
  /** @internal */
  readonly marksEntities: boolean;
  /** @internal */
  readonly renames: Renames;
  /** @internal Where a script registered it. Only such a type can be registered again. */
  place: string | undefined = undefined;
  /** @internal Of its name, below `TYPE_HASHES`. */
  readonly hash: number;
  /** @internal Whether any of its columns holds references. */
  readonly holdsReferences: boolean;
  /** @internal Made by the first world that uses the type, and tried before the plain `checkValues`. */
  quickCheck: QuickCheck | undefined = undefined;
  /** @internal Made likewise. It is not there until then, so that V8 takes it for a constant. */
  declare viewClass?: unknown;

  /** @internal */
  constructor(
    readonly name: string,
    spec: UntypedSpec,
    /** A relation's links have their fields described by one of these too. */
    private readonly describes: "component" | "link" = "component",
  ) {
    if (typeof name !== "string" || name === "") {
      throw new EcsError(`a component's name must be a string that is not empty, got ${describeValue(name)}`);
    }
    if (describes === "component" && isReservedName(name)) {
      throw new EcsError(`a component cannot be called '${name}', which means something else on an entity; rename it`);
    }
    this.methods = new Map(Object.entries(spec.methods ?? {}));
    this.computed = new Map(Object.entries(spec.computed ?? {}));
    this.requires = [...(spec.requires ?? [])];
    this.marksEntities = spec.marksEntities ?? false;
    this.docs = spec.docs ?? {};
    this.checkMemberNames([...Object.keys(spec.fields ?? {}), ...Object.keys(spec.signals ?? {})]);
    for (const [fieldName, given] of Object.entries(spec.fields ?? {})) this.addField(fieldName, given);
    for (const info of this.fields) this.linkField(info);
    this.renames = new Renames(name, this.fieldNames(), spec);
    this.hash = [...name].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % TYPE_HASHES, 0);
    this.holdsReferences = this.stored.some(({ kind }) => ["string", "enum", "table", "custom"].includes(kind));
    for (const [signal, params] of Object.entries(spec.signals ?? {})) {
      const trigger = spec.triggers?.[signal];
      const fields = (trigger?.on ?? []).reduce((mask, on) => mask | this.storedField(on).bit, 0);
      this.signals.set(signal, { params, fields, trigger: trigger?.emit });
    }
  }

  /** This type with values for some of its fields: `world.spawn(Position.with({ x: 1 }))`. */
  with<Self extends ComponentType>(this: Self, values: Input<Self>): ComponentInit<Self> {
    return { type: this, values: checkValues(this, values) };
  }

  /** @internal Only the engine's own types come with their lines of the reference. */
  get isBuiltIn(): boolean {
    return this.docs[""] !== undefined;
  }

  /** @internal */
  fieldNames(): string[] {
    return this.fields.flatMap(({ name, rules }) => (rules.readOnly && rules.unlisted ? [] : [name]));
  }

  /** @internal */
  memberNames(): string[] {
    const declared = [this.computed, this.methods, this.signals].flatMap((map) => [...map.keys()]);
    return [...new Set([...this.fieldNames(), ...declared, ...COMPONENT_MEMBERS])];
  }

  private checkMemberNames(declared: string[]): void {
    const seen = new Set<string>();
    for (const member of [...declared, ...this.methods.keys(), ...this.computed.keys()]) {
      if (COMPONENT_MEMBERS.includes(member) || (this.describes === "link" && member === "target")) {
        throw new EcsError(`${this.name} cannot declare '${member}', which every ${this.describes} has; rename it`);
      }
      if (seen.has(member)) throw new EcsError(`${this.name} declares '${member}' twice; rename one`);
      seen.add(member);
    }
  }

  private addField(name: string, given: unknown): void {
    const label = `${this.name}.${name}`;
    const { kind, rules, initial } = given instanceof Field ? given : inferField(label, given);
    const index = rules.aliasOf ? -1 : this.stored.length;
    const [lowest, highest] = kind === "integer" ? [-(2 ** 31), 2 ** 31 - 1] : [-Number.MAX_VALUE, Number.MAX_VALUE];
    const min = Math.max(rules.min ?? lowest, lowest);
    const max = Math.min(rules.max ?? highest, highest);
    if (!(min <= max)) throw new EcsError(`${label}: min (${rules.min}) must not be above max (${rules.max})`);
    const bit = 1 << Math.min(index, 31);
    const info: FieldInfo = { name, label, kind, rules, index, bit, min, max, initial, parts: undefined };
    info.initial = checkValue({ ...info, label: `the default of ${label}` }, initial);
    this.fields.push(info);
    this.fieldsByName.set(name, info);
    if (index >= 0) this.stored.push(info);
  }

  private linkField(info: FieldInfo): void {
    info.parts = info.rules.aliasOf?.map((part) => this.storedField(part));
    if (info.rules.gaugeOf) this.gauges.push({ index: info.index, limit: this.storedField(info.rules.gaugeOf) });
  }

  private storedField(name: string): FieldInfo {
    const found = this.stored.find((info) => info.name === name);
    if (!found) throw new EcsError(`${this.name} has no field '${name}'${suggest(name, this.fieldNames())}`);
    return found;
  }
}

function inferField(label: string, initial: unknown): Field {
  const kind = typeof initial;
  if (kind === "number" || kind === "boolean" || kind === "string") return new Field(kind, initial);
  if (initial instanceof Vec3) return new Field("vec3", initial);
  if (isDataTable(initial) || initial instanceof Foreign) return new Field("table", initial);
  const kinds = "a number, string, boolean, vec3, table, or a field such as field.entity()";
  throw new EcsError(`the default of ${label} must be ${kinds}, got ${describeValue(initial)}`);
}

/** Describes a component once, for storage, types, Lua, validation and saves. With no fields it is a tag. */
export function defineComponent<
  Fields extends FieldDefaults = NoMembers,
  const Signals extends SignalSpecs = NoMembers,
  Methods extends MethodSpecs<Fields, Signals> = MethodSpecs<Fields, Signals>,
  Computed = NoMembers,
>(
  name: string,
  spec: ComponentSpec<Fields, Signals, Methods, Computed> = {},
): ComponentType<Fields, Signals, string extends keyof Methods ? NoMembers : Methods, Computed> {
  if (typeof name === "string") checkSpec(name, spec as UntypedSpec);
  for (const required of spec?.requires ?? []) {
    if (typeof required === "string" || required instanceof ComponentType) continue;
    throw new EcsError(`${name} can only require component types or their names, got ${describeArgument(required)}`);
  }
  return new ComponentType(name, spec as UntypedSpec);
}
