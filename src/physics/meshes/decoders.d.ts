export interface DracoMesh {
  readonly indices: Uint32Array;
  readonly attributes: Record<string, { values: Float32Array | Uint32Array | Uint16Array | Uint8Array; width: number }>;
}

export interface Decoders {
  decodeMeshopt(source: Uint8Array, count: number, stride: number, mode: string, filter?: string): Uint8Array;
  /** Each wanted attribute has its id in the data, and the name of the typed array to put it in. */
  decodeDraco(bytes: Uint8Array, wanted: Record<string, { id: number; type: string }>): DracoMesh;
}

export function loadDecoders(): Decoders;
