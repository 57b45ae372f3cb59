// Growth is counted from a fifth of the way, when pools and compiled code have settled, to the end.
import { luaNumber, strictEngine } from "./support/engine.js";
import { luaCall } from "./support/lua-source.js";
import { expectSame, job, liveBytes, report } from "./support/measure.js";

const memories: WebAssembly.Memory[] = [];
// The engine does not hand out Rapier's memory, so it is picked up as the module starts.
WebAssembly.Instance = class extends WebAssembly.Instance {
  constructor(module: WebAssembly.Module, imports?: WebAssembly.Imports) {
    super(module, imports);
    memories.push(...Object.values(this.exports).filter((exported) => exported instanceof WebAssembly.Memory));
  }
};

const wave = Math.min(200, Math.floor(job.size / 10));
const waves = Math.floor(job.size / wave);
const settled = Math.ceil(waves / 5);
const engine = await strictEngine({ source: `counts = ${luaCall("soak", wave)}` });

function memoryAfter(ticks: number): { javascript: number; webassembly: number } {
  engine.step(ticks);
  return { javascript: liveBytes(), webassembly: memories.reduce((sum, { buffer }) => sum + buffer.byteLength, 0) };
}

const early = memoryAfter(settled);
// The last wave is destroyed in the tick after it is spawned.
const late = memoryAfter(waves - settled + 1);
const destroyed = luaNumber(engine, "counts.destroyed");
expectSame("the number destroyed", destroyed, waves * wave);
expectSame("whether bodies collided", luaNumber(engine, "counts.collisions") > 0, true);
expectSame("whether WebAssembly memory was seen", early.webassembly > 0, true);

const growth = (kind: keyof typeof early): number => Math.max(late[kind] - early[kind], 0) / ((waves - settled) * wave);
report({ figures: { javascript: growth("javascript"), webassembly: growth("webassembly") }, checksum: destroyed });
