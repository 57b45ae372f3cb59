import { isMeshFile, MESH_FORMS, SHAPES } from "../../components/shapes.js";
import { didYouMean, messageOf } from "../../core/errors.js";
import { locateAsset } from "../../node/locate-asset.js";
import type { Session } from "../../node/session.js";
import { missingClip } from "../../stage/faults.js";
import type { Batch } from "../../stage/picture.js";

const MOST_WARNINGS = 200;

/** Warns once about each file or clip that a page could not load. */
export class AssetWarnings {
  private readonly warned = new Set<string>();

  constructor(private readonly session: Session) {}

  report(path: string, batches: readonly Batch[], clip?: string): void {
    const key = clip === undefined ? path : `${path} ${clip}`;
    if (this.warned.has(key) || this.warned.size >= MOST_WARNINGS) return;
    this.warned.add(key);
    if (clip !== undefined) this.session.notice(`warning: ${missingClip(path, clip)}`);
    if (clip !== undefined || this.session.runtime.display.missingSounds.has(path)) return;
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
