// Writes random systems for the world of scripts.ts.
import { Random } from "../../../src/core/random.js";
import { script } from "./scripts.js";

// Each $word stands for one of the forms listed under it. The plain forms come first, and end the recursion.
const PLAIN: Record<string, string[]> = {
  num: `0|1|2|-3|7|0.5|-2.25|3.0|-0.0|x|y|x|y|k|dt|t.x|t.y|m.a|m.b|m.n|m.unit|total|score|cfg.speed|cfg.count|cfg.total
    |cfg.inner.gain|(cfg.extra or 1)|world.time|world.tick|object.bonus|#list|#points|list[1]|speeds.run|points[1].x
    |(speeds[m.state] or 9)|m.bag.count|m.bag[2]|math.random()|math.random(5)|math.random(-2, 2)|world:count()`.split(
    /\s*\|/,
  ),
  int: "0|1|2|-1|5|-7|31|33|k|m.n|cfg.count|2147483647|math.mininteger|world.tick|65537".split("|"),
  wild: "(0/0)|(1/0)|-math.huge|1e308|2^31|2^53|nil|true|'12'|'x'|{}|e|v|print|math.maxinteger".split("|"),
  bool: `m.on|cfg.flag|cfg.extra|e.health|m.prey|e.enemy|flag|best|e:has("enemy", "mob")|(e == player)|(m.prey == e)
    |player:isValid()|input:isDown("a")|(m == playerMob)|(m.mood == "wild")|e.parent|(e.id == "player")`.split(/\s*\|/),
  text: `"idle"|"run"|"été"|"other"|m.state|label|cfg.name|m.mood`.split("|"),
  vec: "v|v|wind|t.position|m.aim|t.scale|t.rotation|world.gravity|vec3()|t.worldPosition".split("|"),
  entity:
    `e|m.prey|best|e.parent|nil|getEntity("player")|getEntity(m.state)|others:first()|query("enemy"):first()`.split(
      "|",
    ),
  place:
    `x|y|x|y|t.x|t.y|m.a|m.b|total|score|cfg.total|m.bag.count|speeds.run|list[1]|points[1].x|pull[2]|total|cfg.total|world.data.n`.split(
      "|",
    ),
  spelt: ["pull", "points[1]", "points[k % 3 + 1]", "{ x, y, 1 }", "{ z = flag and x or nil, y = m.on and 2 or nil }"],
  op: "+|-|*|+|-|*|/|%|//".split("|"),
  compare: "<|<=|>|>=|==|~=".split("|"),
  bit: "& | ~ << >>".split(" "),
  unary: "math.abs|floor|math.ceil|math.sin|math.cos|math.atan|math.rad|math.deg|math.tanh|math.modf|tonumber".split(
    "|",
  ),
  binary: "math.max|math.min|math.atan|both|sum|object:twice|math.fmod".split("|"),
  statement: ["$place = $num", "x = $num", "k = $int", "flag = $bool", "v = $vec"],
  block: ["$statement"],
};

