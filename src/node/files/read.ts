import { closeSync, constants, fstatSync, openSync, readFileSync } from "node:fs";
import { EcsError } from "../../core/errors.js";
import { decodeText } from "../../lua/vm/decode.js";
import { cannot } from "./failure.js";

/** Reads a regular file of at most `limit` bytes. `name` is what an error calls it. */
export function readBytes(path: string, name: string, limit: number): Uint8Array {
  let file: number | undefined;
  try {
    // Without O_NONBLOCK, opening a named pipe waits for a writer.
    file = openSync(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
    const stats = fstatSync(file);
    if (!stats.isFile()) throw new EcsError(stats.isDirectory() ? "it is a folder" : "it is not a regular file");
    if (stats.size > limit) throw new EcsError(`the file is too large: the limit is ${limit / 2 ** 20} MiB`);
    return readFileSync(file);
  } catch (error) {
    throw cannot(`read ${name}`, error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

export function readText(path: string, name: string, limit: number): string {
  return decodeText(readBytes(path, name, limit));
}
