import { createEngine, type Engine, type NodeEngineOptions } from "ecs-run";

/** Set-up spawns up to a million entities without a wait, which the usual budget would stop. */
const MOST_INSTRUCTIONS = 2_000_000_000;

/** An engine whose first script error ends the worker. */
export function strictEngine(options: NodeEngineOptions): Promise<Engine> {
  // Under `--against`, an earlier build refuses an option that it does not know, even an undefined one.
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return createEngine({
    maxInstructions: MOST_INSTRUCTIONS,
    ...Object.fromEntries(given),
    onError(error) {
      console.error(`${error.file}:${error.line}: ${error.message}`);
      process.exit(1);
    },
  });
}

/** The value of a numeric Lua expression. */
export function luaNumber(engine: Engine, expression: string): number {
  let answer = Number.NaN;
  engine.world.events.get("answer").once((value) => {
    answer = value as number;
  });
  engine.run(`event("answer"):emit(${expression})`);
  return answer;
}
