import { join, resolve } from "node:path";
import { LIMITS } from "../core/limits.js";
import type { SaveSlots } from "../scripting/save-slots.js";
import { FileError } from "./files/failure.js";
import { isInside, realPath, Spellings } from "./files/paths.js";
import { readText } from "./files/read.js";
import { replaceFile } from "./files/write.js";

/** Keeps each slot as SLOT.json in a folder, which the first save makes. */
export class SaveFolder implements SaveSlots {
  private readonly path: string;
  private readonly spellings = new Spellings();

  /** With `within`, the folder itself may not be a link that leads out of that one. */
  constructor(
    private readonly folder: string,
    private readonly within?: string,
  ) {
    this.path = resolve(folder);
  }

  read(slot: string): string | undefined {
    const folder = this.realFolder();
    const path = this.spellings.find(join(folder, `${slot}.json`));
    if (path === undefined) return undefined;
    const [real, name] = [realPath(path), this.nameOf(slot)];
    if (!isInside(folder, real))
      throw new FileError(`cannot read ${name}: it is a link that leads outside the save folder`);
    return readText(real, name, LIMITS.saveBytes);
  }

  write(slot: string, save: string): void {
    const path = join(this.realFolder(), `${slot.normalize("NFC")}.json`);
    replaceFile(this.spellings.find(path) ?? path, this.nameOf(slot), save);
  }

  private nameOf(slot: string): string {
    return join(this.folder, `${slot}.json`);
  }

  private realFolder(): string {
    const real = realPath(this.path);
    if (this.within === undefined || isInside(realPath(resolve(this.within)), real)) return real;
    throw new FileError(
      `${this.folder} is a link that leads outside the working directory; to use it, name it with --save-dir`,
    );
  }
}

/** The folder that `--save-dir` names, else saves/ in the working directory. */
export function commandSaves(saveDir: string | undefined): SaveFolder {
  return saveDir === undefined ? new SaveFolder("saves", ".") : new SaveFolder(saveDir);
}
