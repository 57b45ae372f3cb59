import { expect } from "vitest";
import type { EngineOptions } from "../../../src/engine/types.js";
import { start } from "../../support/script.js";

function outcome(source: string, ticks: number, options: EngineOptions) {
  const { engine, printed, errors } = start(source, { physics: false, ...options });
  engine.step(ticks);
  const seen = {
    printed,
    errors: errors.map(({ message, traceback }) => `${message}\n${traceback}`),
    save: engine.save(),
  };
  const status = engine.systems.byName.get("subject")?.loop?.status();
  engine.dispose();
  return { seen, status };
}

/** Runs a script compiled and interpreted, which must look the same. Returns how its system "subject" ran. */
export function bothWays(source: string, options: EngineOptions = {}, ticks = 4) {
  const interpreted = outcome(source, ticks, { ...options, compile: false });
  const { seen, status } = outcome(source, ticks, options);
  expect(seen, source.slice(source.indexOf('registerSystem("subject"'))).toEqual(interpreted.seen);
  if (!status) throw new Error(`the system was not registered: ${seen.errors}\n${source}`);
  return { ...status, ...seen };
}
