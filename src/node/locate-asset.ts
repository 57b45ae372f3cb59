import { extname, relative } from "node:path";
import { EcsError } from "../core/errors.js";
import type { DiskProject } from "./disk-project.js";
import { ASSET_TYPES } from "./files/asset-types.js";

/** Where a mesh, an image or a sound of the project is. Throws an EcsError for any other file, also behind a link. */
export function locateAsset(project: DiskProject, path: string): { file: string; type: string } {
  const typeOf = (name: string): string | undefined => ASSET_TYPES.get(extname(name).toLowerCase());
  const hidden = (name: string): boolean => name.split(/[\\/]/).some((part) => /^\.(?!\.?$)/.test(part));
  const notAnAsset = new EcsError(
    `cannot read ${path}: it is not an image or a mesh or a sound (${[...ASSET_TYPES.keys()].join(" ")})`,
  );
  const notShown = new EcsError(`cannot read ${path}: hidden files are not served`);
  if (!typeOf(path)) throw notAnAsset;
  if (hidden(path)) throw notShown;
  const file = project.assetPath(path);
  const type = typeOf(file);
  if (!type) throw notAnAsset;
  const fromFolders = [project.root, ...project.definitionFolders].map((folder) => relative(folder, file));
  if (fromFolders.every(hidden)) throw notShown;
  return { file, type };
}
