// The example games, through the real command, in a copy of the repository's folders.
import { cpSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe, expect, it } from "vitest";
import { describeInBrowser, findColor } from "../support/browser.js";
import { TempProject } from "../support/command.js";

const ROOT = resolve(import.meta.dirname, "../..");
const [CHEESE, POND, SWARM] = ["cheese", "pond", "swarm"].map((name) => `lua/examples/${name}.lua`);

function examples(under = "."): TempProject {
  const project = new TempProject();
  for (const folder of ["lua/examples", "blueprints"])
    cpSync(join(ROOT, folder), project.path(join(under, folder)), { recursive: true });
  return project;
}

describe("the examples together", () => {
  it("pass their own tests", { timeout: 240_000 }, async () => {
    const { status, stdout } = await examples().run(["test", "lua/examples", "--strict"]);
    expect(stdout).toMatch(/cheese_test.*pond_test.*swarm_test.*\n(\d+) tests: \1 passed\n$/s);
    expect(status).toBe(0);
  });

  it("pass check without a warning", async () => {
    expect(await examples().run(["check"])).toMatchObject({ status: 0, stdout: expect.stringMatching(/all is well/) });
  });

  it("run from an installed package", async () => {
    const installed = "node_modules/ecs-run";
    const args = [`${installed}/${CHEESE}`, "--blueprints", `${installed}/blueprints`];
    expect(await examples(installed).run(args)).toMatchObject({ status: 0, stderr: "" });
  });

  it("leave another script in the same folder as it would be without them", async () => {
    const script = "spawnEntity({ velocity = {}, health = {} }) print(math.random(1e9))";
    const [beside, alone] = [examples(), new TempProject()];
    for (const project of [beside, alone]) project.write("mine.lua", script);
    const args = ["mine.lua", "--dump", "-"];
    expect(await beside.run(args)).toEqual(await alone.run(args));
  });
});

describe("the bouncing cheese", () => {
  it("is what npm start runs: the player is hurt, then destroyed, and the run ends by itself", async () => {
    const { scripts } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
    const { status, stdout, stderr } = await examples().run([...scripts.start.split(" ").slice(2), "--strict"]);
    expect(stdout).toMatch(/bounces off.*90 health left.*player is destroyed.*'setPosition' on destroyed object/s);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  });
});

describe("the pond", () => {
  it("plays itself without a viewer, and plays on from a dump", async () => {
    const project = examples();
    const first = await project.run([POND, "--strict", "--seconds", "10", "--dump", "pond.json"]);
    expect(first).toMatchObject({ status: 0, stderr: "", stdout: expect.stringContaining("You divide") });
    const second = await project.run([POND, "--strict", "--seconds", "12", "--load", "pond.json"]);
    expect(second).toMatchObject({ status: 0, stderr: "", stdout: expect.stringContaining("You divide") });
    expect(second.stdout).not.toContain("Grow a colony");
  });

  it("gives living hunters a new speed under --watch, and plays on after its systems are saved", async () => {
    const project = examples();
    const edit = (file: string, from: string, to: string): void =>
      project.write(`blueprints/pond/${file}`, project.read(`blueprints/pond/${file}`).replace(from, to));
    const game = project.start([POND, "--watch"]);
    await game.waitFor("Grow a colony");
    edit("systems.lua", "THINKING_TIME = 0.25", "THINKING_TIME = 0.2");
    await game.waitFor("systems.lua");
    await game.waitFor("You divide");
    edit("creatures.lua", "speed = 3.4", "speed = 1.5");
    await game.waitFor(/Hunter\.swimmer\.speed 3\.4 -> 1\.5.*3 entities/);
    const { stdout } = await game.stop();
    expect(stdout.match(/Grow a colony/g)).toHaveLength(1);
  });
});

describe("the swarm", () => {
  it("flies 100,000 moths on compiled systems", async () => {
    const { status, stdout, stderr } = await examples().run([SWARM, "--strict", "--ticks", "10", "--profile"]);
    expect({ status, stdout }).toEqual({ status: 0, stdout: "100000 moths take wing.\n" });
    for (const name of ["settle", "fly", "flee"])
      expect(stderr).toMatch(new RegExp(`swarm\\.${name} +\\S+ +compiled\\n`));
    expect(stderr).not.toContain("interpreted");
  });

  it("flies the same in the interpreter", async () => {
    const fly = (...flags: string[]) => examples().run([SWARM, "--ticks", "90", "--dump", "-", ...flags, "--", "60"]);
    const compiled = await fly();
    expect(compiled.stdout.match(/Moth"/g)).toHaveLength(60);
    expect(await fly("--no-compile")).toEqual(compiled);
  });

  it("says what is wrong with a size that is no number", async () => {
    const { status, stderr } = await examples().run([SWARM, "--", "many"]);
    expect(stderr).toContain("the number of moths must be a whole number, got 'many'");
    expect(status).toBe(1);
  });
});

describeInBrowser("the pond in the viewer", (open) => {
  it("is drawn, and is saved and loaded by its keys", async () => {
    const project = examples();
    const game = project.start([POND, "--view", "--no-open"]);
    await game.waitFor(/http:\S+\s/);
    const { page, faults } = await open(/http:\S+/.exec(game.stderr)?.[0] as string);
    await page.locator("#hud", { hasText: "colony" }).waitFor();
    await expect
      .poll(async () => (await findColor(page.locator("#canvas"), "red")).pixels, { timeout: 30_000 })
      .toBeGreaterThan(50);
    await page.keyboard.press("k");
    await game.waitFor("Saved.");
    await page.keyboard.press("l");
    // The hud shows only the latest news, which a slow page can miss; the output panel keeps it.
    await game.waitFor("Loaded.");
    await page.locator("#output", { hasText: "Loaded." }).waitFor();
    expect(project.has("saves/pond.json")).toBe(true);
    expect(faults).toEqual([]);
  });
});
