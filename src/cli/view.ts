// `--view`: starts the viewer, says where it is and opens it.
import { setTimeout as sleep } from "node:timers/promises";
import type { Recorder } from "../node/recording/recorder.js";
import type { Session } from "../node/session.js";
import { Viewer } from "../viewer/viewer.js";
import type { RunFlags } from "./commands/run.js";
import type { Terminal } from "./printing/terminal.js";

/** How long the first tick waits for the browser, so that the player sees the game from its start. */
const LONGEST_WAIT_MS = 3000;

export async function view(session: Session, flags: RunFlags, terminal: Terminal, recorder?: Recorder): Promise<void> {
  const viewer = new Viewer(session, { recorder, replaying: flags.replay !== undefined });
  await viewer.server.listen(flags.port ?? 0);
  const { address } = viewer.server;
  terminal.note(`the viewer is at ${address}`);
  // Before anything is awaited, so that no tab can arrive to find no world.
  session.start();
  if (!flags.open || !session.runtime.main || !(await openBrowser(address))) return;
  const deadline = performance.now() + LONGEST_WAIT_MS;
  while (!viewer.watched && !session.ending && performance.now() < deadline) await sleep(20);
}

/** Whether it may have worked. Where it cannot, the printed address is all that is needed. */
async function openBrowser(address: string): Promise<boolean> {
  const { DISPLAY, WAYLAND_DISPLAY, BROWSER, WSL_DISTRO_NAME } = process.env;
  if (process.platform === "linux" && !(DISPLAY || WAYLAND_DISPLAY || BROWSER || WSL_DISTRO_NAME)) return false;
  try {
    const { default: open } = await import("open");
    (await open(address)).on("error", () => {});
    return true;
  } catch {
    return false;
  }
}
