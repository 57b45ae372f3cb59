import { luaNumber, strictEngine } from "./support/engine.js";
import { luaCall } from "./support/lua-source.js";
import { job, liveBytes, report } from "./support/measure.js";
import { reportNative } from "./support/native.js";

const { size } = job;

if (job.variant === undefined) {
  const engine = await strictEngine({ edition: job.edition });
  const before = liveBytes();
  engine.run(`waiting = ${luaCall("waiting", size, "startTask", "wait")}`);
  engine.step();
  report({ figures: { cost: (liveBytes() - before) / size }, checksum: luaNumber(engine, "waiting()") });
} else {
  const source = `
    local function kilobytes() collectgarbage() collectgarbage() return collectgarbage("count") end
    local threads, before = {}, kilobytes()
    local function start(body)
      threads[#threads + 1] = coroutine.create(body)
      coroutine.resume(threads[#threads])
    end
    local waiting = ${luaCall("waiting", size, "start", "coroutine.yield")}
    print(waiting(), kilobytes() - before)`;
  reportNative(source, ([kilobytes]) => (kilobytes * 1024) / size);
}
