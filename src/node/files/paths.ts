import { readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";

/** What the path leads to, if it leads anywhere. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isFolder(path: string): boolean {
  return statOf(path)?.isDirectory() ?? false;
}

/** An absolute path with its links followed, as far as it exists. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
  }
}

/** Whether two paths, as a user gave them, lead to one file. It need not exist. */
export function samePath(first: string, second: string | undefined): boolean {
  return second !== undefined && realPath(resolve(first)) === realPath(resolve(second));
}

/** Both paths are absolute and plain. A folder is inside itself. */
export function isInside(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

/** The shorter way to write an absolute path in `cwd`, with "/". */
export function shortName(cwd: string, path: string): string {
  const name = relative(cwd, path) || ".";
  const shortest = isAbsolute(name) || (name.startsWith(`..${sep}`) && path.length < name.length) ? path : name;
  return shortest.replaceAll(sep, "/");
}

/** A folder's names, or none if it cannot be listed. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** Finds files whose names differ from those asked for only in how accents are stored, or in their extension's case. */
export class Spellings {
  private readonly listings = new Map<string, { changed: number; names: Map<string, string> }>();

  find(path: string): string | undefined {
    if (statOf(path)) return path;
    const folder = dirname(path) === path ? undefined : this.find(dirname(path));
    const name = folder && this.listing(folder).get(plainSpelling(basename(path)));
    return folder && name ? join(folder, name) : undefined;
  }

  private listing(folder: string): Map<string, string> {
    const changed = statOf(folder)?.mtimeMs ?? 0;
    const known = this.listings.get(folder);
    if (known?.changed === changed) return known.names;
    const names = new Map(
      namesIn(folder)
        .sort()
        .map((name) => [plainSpelling(name), name]),
    );
    this.listings.set(folder, { changed, names });
    return names;
  }
}

function plainSpelling(name: string): string {
  return name.normalize("NFC").replace(/\.[^.]*$/, (extension) => extension.toLowerCase());
}
