// A fault of the JIT changes no result, so no assertion would see it. This fails the test in which one happens.
import { afterEach, expect } from "vitest";
import { JitFaults } from "../../src/lua/compiler/faults.js";

// For the commands that tests start.
process.env.ECS_RUN_JIT_FAULTS = "fatal";

// Test files that share their modules each run this file again.
const prototype = JitFaults.prototype as JitFaults & { seen?: string[] };
if (!prototype.seen) {
  const { record } = prototype;
  prototype.seen = [];
  prototype.record = function (proto, thrown) {
    prototype.seen.push(`${proto.place}: ${thrown instanceof Error ? thrown.stack : thrown}`);
    record.call(this, proto, thrown);
  };
}

/** The faults since it was last called, which then fail no test. */
export function takeJitFaults(): string[] {
  return prototype.seen.splice(0);
}

afterEach(() => expect(takeJitFaults(), "faults of the JIT").toEqual([]));
