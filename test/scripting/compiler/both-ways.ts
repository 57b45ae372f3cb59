import { expect } from "vitest";
import type { Runtime } from "../../../src/engine/runtime.js";
import type { EngineOptions } from "../../../src/engine/types.js";
import { start } from "../../support/script.js";

/** Starts a script whose code is compiled once it has run about so many instructions. */
export function startHot(source: string, options: EngineOptions = {}, threshold = 0) {
  const setup = (engine: Runtime) => void Object.assign(engine.vm.compiler ?? {}, { threshold });
  return start(source, { physics: false, ...options, setup });
}

function outcome(source: string, ticks: number, options: EngineOptions, threshold?: number) {
  const { engine, printed, errors, warnings } = startHot(source, options, threshold);
  engine.step(ticks);
  const seen = {
    printed,
    warnings,
    errors: errors.map(({ message, traceback }) => `${message}\n${traceback}`),
    save: engine.save(),
  };
  const loop = engine.systems.byName.get("subject")?.loop;
  engine.dispose();
  return { seen, loop };
}

/**
 * Runs a script interpreted, compiled at once and compiled after a few calls, which must all look the same. Returns how
 * its system "subject" ran when it was compiled at once.
 */
export function bothWays(source: string, options: EngineOptions = {}, ticks = 4) {
  const interpreted = outcome(source, ticks, { ...options, compile: false });
  const [, { seen, loop }] = [400, 0].map((threshold) => {
    const compiled = outcome(source, ticks, options, threshold);
    expect(compiled.seen, source.slice(source.indexOf('registerSystem("subject"'))).toEqual(interpreted.seen);
    return compiled;
  });
  if (!loop) throw new Error(`the system was not registered: ${seen.errors}\n${source}`);
  return { compiled: loop.compiled, singleVisits: loop.singleVisits, ...seen };
}
