-- Prints the checksum, and then the processor time of each batch.
local run, checksum, batches, repeats = ...

local seconds = {}
collectgarbage()
for batch = 1, batches do
  local start = os.clock()
  for _ = 1, repeats do
    run()
  end
  seconds[batch] = os.clock() - start
end
print(string.format("%.17g", checksum()), table.concat(seconds, " "))
