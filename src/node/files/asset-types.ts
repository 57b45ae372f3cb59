/** The endings of meshes, images and sounds, each with its media type. */
export const ASSET_TYPES: ReadonlyMap<string, string> = new Map([
  [".png", "image/png"],
  [".jpg", "image/jpeg"],
  [".jpeg", "image/jpeg"],
  [".webp", "image/webp"],
  [".gif", "image/gif"],
  [".avif", "image/avif"],
  [".bmp", "image/bmp"],
  [".obj", "model/obj"],
  [".gltf", "model/gltf+json"],
  [".glb", "model/gltf-binary"],
  [".wav", "audio/wav"],
  [".ogg", "audio/ogg"],
  [".mp3", "audio/mpeg"],
  [".bin", "application/octet-stream"],
]);

export function hasAssetEnding(path: string): boolean {
  const lower = path.toLowerCase();
  return [...ASSET_TYPES.keys()].some((ending) => lower.endsWith(ending));
}
