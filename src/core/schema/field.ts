import { checkArgument, checkOptions } from "../arguments.js";
import { type Entity, NULL_ENTITY } from "../entities/entity-table.js";
import { EcsError } from "../errors.js";
import { type DataTable, describeValue, Opaque } from "../values/data.js";
import { Vec3, type Vec3Like } from "../values/vec3.js";

export type FieldKind = "number" | "integer" | "boolean" | "string" | "enum" | "vec3" | "entity" | "table" | "custom";

export interface FieldOptions {
  /** One line for the editor definitions and the reference. */
  readonly doc?: string;
}

export interface RangeOptions extends FieldOptions {
  readonly min?: number;
  readonly max?: number;
}

/** @internal */
export interface FieldRules extends RangeOptions {
  readonly options?: readonly string[];
  /** A gauge starts at the value of the field named here, and is clamped between 0 and it. */
  readonly gaugeOf?: string;
  /** A vector that also takes one number for all three. */
  readonly uniform?: boolean;
  /** A vector with no storage of its own: another name for these three number fields. */
  readonly aliasOf?: readonly [string, string, string];
  /** Left out when a component's fields are listed. */
  readonly unlisted?: boolean;
  /** Only the engine writes it. One that is also unlisted is the engine's own, and is named nowhere but in saves. */
  readonly readOnly?: boolean;
  /** Checks a value further, given as plain data, and returns what to store. Throws "must be ...". */
  readonly parse?: (value: unknown) => unknown;
  /** A custom field that holds a host's own object: compared by identity, shared by copies, and never saved. */
  readonly hostObject?: boolean;
  /** The LuaLS type of a custom field. */
  readonly luaType?: string;
}

/** A field's type and default. It is read as `Value`, takes `Input`, and is stored in `Column`. */
export class Field<Value = unknown, Input = Value, Column = unknown> {
  declare readonly types?: { value: Value; input: Input; column: Column };
  /** @internal */
  readonly rules: FieldRules;

  /** @internal */
  constructor(
    readonly kind: FieldKind,
    readonly initial: unknown,
    rules: FieldRules = {},
  ) {
    this.rules = rules;
  }
}

type Vec3Columns = {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
};

type NumberField = Field<number, number, Float64Array>;
type BooleanField = Field<boolean, boolean, Uint8Array>;
type StringField<Text extends string = string> = Field<Text, Text, Text[]>;
type Vec3Field = Field<Vec3, Vec3Like, Vec3Columns>;
type TableField<Table = DataTable> = Field<Table, Table, never>;

const PLAIN = { doc: "a string" } as const;
const RANGE = { min: "a number", max: "a number", ...PLAIN } as const;

function checked(options: RangeOptions = {}, kinds = PLAIN): RangeOptions {
  checkOptions("a field", options, kinds);
  return options;
}

function checkHostObject(value: unknown): unknown {
  if (value === undefined) return null;
  if ((typeof value === "object" && !(value instanceof Opaque)) || typeof value === "function") return value;
  throw new EcsError(`must be an object of the host's, or nothing, got ${describeValue(value)}`);
}

/** Says more about a field than its plain default can. */
export const field = Object.freeze({
  number: (initial = 0, options?: RangeOptions): NumberField => new Field("number", initial, checked(options, RANGE)),
  integer: (initial = 0, options?: RangeOptions): Field<number, number, Int32Array> =>
    new Field("integer", initial, checked(options, RANGE)),
  boolean: (initial = false, options?: FieldOptions): BooleanField => new Field("boolean", initial, checked(options)),
  string: (initial = "", options?: FieldOptions): StringField => new Field("string", initial, checked(options)),
  /** One of `choices`; the first is the default unless another is given. */
  enum: <const Choice extends string>(
    choices: readonly Choice[],
    initial: NoInfer<Choice> = choices?.[0],
    options?: FieldOptions,
  ): StringField<Choice> => {
    checkArgument("the choices of field.enum", choices, "a list of strings");
    if (choices.length === 0) throw new EcsError("field.enum needs at least one choice");
    return new Field("enum", initial, { ...checked(options), options: [...choices] });
  },
  vec3: (initial: Vec3Like = new Vec3(), options?: FieldOptions): Vec3Field =>
    new Field("vec3", initial, checked(options)),
  /** Reads `NULL_ENTITY` (`nil` in Lua) once its target is gone. */
  entity: (options?: FieldOptions): Field<Entity, Entity | null, Int32Array> =>
    new Field("entity", NULL_ENTITY, checked(options)),
  table: <Table extends object = DataTable>(initial: Table, options?: FieldOptions): TableField<Table> =>
    new Field("table", initial, checked(options)),
  /** Holds an object of the host's own, such as a mesh, or `null`. A clone shares it, and a save leaves it out. */
  object: <Held extends object>(options?: FieldOptions): Field<Held | null, Held | null, (Held | null)[]> =>
    new Field("custom", null, { ...checked(options), hostObject: true, luaType: "any", parse: checkHostObject }),
});
