import { describe, expect, onTestFinished, test } from "vitest";
import {
  createEngine,
  defineComponent,
  defineEvent,
  type EngineOptions,
  field,
  Transform,
  Vec3,
} from "../../src/node/index.js";
import { holds, start } from "../support/script.js";

async function engineWith(options: EngineOptions) {
  const printed: string[] = [];
  const engine = await createEngine({
    onPrint: (line) => printed.push(line),
    onError: (e) => printed.push(e.message),
    ...options,
  });
  onTestFinished(() => engine.dispose());
  return { engine, printed };
}

test("runs a project from memory, with its modules and definitions", async () => {
  const files = {
    "game/main.lua": 'io.write(require("lib.greeting"), " ") print(spawnEntity("Rat").health.max, ...)',
    "game/lib/greeting.lua": new TextEncoder().encode('return "hi"'),
    "game/blueprints/rat.json": '{ "Rat": { "health": { "max": 5 } } }',
  };
  expect((await engineWith({ files, file: "game/main.lua", args: ["x"] })).printed).toEqual(["hi 5.0\tx"]);
  await expect(createEngine({ files, file: "nope.lua" })).rejects.toThrow("cannot read nope.lua");
});

test("advance runs whole ticks and keeps the remainder", async () => {
  const { engine } = await engineWith({ tickRate: 10 });
  expect([engine.advance(0.25), engine.advance(0.04), engine.advance(0.01), engine.world.tick]).toEqual([2, 0, 1, 3]);
  expect(() => engine.advance(Number.NaN)).toThrow("finite number");
  engine.dispose();
  expect(() => engine.step()).toThrow("disposed");
});

test("two engines share nothing", async () => {
  const source =
    'print(shared, ("").evil, math.random(1e6)) shared, string.evil = 1, 1 registerComponent("c") spawnEntity({ c = {} })';
  const [first, second] = [await engineWith({ source }), await engineWith({ source })];
  first.engine.dispose();
  expect(second.printed).toEqual(first.printed);
  expect([second.printed[0].startsWith("nil\tnil"), second.engine.world.count]).toEqual([true, 1]);
});

test("two runs with physics and one seed save the same bytes", async () => {
  const source = `spawnEntity({ transform = { scale = { 50, 1, 50 } }, collision = { body = "static" } })
    for i = 1, 40 do spawnEntity({ transform = { x = math.random(), y = i }, collision = { mesh = "sphere", bounciness = 0.7 } }) end`;
  const saves: string[] = [];
  for (const seed of [5, 5, 6]) {
    const { engine } = await engineWith({ source, seed });
    engine.step(200);
    saves.push(engine.save());
  }
  expect([saves[0] === saves[1], saves[0] === saves[2]]).toEqual([true, false]);
});

test("the host's components, systems and signals appear in Lua, and Lua's in the host", async () => {
  const Mana = defineComponent("mana", {
    fields: { amount: 10, source: field.entity() },
    signals: { sig_cast: ["cost:number", "target:entity"] },
    methods: {
      cast(self, cost: number, target: number) {
        self.amount -= cost;
        self.sig_cast.emit(cost, target);
        return self.amount > 0;
      },
    },
  });
  const Shout = defineEvent<[unknown]>("shout");
  const heard: unknown[] = [];
  const { engine, printed } = await engineWith({
    setup({ world }) {
      world.register(Mana);
      world.systems.add("regen", { update: () => world.query([Mana]).each((_, mana) => mana.amount++) });
      world.events.get(Shout).connect((what) => heard.push(what));
    },
    source: `
      registerComponent("bag", { fields = { items = { "a" } }, methods = { size = function(self, more) return #self.items + more end } })
      registerSystem("idle", { update = function() end })
      local e = spawnEntity({ id = "mage", mana = {}, bag = {}, transform = {} })
      e.mana.sig_cast:connect(print)
      print(e.mana:cast(4, e))
      event("shout"):emit({ at = vec3(1, 2, 3), list = { 1, 2.0 } })
      event("reply"):connect(function(n, t) print(math.type(n), t.list[1]) end)
      wait() getSystem("regen").enabled = false wait() print(e.mana.amount, e.transform.x, e.bag.items[2])`,
  });
  const { world } = engine;
  const mage = world.find("mage");
  const bag = world.get(mage, world.componentType("bag")) as unknown as { items: string[]; size(more: number): number };
  expect(() => bag.items.push("lost")).toThrow(TypeError);
  bag.items = [...bag.items, "b"];
  world.get(mage, Transform).x = 3;
  world.events.get("reply").emit(1, { list: ["first"] });
  engine.step(2);
  expect(printed).toEqual(['4.0\tentity "mage"', "true", "integer\tfirst", "7.0\t3.0\tb"]);
  expect([heard, bag.size(10)]).toEqual([[{ at: new Vec3(1, 2, 3), list: [1, 2] }], 12]);
  expect(world.systems.list().map(({ name }) => name)).toEqual(["regen", "idle"]);
});

