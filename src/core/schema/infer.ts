// The TypeScript types that follow from a component's schema. Nothing here exists at run time.
// What an inferred type mentions must be public, or an alias that is not exported: a host's declarations spell those out.
import type { Entity } from "../entities/entity-table.js";
import type { Signal } from "../signals/signal.js";
import type { Vec3 } from "../values/vec3.js";
import type { ComponentType } from "./component.js";
import type { Field, field } from "./field.js";

export type FieldDefaults = Record<string, number | string | boolean | object>;

interface ParamTypes {
  number: number;
  integer: number;
  string: string;
  boolean: boolean;
  vec3: Vec3;
  entity: Entity;
  /** What a script sees as `e.id`. */
  id: string | number;
  any: unknown;
}

/** A signal's parameter, such as "amount:number". The kind decides what Lua receives. */
export type Param = `${string}:${keyof ParamTypes}`;

export type SignalSpecs = Record<string, readonly Param[]>;

type ArgsOf<Params> = Params extends readonly Param[]
  ? {
      -readonly [I in keyof Params]: Params[I] extends `${string}:${infer Kind extends keyof ParamTypes}`
        ? ParamTypes[Kind]
        : never;
    }
  : never;

type FieldFor<Given> = Given extends Field
  ? Given
  : Given extends number
    ? ReturnType<typeof field.number>
    : Given extends boolean
      ? ReturnType<typeof field.boolean>
      : Given extends string
        ? ReturnType<typeof field.string>
        : Given extends Vec3
          ? ReturnType<typeof field.vec3>
          : Field<Given, Given, never>;

type TypesOf<Given> = NonNullable<FieldFor<Given>["types"]>;

/**
 * A view's fields are accessors of its class, so `{ ...view }` would have none of them. TypeScript refuses to spread
 * only what is in part a primitive, and of those this one gives a view the least that it does not have.
 */
type NotSpreadable = 1n;

type CommonMembers = {
  readonly entity: Entity;
  readonly sig_changed: Signal<[field: string, value: unknown]>;
  readonly sig_destroyed: Signal<[]>;
  isValid(): boolean;
  destroy(): void;
};

type Self<Fields, Signals> = { -readonly [Name in keyof Fields]: TypesOf<Fields[Name]>["value"] } & {
  readonly [Name in keyof Signals]: Signal<Extract<ArgsOf<Signals[Name]>, unknown[]>>;
} & CommonMembers &
  NotSpreadable & {
    /** A plain copy of its fields. */
    toJSON(): { -readonly [Name in keyof Fields]: TypesOf<Fields[Name]>["value"] };
  };

export type MethodSpecs<Fields, Signals> = Record<string, (self: Self<Fields, Signals>, ...args: never) => unknown>;

export interface ComponentSpec<Fields, Signals, Methods, Computed> {
  /** Each default gives its field's type. */
  readonly fields?: Fields;
  readonly signals?: Signals;
  /** Each gets the component first. */
  readonly methods?: Methods;
  /** Added with their defaults when missing. */
  readonly requires?: readonly (ComponentType | string)[];
  /** Its earlier names. Saves follow the rename. */
  readonly formerly?: string | readonly string[];
  /** For each name that a field had, the one that it has now. */
  readonly renamed?: Readonly<Record<string, string>>;
  /** Read-only members worked out on each read. */
  readonly computed?: { [Name in keyof Computed]: (self: Self<Fields, Signals>) => Computed[Name] };
  /** @internal Signals that emit themselves when one of the fields `on` changes and `emit` returns arguments. */
  readonly triggers?: Record<string, { on: string[]; emit: (self: Self<Fields, Signals>) => unknown[] | undefined }>;
  /** @internal From Lua, methods get an entity as an `EntityRef`, to tell it from a number. A list from them is of entities. */
  readonly marksEntities?: boolean;
  /** @internal */
  readonly docs?: Record<string, string>;
}

type Parts<Type extends ComponentType> = NonNullable<Type["types"]>;

type BoundMethods<Methods> = {
  readonly [Name in keyof Methods as string extends Name ? never : Name]: Methods[Name] extends (
    self: never,
    ...args: infer Args
  ) => infer Result
    ? (...args: Args) => Result
    : never;
};

/** One entity's component, live: reads and writes go to the world, are checked, and emit signals. */
export type View<Type extends ComponentType = ComponentType> = Self<Parts<Type>["fields"], Parts<Type>["signals"]> &
  BoundMethods<Parts<Type>["methods"]> &
  Readonly<Parts<Type>["computed"]>;

/** Values for some of a component's fields. */
export type Input<Type extends ComponentType> = unknown extends Parts<Type>["fields"]
  ? Readonly<Record<string, unknown>>
  : [keyof Parts<Type>["fields"]] extends [never]
    ? Readonly<Record<string, never>>
    : { readonly [Name in keyof Parts<Type>["fields"]]?: TypesOf<Parts<Type>["fields"][Name]>["input"] };

/** A component's raw columns, each indexed by slot. */
export type Columns<Type extends ComponentType> = {
  readonly [Name in keyof Parts<Type>["fields"]]: TypesOf<Parts<Type>["fields"][Name]>["column"];
};

export type Views<Types extends readonly ComponentType[]> = { [I in keyof Types]: View<Types[I]> };

export type ColumnsOfEach<Types extends readonly ComponentType[]> = { [I in keyof Types]: Columns<Types[I]> };

export type ColumnsOfParts<Parts extends readonly unknown[]> = {
  [I in keyof Parts]: Parts[I] extends ComponentType
    ? Columns<Parts[I]>
    : Parts[I] extends { readonly type: infer Type extends ComponentType }
      ? Columns<Type>
      : never;
};
