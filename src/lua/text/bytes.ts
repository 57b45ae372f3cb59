// A Lua string is bytes. It is kept as "binary": a JavaScript string with one character for each byte.
// Its "text" is those bytes read as UTF-8, with each invalid byte b as the lone surrogate U+DC00 + b, so none is lost.

const NOT_ASCII = /[\u0080-\uffff]/;
/** Up to this length, a loop is quicker than a regular expression. */
const SHORT = 24;
const CHUNK = 8192;

export function isAscii(text: string): boolean {
  if (text.length > SHORT) return !NOT_ASCII.test(text);
  for (let i = 0; i < text.length; i++) if (text.charCodeAt(i) > 0x7f) return false;
  return true;
}

/** The string with these character codes. */
export function bytesToBinary(codes: Uint8Array | Uint16Array): string {
  if (codes.length <= CHUNK) return Reflect.apply(String.fromCharCode, null, codes);
  const parts: string[] = [];
  for (let at = 0; at < codes.length; at += CHUNK) parts.push(bytesToBinary(codes.subarray(at, at + CHUNK)));
  return parts.join("");
}

export function binaryToBytes(binary: string): Uint8Array {
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

export function textToBinary(text: string): string {
  if (isAscii(text)) return text;
  const bytes = new Uint8Array(text.length * 3);
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.codePointAt(i) as number;
    if (code < 0x80 || (code >= 0xdc80 && code <= 0xdcff)) {
      bytes[length++] = code;
      continue;
    }
    const following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    bytes[length++] = (0xff80 >> following) | (code >> (6 * following));
    for (let shift = 6 * (following - 1); shift >= 0; shift -= 6) bytes[length++] = 0x80 | ((code >> shift) & 0x3f);
    if (following === 3) i++;
  }
  return bytesToBinary(bytes.subarray(0, length));
}

/** The code point of the valid sequence of `following + 1` bytes at `at`, or -1. */
function sequenceAt(binary: string, at: number, following: number): number {
  let code = binary.charCodeAt(at) & (0x3f >> following);
  for (let i = 1; i <= following; i++) {
    const byte = binary.charCodeAt(at + i);
    if ((byte & 0xc0) !== 0x80) return -1;
    code = (code << 6) | (byte & 0x3f);
  }
  const smallest = following === 1 ? 0x80 : following === 2 ? 0x800 : 0x10000;
  return code < smallest || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff) ? -1 : code;
}

export function binaryToText(binary: string): string {
  if (isAscii(binary)) return binary;
  const units = new Uint16Array(binary.length);
  let length = 0;
  for (let i = 0; i < binary.length; i++) {
    const byte = binary.charCodeAt(i);
    const following = byte < 0xc0 || byte > 0xf7 ? 0 : byte < 0xe0 ? 1 : byte < 0xf0 ? 2 : 3;
    const code = following === 0 ? -1 : sequenceAt(binary, i, following);
    if (code < 0) {
      units[length++] = byte < 0x80 ? byte : 0xdc00 + byte;
      continue;
    }
    if (code > 0xffff) units[length++] = 0xd7c0 + (code >> 10);
    units[length++] = code > 0xffff ? 0xdc00 + (code & 0x3ff) : code;
    i += following;
  }
  return bytesToBinary(units.subarray(0, length));
}
