import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  lstatSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { EcsError } from "../../core/errors.js";
import { cannot } from "./failure.js";
import { realPath, statOf } from "./paths.js";

/** What is too large to hold at once comes in pieces. */
type Content = string | Uint8Array | Generator<string>;

function writeContent(file: number, content: Content): void {
  for (const piece of typeof content === "string" || content instanceof Uint8Array ? [content] : content) {
    writeFileSync(file, piece);
  }
}

/**
 * Gives `path` its new content whole or not at all, and makes its folder if need be. A link there is replaced, never
 * followed. `name` is what an error calls it.
 */
export function replaceFile(path: string, name: string, content: Content): void {
  const temporary = join(dirname(path), `.ecs-run-${process.pid}-${process.hrtime.bigint().toString(36)}.tmp`);
  try {
    mkdirSync(dirname(path), { recursive: true });
    const old = lstatSync(path, { throwIfNoEntry: false });
    const file = openSync(temporary, "wx");
    try {
      try {
        if (old?.isFile()) fchmodSync(file, old.mode);
        writeContent(file, content);
        fsyncSync(file);
      } finally {
        closeSync(file);
      }
      renameSync(temporary, path);
    } catch (error) {
      rmSync(temporary, { force: true });
      throw error;
    }
  } catch (error) {
    throw cannot(`write ${name}`, error);
  }
}

/** Writes a file that the user named, who may have meant a link, a pipe or a device. */
export function writeOutput(name: string, content: Content): void {
  if (statOf(name)?.isFile() ?? true) {
    replaceFile(realPath(resolve(name)), name, content);
    return;
  }
  try {
    const file = openSync(name, "w");
    try {
      writeContent(file, content);
    } finally {
      closeSync(file);
    }
  } catch (error) {
    throw cannot(`write ${name}`, error);
  }
}

/** Throws now what `writeOutput` would throw after a long run. It changes nothing. */
export function checkOutput(name: string): void {
  try {
    const stats = statOf(name);
    if (stats?.isDirectory() || /[/\\]$/.test(name)) throw new EcsError("it is a folder; name a file");
    if (stats) accessSync(name, constants.W_OK);
    if (stats && !stats.isFile()) return;
    const path = realPath(resolve(name));
    // This throws for a name that is too long, and for a file in the place of a folder.
    lstatSync(path, { throwIfNoEntry: false });
    let folder = dirname(path);
    while (!statOf(folder) && dirname(folder) !== folder) folder = dirname(folder);
    if (!statOf(folder)?.isDirectory()) throw new EcsError("a file stands where a folder is needed");
    accessSync(folder, constants.W_OK | constants.X_OK);
  } catch (error) {
    throw cannot(`write ${name}`, error);
  }
}
