import { checkArgument, describeArgument } from "./arguments.js";
import { EcsError } from "./errors.js";

/** Names one value of which each world has its own. */
export interface ContextKey<Value> {
  readonly name: string;
  readonly types?: (value: Value) => Value;
}

export function defineContext<Value>(name: string): ContextKey<Value> {
  checkArgument("a context variable's name", name, "a string");
  return Object.freeze({ name });
}

function checked<Key extends { name: string }>(key: Key): Key {
  if (typeof key?.name === "string") return key;
  throw new EcsError(`expected a key from defineContext, got ${describeArgument(key)}`);
}

/** A world's typed variables. They are the host's own, and are not saved. */
export class Context {
  private readonly values = new Map<object, unknown>();

  set<Value>(key: ContextKey<Value>, value: Value): Value {
    this.values.set(checked(key), value);
    return value;
  }

  get<Value>(key: ContextKey<Value>): Value {
    if (!this.has(key)) throw new EcsError(`the context has no '${key.name}'; set it first, or use tryGet`);
    return this.values.get(key) as Value;
  }

  tryGet<Value>(key: ContextKey<Value>): Value | undefined {
    return this.values.get(checked(key)) as Value | undefined;
  }

  has<Value>(key: ContextKey<Value>): boolean {
    return this.values.has(checked(key));
  }

  delete<Value>(key: ContextKey<Value>): boolean {
    return this.values.delete(checked(key));
  }
}
