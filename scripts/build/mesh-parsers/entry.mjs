// src/physics/meshes/parsers.d.ts describes these.
import { PlatformIO } from "@gltf-transform/core";
import { OBJLoader } from "three/addons/loaders/OBJLoader.js";

/** @returns {PlatformIO} */
// @ts-expect-error Only the methods that fetch are abstract, and none of them is called.
const newReader = () => new PlatformIO();

/** @param {string} text */
export const parseObj = (text) => new OBJLoader().parse(text);

/** @param {Uint8Array} bytes */
// @ts-expect-error The public method is asynchronous. The build checks that this one is still there.
export const unpackGlb = (bytes) => newReader()._binaryToJSON(bytes);

/** @param {import("@gltf-transform/core").JSONDocument} file */
export const readGltf = (file) => newReader().readJSON(file);
