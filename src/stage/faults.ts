/** What to say when a page finds no such clip in a mesh. */
export function missingClip(mesh: string, clip: string): string {
  if (!/\.(gltf|glb)$/i.test(mesh)) return `animation needs a .gltf or .glb file as render.mesh, got "${mesh}"`;
  return `${mesh} has no ${clip === "" ? "animation" : `clip '${clip}'`}, so it stands still`;
}
