import { orElse } from "../core/errors.js";

export const SHAPES = ["cube", "sphere", "capsule", "cylinder"] as const;

export type ShapeName = (typeof SHAPES)[number];

/** What a `mesh` field may hold, in words. */
export const MESH_FORMS = `${SHAPES.join(", ")}, or an .obj, .gltf or .glb file`;

export function isMeshFile(mesh: string): boolean {
  return /\.(obj|gltf|glb)$/i.test(mesh);
}

/** "meshes/cube.mesh" gives "cube". */
export function baseName(mesh: string): string {
  const name = mesh.slice(Math.max(mesh.lastIndexOf("/"), mesh.lastIndexOf("\\")) + 1);
  return name.replace(/\.[^.]*$/, "");
}

/** The built-in shape that a `mesh` field means, if it means one. */
export function shapeNamed(mesh: string): ShapeName | undefined {
  if (isMeshFile(mesh)) return undefined;
  const name = baseName(mesh).toLowerCase();
  return SHAPES.find((shape) => shape === name);
}

/** The path of a file that a glTF file names. Some exporters leave a "%" in it unescaped. */
export function unescaped(uri: string): string {
  return orElse(() => decodeURIComponent(uri), uri);
}
