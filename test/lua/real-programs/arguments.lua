-- Builds a parser with argparse again and again, and gives it right and wrong calls.
local argparse = require("argparse")

local CALLS = {
  { "cellar", "-vv", "--seed", "7", "spawn", "rat", "bat" },
  { "attic", "--mode=hard", "clear", "--all" },
  { "attic", "--mode", "eesy", "clear" },
  { "cellar", "--sed", "1" },
  { "cellar", "spwan" },
  {},
}

for round = 1, 60 do
  local parser = argparse("game", "Plays level " .. round .. "."):command_target("command")
  parser:argument("level", "Where to start.")
  parser:flag("-v --verbose", "Says more."):count("*")
  parser:option("--seed", "Where chance starts.", tostring(round), tonumber)
  parser:option("--mode"):choices({ "easy", "hard" })
  parser:command("spawn", "Adds mobs."):argument("mobs"):args("+")
  parser:command("clear"):flag("--all")
  local ok, result = parser:pparse(CALLS[round % #CALLS + 1])
  if ok then
    print(result.level, result.verbose, result.seed, result.mode, result.command, table.concat(result.mobs or {}, "+"))
  else
    print(result)
  end
  print(parser:get_help())
end
