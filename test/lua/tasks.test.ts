import { describe, expect, it } from "vitest";
import { ScriptError } from "../../src/lua/errors/script-error.js";
import { text, textOf } from "../../src/lua/values.js";
import { harness } from "./harness.js";

describe("a task", () => {
  it("waits, takes values, and tells its owner", () => {
    const { run, parked } = harness();
    const events: string[] = [];
    const outcome = run("local a, b = wait()\nreturn a + b", {
      onWait: (task) => events.push(`wait at ${task.where()}`),
      onEnd: (how, results) => events.push(`${how} ${results.map(textOf)}`),
    });
    const [task] = parked;
    expect([outcome, task.finished]).toEqual(["waiting", false]);
    expect(task.resume([1, 2])).toBe("done");
    expect([events, task.finished, parked]).toEqual([["wait at game.lua:1", "done 3"], true, []]);
  });

  it.each([
    "print(select(2, pcall(wait)))",
    "print((function() return wait() end)())",
    "print(setmetatable({}, { __index = function() return wait() end }).x)",
    "for v in wait do print(v) break end",
    "print(coroutine.wrap(function() return coroutine.wrap(wait)() end)())",
    "print(select(3, coroutine.resume(coroutine.create(pcall), wait)))",
    "local f = coroutine.wrap(function() coroutine.yield(wait()) end) print(f())",
  ])("waits in %s", (code) => {
    const { run, parked, output, errors } = harness();
    expect(run(code)).toBe("waiting");
    expect(parked[0].resume([text("later")])).toBe("done");
    expect([output(), errors]).toEqual(["later", []]);
  });

  it("can wait many times inside one coroutine", () => {
    const { run, parked, output } = harness();
    run("print(coroutine.wrap(function() return wait() + wait() + wait() end)())");
    for (let i = 1; i <= 3; i++) parked[0].resume([i]);
    expect(output()).toBe("6");
  });

  it("gets a failure as an error at its wait", () => {
    const { run, parked, output } = harness();
    run("print(pcall(coroutine.wrap(function()\nwait() end)))");
    parked[0].fail("the owner is gone");
    expect(output()).toBe("false\tgame.lua:2: the owner is gone");
  });

  it("keeps a waiting coroutine from others, and kills it when cancelled", () => {
    const { run, parked, printed } = harness();
    run("co = coroutine.create(wait) coroutine.resume(co)");
    expect(printed("print(coroutine.status(co), coroutine.resume(co))")).toMatch(/^normal\tfalse\t.*in a wait/);
    parked[0].cancel();
    expect([printed("print(coroutine.status(co))"), parked]).toEqual(["dead", []]);
  });

  it("hides its own thread from resume and yield", () => {
    const { run, printed, failure } = harness();
    run("own = coroutine.running() wait()");
    expect(printed("print(coroutine.resume(own))")).toBe("false\tcannot resume non-suspended coroutine");
    expect(failure("coroutine.yield()").message).toMatch(/outside a coroutine.*wait\(\)/);
    run("first = coroutine.running()");
    expect(printed("print(first == coroutine.running(), coroutine.status(first))")).toBe("false\tdead");
  });

  it("runs on to its next wait when it cancels itself", () => {
    const { vm, define, load, output, parked, errors } = harness();
    const task = vm.createTask(load("cancel() print('on') pcall(wait) print('never')"));
    define("cancel", () => void task.cancel());
    task.start();
    expect([output(), parked, errors, task.finished]).toEqual(["on", [], [], true]);
  });

  it("never runs when cancelled before its start", () => {
    const { vm, load, output } = harness();
    const task = vm.createTask(load("print('never')"));
    task.cancel();
    expect([task.start(), output()]).toEqual(["stopped", ""]);
  });

  it("does not touch the next user of its thread once it has ended", () => {
    const { run, parked } = harness();
    run("wait()");
    const [old] = parked;
    old.resume();
    run("wait()");
    old.cancel();
    old.resume();
    expect(parked).toHaveLength(1);
  });

  it("goes straight on when it is resumed while the wait is set up", () => {
    const { vm, define, printed } = harness();
    define("ready", (args) => vm.suspend(args, (task) => void task.resume([text("now")])));
    expect(printed("print(ready())")).toBe("now");
  });

  it.each(["table.sort({ 1, 2, 3 }, wait)", "call(wait)", "('x'):gsub('x', function() coroutine.wrap(wait)() end)"])(
    "cannot wait in %s",
    (code) => {
      const { failure, parked } = harness();
      expect([failure(code).message, parked]).toEqual([expect.stringMatching(/^game.lua:1: .*cannot wait here/), []]);
    },
  );

  it("refuses a wait with the owner's words", () => {
    const { run, errors } = harness();
    expect(run("wait()", { noWait: "a system cannot wait" })).toBe("failed");
    expect(errors[0].message).toBe("game.lua:1: a system cannot wait");
  });

  it("has its scope through waits and calls, but not in nested runs", () => {
    const { vm, define, run, parked } = harness();
    const [scope, seen] = [{}, [] as boolean[]];
    define("look", () => void seen.push(vm.scope === scope));
    run("look() spawn(look) call(look) wait() look()", { scope });
    parked[0].resume();
    expect([seen, vm.scope]).toEqual([[true, false, true, true], undefined]);
  });

  it("is profiled around each run and resume", () => {
    const { vm, run, parked } = harness();
    const log: string[] = [];
    vm.profiler = { enter: (fn, label) => log.push(`${label} ${vm.placeOf(fn)}`), leave: () => log.push("leave") };
    run("wait() error()", { label: "main" });
    parked[0].resume();
    expect(log).toEqual(["main game.lua:1", "leave", "main game.lua:1", "leave"]);
  });

  it("nests a hundred deep under pcall", () => {
    const code =
      "local function f(n) if n == 0 then print('end') else assert(pcall(pcall, spawn, f, n - 1)) end end f(101)";
    expect(harness().printed(code)).toBe("end");
  });
});

