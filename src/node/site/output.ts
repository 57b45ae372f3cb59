// A build replaces only what an earlier build wrote, which that one's page lists. The page is written last, and every
// other name holds a hash of its content, so a build that fails half way leaves the earlier game playable.
import { lstatSync, readFileSync, rmdirSync, rmSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { orElse } from "../../core/errors.js";
import { FileError } from "../files/failure.js";
import { isInside, namesIn, realPath, statOf } from "../files/paths.js";
import { checkOutput, replaceFile } from "../files/write.js";
import { writtenWith } from "./page.js";

export const PAGE = "index.html";
/** What a file manager leaves in a folder that it has shown. */
const LITTER = [".DS_Store", "Thumbs.db", "desktop.ini"];

/** What an earlier build wrote beside its page, if the folder holds one. */
export function builtBefore(folder: string): string[] | undefined {
  const page = join(folder, PAGE);
  return statOf(page)?.isFile() ? orElse(() => writtenWith(readFileSync(page, "utf8")), undefined) : undefined;
}

/** Throws unless a build may go into `folder`, as the user wrote it. */
export function checkFolder(folder: string): void {
  const refuse = (cause: string): never => {
    throw new FileError(`cannot build into ${folder}: ${cause}; name another folder with --out`);
  };
  const real = realPath(resolve(folder));
  if (statOf(real)?.isDirectory() === false) refuse("it is a file");
  if (namesIn(real).some((name) => !LITTER.includes(name)) && !builtBefore(real))
    refuse("it holds files that ecs-run build did not write");
  checkOutput(join(folder, PAGE));
}

export function writeSite(folder: string, files: ReadonlyMap<string, Uint8Array>): void {
  const real = realPath(resolve(folder));
  const old = new Set(builtBefore(real));
  /** `undefined` for a name that a link or an edited list leads out of the folder. */
  const placeOf = (name: string): string | undefined => {
    const path = join(real, name);
    return isInside(real, realPath(dirname(path))) ? path : undefined;
  };
  for (const [name, content] of files) {
    const path = placeOf(name);
    const isFree = path && (name === PAGE || old.has(name) || !lstatSync(path, { throwIfNoEntry: false }));
    if (isFree || (path && orElse(() => readFileSync(path).equals(content), false))) continue;
    throw new FileError(`cannot build into ${folder}: ecs-run build did not write its ${name}; move that away`);
  }
  for (const name of [...[...files.keys()].filter((other) => other !== PAGE), PAGE])
    replaceFile(join(real, name), join(folder, name), files.get(name) as Uint8Array);
  for (const path of [...old].filter((name) => !files.has(name)).map(placeOf)) {
    if (path === undefined || !statOf(path)?.isFile()) continue;
    rmSync(path);
    for (let at = dirname(path); at !== real && namesIn(at).length === 0; at = dirname(at)) rmdirSync(at);
  }
}
