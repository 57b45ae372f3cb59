/** Anything that is accepted where a vector goes. */
export type Vec3Like = { readonly x?: number; readonly y?: number; readonly z?: number } | readonly number[];

/** An immutable vector. */
export class Vec3 {
  constructor(
    readonly x = 0,
    readonly y = 0,
    readonly z = 0,
  ) {}

  plus(other: Vec3): Vec3 {
    return new Vec3(this.x + other.x, this.y + other.y, this.z + other.z);
  }

  minus(other: Vec3): Vec3 {
    return new Vec3(this.x - other.x, this.y - other.y, this.z - other.z);
  }

  times(factor: number): Vec3 {
    return new Vec3(this.x * factor, this.y * factor, this.z * factor);
  }

  dot(other: Vec3): number {
    return this.x * other.x + this.y * other.y + this.z * other.z;
  }

  cross({ x, y, z }: Vec3): Vec3 {
    return new Vec3(this.y * z - this.z * y, this.z * x - this.x * z, this.x * y - this.y * x);
  }

  length(): number {
    return Math.sqrt(this.dot(this));
  }

  /** The zero vector has no direction and stays zero. */
  normalized(): Vec3 {
    const length = this.length();
    return length === 0 ? new Vec3() : new Vec3(this.x / length, this.y / length, this.z / length);
  }

  distance(other: Vec3): number {
    return this.minus(other).length();
  }

  lerp(other: Vec3, amount: number): Vec3 {
    return this.plus(other.minus(this).times(amount));
  }

  equals(other: Vec3): boolean {
    return this.x === other.x && this.y === other.y && this.z === other.z;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `Vec3(${this.x}, ${this.y}, ${this.z})`;
  }
}
