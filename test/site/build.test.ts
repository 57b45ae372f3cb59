import { readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { expect, it } from "vitest";
import { mentionsIn } from "../../src/node/site/mentions.js";
import { TempProject } from "../support/command.js";
import { GREEN_PNG, quadFiles } from "../viewer/assets.js";
import { built } from "./hosting.js";

function filesIn(folder: string): string[] {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return names.filter((name) => statSync(join(folder, name)).isFile()).sort();
}

const plain = (names: string[]) => names.map((name) => name.replace(/^files\/\w+\//, "")).sort();

it("takes the scripts, modules, definitions and assets, and no save, test or hidden file", async () => {
  const project = new TempProject({
    ...quadFiles(),
    "main.lua": 'require("lib.used") -- collision = {}\nspawnEntity("Rat")',
    "lib/used.lua": 'return "WANTED module"',
    "blueprints/rat.json": '{ "Rat": { "render": { "mesh": "art/quad.gltf" }, "label": { "text": "WANTED rat" } } }',
    "notes.lua": "-- SECRET",
    "blueprints/dump.json": '{"format":"ecs-run save","SECRET":1}',
    "blueprints/rat_test.lua": "-- SECRET",
    ...Object.fromEntries(
      [".a.png", ".git/a.png", "saves/a.png", "test/a.png", "b.txt"].map((name) => [name, "SECRET"]),
    ),
  });
  symlinkSync(new TempProject({ "a.png": "SECRET" }).folder, project.path("elsewhere"));
  symlinkSync(project.path(".a.png"), project.path("shown.png"));
  await built(project, "--zip");
  const names = filesIn(project.path("build"));
  const zip = names.find((name) => name.endsWith(".zip")) as string;
  const site = names.filter((name) => name !== zip);
  const expected = "index.html player.css player.js quad-1.bin quad.gltf quad.obj third-party-notices.txt";
  expect(plain(site)).toEqual(expected.split(" "));
  expect(project.read("build/index.html")).toMatch(/WANTED module.*WANTED rat/);
  expect(site.filter((name) => project.read(`build/${name}`).includes("SECRET"))).toEqual([]);
  expect(project.read("build/index.html")).not.toContain(project.folder);
  expect(project.read("build/third-party-notices.txt")).toMatch(/fengari.*three/s);
  const zipped = unzipSync(readFileSync(project.path(`build/${zip}`)));
  expect(Object.keys(zipped).sort()).toEqual(site);
  expect(Buffer.from(zipped["index.html"]).toString()).toBe(project.read("build/index.html"));
});

it("takes every module when a name is worked out, and physics when there are bodies", async () => {
  const project = await built({
    "main.lua": 'require("levels." .. 1)',
    "levels/1.lua": "spawnEntity({ collision = {} })",
    "levels/one_test.lua": "-- SECRET",
  });
  expect(project.read("build/index.html")).not.toContain("SECRET");
  expect(plain(filesIn(project.path("build")))).toContain("rapier.wasm");
  expect(project.read("build/third-party-notices.txt")).toContain("Rapier");
});

it("lists every fault, names what is missing or outside, and writes nothing", async () => {
  const project = new TempProject({
    "secret.png": GREEN_PNG,
    "game/torn.glb": "glTF",
    "game/.hidden.png": GREEN_PNG,
    "game/far.gltf": '{ "asset": { "version": "2.0" }, "buffers": [{ "uri": "../secret.bin" }] }',
    "game/main.lua": `spawnEntity({ helth = {} })
      spawnEntity({ render = { texture = "gone.png" } })
      spawnEntity({ ui = { image = "../secret.png" } })
      spawnEntity({ ui = { image = ".hidden.png" }, render = { mesh = "far.gltf" } })
      local later = "maybe.wav"
      spawnEntity({ render = { mesh = "torn.glb" } })`,
  });
  const { status, stdout } = await project.run(["build"], { cwd: "game" });
  expect(stdout.split("\n").slice(0, 8)).toEqual([
    expect.stringMatching(/^main.lua:1: .*did you mean 'health'/),
    "main.lua:2: cannot read gone.png: there is no such file",
    expect.stringMatching(/^main.lua:3: cannot read ..\/secret.png: it leads outside/),
    expect.stringMatching(/^main.lua:4: cannot read .hidden.png: hidden/),
    expect.stringMatching(/^main.lua:4: far.gltf needs another file: .* outside/),
    expect.stringMatching(/^main.lua:5: warning: cannot read maybe.wav/),
    expect.stringMatching(/^main.lua:6: cannot read torn.glb: /),
    "1 file checked: 6 errors, 1 warning",
  ]);
  expect([status, project.has("game/build")]).toEqual([1, false]);
});

it("replaces only what it wrote", async () => {
  const project = new TempProject({ "main.lua": "print(1)", "a.png": GREEN_PNG, "site/index.html": "mine" });
  for (const out of ["site", ".", "main.lua"]) {
    const { status, stderr } = await project.run(["build", "main.lua", "--out", out]);
    expect([status, stderr]).toEqual([2, expect.stringContaining(`cannot build into ${out}`)]);
  }
  expect(project.read("site/index.html")).toBe("mine");

  await built(project);
  const first = project.read("build/index.html");
  project.write("build/CNAME", "mine");
  await built(project);
  expect(project.read("build/index.html")).toBe(first);
  project.write("build/index.html", first.replace('"written":[', '"written":["../a.png",'));
  await built(project, "--single-file");
  expect(readdirSync(project.path("build"))).toEqual(["CNAME", "index.html"]);
  expect(project.has("a.png")).toBe(true);
});

it("reads paths from code, and not from comments or the parts of a path", () => {
  const { assets, modules, anyModule, names } = mentionsIn(
    `--[[ mesh = "a.obj"
     require(x) ]] local joint, n = require "b.c", [[it's]]
     playSound('d\\'s.wav') playSound("e" .. n .. ".wav") playSound(("%d.ogg"):format(n))
     local list = { "f.PNG", character = {} } -- "g.png"`,
    false,
  );
  expect(assets).toEqual([
    { path: "d's.wav", line: 3, certain: true },
    { path: "f.PNG", line: 4, certain: false },
  ]);
  expect([modules, anyModule, names(["joint", "character"])]).toEqual([["b.c"], false, ["character"]]);
  expect(mentionsIn("pcall(require, 'a')", false).anyModule).toBe(true);
});