describe("vm.call", () => {
  it("returns results, and throws a ScriptError at top level", () => {
    const { vm, load } = harness();
    expect(vm.call(load("return ... + 1, 'b'"), [1]).map(textOf)).toEqual(["2", "b"]);
    expect(() => vm.call(load("\nerror('no')"))).toThrow(
      new ScriptError("game.lua:2: no", {
        file: "game.lua",
        line: 2,
        sourceLine: "error('no')",
        traceback: "stack traceback:\n\t[engine]: in function 'error'\n\tgame.lua:2: in main chunk",
      }),
    );
  });

  it("keeps the value of an error that passes through it", () => {
    const code = "local e = {} print(select(2, pcall(call, error, e)) == e, pcall(call, call, error, 'x', 0))";
    expect(harness().printed(code)).toBe("true\tfalse\tx");
  });
});

describe("vm.guarded", () => {
  it("checks, then calls, and lets the function wait", () => {
    const { vm, run, parked, output } = harness();
    run("function inner(a) return a, wait() end");
    vm.setGlobal(
      "outer",
      vm.guarded(vm.globals.get("inner"), (args) => void args.number(0)),
    );
    run("print(pcall(outer)) print(outer(1))");
    parked[0].resume([2]);
    expect(output()).toMatch(/^false\tgame.lua:1: bad argument #1.*\n1\t2$/);
  });
});

describe("vm.stop", () => {
  it("unwinds everything in silence until it is reset", () => {
    const { vm, define, run, output, errors, printed } = harness();
    define("quit", () => void vm.stop());
    const code =
      "spawn(function() xpcall(call, print, coroutine.wrap(function() pcall(quit) print(1) end)) print(2) end) print(3)";
    expect([run(code), run("print(4)"), output(), errors]).toEqual(["stopped", "stopped", "", []]);
    vm.stopped = false;
    expect(printed("print(5)")).toBe("5");
  });
});
