import { extname, relative } from "node:path";
import { isMeshFile, MESH_FORMS, SHAPES } from "../../components/shapes.js";
import { didYouMean, EcsError, messageOf } from "../../core/errors.js";
import type { DiskProject } from "../../node/disk-project.js";
import { ASSET_TYPES } from "../../node/files/asset-types.js";
import type { Session } from "../../node/session.js";
import type { Batch } from "../../stage/picture.js";

const MOST_WARNINGS = 200;

/** Where a mesh or an image of the project is. Throws an EcsError for any other file, also behind a link. */
export function locateAsset(project: DiskProject, path: string): { file: string; type: string } {
  const typeOf = (name: string): string | undefined => ASSET_TYPES.get(extname(name).toLowerCase());
  const hidden = (name: string): boolean => name.split(/[\\/]/).some((part) => /^\.(?!\.?$)/.test(part));
  const notAnAsset = new EcsError(
    `cannot read ${path}: it is not an image or a mesh (${[...ASSET_TYPES.keys()].join(" ")})`,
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

/** Warns once about each mesh or texture that a page could not load. */
export class AssetWarnings {
  private readonly warned = new Set<string>();

  constructor(private readonly session: Session) {}

  report(path: string, batches: readonly Batch[]): void {
    if (this.warned.has(path) || this.warned.size >= MOST_WARNINGS) return;
    this.warned.add(path);
    const isMesh = batches.some(({ mesh }) => mesh === path);
    this.session.notice(`warning: ${this.causeOf(path, isMesh)}${isMesh ? " (drawn as a checkered cube)" : ""}`);
  }

  private causeOf(path: string, isMesh: boolean): string {
    if (isMesh && !isMeshFile(path)) {
      return `render.mesh must be ${MESH_FORMS}, got "${path}"${didYouMean(path, SHAPES)}`;
    }
    try {
      locateAsset(this.session.project, path);
      return `cannot show ${path}: it is damaged, or needs a file or a feature that the viewer lacks`;
    } catch (error) {
      return messageOf(error);
    }
  }
}
