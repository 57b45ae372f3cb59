import { describe, expect, it } from "vitest";
import { project } from "../engine/reload/project.js";
import { holds } from "../support/script.js";

const NAMES = ["registerClass", "registerRelation", "pprint", "shapecast", "overlap", "playSound", "tween", "param"];
const FILES = { "lib.lua": "return { mine = true }", "defines.lua": "tween = { mine = true }" };

/** Each leaves a value of the script's own in `tween`, or fails. */
const OWN = [
  "tween = tween or {} tween.mine = true",
  "if tween == nil then tween = 5 end same(tween, 5)",
  "if nil == tween then tween = make() end assert(tween.mine)",
  "if type(tween) == 'nil' then tween = 5 end same(tween, 5)",
  "local kind = type(tween) if kind ~= 'function' then tween = 5 end same(tween, 5)",
  "if tween then else tween = 5 end same(tween, 5)",
  "if make == nil or not tween then tween = 5 end same(tween, 5)",
  "_G.tween = _G.tween or {} tween.mine = true",
  "_G['tween'] = _G['tween'] or 5 same(tween, 5)",
  "_ENV.tween = _ENV.tween or 5 same(tween, 5)",
  "local G, name = _G, 'tween' G[name] = G[name] or 5 same(tween, 5)",
  "tween = rawget(_G, 'tween') or 5 same(tween, 5)",
  "if rawget(_G, 'tween') == nil then rawset(_G, 'tween', 5) end same(tween, 5)",
  "if type(rawget(_G, 'tween')) ~= 'function' then tween = 5 end same(tween, 5)",
  "local tween = tween or require('lib') assert(tween.mine)",
  "local tween = tween if not tween then tween = make() end assert(tween.mine)",
  "local Library = tween or require 'lib' assert(Library.mine)",
  "if not tween then require('defines') end assert(rawget(_G, 'tween').mine)",
  "local M = tween or make() function M.get() return M end tween = M assert(tween.get().mine)",
  "local t = tween if t == nil then t = {} tween = t end function t.get() return t end same(tween.get(), t)",
  "tween = setmetatable(tween or {}, {}) tween.mine = true",
  "tween = math.max(tween or 0, 5) same(tween, 5)",
  "tween = (tween or 0) + 1 same(tween, 1)",
  "tween = type(tween) == 'function' and tween or make() assert(tween.mine)",
  "local function get() tween = tween or {} return tween end same(get(), get()) get().mine = true",
  "local function get() if tween then return tween end tween = make() return tween end assert(get().mine)",
  "for _ in pairs({ 1, 2 }) do for _ = 1, 2 do tween = (tween or 0) + 1 end end same(tween, 4)",
  "local function restart() if tween then tween:stop() end tween = make() end restart() restart()",
  "local function stop(t) t:stop() end if tween then stop(tween) end tween = make()",
  "local function busy() return tween ~= nil end same(busy(), false) tween = make() same(busy(), true)",
  "if make == nil then tween = 1 end same(tween and 'set' or 'unset', 'unset')",
  "same(tween, nil) if tween then error('already running') end tween = make()",
  "local last = tween tween = make() if last then last:stop() end",
  "if not tween then local ok, lib = pcall(require, 'lib') if not ok then error(lib) end tween = lib end assert(tween.mine)",
  "load('tween = tween or 5')() same(tween, 5)",
  "tween = 5 tween = tween or 6 same(tween, 5)",
  "local function start() local old = tween if old then old:cancel() end tween = after(1, function() return old end) end start() start()",
  "local t = tween if t then t.cancelled = true end tween = { after = t } same(tween.after, nil)",
  "local function push() tween = { next = tween } end push() same(tween.next, nil)",
  "local function begin() local old = tween tween = { undo = function() tween = old end } end same(tween and tween.undo, nil)",
  "if tween then tween = math.max(tween, 3) else tween = 1 end same(tween, 1)",
  "local function hit() same(not tween, true) tween = true end local old = tween local function undo() tween = old end hit()",
];

/** Each makes a function of its own if `tween` is missing. */
const STAND_INS = [
  "if not tween then function tween() return 'mine' end end same(tween(), 'mine')",
  "if type(tween) ~= 'function' then tween = function() return 'mine' end end same(tween(), 'mine')",
  "local tween = tween or function() return 'mine' end same(tween(), 'mine')",
  "if not tween then function tween() return 1 end end local own = tween function tween() return own() + 1 end same(tween(), 2)",
  "tween = tween or print same(tween, print)",
  "tween = tween or make().stop same(tween(), nil)",
  "if not tween then if make then function tween() end end end same(tween(), nil)",
  "local has = tween ~= nil if not has then function tween() end end same(tween(), nil)",
  "local lacks = not tween if lacks then function tween() end end same(tween(), nil)",
];