const NESTED: Record<string, string[]> = {
  num: [
    ...new Array(6).fill("($num $op $num)"),
    ...[
      "(- $num)",
      "($unary($num))",
      "($binary($num, $num))",
      "$int",
      "($bool and $num or $num)",
      "sqrt(math.abs($num))",
    ],
    ...[
      "clamp($num, -5, $num)",
      "($num) ^ 2",
      "math.abs($num) ^ 0.5",
      "2 ^ ($int % 5)",
      "sum(both($num, $num))",
      "($vec).y",
    ],
    ...["($vec):length()", "($vec):dot($vec)", "($vec):distance($vec)", "(list[$int] or 0)", "m:feed($num)"],
    ...["points[$int % 3 + 1].x", "(e.health and e.health.current or 0)", "(m.prey and m.prey.transform.x or -1)"],
    ...["(player:isValid() and player.mob.a or 0)", "({ $num, $num })[k % 2 + 1]", "(speeds[$text] or $num)"],
    ...["math.max($num, math.min($num, $num))", "select(k % 3 + 1, $num, $num, 4)", "select(-1, $num, $num)"],
    ...["($entity or e).transform.x", "query('mob'):count()", "world.data.n", "input:axis('leftx')", "depth(k % 5)"],
    ...["readTotal()", "(rawget(cfg, 'total') or 0)", "cfg[k % 2 == 0 and 'total' or 'speed']", "same(cfg).total"],
    ...["#{ $num, $num }", "handlers[k % 2 == 0 and 'idle' or 'run']($num)"],
    ...["(math.tointeger($num) or 0.5)", "math.log(math.abs($num) + 1, $int % 3 + 2)", "(getEntity($int) or e).mob.b"],
  ],
  int: [
    "($int + $int)",
    "($int * $int)",
    "($int $bit $int)",
    "(~ $int)",
    "(- $int)",
    "($int // -3)",
    "($int % -4)",
    "($int % 5)",
  ],
  bool: [
    ...["($num $compare $num)", "($num $compare $num)", "($int $compare $int)", "(not $bool)", "($bool and $bool)"],
    ...["($bool or $bool)", "($text == $text)", "($vec == $vec)", "($bool == $bool)", '(math.type($num) == "float")'],
    '(type($bool) == "boolean")',
    ...["($entity == $entity)", "$entity", "rawequal($vec, $vec)", "(e.blueprint == nil)", "input:wasPressed('a')"],
    ...["input:isDown($bool and 'A' or 'mouseleft')", "e:has($bool and 'enemy' or 'health')"],
  ],
  text: ["($bool and $text or $text)"],
  entity: ["($bool and $entity or $entity)", "($bool and $entity or nil)", "getEntity($entity)", "getEntity($int)"],
  vec: [
    ...[
      "($vec + $vec)",
      "($vec - $vec)",
      "($vec * $num)",
      "($num * $vec)",
      "($vec / 3)",
      "(- $vec)",
      "V($num, $num, $num)",
    ],
    ...["($vec + $spelt)", "V($spelt)"],
    ...[
      "($vec):normalized()",
      "($vec):cross($vec)",
      "($vec):lerp($vec, $num)",
      "($vec + { y = $num })",
      "($bool and $vec or v)",
    ],
  ],
  block: ["$statement $statement", "$statement $block"],
  statement: [
    ...["$place = $num", "$place = $num", "x, y = y, x", "x, y = both($num, $num)", "m.n = $int", "m.on = not $bool"],
    ...["m.state = $text", "label = $text", 'm.mood = $bool and "wild" or "calm"', "m.unit = clamp($num, 0, 1)"],
    ...[
      "t.position = $vec",
      "m.aim = $vec",
      "t.scale = $num",
      "t.rotation = { $num, 0, $num }",
      "wind = wind * 0.5 + $vec",
    ],
    ...[
      "t:translate($vec)",
      "t:setPosition($num, $num, $num)",
      "t:setY($num)",
      "m.prey = $bool and e or nil",
      "best = $bool and e or nil",
    ],
    ...[
      "if $bool then $block end",
      "if $bool then $block else $block end",
      "if $bool then $block elseif $bool then return end",
    ],
    ...[
      "for i = 1, $int % 4 do x = x + i $block end",
      "for i = $num % 3, -1, -0.75 do y = i $block if $bool then break end end",
    ],
    "for i = 3, $num % 2, -1 do k = k + i $block end",
    "do local n = 0 while n < 3 and $bool do n = n + 1 $block end end",
    "do local n = 0 repeat n = n + 1 $block until n > 2 or $bool end",
    "for i = 1, 3 do if $bool then goto next end do $block end ::next:: end",
    "for i, p in ipairs(points) do x = x + p.x * i $block end",
    "for _, n in ipairs({ $num, $num }) do y = y - n $block end",
    "for name, n in pairs(speeds) do if name ~= m.state then y = y + n end $block end",
    "for other, om in others:each() do if other ~= e then om.b = $num end $block end",
    "for _, ot in query('transform'):each() do x = x + ot.x end",
    "do local p = { x = $num, y = 1 } if $bool then p.y = $num end $block y = p.x * p.y end",
    "do local function bump(n) x = x + n return x end y = bump($num) $block bump(1) end",
    "if e.health then e.health.current = $num end",
    "if e.health then e.health.max = math.abs($num) e.health:heal(1) end",
    "if e.health then e.health:damage(math.abs($num)) end",
    "if m.prey then m.prey.mob.a = $num end",
    "if m.prey then m.prey.transform:translate($vec) end",
    "if playerMob:isValid() then playerMob.b = $num end",
    "if speeds[m.state] then speeds[m.state] = $num end",
    ...[
      "list[k % 2 + 1] = $num",
      "t:translate($spelt)",
      "t.scale = $spelt",
      "t:lookAt($vec)",
      "t:lookAt(m.prey or $spelt)",
    ],
    "do local a, b = { n = x }, { n = y } for i = 1, 2 do a, b = b, $bool and a or b a.n = $num $block end x = a.n - b.n end",
    "for i = 1, 2 do local f = floor if $bool then f = function(n) return n + i end end x = f($num) end",
    "for _, axis in ipairs({ 'x', 'z' }) do t[axis] = v[axis] + $num end",
    "x, y = (handlers[$text] or both)($num, 1) y = y or 2",
    "do local n = 0 ::again:: n = n + 1 do $block end if n < 3 and $bool then goto again end end",
    "do local who = e for i = 1, 2 do who.mob.a = who.mob.a + m.a $block who = who.mob.prey or who end end",
    "for i, n in function(last, i) if i < last then return i + 1, x end end, 2, 0 do y = y + n * i $block end",
    "if math.random() < 0.15 then $rare end",
    ...["if math.random() < 0.2 then $change end", "if $bool then pcall(function() $place = $constant end) end"],
    ...[
      "if $bool then pcall(type, 1) end",
      "$place = $place + m.a",
      "total = math.max(total, $num)",
      "addToTotal($num)",
    ],
    ...[
      "m.prey = $entity",
      "best = $entity",
      "cfg[k % 2 == 0 and 'total' or 'speed'] = $num",
      "same(cfg).total = $num",
    ],
    "do local u = $vec local w = $bool and u or $vec $block flag = rawequal(u, w) v = w end",
    "do local u, w = v, $vec if $bool then w = u end if math.random() < 0.1 then print(rawequal(u, w)) end x = w.x end",
    "do local p = { x = $num, y = 1 } for i = 1, 3 do p.x = p.x + i if $bool then p.y = $num end $block end y = p.x * p.y end",
    "do local p if $bool then p = { x = $num } else p = { x = 2 } end $block x = p.x end",
    "do local u, p, o = $vec, { n = $num }, $entity local function f(n) if $bool then p.n = n end $block return u.x + p.n + (o and 1 or 0) end x = f(1) y = f($num) + p.n end",
    "do local n = $num local function get() return n end local function put(to) n = to end put($num) $block x = get() n = $num y = get() end",
    "do local function outer(n) local function inner() return n + m.a + x end return inner() end y = outer($num) end",
    "do local step = others:each() for o in step do $block break end flag = step() == nil end",
    "do local u = { n = $num } local p = { u, at = $vec, n = 1 } local q = { p = p } $escape p.n = p.n + 1 u.n = 3 $block x = q.p.n + q.p[1].n + #p end",
    "do local u = $vec local p = { { u }, n = 1 } local function bump() p.n = p.n + 1 end $escape bump() x = p.n + #p flag = rawequal(p[1][1], u) end",
    "for name, n in pairs(cfg.inner) do y = y + n $block end",
  ],
  escape: [
    "cfg.kept = p",
    "cfg.kept = u",
    "table.insert(p, u)",
    "rawset(p, 'n', 5)",
    "pcall(function(_, to) to.n = 7 end, u, p)",
    "if $bool then $escape end",
  ],
  rare: [
    "do local a, b = { n = x }, { n = y } for i = 1, 2 do a, b = b, $bool and a or { n = $num } $block end x = a.n - b.n end",
    "do local f = floor for i = 1, 2 do if $bool then f = function(n) return n + i end end x = f($num) end end",
    ...[
      "print(e.id, x, y, k, v)",
      "e:destroy()",
      "e:destroy() return",
      "e:destroyLater()",
      "error('stop ' .. x)",
      "$place = $wild",
    ],
    ...[
      "x = $wild",
      "k = $int // k",
      "m.n = $num",
      "m.unit = $num",
      "m.mood = $text",
      "v = v * $wild",
      "x = $unary($wild)",
    ],
    ...[
      "if m.prey then m.prey:destroy() end",
      "spawnEntity({ transform = {}, mob = {} })",
      "e:remove('health')",
      "$change",
    ],
    "while true do x = x + 1 end",
  ],
  change: [
    ...[
      "cfg.speed = $constant",
      "cfg.extra = not cfg.extra and 3 or nil",
      "cfg.flag = not cfg.flag",
      "total = $constant",
    ],
    ...[
      "cfg = { speed = 1, count = 2, inner = { gain = 3 }, total = 0.5, name = 'idle' }",
      "list[#list + 1] = 2",
      "speeds.idle = nil",
    ],
    ...[
      "math.abs = function(n) return 1 end",
      "floor = math.ceil",
      "clamp = function(a, b) return b end",
      "math.max = math.min",
    ],
    ...[
      "object.bonus = 5",
      "Base.bonus = 0.5",
      "setmetatable(speeds, { __index = function() return 2 end })",
      "input:press('a')",
      "world.data = { n = $constant }",
      "cfg.inner.bias = not cfg.inner.bias and 2 or nil",
      "others:sortBy(function(o) return -o.mob.n end)",
      "if not getEntity('idle') then spawnEntity({ id = 'idle', transform = {}, mob = {}, enemy = true }) end",
    ],
    ...[
      "if player:isValid() then player:destroy() end",
      "world.gravity = vec3(1, 2, 3)",
      "points[2] = { x = 4 }",
      "label = 'run'",
    ],
    "for i = 1, 70 do spawnEntity({ transform = {} }):destroy() spawnEntity({ lifetime = {} }) end",
    "world:component('mob').sig_changed:connect(function(e, name) print(e.id, name) end)",
    "if mobs[4]:isValid() then mobs[4].transform.sig_moved:connect(function(p) print(p) cfg.count = cfg.count + 1 end) end",
    "if mobs[5]:isValid() then mobs[5].mob.sig_changed:connect(print) mobs[5].sig_destroyed:connect(print) end",
    "if mobs[1]:isValid() and mobs[1].health then mobs[1].health.sig_died:connect(function() print('died') end) end",
    "if mobs[7]:isValid() and mobs[7].health then mobs[7].health.sig_damaged:connect(print) end",
    "world:component('health').sig_removed:connect(print)",
    "others.sig_left:connect(print)",
    ...["world.sig_destroyed:connect(print)", "pull[4] = not pull[4] or nil", "points[1].z = 3", "math.randomseed(7)"],
    ...["world:load(world:save())", "if mobs[8]:isValid() then mobs[8].enabled = not mobs[8].enabled end"],
    "if mobs[6]:isValid() and mobs[3]:isValid() then mobs[6]:setParent(mobs[3]) end",
  ],
  constant: ["1", "2.5", "-4", "0.0"],
};

