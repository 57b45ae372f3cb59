-- Plays four-in-a-row against itself, looking five moves ahead with alpha-beta pruning.
local ROUNDS = tonumber(arg[1]) or 200
local COLUMNS, ROWS, DEPTH, WIN = 7, 6, 5, 100000
local ORDER = { 4, 3, 5, 2, 6, 1, 7 }
local LINES = { { dx = 1, dy = 0 }, { dx = 0, dy = 1 }, { dx = 1, dy = 1 }, { dx = 1, dy = -1 } }

local Game = {}

function Game.new()
  local game = { board = {}, player = "red", moves = 0 }
  for column = 1, COLUMNS do
    game.board[column] = {}
  end
  return setmetatable(game, { __index = Game })
end

function Game:play(column)
  table.insert(self.board[column], self.player)
  self.player = self.player == "red" and "yellow" or "red"
  self.moves = self.moves + 1
end

function Game:undo(column)
  self.player = table.remove(self.board[column])
  self.moves = self.moves - 1
end

function Game:run(player, x, y, dx, dy)
  local column = self.board[x + dx]
  if column and column[y + dy] == player then
    return 1 + self:run(player, x + dx, y + dy, dx, dy)
  end
  return 0
end

-- What the next piece in a column would be worth to the player whose turn it is.
function Game:worth(x)
  local y, worth = #self.board[x] + 1, 4 - math.abs(x - 4)
  for _, line in ipairs(LINES) do
    local length = 1 + self:run(self.player, x, y, line.dx, line.dy) + self:run(self.player, x, y, -line.dx, -line.dy)
    if length >= 4 then
      return WIN
    end
    worth = worth + length * length
  end
  return worth
end

local function search(game, depth, alpha, beta)
  if depth == 0 or game.moves == COLUMNS * ROWS then
    return 0
  end
  local best, bestColumn = -math.huge, nil
  for _, column in ipairs(ORDER) do
    if #game.board[column] < ROWS then
      local score = game:worth(column)
      if score == WIN then
        return WIN + depth, column
      end
      game:play(column)
      score = score - search(game, depth - 1, score - beta, score - math.max(alpha, best))
      game:undo(column)
      if score > best then
        best, bestColumn = score, column
      end
      if best >= beta then
        break
      end
    end
  end
  return best, bestColumn
end

local game, checksum = Game.new(), 0
for move = 1, ROUNDS do
  local score, column = search(game, DEPTH, -math.huge, math.huge)
  checksum = (checksum * 31 + score + column) % 1000003
  if game:worth(column) == WIN or game.moves == COLUMNS * ROWS - 1 then
    game = Game.new()
    column = move % COLUMNS + 1
  end
  game:play(column)
end
print(checksum)
