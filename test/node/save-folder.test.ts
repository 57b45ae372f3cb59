import { readdirSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { SaveFolder } from "../../src/node/save-folder.js";
import { TempProject } from "../support/command.js";

test("the folder is made by the first save, and holds nothing but slots", () => {
  const temp = new TempProject();
  const saves = new SaveFolder(temp.path("a/saves"));
  expect(saves.read("one")).toBeUndefined();
  expect(temp.has("a")).toBe(false);
  saves.write("one", "old");
  saves.write("one", "new");
  expect(saves.read("one")).toBe("new");
  expect(readdirSync(temp.path("a/saves"))).toEqual(["one.json"]);
});

test("a slot that is a link out is neither read nor written through", () => {
  const temp = new TempProject({ "saves/other.json": "", "secret.json": "secret" });
  symlinkSync("../secret.json", temp.path("saves/one.json"));
  const saves = new SaveFolder(temp.path("saves"));
  expect(() => saves.read("one")).toThrow(/leads outside the save folder/);
  saves.write("one", "mine");
  expect([temp.read("secret.json"), saves.read("one")]).toEqual(["secret", "mine"]);
});

test("the default folder may not be a link out", () => {
  const temp = new TempProject({ "game/main.lua": "", "out/x": "" });
  symlinkSync("../out", temp.path("game/saves"));
  expect(() => new SaveFolder(temp.path("game/saves"), temp.path("game")).write("one", "")).toThrow(/--save-dir/);
  expect(temp.has("out/one.json")).toBe(false);
});

test("a save that fails says why and leaves nothing behind", () => {
  const temp = new TempProject({ "saves/one.json/inner": "" });
  expect(() => new SaveFolder(temp.path("saves")).write("one", "")).toThrow(/cannot write .*one.json: it is a folder/);
  expect(readdirSync(temp.path("saves"))).toEqual(["one.json"]);
});
