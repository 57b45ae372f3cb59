// JavaScript expressions as text. A condition that is known while compiling is always exactly TRUE or FALSE.

export const TRUE = "true";
export const FALSE = "false";
/** The variable that holds the slot of the entity being visited. */
export const OWN_SLOT = "s";

export function literal(n: number): string {
  if (Object.is(n, -0)) return "(-0)";
  return n < 0 ? `(${n})` : String(n);
}

/** The finite number that `code` spells, if it is a literal. */
export function literalValue(code: string): number | undefined {
  const digits = /^\(?(-?\d[\d.]*(?:e[-+]?\d+)?)\)?$/.exec(code);
  return digits ? Number(digits[1]) : undefined;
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

/** For values that are never NaN. */
export function identical(a: string, b: string): string {
  if (a === b) return TRUE;
  const [left, right] = [literalValue(a), literalValue(b)];
  return left === undefined || right === undefined ? `${a} === ${b}` : String(left === right);
}

export function isFiniteNumber(code: string): string {
  return literalValue(code) === undefined ? `${code} - ${code} === 0` : TRUE;
}
