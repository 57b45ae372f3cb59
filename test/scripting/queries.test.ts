import { describe, expect, test } from "vitest";
import { holds, play, start } from "../support/script.js";

const CRATES = `registerComponent("crate", { fields = { n = 0 } }) registerComponent("frozen")
  local crates = {}
  for i = 1, 5 do crates[i] = spawnEntity({ crate = { n = i } }) end
  local function numbers(q) local list = {} for _, c in q:each() do list[#list + 1] = c.n // 1 | 0 end return table.concat(list, " ") end
`;

test("a loop visits once what matched at the start and still does, and nothing new", () => {
  holds(`${CRATES}
    local q, seen = query({ "crate", without = { "frozen" } }), {}
    for e, crate in q:each() do
      seen[#seen + 1] = crate.n // 1 | 0
      if e == crates[1] then
        crates[2]:destroy() spawnEntity({ crate = { n = 9 } })
        crates[3]:add("frozen")
        crates[4]:add("frozen") crates[4]:remove("frozen")
        same(numbers(q), "1 9 4 5")
      end
    end
    same(table.concat(seen, " "), "1 4 5")
    local save, visits = world:save(), 0
    for _ in q:each() do visits = visits + 1 world:load(save) end
    same(visits, 1)`);
});

test("count, first, toList and contains", () => {
  holds(`${CRATES}
    crates[2]:add("frozen")
    local q = query({ "crate", with = { "frozen" } })
    same(q:count(), 1) same(q:first(), crates[2]) same(q:toList()[1], crates[2]) same(q:contains(crates[1]), false)
    crates[2].enabled = false
    same(q:first(), nil) same(#q:toList(), 0) same(q:sortBy(function(e) return e.id end):first(), nil)`);
});

test("sortBy takes a comparison or a key, lasts, and leaves other queries alone", () => {
  holds(`${CRATES}
    local q = query("crate"):sortBy(function(a, b) return a.crate.n > b.crate.n end)
    same(numbers(q), "5 4 3 2 1") same(q[1], crates[5]) same(#q, 5) same(numbers(query("crate")), "1 2 3 4 5")
    crates[1].crate.n = 7
    same(q:first(), crates[1])
    q:sortBy(function(e) return e.crate.n % 2 end)
    same(numbers(q), "2 4 7 3 5")
    fails(function() q:sortBy(function(a, b) return a.id - b.id end) end, "sortBy takes")
    same(numbers(q), "2 4 7 3 5")`);
});

test("sig_entered sees the whole entity, and sig_left can still read it", () => {
  const { printed } = holds(`${CRATES}
    local q = query({ "crate", without = "frozen" })
    q.sig_entered:connect(function(e) print("in", e.crate.n) end)
    q.sig_left:connect(function(e) print("out", e.crate.n) end)
    spawnEntity({ crate = { n = 6 }, frozen = true }):remove("frozen")
    crates[1]:remove("crate") crates[2]:destroy() crates[3]:add("frozen")
    crates[4].enabled = false crates[4].enabled = true`);
  expect(printed.join().replaceAll("\t", " ")).toBe("in 6.0,out 1.0,out 2.0,out 3.0,out 4.0,in 4.0");
});

describe.each([true, false])("systems with compile = %s", (compile) => {
  test("see only what was changed or added since their last run", () => {
    holds(
      `${CRATES}
      local changed, added = 0, 0
      registerSystem("changed", { query = { "crate", changed = { "crate" } }, each = function(_, c) changed = changed + 1 c.n = c.n + 1 end })
      registerSystem("added", { query = { added = { "crate" } }, each = function() added = added + 1 end })
      wait() wait() same(changed, 5) same(added, 5)
      crates[1].crate.n = 50 crates[2].crate.n = crates[2].crate.n spawnEntity({ crate = {} })
      wait() wait() same(changed, 7) same(added, 6)`,
      { compile },
    );
  });

  test("go on with the other entities after an error, and cannot wait", () => {
    const { messages, printed } = play(
      `${CRATES} registerSystem("s", { query = { "crate" }, each = function(_, c, dt)
        if c.n == 2 then error("two") elseif c.n == 3 then wait(1) end
        c.n = c.n + dt * 600
      end })
      wait() print(numbers(query("crate")))`,
      { compile },
    );
    expect(messages()).toEqual(["game.lua:6: two", expect.stringContaining("a system cannot wait")]);
    expect(printed).toEqual(["11 2 3 14 15"]);
  });

  test("leave out an entity for which they loop for ever, and are disabled at the third", () => {
    const { engine, messages } = start(
      `${CRATES} registerSystem("s", { query = { "crate" }, each = function(_, c) while c.n == 2 do end c.n = c.n + 10 end })`,
      { compile, maxInstructions: 100_000 },
    );
    engine.step(5);
    expect(messages()).toEqual([expect.stringContaining("instruction limit")]);
    engine.run(
      'for _ = 1, 9 do spawnEntity({ crate = { n = 2 } }) end wait() wait() same(getSystem("s").enabled, false)',
    );
    engine.step(5);
    expect(messages().slice(3)).toEqual([expect.stringContaining("system 's' was disabled")]);
  });
});

test("systems can be disabled, removed and replaced, also during a tick", () => {
  const { printed } = holds(`
    local function say(word) return function() print(word) end end
    registerSystem("a", { init = say("init"), update = function() print("a") removeSystem("b") end, dispose = say("bye") })
    registerSystem("b", { update = say("b") })
    wait()
    getSystem("a").enabled = false
    registerSystem("b", { update = say("new b") })
    wait()
    same(removeSystem("a"), true) same(removeSystem("a"), false) same(getSystem("a"), nil)`);
  expect(printed).toEqual(["init", "a", "new b", "bye"]);
});

test("a loop that asks a query and forgets to wait pays for each query", () => {
  const { engine, printed } = start('n = 0 while query("health"):count() == 0 do n = n + 1 end', {
    maxInstructions: 100_000,
  });
  engine.run("print(n < 500)");
  expect(printed).toEqual(["true"]);
});
