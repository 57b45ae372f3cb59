// Writes random programs of every kind of Lua. Each runs one function for many rounds, while the types around it change.
import { Random } from "../../../src/core/random.js";

const PRELUDE = `
local log, sum = {}, 0
local function show(v)
  local kind = math.type(v) or type(v)
  if kind == "float" then return v ~= v and "nan" or ("%.17g f"):format(v) end
  return (kind == "integer" or kind == "string" or kind == "boolean") and tostring(v):sub(1, 200) or kind
end
local function note(...)
  for i = 1, select("#", ...) do log[#log + 1] = show((select(i, ...))) end
  return ...
end
local function try(f, ...) local ok, why = pcall(f, ...) note(ok, not ok and explain(why)) end
local Vec = {}
Vec.__index = Vec
local function vec(x, y) return setmetatable({ x = x, y = y }, Vec) end
Vec.__add = function(a, b) return vec(a.x + b.x, a.y + b.y) end
Vec.__mul = function(a, b) if type(a) == "number" then a, b = b, a end return vec(a.x * b, a.y * b) end
Vec.__unm = function(a) return vec(-a.x, -a.y) end
Vec.__eq = function(a, b) return a.x == b.x end
Vec.__lt = function(a, b) return a.x < b.x end
Vec.__len = function(a) return 2 end
Vec.__concat = function(a, b) return "vec" end
Vec.__call = function(self, n) return self.x, n end
function Vec:dot(other) return self.x * other.x + self.y * other.y end
local Animal = { legs = 4 }
Animal.__index = Animal
function Animal:speed(n) return self.legs * n end
local Bird = setmetatable({ legs = 2 }, Animal)
Bird.__index = Bird
local Fish = setmetatable({ speed = function(self, n) return n, self.legs end }, Animal)
local pets = { setmetatable({}, Animal), setmetatable({ age = 1 }, Bird), setmetatable({ legs = 0.5 }, { __index = Fish }) }
local proxy = setmetatable({}, {
  __index = function(_, key) if coroutine.isyieldable() and sum % 3 == 0 and inside then coroutine.yield(7) end return #tostring(key) end,
  __newindex = function(_, key, value) note(key, value) end,
})
local list, map, object = { 3, 1, 4, 1, 5 }, { a = 1, b = 2.5, [10] = 3 }, { n = 1, w = 0.5, name = "rat" }
local function clamp(x, low, high) if x < low then return low elseif x > high then return high end return x end
local function both(x, y) return x + y, x - y end
local function some(n) if n % 3 == 0 then return elseif n % 3 == 1 then return n end return n, 0.5, "z" end
local function total(...) local t = 0 for _, n in ipairs({ ... }) do t = t + (tonumber(n) or 1) end return t, select("#", ...) end
local function pass(...) return ... end
local function fib(n) if n < 2 then return n end return fib(n - 1) + fib(n - 2) end
local function down(n, acc) if n <= 0 then return acc end return down(n - 1, acc + n) end
local function deep(n) if n <= 0 then return 0 end return 1 + deep(n - 1) end
local function counter(n) return function() n = n + 1 return n end end
local function range(n) local i = 0 return function() i = i + 1 if i <= n then return i, i / 2 end end end
local function walk(n) return coroutine.wrap(function() for i = 1, n do coroutine.yield(i, n) end end) end
local function pause(...) if inside and coroutine.isyieldable() then return coroutine.yield(...) end end
local tick, shared = counter(0), 0
gold = 0`;

const forms = (text: string): string[] => text.trim().split(/\s*(?:;;|\n)\s*/);

// Each $word stands for one of the forms listed under it. The plain forms end the recursion.
const PLAIN: Record<string, string[]> = {
  int: forms("0;;1;;2;;-3;;7;;31;;255;;i;;j;;i;;j;;round;;#list;;object.n;;sum;;$large"),
  float: forms("0.5;;-2.25;;3.0;;1e3;;-0.0;;f;;g;;f;;object.w;;math.pi"),
  num: forms("$int;;$float;;x;;y;;x;;y;;shared;;gold;;v.x;;(list[1] or 0)"),
  text: forms(`"a";;"b";;"";;"12";;"hello world";;s;;s;;object.name`),
  flag: forms("true;;false;;nil;;on;;(round % 2 == 0);;(round > 9);;map.c;;object.target"),
  vec: forms("v;;v;;vec(1, 2);;vec(x, f)"),
  any: forms("$num;;$text;;$flag;;any;;list;;v;;note"),
  key: forms(`$text;;$text;;0;;1;;2;;5;;10;;i % 8;;round;;2.0;;0.5;;true`),
  small: forms("0;;1;;2;;3;;round % 4;;(i % 5)"),
  sign: forms("+;;-;;*;;+;;-;;*;;%;;//"),
  bit: forms("&;;|;;~;;<<;;>>"),
  compare: forms("<;;<=;;>;;>=;;==;;~="),
  place: forms("x;;y;;x;;y;;shared;;gold;;v.y;;map.a;;list[1]"),
  statement: forms(
    "$place = $num;;i = $int;;j = $int;;f = $float;;s = ($text):sub(1, 30);;on = $flag;;note($any);;any = $any",
  ),
  block: ["$statement", "$statement $statement", "$statement $statement $statement"],
};

