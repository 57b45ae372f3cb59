// src/physics/meshes/parsers.d.ts describes these.
import { PlatformIO } from "@gltf-transform/core";
import { OBJLoader } from "three/addons/loaders/OBJLoader.js";

/** @param {string} text */
export const parseObj = (text) => new OBJLoader().parse(text);

/** @param {Uint8Array} bytes */
export const unpackGlb = (bytes) => new PlatformIO()._binaryToJSON(bytes);

/** @param {import("@gltf-transform/core").JSONDocument} file */
export const readGltf = (file) => new PlatformIO().readJSON(file);
