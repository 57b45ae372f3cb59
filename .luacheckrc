-- The globals of docs/reference.md. A test keeps this list whole.
stds.ecs_run = {
  read_globals = {
    "spawnEntity", "getEntity", "registerComponent", "registerSystem", "getSystem", "removeSystem", "query",
    "registerEntityBluePrint", "registerEntityBlueprint", "getEntityBluePrint", "getEntityBlueprint",
    "vec3", "newSignal", "event", "wait", "startTask", "after", "every", "quit", "raycast", "entitiesNear",
    "shapecast", "overlap", "registerClass", "registerRelation",
    "param", "pprint", "saveGame", "loadGame", "playSound", "tween", "input", "hud", "field", "arg", "unpack",
    camera = { other_fields = true, read_only = false },
    world = { other_fields = true, read_only = false },
  },
}

std = "lua53+ecs_run"
exclude_files = { "node_modules", "**/node_modules", "dist", "**/broken*" }

files["**/*_test.lua"] = { read_globals = { "test", "expect" }, globals = { "quit" } }

-- Editor definitions only declare: they set the globals, use no argument, and hold one annotation a line.
files["lua/types"] = { ignore = { "111", "121", "122", "212", "241" }, max_comment_line_length = false }