/** Each must call the engine's `param` as `ask`, which gives 7. */
const ENGINES = [
  "ask = param",
  "local plain = param function param(...) return plain(...) end ask = param",
  "if param then local plain = param function param(...) return plain(...) end ask = param end",
  "if type(param) == 'function' then local plain = param _G.param = function(...) return plain(...) end end ask = param",
  "if not param then function param() end else local plain = param function param(...) return plain(...) end end ask = param",
  "local plain = param function param(...) if plain then return plain(...) end end ask = param",
  "local plain = param or print function param(...) return plain(...) end ask = param",
  "if param then plainParam = param function param(...) return plainParam(...) end end ask = param",
  "local function logged(fn) return function(...) return fn(...) end end if param then param = logged(param) end ask = param",
  "if param then local plain = param param = {} function param.get(...) return plain(...) end end ask = param.get",
  "local plain = assert(param) function param(...) return plain(...) end ask = param",
  "function ask(...) if param then return param(...) end end",
  "function ask(...) return param and param(...) end",
  "function ask(...) if not param then return end return param(...) end",
  "if param then ask = param end require('lib')",
  "assert(param) assert(type(param) == 'function') ask = param param = print",
  "if not param then error('too old') end ask = param param = print",
  "local param = param or error('too old') ask = param",
  "local param = param ask = param",
  "ask = param or print",
  "local param = make and param or print ask = param",
  "if param then ask = param end param = nil",
  "local real = param local function stub() param = print param = real end stub() ask = param and param",
  "local seven = param('x', 7) param = 5 function ask() return param and seven end",
  "local t = { param = 1 } t.param = t.param or 2 ask = param",
  "local options = {} local param = options.param or param if param then ask = param end",
  "local chosen = make and param or {} if param then ask = chosen end",
  "local param = param if not make then param = 5 end if param then ask = param end",
  "local M = {} M.param = param or function() end ask = M.param",
  "ask = ({ param = param or print }).param",
  "if not make then param = function() end end if param then ask = param end",
  "if not param then print('too old') end if not make then function param() end end ask = param",
  "local function replace(fn) param = fn end function ask(...) if param then return param(...) end end",
];

const MAKE = "function make() return { mine = true, stop = function() end } end\n";

describe.for([{}, { strict: true }, { compile: false }])("with %o", (options) => {
  it.each(OWN)("a script has its own global in: %s", (source) => {
    expect(holds(MAKE + source, { ...options, files: FILES }).warnings).toEqual([]);
  });

  it.each(STAND_INS)("a script has its own function, and one warning, in: %s", (source) => {
    expect(holds(MAKE + source, options).warnings).toEqual([
      expect.stringMatching(/^game.lua:2: this stand-in for a missing 'tween' hides .* edition 2; .* rename it$/),
    ]);
  });

  it.each(ENGINES)("a script has the engine's global in: %s", (source) => {
    expect(holds(`${MAKE}${source} same(ask("x", 7), 7)`, { ...options, files: FILES }).warnings).toEqual([]);
  });
});

it.each(NAMES)("%s is free for a script in edition 1", (name) => {
  holds(`${name} = ${name} or 5 same(${name}, 5)`);
});

it.each(NAMES)("%s is the engine's in edition 2", (name) => {
  holds(`${name} = ${name} or 5 same(type(${name}), "function")`, { edition: 2 });
});

it("keeps a global of the first release the engine's", () => {
  holds("raycast = raycast or 5 same(type(raycast), 'function')");
});

it("gives a script what the host has exposed under such a name", () => {
  holds("tween = tween or 5 same(tween, 6)", { setup: (engine) => engine.expose("tween", 6) });
});

it("reads a file with more constants than an operand can name", () => {
  const constants = Array.from({ length: 300 }, (_, i) => `"c${i}"`).join(", ");
  holds(`local list = { ${constants} } tween = tween or 5 same(tween, 5)`);
});

it("gives the same in hot code, before and after the assignment", () => {
  holds(`
    local function get() if overlap then return overlap end return 0 end
    local function kind() return type(rawget(_G, "overlap")) end
    local sum = 0
    for i = 1, 40000 do
      if i == 30001 then overlap = 1 end
      sum = sum + get()
      same(kind(), i > 30000 and "number" or "nil")
    end
    same(sum, 10000)`);
});

describe("across files", () => {
  it("shares one value between two files that make it", () => {
    const files = { "a.lua": "tween = tween or {} tween.a = 1", "b.lua": "tween = tween or {} tween.b = 2" };
    holds("require 'a' require 'b' same(tween.a + tween.b, 3)", { files });
  });

  it("leaves the engine's function to the others when a module has a local of its own", () => {
    const files = { ...FILES, "a.lua": "local param = param or require('lib') return param" };
    holds("assert(require('a').mine) if param then seven = param('x', 7) end same(seven, 7)", { files });
  });

  it("leaves the engine's function to a file that calls it when a module may assign data", () => {
    const files = { "a.lua": "return function() param = {} end" };
    holds("require 'a' if param then seven = param('x', 7) end same(seven, 7)", { files });
  });

  it("lets a module test a variable that the script assigns", () => {
    const files = { "a.lua": "return function() return overlap and 'yes' or 'no' end" };
    holds("local ask = require 'a' same(ask(), 'no') overlap = true same(ask(), 'yes')", { files });
  });

  it("lets the script test a variable that a module assigns", () => {
    const files = { "a.lua": "return function() overlap = true end" };
    holds("local set = require 'a' same(not overlap, true) set() same(not overlap, false)", { files });
  });
});

describe("in a definition file", () => {
  const counter = "tween = tween or { loads = 0 } tween.loads = tween.loads + 1";

  it("keeps the value over a reload", () => {
    const run = project({ "blueprints/a.lua": counter });
    run.save({ "blueprints/a.lua": `${counter} local more` });
    run.lua("same(tween.loads, 2)");
  });

  it("leaves the engine's function after a reload that fails", () => {
    const run = project({ "blueprints/a.lua": "" });
    run.refuse({ "blueprints/a.lua": `${counter} error("no")` });
    run.lua("same(tween and type(tween), 'function')");
  });
});
