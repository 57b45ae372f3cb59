-- A run with no work of its own, so that all its cost is the sweep's.
world:report("score", math.random(100))
