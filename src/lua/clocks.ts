/** The real time, which is all that Lua can learn that differs from run to run. */
export interface Clocks {
  /** Seconds, for `os.clock`. */
  elapsed(): number;
  /** Milliseconds since 1970. */
  date(): number;
}

export function realClocks(): Clocks {
  const started = performance.now();
  return { elapsed: () => (performance.now() - started) / 1000, date: () => Date.now() };
}
