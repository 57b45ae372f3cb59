import type { Source } from "../sources.js";
import { bytesToBinary } from "./bytes.js";
import { decodeInvalidUtf8 } from "./stray-bytes.js";

const SAMPLE = 4096;
const CTRL_Z = "\x1a";

export interface DecodedSource extends Source {
  /** Set if its encoding had to be guessed. */
  readonly warning?: { readonly place: string; readonly message: string };
}

type OnGuess = (line: number, message: string) => void;

export function decodeSource(name: string, bytes: Uint8Array): DecodedSource {
  let warning: DecodedSource["warning"];
  const text = decodeText(bytes, (line, message) => {
    warning = { place: `${name}:${line}`, message };
  });
  return warning ? { name, text, warning } : { name, text };
}

/** The text of a file, in whichever encoding an editor saved it. Line ends are left as they are. */
export function decodeText(bytes: Uint8Array, onGuess?: OnGuess): string {
  const text = decode(bytes, onGuess);
  let end = text.length;
  while (text[end - 1] === CTRL_Z) end--;
  return text.slice(text[0] === "\ufeff" ? 1 : 0, end);
}

function decode(bytes: Uint8Array, onGuess: OnGuess | undefined): string {
  const startsWith = (...mark: number[]): boolean => mark.every((byte, i) => bytes[i] === byte);
  if (startsWith(0xff, 0xfe, 0, 0) || (zeroAt(bytes, 2, 4) && zeroAt(bytes, 3, 4) && !zeroAt(bytes, 0, 4)))
    return utf32(bytes, true);
  if (startsWith(0, 0, 0xfe, 0xff) || (zeroAt(bytes, 0, 4) && zeroAt(bytes, 1, 4) && !zeroAt(bytes, 3, 4)))
    return utf32(bytes, false);
  if (startsWith(0xff, 0xfe)) return utf16(bytes, true);
  if (startsWith(0xfe, 0xff)) return utf16(bytes, false);
  // Text has no zero bytes, but in UTF-16 every space, digit and bracket has one.
  const [even, odd] = [zeroShare(bytes, 0, 2), zeroShare(bytes, 1, 2)];
  const wide = Math.max(even, odd) > 0.1 && Math.min(even, odd) < Math.max(even, odd) / 4;
  if (wide && !startsWith(0xef, 0xbb, 0xbf)) return utf16(bytes, odd > even);
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    return decodeInvalidUtf8(bytes, onGuess);
  }
}

/** The share of zeros among every `step`th byte from `offset`. */
function zeroShare(bytes: Uint8Array, offset: number, step: number): number {
  let [zeros, seen] = [0, 0];
  for (let i = offset; i < Math.min(bytes.length, SAMPLE); i += step, seen++) if (bytes[i] === 0) zeros++;
  return seen === 0 ? 0 : zeros / seen;
}

function zeroAt(bytes: Uint8Array, offset: number, step: number): boolean {
  return zeroShare(bytes, offset, step) > 0.75;
}

function utf16(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const units = new Uint16Array(bytes.length >> 1);
  for (let i = 0; i < units.length; i++) units[i] = view.getUint16(2 * i, littleEndian);
  return bytesToBinary(units);
}

function utf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const units = new Uint16Array(bytes.length >> 1);
  let length = 0;
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const code = view.getUint32(at, littleEndian);
    const character = String.fromCodePoint(code > 0x10ffff ? 0xfffd : code);
    for (let i = 0; i < character.length; i++) units[length++] = character.charCodeAt(i);
  }
  return bytesToBinary(units.subarray(0, length));
}
