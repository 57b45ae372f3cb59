// Floats as C's printf writes them. Each function but floatText takes a finite number that is not negative.

/** JavaScript rounds an exact half up, and C to the even digit. This is whether `x` is such a half. */
function isHalf(x: number, decimals: number): boolean {
  if (decimals >= 0) return (x * 2 ** (decimals + 1)) % 2 === 1;
  const unit = Number(`1e${-decimals}`);
  return decimals >= -22 && x % unit === unit / 2;
}

/** Drops the last digit of `digits` if that leaves an even one. */
function evenHalf(digits: string): string | undefined {
  const kept = digits.slice(0, -1).replace(/\.$/, "");
  return Number(kept.at(-1)) % 2 === 0 ? kept : undefined;
}

/** `%.{decimals}f` */
export function fixedText(x: number, decimals: number): string {
  if (x >= 1e21) return `${BigInt(x)}${decimals > 0 ? "." : ""}${"0".repeat(decimals)}`;
  return (isHalf(x, decimals) && evenHalf(x.toFixed(decimals + 1))) || x.toFixed(decimals);
}

function scientific(x: number, decimals: number): [digits: string, exponent: number] {
  const [digits, exponent] = x.toExponential(decimals).split("e");
  const half = isHalf(x, decimals - Number(exponent));
  return [(half && evenHalf(x.toExponential(decimals + 1).split("e")[0])) || digits, Number(exponent)];
}

function exponentSuffix(exponent: number): string {
  return `e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

/** `%.{decimals}e` */
export function exponentText(x: number, decimals: number): string {
  const [digits, exponent] = scientific(x, decimals);
  return digits + exponentSuffix(exponent);
}

/** For digits with a point. */
function withoutZeros(digits: string): string {
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return digits.slice(0, digits[end - 1] === "." ? end - 1 : end);
}

/** `%.{precision}g` */
export function generalText(x: number, precision: number, keepZeros = false): string {
  if (!keepZeros && precision >= 10 && (x | 0) === x) return String(x);
  const trim = (text: string): string => (keepZeros || !text.includes(".") ? text : withoutZeros(text));
  // JavaScript's own form is the same but for halves, and for where the exponent starts. No half has so many bits.
  const usual = x >= 1e-4 && (x * 2 ** (precision + 4)) % 1 !== 0 ? x.toPrecision(precision) : "e";
  if (!usual.includes("e")) return trim(usual);
  const [digits, exponent] = scientific(x, precision - 1);
  if (exponent < -4 || exponent >= precision) return trim(digits) + exponentSuffix(exponent);
  const plain = digits.replace(".", "");
  if (exponent < 0) return trim(`0.${"0".repeat(-exponent - 1)}${plain}`);
  return exponent === precision - 1 ? plain : trim(`${plain.slice(0, exponent + 1)}.${plain.slice(exponent + 1)}`);
}

/** `%a` without its "0x". */
export function hexText(x: number, decimals?: number): string {
  const bits = new DataView(new ArrayBuffer(8));
  bits.setFloat64(0, x);
  const exponent = x === 0 ? 0 : Math.max(bits.getUint16(0) >> 4, 1) - 1023;
  let mantissa = x / 2 ** exponent;
  if (decimals !== undefined && decimals < 13) {
    const scaled = mantissa * 16 ** decimals;
    mantissa = (scaled % 2 === 0.5 ? Math.floor(scaled) : Math.round(scaled)) / 16 ** decimals;
  }
  const [whole, fraction = ""] = mantissa.toString(16).split(".");
  const digits = fraction.padEnd(decimals ?? 0, "0");
  return `${whole}${digits && "."}${digits}p${exponent < 0 ? "" : "+"}${exponent}`;
}

/** What `tostring` gives for a float. */
export function floatText(n: number): string {
  if (Number.isNaN(n)) return "nan";
  if (n < 0 || Object.is(n, -0)) return `-${floatText(-n)}`;
  if (n === Infinity) return "inf";
  const shortest = String(n);
  const text = shortest.length <= 14 && n >= 1e-4 && n < 1e14 ? shortest : generalText(n, 14);
  return text.includes(".") || text.includes("e") ? text : `${text}.0`;
}