export function randomScript(seed: number): string {
  const random = new Random(seed);
  const expand = (template: string, depth: number): string =>
    template.replace(/\$([a-z]+)/g, (_, word: string) => {
      const isStatement = word === "statement" || word === "block";
      const nests = !PLAIN[word] || (NESTED[word] && random.next() < (isStatement ? 1.3 : 1) - depth * 0.2);
      const forms = nests ? NESTED[word] : PLAIN[word];
      return expand(forms[random.between(0, forms.length - 1)], word === "block" ? depth : depth + 1);
    });
  const statements = Array.from({ length: random.between(1, 6) }, () => expand("$statement", 0));
  // The locals end up in the save, and so does whether they are integers.
  const ending = `if x - x == 0 and y - y == 0 then t.z = x / 2 + y / 4 end
    m.n = k ~ (math.type(x) == "integer" and 1 or 0) ~ (math.type(y) == "integer" and 2 or 0) ~ (flag and 4 or 0)`;
  const body = ["local x, y, k, flag, v = 1, t.y, m.n, false, m.aim", ...statements, seed % 4 === 0 ? "" : ending].join(
    "\n",
  );
  const changes = [0, 1, 2].map((tick) => expand(`after(${tick} / 60 + 0.001, function() $change end)`, 0));
  return script(body, changes.filter(() => random.next() < 0.6).join("\n"));
}