test("an exception in a host system reaches onError with its cause", () => {
  const boom = new Error("boom");
  const { engine, errors } = start("");
  engine.world.systems.add("broken", {
    update() {
      throw boom;
    },
  });
  engine.step();
  expect(errors).toMatchObject([{ message: "boom", cause: boom }]);
});

describe("expose", () => {
  class Bank {
    balance = 5;
    owner: string | null = null;
    notes = ["a", "b"];
    pay(amount: number) {
      if (amount > this.balance) throw new RangeError("too poor");
      this.balance -= amount;
      return this;
    }
    each(visit: (note: string) => unknown) {
      return this.notes.map((note) => visit(note)).join();
    }
  }

  test("hands over live objects, with nil for null and Lua errors for exceptions", () => {
    const bank = new Bank();
    holds(
      `same(bank.owner, nil) same(math.type(bank.balance), "integer") same(bank:pay(1), bank) bank.pay(1)
      fails(function() bank:pay(99) end, "game.lua:2: too poor")
      bank.owner = "cat" table.insert(bank.notes, "c")
      same(table.concat(bank.notes), "abc") same(bank:each(string.upper), "A,B,C") same(now() + 1, 1.7e12 + 1)`,
      {
        setup(engine) {
          engine.expose("bank", bank);
          engine.expose("now", () => 1.7e12);
        },
      },
    );
    expect(bank).toMatchObject({ balance: 3, owner: "cat", notes: ["a", "b", "c"] });
  });

  test("keeps constructors, prototypes and the global object out of reach", () => {
    const leaky = {
      global: globalThis,
      make: Function,
      proto: Object.prototype,
      get: () => globalThis,
      bank: new Bank(),
    };
    holds(
      `for _, object in ipairs({ leaky, leaky.bank, leaky.bank.notes }) do
        for _, key in ipairs({ "constructor", "__proto__", "prototype", "__lookupGetter__", "toString", "map" }) do
          same(object[key], nil)
        end
        fails(function() object.__proto__ = {} end, "cannot be assigned")
        same(getmetatable(object), "locked")
      end
      same(leaky.global, nil) same(leaky.make, nil) same(leaky.proto, nil) same(leaky.get(), nil) same(js, nil)
      fails(function() return leaky.get.constructor end, "index a function")
      fails(function() require("js") end, "not found")`,
      { setup: (engine) => engine.expose("leaky", leaky) },
    );
  });

  test("lets a task wait for a promise", async () => {
    const net = { get: async () => ({ status: 200 }), fail: () => Promise.reject(new Error("offline")) };
    const { engine, printed, messages } = start(
      "net.fail() print(wait(net:get()).status) print(pcall(function() net.fail():wait() end))",
      { setup: (made) => made.expose("net", net) },
    );
    expect(engine.idle).toBe(false);
    await expect.poll(() => printed).toEqual(["200", "false\tgame.lua:1: offline"]);
    expect([engine.idle, messages()]).toEqual([true, []]);
  });
});
