import { expect, onTestFinished } from "vitest";
import { memoryProject } from "../../src/engine/create.js";
import { Runtime } from "../../src/engine/runtime.js";
import type { EngineOptions } from "../../src/engine/types.js";
import type { ScriptError } from "../../src/lua/errors/script-error.js";
import { rapierBackend } from "../../src/node/rapier.js";

// `same` and `fails` for scripts under test.
const ASSERTIONS = `
function same(actual, wanted)
  if actual ~= wanted then
    error(("wanted %s, got %s"):format(tostring(wanted), tostring(actual)), 2)
  end
end
function fails(fn, ...)
  local ok, message = pcall(fn)
  if ok then error("wanted an error", 2) end
  for _, text in ipairs({ ... }) do
    if not message:find(text, 1, true) then error(("wanted %q in: %s"):format(text, message), 2) end
  end
end`;

/** Starts `source` as game.lua, in an engine that is disposed with the test. */
export function start(source: string, options: EngineOptions = {}) {
  const printed: string[] = [];
  const errors: ScriptError[] = [];
  const warnings: string[] = [];
  const all: EngineOptions = {
    onPrint: (line) => printed.push(line),
    onError: (error) => errors.push(error),
    onWarning: (message) => warnings.push(message),
    ...options,
  };
  const engine = new Runtime(all, { project: memoryProject(all), physics: rapierBackend });
  onTestFinished(() => engine.dispose());
  engine.run(ASSERTIONS, "assertions.lua");
  options.setup?.(engine);
  engine.definitions.loadAll();
  engine.start({ name: "game.lua", text: source });
  return { engine, printed, errors, warnings, messages: () => errors.map((error) => error.message) };
}

/** Runs `source` until it has ended, or for ten seconds of game time. */
export function play(source: string, options?: EngineOptions) {
  const run = start(source, options);
  while (run.engine.main?.finished === false && !run.engine.stopped && run.engine.world.time < 10) run.engine.step();
  return run;
}

/** The script must reach its end with no error. */
export function holds(source: string, options?: EngineOptions) {
  const run = play(`${source}\nprint("the end")`, options);
  expect(run.messages()).toEqual([]);
  expect(run.printed.pop()).toBe("the end");
  return run;
}
