import { EcsError } from "../core/errors.js";
import { checkVec3 } from "../core/schema/check.js";
import { Vec3 } from "../core/values/vec3.js";
import type { Args } from "../lua/args.js";
import { type Arithmetic, Handle } from "../lua/handle.js";
import { floatText } from "../lua/text/number-text.js";
import { float, isNumber, NIL, numberOf, Table, typeWithArticle, type Value } from "../lua/values.js";
import type { Bridge } from "./bridge.js";
import type { Kind } from "./objects/kind.js";
import { colonError, memberName } from "./objects/members.js";
import { readable } from "./objects/options.js";
import { fromLua } from "./values/convert.js";

const AXES = ["x", "y", "z"] as const;
const VERBS = { add: "add", sub: "subtract", mul: "multiply", div: "divide" };

export class Vec3Handle extends Handle {
  constructor(
    private readonly bridge: Bridge,
    readonly vector: Vec3,
    /** The field it was read from, such as "transform.position", for the error when it is written to. */
    private readonly source?: string,
  ) {
    super(VEC3);
  }

  get typeName(): string {
    return "vec3";
  }

  index(key: Value): Value {
    const name = isNumber(key) ? AXES[numberOf(key) - 1] : key;
    if (name === "x" || name === "y" || name === "z") return float(this.vector[name]);
    // Past the third is nil, so that ipairs ends.
    return name === undefined ? NIL : this.bridge.membersOf(VEC3).read(this.vector, key);
  }

  override assign(key: Value): void {
    const name = memberName(key);
    const axis = AXES.find((known) => known === name) ?? "x";
    const whole = this.source ?? "v";
    const rebuilt = `${whole} = vec3(${AXES.map((part) => (part === axis ? "..." : `${whole}.${part}`)).join(", ")})`;
    const short = whole.startsWith("transform.") && whole.endsWith("osition");
    const mend = short ? `transform.${axis} = ..., or transform:setPosition(x, y, z)` : rebuilt;
    throw new EcsError(`cannot assign to ${whole}.${name}: a vec3 is immutable; write ${mend}`);
  }

  override describe(): string {
    return `vec3(${AXES.map((axis) => floatText(this.vector[axis] + 0).replace(/\.0$/, "")).join(", ")})`;
  }

  override entries(): [Value, Value][] {
    return AXES.map((axis) => [axis, float(this.vector[axis])]);
  }

  override length(): number {
    return 3;
  }

  override equals(other: Handle): boolean {
    return other instanceof Vec3Handle && this.vector.equals(other.vector);
  }

  override arith(op: Arithmetic, a: Value, b: Value): Value {
    if (op === "unm") return vec3Value(this.bridge, this.vector.times(-1));
    const { x, y, z } = this.operand(op, a);
    const other = this.operand(op, b);
    if (op === "add") return vec3Value(this.bridge, new Vec3(x + other.x, y + other.y, z + other.z));
    if (op === "sub") return vec3Value(this.bridge, new Vec3(x - other.x, y - other.y, z - other.z));
    if (op === "mul") return vec3Value(this.bridge, new Vec3(x * other.x, y * other.y, z * other.z));
    return vec3Value(this.bridge, new Vec3(x / other.x, y / other.y, z / other.z));
  }

  private operand(op: keyof typeof VERBS, value: Value): Vec3 {
    if (value instanceof Vec3Handle) return value.vector;
    if (isNumber(value) && (op === "mul" || op === "div"))
      return new Vec3(numberOf(value), numberOf(value), numberOf(value));
    if (readable(value) instanceof Table) return checkVec3("the other operand", fromLua(this.bridge, value));
    const mend = isNumber(value) ? `; write vec3(n, n, n) to ${VERBS[op]} on every axis` : "";
    throw new EcsError(`cannot ${VERBS[op]} a vec3 and ${typeWithArticle(value)}${mend}`);
  }
}

export function vec3Value(bridge: Bridge, vector: Vec3, source?: string): Vec3Handle {
  return new Vec3Handle(bridge, vector, source);
}

/** A vec3 as it is, or a table that spells one. */
export function vectorArgument(bridge: Bridge, args: Args, index: number): Vec3 {
  const value = readable(args.at(index));
  if (value instanceof Vec3Handle) return value.vector;
  if (!(value instanceof Table)) args.fail(index, "vector");
  return checkVec3(`the vector given to '${args.name}'`, fromLua(bridge, value));
}

function otherVector(bridge: Bridge, args: Args): Vec3 {
  if (args.count === 1) throw colonError("v", args.name, args);
  return vectorArgument(bridge, args, 1);
}

export const VEC3: Kind<Vec3> = {
  name: "vec3",
  variable: "v",
  unwrap: (value) => (value instanceof Vec3Handle ? value.vector : undefined),
  properties: Object.fromEntries(AXES.map((axis) => [axis, { get: (self: Vec3) => float(self[axis]) }])),
  methods: {
    length: (self) => float(self.length()),
    normalized: (self, _, bridge) => vec3Value(bridge, self.normalized()),
    dot: (self, args, bridge) => float(self.dot(otherVector(bridge, args))),
    cross: (self, args, bridge) => vec3Value(bridge, self.cross(otherVector(bridge, args))),
    distance: (self, args, bridge) => float(self.distance(otherVector(bridge, args))),
    lerp: (self, args, bridge) => vec3Value(bridge, self.lerp(vectorArgument(bridge, args, 1), args.number(2))),
  },
};

/** The arguments of `vec3(...)`: none, three numbers, or anything that spells a vector. */
export function readVec3(bridge: Bridge, args: Args): Vec3 {
  if (args.count === 0) return new Vec3();
  if (args.count === 1 && !isNumber(args.at(0))) return vectorArgument(bridge, args, 0);
  return new Vec3(args.number(0), args.number(1), args.number(2));
}