const NESTED: Record<string, string[]> = {
  int: forms(`($int $sign ($int | 1));;($int $sign ($int | 1));;($int + $int);;($int $bit $int);;($int $bit $small);;(- $int);;(~ $int)
    #$text;;math.floor(clamp($float, -1e6, 1e6) // 1 % 1000 + 0.5);;math.abs($int);;math.max($int, $int);;tick();;fib($small + 3)
    down($small * 100, $int);;deep($small * 120);;(($text):byte($small) or 0);;select("#", some($int));;proxy[$text];;#$vec
    ($flag and $int or $int);;(($int * 1103515245 + 12345) % 65536);;(($int ~ $int) * 16777619 & 0xFFFFFFF);;math.fmod($int, 7)`),
  float:
    forms(`($float $sign $num);;($num $sign $float);;($num / $num);;($num ^ 2);;(- $float);;math.sqrt(math.abs($num))
    math.min($float, $float);;math.abs($float);;($text ~= "12" and 1.5 or "1.5" * $int);;($int + 0.0);;select(2, math.modf($float))`),
  num: forms(`($num + $num);;($num - $num);;($num * $num);;($num % 7);;($num // 2);;(- $num);;$int;;$float;;clamp($num, $num, $num)
    (both($num, $num));;(total($num, both($num, 1)));;(total(some($int)));;math.max($num, $num, $num);;$vec:dot($vec);;($vec).y
    (pets[$int % 3 + 1]:speed($num));;(tonumber(map[$key]) or 0);;(tonumber(list[$small]) or 0);;($flag and $num or $num)
    (($vec)($num));;(pass($num, $any));;({ $num, $num })[2];;({ p = $num, q = $any }).p;;(function(n) return n + x end)($num)
    (tonumber((pause($any))) or 1);;math.abs($num)`),
  text: forms(`($text .. $text);;($text .. $int);;($int .. ":" .. $text);;($text):sub($small, $int % 9);;($text):upper();;type($any)
    ("%d %5s"):format($int, $text);;(($text):gsub("%a", function(c) return c .. i end));;(($text):match("%w+") or "");;tostring($int)
    ($vec .. $text);;string.char($int % 26 + 97);;($flag and $text or $text);;table.concat({ $text, $int }, "-");;($text):rep($small)
    (0.5 * round .. "")`),
  flag: forms(`($num $compare $num);;($int $compare $int);;($text $compare $text);;($any == $any);;(not $any);;($flag and $flag)
    ($flag or $flag);;($vec $compare $vec);;(map[$key] ~= nil);;(rawget(object, $text) == nil);;(getmetatable($any) == Vec)`),
  vec: forms(`($vec + $vec);;($vec * $num);;(2 * $vec);;(- $vec);;vec($num, $num);;($flag and $vec or $vec)`),
  any: forms(
    `$num;;$text;;$flag;;map[$key];;{ $any, $any };;{ k = $any };;(some($int));;$vec;;($any or $any);;($any and $any)`,
  ),
  statement:
    forms(`$place = $num;;$place, $place = both($num, $num);;i, j = j, $int;;v = $vec;;note($any, $any);;note(some($int))
    if $flag then $block end;;if $flag then $block else $block end;;if $flag then $block elseif $flag then $block end
    for n = $small, $small + 3 do j = j + n $block end;;for n = 3, $small, -1 do $block if $flag then break end end
    for n = 0.5, $small, 0.75 do f = n $block end;;for n = 1, $small + 0.5, $small + 1 do $block end
    do local n = 0 while n < $small do n = n + 1 $block end end;;do local n = 3 repeat local m = n n = n - 1 $block until m < 2 or $flag end
    for n = 1, 3 do if $flag then goto skip end $block ::skip:: end;;do local n = 0 ::again:: n = n + 1 $block if n < 3 then goto again end end
    for n, item in ipairs(list) do note(item) if n > 3 then break end $block end;;for n, half in range($small) do y = half $block end
    for n in walk($small) do x = n + x end;;for _, n in ($flag and ipairs or pairs)({ 1, 2 }) do j = j + n end
    do local n = 0 for _, item in pairs(map) do n = n + #show(item) end note(n) end;;for word in ($text):gmatch("%a+") do note(word) end
    map[$key] = $any;;map[$key] = nil;;object.target = $flag or nil;;object.n = $int;;object.w = $float;;proxy.sent = $any
    if #list < 9 then list[#list + 1] = $num end;;if #list < 9 then table.insert(list, $num) end;;if #list > 1 then note(table.remove(list)) end
    if #list < 9 then table.insert(list, 1, $int) end;;if #list > 1 then table.remove(list, 1) end;;note(table.unpack(list))
    do local t = { $int, $int, $int, $int } table.sort(t, function(a, b) return a % 5 < b % 5 end) note(t[1], t[4]) end
    do local t = { a = $num } local u = t if $flag then u.a = $num u.b = t end note(t.a, t.b == t) end
    do local t = { $any, pass($num, $num) } t.n = $num for n = 1, $small do t = { t, n } end note(t[2], t.n) end
    do local a, b, c = some($int) note(a, b, c) end;;do local a, b = ... note(a, b, select("#", ...), select(2, 1, ...)) end
    do local fs = {} for n = 1, 3 do fs[n] = function(...) n = n + $int return n end end note(fs[1](), fs[1](), fs[3]()) end
    do local n = $num local function bump(...) n = n + 1 $block end bump() n = n * 2 bump() note(n) end
    try(function(...) $block end, $any);;try(function(...) $block error($any) end);;try(function(...) $block x = $any + 1 end)
    try(function(...) note(any.field) end);;try(function(...) note($int // (i - i)) end);;try(function(...) object:missing($any) end)
    try(function(...) note($any < $any) end);;try(function(...) assert($flag, "failed") end);;try(function(...) note($num | 1) end)
    note(xpcall(function(...) $block error("deep") end, explain));;pause($any)
    do local co = coroutine.create(function(...) $block pause(x) $block return y end) local was = inside inside = true for n = 1, 9 do local ok, got = coroutine.resume(co, n) note(ok, ok and got) end inside = was end
    if round == 12 then Animal.legs = 4.5 Bird.speed = clamp and function(_, n) return n end end;;if $flag and round % 7 == 6 then return $any, $any end`),
};

