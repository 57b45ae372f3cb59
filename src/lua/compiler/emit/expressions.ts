// JavaScript expressions as text. A condition that is known while compiling is always exactly TRUE or FALSE.

declare const atomic: unique symbol;

/**
 * A name, or a literal in parentheses. It means the same wherever it is spliced in, as before `.length` or after `-`,
 * where a bare `1` or `-1` would not parse. Only this file makes one, and an operand can hold nothing else.
 */
export type Atom = string & { readonly [atomic]: true };

export function identifier(name: string): Atom {
  if (!/^[A-Za-z]\w*$/.test(name)) throw new Error(`'${name}' is not an identifier`);
  return name as Atom;
}

export function literal(value: number | bigint | boolean | null): Atom {
  if (typeof value === "bigint") return `(${value}n)` as Atom;
  if (typeof value === "number") return `(${Object.is(value, -0) ? "-0" : value})` as Atom;
  return String(value) as Atom;
}

export const TRUE = literal(true);
export const FALSE = literal(false);
export const NULL = literal(null);
export const ZERO = literal(0);
export const ONE = literal(1);

export function not(condition: string): string {
  return condition === TRUE ? FALSE : condition === FALSE ? TRUE : `!(${condition})`;
}

function connect(conditions: string[], operator: string, neutral: string, decisive: string): string {
  const open = [...new Set(conditions)].filter((condition) => condition !== neutral);
  if (open.includes(decisive)) return decisive;
  return open.length > 1 ? `(${open.join(operator)})` : (open[0] ?? neutral);
}

export function and(...conditions: string[]): string {
  return connect(conditions, " && ", TRUE, FALSE);
}

export function or(...conditions: string[]): string {
  return connect(conditions, " || ", FALSE, TRUE);
}

export function pick(condition: string, yes: string, no: string): string {
  if (condition === TRUE || yes === no) return yes;
  return condition === FALSE ? no : `(${condition} ? ${yes} : ${no})`;
}

/** For a number: whether it is an integer of 32 bits, of 53, or finite. */
export function isSmall(n: string): string {
  return `(${n} | 0) === ${n}`;
}

export function isSafe(n: string): string {
  return `Math.abs(${n}) <= ${Number.MAX_SAFE_INTEGER}`;
}

export function isFiniteNumber(n: string): string {
  return `${n} - ${n} === 0`;
}
