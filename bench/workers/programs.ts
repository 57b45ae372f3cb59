// Runs a file of bench/lua/programs once, from its text to its checksum, so that warming up counts.
import { strictEngine } from "./support/engine.js";
import { luaCall, luaFile } from "./support/lua-source.js";
import { cpuNanoseconds, job, report } from "./support/measure.js";
import { reportNative } from "./support/native.js";

const name = `programs/${job.work}`;
/** A size of 0 leaves the number of rounds to the program. */
const args = job.size > 0 ? [String(job.size)] : [];

if (job.variant === undefined || job.variant === "processor") {
  const now = job.variant ? () => cpuNanoseconds() / 1e6 : () => performance.now();
  let checksum = Number.NaN;
  const engine = await strictEngine({ edition: job.edition, args, onPrint: (line) => (checksum = Number(line)) });
  const source = luaFile(name);
  const start = now();
  engine.run(source);
  report({ figures: { cost: now() - start }, checksum });
} else {
  const source = `arg = { ${args.join()} }; ${luaCall(name)}; print(os.clock())`;
  reportNative(source, ([seconds]) => seconds * 1000);
}
