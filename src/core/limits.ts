const MIB = 1024 * 1024;

/** The default limits. docs/limits.md lists them for users. */
export const LIMITS = Object.freeze({
  instructions: 200_000_000,
  entities: 4_000_000,
  stringBytes: 64 * MIB,
  patternSteps: 50_000_000,
  nesting: 200,
  saveBytes: 500 * MIB,
  signalChain: 100,
  failuresInARow: 300_000,
  timers: 1_000_000,
  waitingTasks: 250_000,
});
