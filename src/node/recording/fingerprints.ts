import { createHash } from "node:crypto";
import { relative, sep } from "node:path";
import { EcsError } from "../../core/errors.js";
import type { Runtime } from "../../engine/runtime.js";
import type { Source } from "../../lua/sources.js";
import { saveWorld } from "../../snapshot/index.js";
import { DiskProject } from "../disk-project.js";

/** A project that tells of each script, definition file and collision mesh that the run reads. */
export class FingerprintedProject extends DiskProject {
  /** `name` is relative to the script's folder, so it is the same wherever the run was started. */
  onRead: (name: string, sha256: string) => void = () => {};

  override read(name: string): Source {
    const source = super.read(name);
    this.tell(this.pathOf(name), sourceFingerprint(source.text));
    return source;
  }

  override readAsset(path: string): Uint8Array {
    const bytes = super.readAsset(path);
    this.tell(this.assetPath(path), sha256(bytes));
    return bytes;
  }

  private tell(path: string, fingerprint: string): void {
    this.onRead(relative(this.root, path).replaceAll(sep, "/"), fingerprint);
  }
}

/** Null for a world that cannot be saved, such as one with a function in a field. */
export function worldFingerprint(runtime: Runtime): string | null {
  try {
    return runtime.vm.outOfMemory ? null : sha256(saveWorld(runtime.world));
  } catch (error) {
    if (error instanceof EcsError) return null;
    throw error;
  }
}

/** A checkout on another system may have other line ends, which make no other script. */
export function sourceFingerprint(text: string): string {
  return sha256(text.replace(/\r\n?/g, "\n"));
}

export function sha256(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}