const LARGE = {
  1: forms("65537;;2147483647;;math.mininteger;;1000000"),
  2: forms(
    "65537;;2147483647;;0xFFFFFFFF;;(1 << 53);;9007199254740991;;math.maxinteger;;math.mininteger;;6364136223846793005",
  ),
};

/** It needs a global `explain`, which says what of an error's value is to be compared. */
export function randomProgram(seed: number, edition: 1 | 2): string {
  const random = new Random(seed);
  const expand = (template: string, depth: number): string =>
    template.replace(/\$([a-z]+)/g, (_, word: string) => {
      const nests = NESTED[word] && random.next() < (word === "statement" ? 1.2 : 0.9) - depth * 0.2;
      const choices = word === "large" ? (seed % 3 === 0 ? LARGE[edition] : ["9"]) : nests ? NESTED[word] : PLAIN[word];
      return expand(choices[random.between(0, choices.length - 1)], word === "block" ? depth : depth + 1);
    });
  const statements = Array.from({ length: random.between(2, 7) }, () => expand("do $statement end", 0));
  const body = `local i, j, f, g, s, on, any, v = round, sum % 9, round / 4, -1.5, "ab", round % 3 == 0, pets[round % 5], vec(1, round)
local x, y = round > 8 and round / 8 or round, round > 16 and 2.0 or 3
${statements.join("\n")}
note(i, j, f, x, y, s, on, any, v.x, v.y)`;
  // Half of the programs are one long loop, and the others a function that is called often.
  const rounds = seed % 2 === 0 ? `do ${body} end` : "note(step(round, round % 2 == 0 and 1.5 or nil))";
  return `${PRELUDE}
local function step(round, ...) ${seed % 2 === 0 ? "" : body} end
local function main(...)
  for round = 1, 24 do
    ${rounds}
    sum = (sum + #log) % 1000
  end
end
try(main, 1, "two")
print(table.concat(log, " "))`;
}
