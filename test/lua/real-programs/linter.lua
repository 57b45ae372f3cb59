-- Runs luacheck's checker on the sources that it is given, with and without their `local`s.
local check = require("luacheck.check")

for _, source in ipairs(require("sources")) do
  for _, text in ipairs({ source, (source:gsub("local ([%w_]+) =", "%1 =")), source:sub(1, #source // 2) }) do
    local lines = {}
    for i, warning in ipairs(check(text).warnings) do
      lines[i] = ("%d:%d %s %s"):format(warning.line, warning.column, warning.code, warning.name or warning.msg or "")
    end
    -- Warnings at one place come in the order of `pairs`.
    table.sort(lines)
    print(table.concat(lines, "\n"))
  end
end
