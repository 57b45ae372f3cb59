// The releases that today's build must keep working, and each accepted difference from them.

/**
 * @typedef {object} Release
 * @property {string} commit
 * @property {object} [projectFile] The ecs-run.json that the blocks of its manual were tested with.
 */

// biome-ignore format: one release a line
/** @type {Release[]} */
export const RELEASES = [
  { commit: "19dafcf" },
  { commit: "b23e399", projectFile: { edition: 2 } },
];

/**
 * Corrected results and wanted new warnings. A failure of the gate prints the value for `now`.
 * @type {import("./compare.mjs").AcceptedChange[]}
 */
export const ACCEPTED_CHANGES = [
  {
    release: "19dafcf",
    case: "lua/examples/cheese.lua",
    reason:
      "Flush static cubes, such as its floor and wall, are one surface now, so that a body no longer " +
      "catches on their seams. Contacts with them differ slightly, and the cheese comes to rest elsewhere.",
    now: { world: "sha256:53990840affe45fd2e3c8a436067090e7d30bfd311a2cf63262136bcae655fd5" },
  },
  {
    release: "19dafcf",
    case: "starter main.lua",
    reason:
      "Flush static cubes, such as its floor and walls, are one surface now, so that a body no longer " +
      "catches on their seams. Contacts with them differ slightly, and the cheeses come to rest elsewhere.",
    now: { world: "sha256:5501c37256de4854a1d17c642a0fa1ac7c535b0738a02d8bbd7cd79c054e686f" },
  },
  {
    release: "19dafcf",
    case: "lua/examples/pond.lua",
    reason:
      "A collider whose scale changes no longer keeps the contacts of its old shape. The cells grow and " +
      "shrink while they touch, so the game takes another course.",
    now: {
      stdout:
        "  0.0 s  Grow a colony of 8 cells.\n  7.3 s  You divide. That makes 2 cells.\n 12.5 s  You divide. That makes 3 cells.\n",
      world: "sha256:caa8037a71c128bf8edbcc029f545a0fc55bad0e2a647308b74809e988f6e58e",
    },
  },
  {
    release: "19dafcf",
    case: "docs/lua.md:10",
    reason:
      "Edition 1 warns when an integer wraps around at 32 bits, which this block does on purpose. Its " +
      "result is the same.",
    now: {
      stderr:
        'ecs-run: warning: line-10.lua:1: an integer passed 32 bits here and wrapped around; make one operand a float, or for 64 bits, put { "edition": 2 } in ecs-run.json or run with --edition 2\n',
    },
  },
];
