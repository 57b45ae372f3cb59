import { type Files, TempProject } from "../support/command.js";

/** Each run depends on its seed, its parameter, a blueprint and a module that is required late. It lasts arg[1] seconds. */
export const GAME: Files = {
  "blueprints/tower.lua": `registerEntityBlueprint("Tower", { health = { max = 10 }, transform = {} })`,
  "lib/rules.lua": "return { bonus = 3 }",
  "main.lua": `
    local price = param("price", 50)
    local tower = spawnEntity("Tower")
    wait(0.5)
    local score = tower.health.max * require("lib." .. "rules").bonus - price / 4 + math.random(30)
    while os.clock() < tonumber(arg[1] or 0) do end
    world:report("score", score)
    world:report("won", score > 50)`,
};

export function game(more: Files = {}): TempProject {
  return new TempProject({ ...GAME, ...more });
}

export function words(line: string): string[] {
  return line.split(" ");
}

export function rowsIn(project: TempProject, name: string) {
  return project
    .read(name)
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
}

export async function until(condition: () => unknown): Promise<void> {
  for (const deadline = Date.now() + 40_000; !(await condition()); ) {
    if (Date.now() > deadline) throw new Error(`it never came to be that ${condition}`);
    await new Promise((resume) => setTimeout(resume, 10));
  }
}

/** Waits until the journal beside `out` holds so many runs. */
export function runsDone(project: TempProject, out: string, count: number): Promise<void> {
  const journal = `${out}.progress`;
  return until(() => project.has(journal) && project.read(journal).split('"run":').length > count);
}
