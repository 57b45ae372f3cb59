registerComponent("obstacle") -- takes up its cell
registerComponent("dot") -- marks the beetles' way
registerComponent("command", { fields = { name = "" } }) -- what a button does
