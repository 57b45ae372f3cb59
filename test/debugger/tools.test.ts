import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { runInNewContext } from "node:vm";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { runLua, TempProject } from "../support/command.js";

test("the extension starts the adapter that init's launch file names", async () => {
  const project = new TempProject();
  await project.run(["init", "."]);
  expect((await project.run(["debug", "--vsix"])).stdout).toContain("code --install-extension ecs-run.vsix");
  const files = unzipSync(readFileSync(project.path("ecs-run.vsix")));
  const manifest = JSON.parse(strFromU8(files["extension/package.json"]));
  const [{ type, initialConfigurations }] = manifest.contributes.debuggers;
  expect(JSON.parse(project.read(".vscode/launch.json")).configurations).toEqual(initialConfigurations);
  expect(strFromU8(files["extension.vsixmanifest"])).toContain(`Id="${manifest.name}" Version="${manifest.version}"`);

  const factories = {};
  const vscode = {
    debug: {
      registerDebugAdapterDescriptorFactory: (name, factory) => Object.assign(factories, { [name]: factory }),
      registerDebugConfigurationProvider() {},
    },
    workspace: { getConfiguration: () => ({ get: () => [] }) },
    DebugAdapterExecutable: Array,
  };
  const module = { exports: { activate(_: object) {} } };
  const require = (name: string) => (name === "vscode" ? vscode : createRequire(import.meta.url)(name));
  runInNewContext(strFromU8(files[`extension/${manifest.main.slice(2)}`]), { module, require, process });
  module.exports.activate({ subscriptions: [] });
  const start = () =>
    factories[type].createDebugAdapterDescriptor({ workspaceFolder: { uri: { fsPath: project.folder } } });
  expect(start()).toEqual(["ecs-run", ["debug"], { cwd: project.folder }]);
  project.write("node_modules/ecs-run/bin/ecs-run.js", "");
  expect(start().slice(0, 2)).toEqual(["node", [project.path("node_modules/ecs-run/bin/ecs-run.js"), "debug"]]);
});

test("the extension never takes the place of a script", async () => {
  const project = new TempProject({ "main.lua": "print(1)" });
  expect((await project.run(["debug", "--vsix", "main.lua"])).status).toBe(2);
  expect(project.read("main.lua")).toBe("print(1)");
});

test("pprint prints as the repl does", async () => {
  const values = '{ 1, 2, name = "é" }, "text", nil, spawnEntity({ health = {} })';
  const typed = await new TempProject().run(["repl"], { input: values });
  expect(typed.stdout).toContain('{ 1, 2, name = "é" }\t"text"\tnil\tentity 1\n  health {');
  expect((await runLua(`pprint(${values})`)).stdout).toBe(typed.stdout);
});

test("the repl takes the script's arguments", async () => {
  const project = new TempProject({ "main.lua": "print(...)" });
  const input = "arg[2]";
  expect((await project.run(["repl", "main.lua", "--", "a", "-b"], { input })).stdout).toBe('a\t-b\n"-b"\n');
  expect((await project.run(["repl", "--", "a", "b"], { input })).stdout).toBe('"b"\n');
  expect((await project.run(["repl", "main.lua", "a"])).stderr).toContain("its own arguments follow --");
});

test("the repl steps through a recording", async () => {
  const recording = [
    { format: "ecs-run recording", version: 1, seed: 7, args: ["hard"] },
    { tick: 5, type: "press", key: "a" },
    { tick: 9, type: "press", key: "b" },
    { tick: 12, type: "end", cause: "finished", sha256: null },
  ];
  const project = new TempProject({
    "main.lua": "keys = '' input.sig_keyDown:connect(function(key) keys = keys .. key end)",
    "bug.jsonl": recording.map((entry) => JSON.stringify(entry)).join("\n"),
  });
  const input = "arg[1], keys\n.step 5\nkeys\ninput.sig_keyDown:wait(), world.tick";
  const { stdout, stderr } = await project.run(["repl", "main.lua", "--replay", "bug.jsonl"], { input });
  expect(stdout).toMatch(/^"hard"\t""\ntick 5 .*\n"a"\n"b"\t9\n$/);
  expect(stderr).toContain("bug.jsonl lasts 12 ticks");
});

test.each([
  ["blueprints/rat.lua", "registerEntityBluePrint('Rat', {", "registerEntityBluePrint('Rat', { health = {} })"],
  ["main.lua", "error('a broken save')", "print('a mended script')"],
  ["ecs-run.json", "{ oops", "{}"],
])("--watch ends with status 0 once %s is mended, and not before", async (file, broken, mended) => {
  const status = async (saves: string[]): Promise<number | null> => {
    const project = new TempProject({ "main.lua": "print(1)", "blueprints/rat.lua": "", "ecs-run.json": "{}" });
    const run = project.start(["main.lua", "--watch"]);
    await run.waitFor("watching for saves");
    project.write(file, saves[0]);
    await run.waitFor(/rat.lua:1|broken save|ecs-run.json:1/);
    if (saves[1]) project.write(file, saves[1]);
    if (saves[1]) await run.waitFor(/reloaded blue|mended script|back to the version/);
    return (await run.stop()).status;
  };
  expect(await Promise.all([status([broken]), status([broken, mended])])).toEqual([1, 0]);
});
