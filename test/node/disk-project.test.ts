import { execFileSync } from "node:child_process";
import { symlinkSync, truncateSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { DiskProject, type DiskProjectOptions } from "../../src/node/disk-project.js";
import { type Files, TempProject } from "../support/command.js";

function open(files: Files, options: DiskProjectOptions = {}, links: Record<string, string> = {}) {
  const temp = new TempProject(files);
  for (const [name, target] of Object.entries(links)) symlinkSync(target, temp.path(name));
  const project = new DiskProject({ script: "game/main.lua", cwd: temp.folder, ...options });
  return { temp, project, names: () => project.definitionFiles().map(({ name }) => name) };
}

describe("definition files", () => {
  test("are found at any depth, in order, without what editors leave", () => {
    const names = ["b.lua", "a/z.JSON", "a.LUA", ".#b.lua", "b.lua~", "#b.lua#", ".git/x.lua", "b_test.lua", "x.txt"];
    const found = open(Object.fromEntries(names.map((name) => [`game/blueprints/${name}`, ""]))).names();
    expect(found).toEqual(["game/blueprints/a.LUA", "game/blueprints/a/z.JSON", "game/blueprints/b.lua"]);
  });

  test("come from the working directory only when the script has none beside it", () => {
    const { temp, names } = open({ "game/main.lua": "", "blueprints/a.lua": "" });
    expect(names()).toEqual(["blueprints/a.lua"]);
    temp.write("game/blueprints/b.lua", "");
    expect(names()).toEqual(["game/blueprints/b.lua"]);
  });

  test("are layered by folder, each once, and never include the script", () => {
    const files = { "game/main.lua": "", "game/a.lua": "", "game/mod/b.lua": "", "game/z.lua": "" };
    expect(open(files, { blueprints: ["game", "game/mod"] }).project.definitionFiles()).toEqual([
      { name: "game/a.lua", layer: 0 },
      { name: "game/z.lua", layer: 0 },
      { name: "game/mod/b.lua", layer: 1 },
    ]);
  });

  test("are listed once through links and link loops", () => {
    const links = { "game/blueprints/b.lua": "a.lua", "game/blueprints/loop": ".", "game/blueprints/up": ".." };
    const { names, project } = open({ "game/blueprints/a.lua": "", "game/util.lua": "" }, {}, links);
    expect(names()).toEqual(["game/blueprints/a.lua"]);
    expect(project.findModule("b.lua")?.name).toBe("game/blueprints/a.lua");
  });

  test("a missing folder names the nearest", () => {
    expect(() => open({ "mods/a.lua": "" }, { blueprints: ["mod"] })).toThrow(/no such folder; did you mean 'mods'/);
  });
});

describe("the project's edge", () => {
  const files = { "game/blueprints/a.lua": "", "out/secret.lua": "", "out/secret.obj": "", "game-2/x.obj": "" };

  test("links do not lead out", () => {
    const links = { "game/door": "../out", "game/blueprints/b.lua": "../../out/secret.lua" };
    const { project, names } = open(files, {}, links);
    expect(() => project.findModule("door/secret.lua")).toThrow(
      /game\/door\/secret.lua: it is a link that leads outside/,
    );
    expect(() => project.readAsset("door/secret.obj")).toThrow(/outside/);
    expect(() => project.read(names()[1])).toThrow(/game\/blueprints\/b.lua: it leads outside/);
  });

  test("nor do dots and absolute paths, whether or not the file is there", () => {
    const { project, temp } = open(files);
    for (const path of ["../out/secret.obj", "..\\out\\secret.obj", "../game-2/x.obj", temp.path("out/secret.obj")])
      expect(() => project.readAsset(path)).toThrow(/outside/);
    expect(() => project.readAsset("../../none.obj")).toThrow(/outside/);
  });

  test("blueprints/ may be a link out only when it is named", () => {
    const links = { "game/blueprints": "../out" };
    const linked = { "game/main.lua": "", "out/a.lua": "" };
    expect(() => open(linked, {}, links)).toThrow(/name it with --blueprints/);
    expect(open(linked, { blueprints: ["game/blueprints"] }, links).names()).toEqual(["out/a.lua"]);
  });

  test("meshes, and nothing else, are read next to a folder called blueprints", () => {
    const { project, temp } = open({
      "game/main.lua": "",
      "blueprints/a.lua": "",
      "meshes/a.obj": "",
      "notes.txt": "",
    });
    expect(project.assetPath("meshes/a.obj")).toBe(temp.path("meshes/a.obj"));
    expect(() => project.assetPath("notes.txt")).toThrow(/no such file/);
  });
});

describe("reading", () => {
  test("finds a file whatever the form of its accents and the case of its extension", () => {
    const stored = "game/my mods/café.LUA".normalize("NFD");
    const { project } = open({ [stored]: Buffer.from("\ufeffreturn 'é'", "utf16le") });
    expect(project.findModule("my mods/café.lua".normalize("NFC"))).toEqual({ name: stored, text: "return 'é'" });
  });

  test("suggests the nearest asset", () => {
    const { project } = open({ "game/meshes/rock.obj": "" });
    expect(() => project.readAsset("meshes/rok.obj")).toThrow(/meshes\/rok.obj: .*did you mean 'rock.obj'/);
  });

  test.skipIf(process.platform === "win32")("refuses a named pipe and a huge file without reading them", () => {
    const { project, temp } = open({ "game/huge.lua": "" });
    execFileSync("mkfifo", [temp.path("game/pipe.lua")]);
    truncateSync(temp.path("game/huge.lua"), 2 ** 26 + 1);
    expect(() => project.findModule("pipe.lua")).toThrow(/not a regular file/);
    expect(() => project.findModule("huge.lua")).toThrow(/the limit is 64 MiB/);
  });

  test("a file keeps its name when it is gone", () => {
    const { project, temp } = open({ "game/main.lua": "" });
    expect(project.nameOf(temp.path("game/blueprints/gone.lua"))).toBe("game/blueprints/gone.lua");
  });
});
