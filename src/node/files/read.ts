import { closeSync, constants, fstatSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { EcsError } from "../../core/errors.js";
import { mebibytes } from "../../core/words.js";
import { type DecodedSource, decodeSource } from "../../lua/text/decode.js";
import { memoryGuard } from "../memory-guard.js";
import { cannot, codeOf } from "./failure.js";
import { pause } from "./pause.js";

/** Reads a regular file of at most `limit` bytes. `name` is what an error calls it. */
export function readBytes(path: string, name: string, limit: number): Uint8Array {
  let file: number | undefined;
  try {
    // Without O_NONBLOCK, opening a named pipe waits for a writer.
    file = openSync(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
    const stats = fstatSync(file);
    if (!stats.isFile()) throw new EcsError(stats.isDirectory() ? "it is a folder" : "it is not a regular file");
    if (stats.size > limit) throw tooLarge(limit);
    return readFileSync(file);
  } catch (error) {
    throw cannot(`read ${name}`, error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

export function readText(path: string, name: string, limit: number): string {
  return readSource(path, name, limit).text;
}

export function readSource(path: string, name: string, limit: number): DecodedSource {
  return sourceOf(readBytes(path, name, limit), name);
}

/** Below this no file is worth a look at the heap. */
const LARGE_BYTES = 2 ** 22;

function sourceOf(bytes: Uint8Array, name: string): DecodedSource {
  const shortage = bytes.length < LARGE_BYTES ? undefined : memoryGuard()(2 * bytes.length);
  if (shortage !== undefined) throw cannot(`read ${name}`, new EcsError(shortage));
  return decodeSource(name, bytes);
}

const CHUNK_BYTES = 2 ** 16;

/** `readSource` for a path on the command line, which may also be a pipe, or "-" for stdin. */
export function readInput(path: string, limit: number): DecodedSource {
  const name = path === "-" ? "stdin" : path;
  const isStdin = path === "-" || path === "/dev/stdin";
  let file: number | undefined;
  try {
    if (!isStdin && !statSync(path).isFIFO()) return readSource(path, name, limit);
    file = isStdin ? undefined : openSync(path, "r");
    return sourceOf(readToEnd(file ?? 0, limit), name);
  } catch (error) {
    throw cannot(`read ${name}`, error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

function readToEnd(file: number, limit: number): Uint8Array {
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  const chunks: Uint8Array[] = [];
  for (let size = 0; size <= limit; ) {
    try {
      const count = readSync(file, buffer);
      if (count === 0) return Buffer.concat(chunks);
      chunks.push(Buffer.from(buffer.subarray(0, count)));
      size += count;
    } catch (error) {
      // A pipe that another program made non-blocking has nothing yet.
      if (codeOf(error) !== "EAGAIN") throw error;
      pause(5);
    }
  }
  throw tooLarge(limit);
}

function tooLarge(limit: number): EcsError {
  return new EcsError(`the file is too large: the limit is ${mebibytes(limit)}`);
}
