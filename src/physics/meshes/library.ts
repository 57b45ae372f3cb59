import {
  baseName,
  isMeshFile,
  MESH_FORMS,
  SHAPES,
  type ShapeName,
  shapeNamed,
  unescaped,
} from "../../components/shapes.js";
import { didYouMean, EcsError, messageOf } from "../../core/errors.js";
import { gltfCorners } from "./gltf.js";
import { type Mesh, meshFrom } from "./mesh.js";
import { objCorners } from "./obj.js";

/** What the `mesh` of a collision means. Each file is read once. */
export class MeshLibrary {
  private readonly meshes = new Map<string, Mesh>();
  /** Meshes whose files may have changed. Each is read again when next asked for. */
  private readonly stale = new Set<string>();

  constructor(private readonly readAsset: (path: string) => Uint8Array) {}

  /** `label` names the field in an error. */
  find(name: string, label = "collision.mesh"): ShapeName | Mesh {
    const known = this.stale.has(name) ? undefined : this.meshes.get(name);
    if (known) return known;
    const shape = shapeNamed(name);
    if (shape) return shape;
    const mesh = this.read(name, label);
    this.meshes.set(name, mesh);
    this.stale.delete(name);
    return mesh;
  }

  /** Throws unless a body, `dynamic` or not, can have that mesh. */
  check(name: string, dynamic: boolean): void {
    const mesh = this.find(name);
    if (dynamic && typeof mesh !== "string" && mesh.flat) {
      const mend = 'give it some thickness, or set body = "static"';
      throw new EcsError(`collision.mesh "${name}" is flat, and a dynamic body needs a volume; ${mend}`);
    }
  }

  /** The last version that could be read, for a live body whose file has since gone bad. */
  lastGood(name: string): ShapeName | Mesh {
    return this.meshes.get(name) ?? "cube";
  }

  forget(): void {
    for (const name of this.meshes.keys()) this.stale.add(name);
  }

  private read(path: string, label: string): Mesh {
    if (!isMeshFile(path)) {
      const hint = didYouMean(baseName(path), SHAPES);

      throw new EcsError(`${label} must be ${MESH_FORMS}, got "${path}"${hint}`);
    }
    try {
      return meshFrom(this.corners(path));
    } catch (error) {
      // The parsers trust their input, so damage shows as a fault of their own, in words that would not help.
      const damaged = error instanceof TypeError || error instanceof RangeError;
      const cause = damaged ? "it is damaged; export it again" : messageOf(error);
      throw new EcsError(`${label} "${path}" cannot be used: ${cause}`);
    }
  }

  private corners(path: string): number[] {
    const bytes = this.readAsset(path);
    if (bytes.length === 0) throw new Error("it is empty");
    if (/\.obj$/i.test(path)) return objCorners(bytes);
    const folder = path.replace(/[^/\\]*$/, "");
    return gltfCorners(bytes, (uri) => this.readAsset(folder + unescaped(uri)));
  }
}
