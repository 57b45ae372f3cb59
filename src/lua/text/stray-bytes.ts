// Text that is not valid UTF-8: a file in an old Windows code page, or UTF-8 with something pasted in from one.
import { bytesToBinary } from "./bytes.js";

/** Windows-1252 from 0x80 to 0x9F. Some versions of Node's TextDecoder read that range as Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

const SEQUENCES = [
  "[\xc2-\xdf]",
  "\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f]",
  "(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]",
];
/** A whole UTF-8 character past ASCII, or else one stray byte. */
const PIECE = new RegExp(`(?:${SEQUENCES.join("|")})[\x80-\xbf]|[\x80-\xff]`, "g");
/** Windows-1252 may spell a valid character by chance, as in "ß“", but hardly one that starts with these. */
const SURELY_UTF8 = /^[\xc2\xc3\xe2\xef\xf0]/;

function fromWindows1252(byte: string): string {
  return WINDOWS_1252[byte.charCodeAt(0) - 0x80] ?? byte;
}

function fromUtf8(sequence: string): string {
  let code = sequence.charCodeAt(0) & (0x7f >> sequence.length);
  for (let i = 1; i < sequence.length; i++) code = (code << 6) | (sequence.charCodeAt(i) & 0x3f);
  return String.fromCodePoint(code);
}

/** `onGuess` is told, once, the line of the first byte that was taken for Windows-1252. */
export function decodeInvalidUtf8(bytes: Uint8Array, onGuess?: (line: number, message: string) => void): string {
  const binary = bytesToBinary(bytes);
  let [valid, stray, firstStray, sure] = [0, 0, -1, false];
  for (const { 0: piece, index } of binary.matchAll(PIECE)) {
    if (piece.length > 1) valid++;
    else if (stray++ === 0) firstStray = index;
    sure ||= piece.length > 1 && SURELY_UTF8.test(piece);
  }
  const isUtf8 = sure || valid >= stray;
  const byte = `0x${bytes[firstStray].toString(16).toUpperCase()}`;
  const guess = fromWindows1252(binary[firstStray]).replace(/\p{C}/u, "?");
  const what = isUtf8
    ? `the byte ${byte} is not UTF-8, as the rest of the file is, so it was read as Windows-1252's '${guess}'`
    : `the file is not UTF-8, so it was read as Windows-1252, where the byte ${byte} is '${guess}'`;
  onGuess?.(binary.slice(0, firstStray).split(/\r\n?|\n/).length, `${what}; save the file as UTF-8`);
  if (!isUtf8) return binary.replace(/[\x80-\x9f]/g, fromWindows1252);
  return binary.replace(PIECE, (piece) => (piece.length > 1 ? fromUtf8(piece) : fromWindows1252(piece)));
}
