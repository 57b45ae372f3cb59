import {
  BoxGeometry,
  DoubleSide,
  FrontSide,
  type Material,
  MeshBasicMaterial,
  MeshLambertMaterial,
  MeshStandardMaterial,
  type Texture,
} from "three";
import type { Batch } from "../picture.js";
import type { Assets } from "./assets.js";
import type { Piece } from "./models.js";
import { shapeGeometry } from "./shapes.js";

const OUTLINES = { dynamic: "#6fd39a", static: "#7db4f5", kinematic: "#c79bff", sensor: "#f5b544" };
const SEE_THROUGH = { wireframe: true, transparent: true, opacity: 0.4, depthTest: false };

/** What the instances of a batch are drawn with. */
export interface Look {
  readonly pieces: readonly Required<Piece>[];
  /** Whether the instances' own colours apply. They would hide a placeholder. */
  readonly tinted: boolean;
}

export async function lookOf(batch: Batch, sides: number, assets: Assets): Promise<Look> {
  const { mesh, texture, roundness, body, faded } = batch;
  const shape = shapeGeometry(mesh, sides, roundness);
  const [model, image] = await Promise.all([
    shape ? [{ geometry: shape }] : assets.model(mesh),
    texture === "" ? undefined : assets.texture(texture),
  ]);
  const missing = !model || (texture !== "" && !image);
  const map = missing ? assets.placeholder : image;
  const materialFor = ({ geometry, material }: Piece): Material => {
    if (body) return new MeshBasicMaterial({ ...SEE_THROUGH, color: OUTLINES[body] });
    if (material && !map) return withoutMirror(material.clone());
    const settings = {
      map: map && material && !missing ? unflipped(map) : (map ?? null),
      alphaTest: map ? 0.5 : 0,
      side: shape ? FrontSide : DoubleSide,
      flatShading: !geometry.hasAttribute("normal"),
    };
    const made =
      sides < 12 ? new MeshLambertMaterial(settings) : new MeshStandardMaterial({ ...settings, roughness: 0.62 });
    // A copy of the texture is this material's own.
    if (settings.map !== map) made.addEventListener("dispose", () => settings.map?.dispose());
    return made;
  };
  const pieces: Piece[] = model ?? [{ geometry: new BoxGeometry() }];
  return {
    // A faded piece gets an attribute of its batch, so it cannot share its geometry.
    pieces: pieces.map((piece) =>
      faded
        ? { geometry: piece.geometry.clone(), material: fading(materialFor(piece)) }
        : { geometry: piece.geometry, material: materialFor(piece) },
    ),
    tinted: !missing && !body,
  };
}

/** Multiplies the material's opacity by each instance's own, which three.js has no setting for. */
function fading(material: Material): Material {
  material.onBeforeCompile = (shader) => {
    shader.vertexShader = `attribute float instanceOpacity; varying float fade;\n${shader.vertexShader}`.replace(
      "void main() {",
      "$& fade = instanceOpacity;",
    );
    shader.fragmentShader = `varying float fade;\n${shader.fragmentShader}`.replace(
      "#include <opaque_fragment>",
      "$&\ngl_FragColor.a *= fade;",
    );
  };
  return Object.assign(material, { transparent: true, depthWrite: false });
}

/** The scene has nothing for metal to reflect, so glTF's default of pure metal would come out black. */
export function withoutMirror(material: Material): Material {
  if (material instanceof MeshStandardMaterial) material.metalness = Math.min(material.metalness, 0.3);
  return material;
}

/** glTF counts an image's rows from the top. */
function unflipped(texture: Texture): Texture {
  return Object.assign(texture.clone(), { flipY: false });
}
