import { EcsError } from "../core/errors.js";
import { checkNumber, checkVec3 } from "../core/schema/check.js";
import { describeValue, WholeFloat } from "../core/values/data.js";
import { Vec3, type Vec3Like } from "../core/values/vec3.js";

export type VectorArguments = [x: number, y: number, z: number] | [vector: Vec3Like];

/** `VectorArguments` as the docs of a method write them. */
export const VECTOR = "(x: number|vec3|table, y?: number, z?: number)";

/** The one vector that `method` takes, given as three numbers or as one value. */
export function vectorArgument(method: string, args: readonly unknown[]): Vec3 {
  const [first, y, z] = args;
  if (typeof first === "number" || first instanceof WholeFloat || (y !== undefined && z !== undefined)) {
    return new Vec3(
      checkNumber(`argument x of ${method}`, first),
      checkNumber(`argument y of ${method}`, y),
      checkNumber(`argument z of ${method}`, z),
    );
  }
  if (y !== undefined && y !== null) {
    throw new EcsError(`${method} takes one vector or three numbers, got ${args.map(describeValue).join(" and ")}`);
  }
  return checkVec3(`the argument of ${method}`, first);
}
