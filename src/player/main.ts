// The page of a built game. `src/node/site/page.ts` writes the HTML that it starts from.
import { messageOf } from "../core/errors.js";
import type { PackedGame } from "../engine/packed-game.js";
import { byId } from "../stage/dom.js";
import { downloadAll } from "./downloads.js";
import { Game } from "./game.js";
import { showNotice } from "./notice.js";
import { startPhysics } from "./physics.js";

async function start(): Promise<void> {
  const packed: PackedGame = JSON.parse(byId("game").textContent ?? "");
  const names = Object.keys(packed.assets);
  const downloads = [...Object.values(packed.assets), ...(packed.physics ? [packed.physics] : [])];
  const contents = await downloadAll(downloads, byId("progress"));
  const assets = new Map(names.map((name, index) => [name, contents[index]]));
  const game = new Game(packed, assets, await startPhysics(contents[names.length]));
  Object.assign(globalThis, { ecsRun: { recording: () => game.recording() } });
  game.start();
}

start().catch((error) => showNotice("The game could not start", messageOf(error), { Reload: () => location.reload() }));
