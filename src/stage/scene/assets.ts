import {
  DataTexture,
  FileLoader,
  LoadingManager,
  type Object3D,
  RepeatWrapping,
  SRGBColorSpace,
  type Texture,
  TextureLoader,
} from "three";
import type { GLTF } from "three/addons/loaders/GLTFLoader.js";
import { isMeshFile, unescaped } from "../../components/shapes.js";
import { disposeTextures, type Piece, parseGltf, parseObj, piecesOf } from "./models.js";

/** Where a page gets the project's files. */
export interface AssetSource {
  urlOf(path: string): string;
  /** Hears of a file that could not be used, or that lacks this clip. */
  onFault(path: string, clip?: string): void;
}

/** The project's meshes and textures. Each is fetched once; one that fails gives `undefined`, and is reported. */
export class Assets {
  readonly placeholder = checkers();
  private readonly manager = new LoadingManager();
  private readonly models = new Map<string, Promise<Piece[] | undefined>>();
  private readonly rigs = new Map<string, Promise<GLTF | undefined>>();
  private readonly textures = new Map<string, Promise<Texture | undefined>>();
  /** Of every glTF file read, for the textures in them. */
  private readonly scenes: Object3D[] = [];

  constructor(readonly source: AssetSource) {
    const paths = new Map<string, string>();
    this.manager.setURLModifier((written) => {
      if (/^(data|blob):/.test(written)) return written;
      const url = source.urlOf(unescaped(written));
      paths.set(url, unescaped(written));
      return url;
    });
    // A glTF file loads even if one of its images does not, so that is only heard of here.
    this.manager.onError = (url) => {
      const path = paths.get(url);
      if (path !== undefined && !/\.bin$/i.test(path)) this.report(path);
    };
  }

  model(path: string): Promise<Piece[] | undefined> {
    return this.once(this.models, path, async (url) => {
      if (!isMeshFile(path)) throw new Error("not a mesh file");
      const pieces = /\.obj$/i.test(path)
        ? piecesOf(parseObj(await this.bytes(url)), false)
        : piecesOf((await this.gltf(url)).scene, true);
      if (pieces.length === 0) throw new Error("no faces");
      return pieces;
    });
  }

  /** A glTF file with its nodes, skins and clips, to be copied for each entity that it animates. */
  rig(path: string): Promise<GLTF | undefined> {
    return this.once(this.rigs, path, (url) => this.gltf(url));
  }

  texture(path: string): Promise<Texture | undefined> {
    return this.once(this.textures, path, async (url) => {
      const texture = await new TextureLoader(this.manager).loadAsync(url);
      texture.colorSpace = SRGBColorSpace;
      texture.wrapS = texture.wrapT = RepeatWrapping;
      texture.anisotropy = 4;
      return texture;
    });
  }

  forget(): void {
    for (const texture of this.textures.values()) texture.then((loaded) => loaded?.dispose());
    for (const scene of this.scenes.splice(0)) disposeTextures(scene);
    this.textures.clear();
    this.models.clear();
    this.rigs.clear();
  }

  private async bytes(url: string): Promise<Uint8Array> {
    return new Uint8Array(
      (await new FileLoader(this.manager).setResponseType("arraybuffer").loadAsync(url)) as ArrayBuffer,
    );
  }

  private async gltf(url: string): Promise<GLTF> {
    const gltf = await parseGltf(await this.bytes(url), url.replace(/[^/]*$/, ""), this.manager);
    this.scenes.push(gltf.scene);
    return gltf;
  }

  private once<Asset>(
    cache: Map<string, Promise<Asset | undefined>>,
    path: string,
    load: (url: string) => Promise<Asset>,
  ): Promise<Asset | undefined> {
    const asset =
      cache.get(path) ?? load(path.split(/[\\/]/).map(encodeURIComponent).join("/")).catch(() => this.report(path));
    cache.set(path, asset);
    return asset;
  }

  private report(path: string): undefined {
    this.source.onFault(path);
  }
}

function checkers(): Texture {
  const [pink, dark] = [
    [255, 60, 200, 255],
    [50, 30, 60, 255],
  ];
  const pixels = Array.from({ length: 16 }, (_, index) => ((index + (index >> 2)) % 2 ? pink : dark)).flat();
  const texture = new DataTexture(new Uint8Array(pixels), 4, 4);
  texture.colorSpace = SRGBColorSpace;
  texture.needsUpdate = true;
  return texture;
}
