import { rmSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { DiskProject } from "../../src/node/disk-project.js";
import { Session, type SessionOptions } from "../../src/node/session.js";
import { TempProject } from "../support/command.js";

function open(source: string, options: Partial<SessionOptions> = {}) {
  const temp = new TempProject({ "main.lua": source });
  const session = new Session({ project: new DiskProject({ script: "main.lua", cwd: temp.folder }), ...options });
  const heard: string[] = [];
  session.on("output", (bytes) => heard.push(Buffer.from(bytes).toString().trim()));
  session.on("scriptError", (error) => heard.push(error.message));
  session.on("notice", (text) => heard.push(text));
  onTestFinished(() => session.dispose());
  return { temp, session, heard };
}

test("listeners hear of the world before its script, and of each tick", async () => {
  const { session, heard } = open('print("a") wait() print("b")');
  for (const event of ["runtime", "started", "beforeTick", "afterTick", "ended"] as const)
    session.on(event, () => heard.push(event));
  expect(await session.run()).toBe("idle");
  expect(heard).toEqual(["runtime", "a", "started", "beforeTick", "b", "afterTick", "ended"]);
});

test("what is pending keeps an idle world ticking", async () => {
  const { session } = open("");
  session.pending.add(() => session.ticks < 5);
  await session.run();
  expect(session.runtime.world.tick).toBe(5);
});

test("a paused run ticks only when stepped", async () => {
  const { session } = open("every(0, function() end)");
  session.paused = true;
  const ended = session.run();
  await new Promise((resume) => setTimeout(resume, 30));
  session.stepOnce();
  session.stop();
  expect([await ended, session.runtime.world.tick]).toEqual(["stopped", 1]);
});

test("a watched world that quit waits for a restart, which a missing script does not bring", async () => {
  const { temp, session, heard } = open("quit(3)", { watch: true, realtime: true });
  const ended = session.run();
  rmSync(temp.path("main.lua"));
  session.restart();
  temp.write("main.lua", 'print("again")');
  session.restart();
  session.stop();
  expect([await ended, session.runtime.exitCode]).toEqual(["stopped", undefined]);
  expect(heard).toEqual([
    "the script has quit; waiting for the next save",
    "cannot read main.lua: there is no such file",
    "again",
  ]);
});
