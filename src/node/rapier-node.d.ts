// What scripts/build/steps/rapier.mjs writes. Each part is read from disk only when it is asked for.
export function loadRapier(): unknown;
export function rapierWasm(): Uint8Array<ArrayBuffer>;
