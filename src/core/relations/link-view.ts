// TypeScript's handle on a link. Its class is made from the schema, and kept on the relation's type.
import { checkValue, writableField } from "../schema/check.js";
import type { ComponentType } from "../schema/component.js";
import { type Inspect, valuesOf } from "../storage/view.js";
import { hostValue } from "../values/data.js";
import type { HeldLink } from "./relation.js";
import type { Link } from "./relation-type.js";
import type { Relations } from "./relations.js";

/** A symbol, so that no field can clash with it. */
const RECORD = Symbol("link");

class BaseLink {
  readonly entity: number;
  readonly target: number;
  readonly #link: HeldLink;
  readonly #relations: Relations;

  constructor(relations: Relations, link: HeldLink) {
    this.entity = link.source.entity;
    this.target = link.target.entity;
    this.#link = link;
    this.#relations = relations;
  }

  get [RECORD](): HeldLink {
    return this.#link;
  }

  isValid(): boolean {
    return this.#link.death === undefined;
  }

  destroy(): void {
    this.#relations.unlink([live(this, "called", "destroy")]);
  }

  toJSON(): Record<string, unknown> {
    return valuesOf(this, this.#link.relation.type.schema);
  }

  [Symbol.for("nodejs.util.inspect.custom")](_depth: number, options: object, inspect: Inspect): string {
    const link = this.#link;
    return `${link.describe()} ${link.death ? "(destroyed)" : inspect(valuesOf(this, link.relation.type.schema), options)}`;
  }
}

function live(view: BaseLink, verb: string, member: string): HeldLink {
  view[RECORD].checkAlive(verb, member);
  return view[RECORD];
}

function linkClassOf(schema: ComponentType): typeof BaseLink {
  class LinkView extends BaseLink {}
  const define = (name: string, member: PropertyDescriptor & ThisType<BaseLink>): void => {
    Object.defineProperty(LinkView.prototype, name, member);
  };
  for (const { name } of schema.fields) {
    // A view may outlive a reload that changed the fields.
    const fieldOf = (link: HeldLink) => writableField(link.relation.type.schema, name);
    define(name, {
      enumerable: true,
      get() {
        const link = live(this, "read", name);
        return hostValue(link.read(fieldOf(link)));
      },
      set(value: unknown) {
        const link = live(this, "wrote", name);
        link.write(fieldOf(link), checkValue(fieldOf(link), value));
      },
    });
  }
  for (const name of schema.signals.keys()) {
    define(name, {
      get() {
        return live(this, "read", name).signal(name);
      },
    });
  }
  return LinkView;
}

/** @internal */
export function linkView(relations: Relations, link: HeldLink): Link {
  const { schema } = link.relation.type;
  schema.viewClass ??= linkClassOf(schema);
  const LinkView = schema.viewClass as typeof BaseLink;
  if (!(link.view instanceof LinkView)) link.view = new LinkView(relations, link);
  return link.view as Link;
}

/** @internal */
export function linkBehind(value: unknown): HeldLink | undefined {
  return value instanceof BaseLink ? value[RECORD] : undefined;
}
