// Makes the models and sounds of the two example games again: node scripts/example-assets/index.mjs
import { mkdirSync, writeFileSync } from "node:fs";
import { glbOf } from "./glb.mjs";
import { MODELS } from "./models.mjs";
import { SOUNDS } from "./sounds.mjs";

for (const game of /** @type {const} */ (["platformer", "towers"])) {
  const folder = `lua/examples/${game}/assets`;
  mkdirSync(folder, { recursive: true });
  for (const [name, model] of Object.entries(MODELS[game])) writeFileSync(`${folder}/${name}.glb`, await glbOf(model));
  for (const [name, wav] of Object.entries(SOUNDS[game])) writeFileSync(`${folder}/${name}.wav`, wav);
}
