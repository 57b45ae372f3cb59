import { checkOptions, type OptionKinds } from "../arguments.js";
import type { Entity } from "../entities/entity-table.js";
import { didYouMean, EcsError } from "../errors.js";
import { ComponentType } from "../schema/component.js";
import type { FieldDefaults, Input, View } from "../schema/infer.js";
import { describeValue } from "../values/data.js";

// Not exported, so that the declarations of a host's own package spell it out.
type NoMembers = Record<never, never>;

export interface RelationSpec<Fields = FieldDefaults> {
  /** What each link holds. Each default gives its field's type. */
  readonly fields?: Fields;
  /** Whether an entity has one target at most, so that a new link replaces the old. */
  readonly exclusive?: boolean;
  /** What becomes of an entity whose target is destroyed: by default, it only loses the link. */
  readonly onTargetDestroyed?: "unlink" | "destroy";
}

/** For the `linked` filter of a query. */
export interface LinkFilter {
  readonly relation: RelationType | string;
  /** `true` for anyone, and `false` for nobody. */
  readonly target: Entity | boolean;
}

const SPEC: OptionKinds<RelationSpec> = { fields: "an object", exclusive: "a boolean", onTargetDestroyed: "a string" };
const ENDINGS = ["unlink", "destroy"];

/** A relation's schema. It holds no links, so many worlds can share it. */
export class RelationType<Fields = unknown> {
  declare readonly types?: { schema: ComponentType<Fields, NoMembers, NoMembers, NoMembers> };
  readonly exclusive: boolean;
  readonly onTargetDestroyed: "unlink" | "destroy";
  /** @internal A link's fields, described as a component's are. */
  readonly schema: ComponentType;
  /** @internal Where a script registered it. Only such a type can be registered again. */
  place: string | undefined = undefined;

  /** @internal */
  constructor(
    readonly name: string,
    spec: RelationSpec<Record<string, unknown>>,
  ) {
    if (typeof name !== "string" || name === "") {
      throw new EcsError(`a relation's name must be a string that is not empty, got ${describeValue(name)}`);
    }
    checkOptions(`relation '${name}'`, spec, SPEC);
    const { fields = {}, exclusive = false, onTargetDestroyed = "unlink" } = spec;
    if (!ENDINGS.includes(onTargetDestroyed)) {
      const got = `got ${describeValue(onTargetDestroyed)}${didYouMean(onTargetDestroyed, ENDINGS)}`;
      throw new EcsError(`'onTargetDestroyed' of relation '${name}' must be "unlink" or "destroy", ${got}`);
    }
    this.exclusive = exclusive;
    this.onTargetDestroyed = onTargetDestroyed;
    this.schema = new ComponentType(name, { fields }, "link");
  }

  /** For a query: `{ linked: [Owes.to(bo)] }`. */
  to(target: Entity): LinkFilter {
    return { relation: this, target };
  }
}

type SchemaOf<Type extends RelationType> = NonNullable<Type["types"]>["schema"];

/** One link, live, as a `View` is one component. `entity` is its source. */
export type Link<Type extends RelationType = RelationType> = View<SchemaOf<Type>> & { readonly target: Entity };

/** Values for some of a link's fields. */
export type LinkInput<Type extends RelationType> = Input<SchemaOf<Type>>;

/** Describes a kind of link from one entity to another, such as "owes" or "serves". */
export function defineRelation<Fields extends FieldDefaults = NoMembers>(
  name: string,
  spec: RelationSpec<Fields> = {},
): RelationType<Fields> {
  return new RelationType(name, spec);
}
