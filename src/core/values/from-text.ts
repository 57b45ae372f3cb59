// Values as they are typed in a flag. Each reader gives back text that is not of its kind, for a check to refuse.

const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const VECTOR_BRACKETS = /^(?:vec3\s*)?[([{](.*)[)\]}]$/;

/** As in "-1.5", "1e9" or "1_000". */
export function numberFrom(text: string): number | string {
  const plain = text.trim().replace(/(?<=\d)_(?=\d)/g, "");
  return DECIMAL.test(plain) && Number.isFinite(Number(plain)) ? Number(plain) : text;
}

export function booleanFrom(text: string): boolean | string {
  return text === "true" || text === "false" ? text === "true" : text;
}

/** As in "{1,2,3}", "vec3(1, 2, 3)" or "1,2,3". One number stays one. */
export function numbersFrom(text: string): number[] | number | string {
  const parts = text.trim().replace(VECTOR_BRACKETS, "$1").split(",").map(numberFrom);
  if (parts.some((part) => typeof part === "string")) return text;
  return parts.length === 1 ? parts[0] : (parts as number[]);
}
