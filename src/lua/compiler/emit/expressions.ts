// JavaScript expressions as text. A condition that is known while compiling is always exactly TRUE or FALSE.

export const TRUE = "true";
export const FALSE = "false";

export function literal(n: number): string {
  if (Object.is(n, -0)) return "(-0)";
  return n < 0 ? `(${n})` : String(n);
}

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
