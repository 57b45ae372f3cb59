import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { COMMAND, TempProject } from "../support/command.js";
import { missingTool } from "../support/tools.js";

const TITLE = "a world of edition 2 ends with the same bits on another version of Node";
const other = process.env.ECS_RUN_OTHER_NODE;

// Orbits and tumbling crates turn a difference in the last bit into one of metres.
const WORLD = `
registerComponent("orbit", { fields = { velocity = vec3(0, 0, 0), mood = 0 } })
spawnEntity({ transform = { y = -0.5, scale = { 60, 1, 60 } }, collision = { body = "static" } })
for i = 1, 12 do
  spawnEntity({ transform = { x = 9 * math.cos(i), y = 20 + math.tan(i / 9), z = 7 * math.sin(i) }, orbit = {} })
  spawnEntity({
    transform = { x = i % 3 * 0.4, y = i, rotation = { i * 17, i * 31, i * 7 }, scale = { 1, 0.6, 0.8 } },
    collision = { mesh = i % 2 == 0 and "cube" or "sphere" },
  })
end
local bodies = query("transform", "orbit")
registerSystem("gravity", {
  query = { "transform", "orbit" },
  each = function(_, t, orbit, dt)
    for _, other in bodies:each() do
      local gap = other.position - t.position
      orbit.velocity = orbit.velocity + gap * (dt * 40 / (gap:length() + 0.3) ^ 3)
    end
    t.position = t.position + orbit.velocity * dt
    t:lookAt(0, 0, 0)
    local m = math.sin(orbit.mood * 9 + t.x)
    orbit.mood = math.asin(m) + math.acos(m / 2) + math.atan(m, t.y) + math.exp(m) ^ 1.7 + math.log(m + 2, 3)
  end,
})`;

if (other === undefined) missingTool(TITLE, "ECS_RUN_OTHER_NODE does not name another node program");
else {
  test(TITLE, () => {
    const { folder } = new TempProject({ "main.lua": WORLD });
    const run = (node: string, ...args: string[]) => execFileSync(node, args, { cwd: folder, encoding: "utf8" });
    const call = [COMMAND, "main.lua", "--edition", "2", "--seconds", "5", "--dump", "-"];
    expect(run(other, "--version").trim()).not.toBe(process.version);
    expect(run(other, ...call)).toBe(run(process.execPath, ...call));
  });
}
