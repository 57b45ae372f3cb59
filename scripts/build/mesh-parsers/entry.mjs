// src/physics/meshes/parsers.d.ts describes these.
import { BufferUtils, PlatformIO } from "@gltf-transform/core";
import { OBJLoader } from "three/addons/loaders/OBJLoader.js";
import { Earcut } from "three/src/extras/Earcut.js";

/** @returns {PlatformIO} */
// @ts-expect-error Only the methods that fetch are abstract, and none of them is called.
const newReader = () => new PlatformIO();

/** @param {string} text */
export const parseObj = (text) => new OBJLoader().parse(text);

/** @param {number[]} outline */
export const triangulate = (outline) => Earcut.triangulate(outline);

/** @param {string} uri */
export const fromDataUri = (uri) => BufferUtils.createBufferFromDataURI(uri);

/** @param {import("@gltf-transform/core").JSONDocument} file */
export const readGltf = (file) => newReader().readJSON(file);
