// Each model faces +Z and stands on y = 0, unless it is a collider's look, which is centred.
import { BoxGeometry, CylinderGeometry, IcosahedronGeometry, OctahedronGeometry, TorusGeometry } from "three";

/** @typedef {import("./glb.mjs").Piece} Piece */
/** @typedef {import("./glb.mjs").Model} Model */

/** @type {(width: number, height: number, depth: number, x?: number, y?: number, z?: number) => BoxGeometry} */
const box = (width, height, depth, x = 0, y = 0, z = 0) => new BoxGeometry(width, height, depth).translate(x, y, z);
/** @type {(radius: number, x?: number, y?: number, z?: number, detail?: number) => IcosahedronGeometry} */
const ball = (radius, x = 0, y = 0, z = 0, detail = 1) => new IcosahedronGeometry(radius, detail).translate(x, y, z);
/** @type {(below: number, above: number, from: number, to: number, sides?: number) => CylinderGeometry} */
const post = (below, above, from, to, sides = 8) =>
  new CylinderGeometry(above, below, to - from, sides).translate(0, (from + to) / 2, 0);
/** @type {(make: (side: number) => Piece) => Piece[]} */
const pair = (make) => [make(-1), make(1)];
/** @type {(count: number, make: () => Piece) => Piece[]} */
const ring = (count, make) =>
  Array.from({ length: count }, make).map(([color, shape], index) => [
    color,
    shape.rotateY((index * 2 * Math.PI) / count),
  ]);
/** @type {(...pieces: Piece[]) => Model} */
const still = (...pieces) => ({ limbs: { all: { pieces } } });
/** @type {(reach: number) => number[][]} */
const swing = (reach) => [[reach], [-reach], [reach]];

const [WOOD, DARK_WOOD, STONE, GOLD, INK] = ["#b9814a", "#7a4f2c", "#aeb4bf", "#ffc93c!", "#232838"];

/** @type {(color: string) => Model} */
const beetle = (color) => ({
  limbs: {
    body: {
      pieces: [
        [color, ball(0.5).scale(0.9, 0.62, 1).translate(0, 0.36, -0.05)],
        [INK, ball(0.25, 0, 0.3, 0.45)],
        ...pair((side) => ["white", ball(0.09, side * 0.12, 0.42, 0.62, 0)]),
        ...pair((side) => [INK, ball(0.1, side * 0.2, 0.58, -0.08, 0)]),
      ],
    },
    left: { pieces: [-0.25, 0.2].map((z) => [INK, box(0.35, 0.1, 0.1, -0.45, 0.08, z)]) },
    right: { pieces: [-0.25, 0.2].map((z) => [INK, box(0.35, 0.1, 0.1, 0.45, 0.08, z)]) },
  },
  clips: {
    walk: {
      seconds: 0.4,
      turns: {
        left: [
          [0, 0.3],
          [0, -0.3],
          [0, 0.3],
        ],
        right: [
          [0, 0.3],
          [0, -0.3],
          [0, 0.3],
        ],
      },
      lifts: { body: [0, 0.04, 0, 0.04, 0] },
    },
  },
});

/** @type {Model} */
const robot = {
  limbs: {
    body: {
      at: [0, 0.4, 0],
      pieces: [
        ["#ff7a45", post(0.27, 0.22, 0, 0.42)],
        ["#fff4e0", ball(0.34).scale(1.1, 0.9, 1).translate(0, 0.68, 0)],
        [INK, ball(0.24).scale(1.15, 0.72, 0.7).translate(0, 0.68, 0.2)],
        ...pair((side) => ["#5ff0ff!", box(0.07, 0.13, 0.05, side * 0.1, 0.69, 0.36)]),
        [INK, post(0.015, 0.015, 0.95, 1.12, 4)],
        [GOLD, ball(0.06, 0, 1.15, 0, 0)],
      ],
    },
    leftArm: { parent: "body", at: [0.32, 0.36, 0], pieces: [["#fff4e0", box(0.12, 0.34, 0.14, 0, -0.14)]] },
    rightArm: { parent: "body", at: [-0.32, 0.36, 0], pieces: [["#fff4e0", box(0.12, 0.34, 0.14, 0, -0.14)]] },
    leftLeg: { at: [0.13, 0.42, 0], pieces: [[INK, box(0.16, 0.42, 0.2, 0, -0.21)]] },
    rightLeg: { at: [-0.13, 0.42, 0], pieces: [[INK, box(0.16, 0.42, 0.2, 0, -0.21)]] },
  },
  clips: {
    idle: { seconds: 1.6, lifts: { body: [0, -0.03, 0] } },
    run: {
      seconds: 0.45,
      turns: {
        leftLeg: swing(0.9),
        rightLeg: swing(-0.9),
        leftArm: swing(-1),
        rightArm: swing(1),
        body: [[0.15], [0.15]],
      },
      lifts: { body: [0, 0.06, 0, 0.06, 0] },
    },
    jump: {
      seconds: 0.5,
      turns: {
        leftLeg: [[0.6], [0.6]],
        rightLeg: [[-0.6], [-0.6]],
        leftArm: [
          [0, 0, 2.3],
          [0, 0, 2.3],
        ],
        rightArm: [
          [0, 0, -2.3],
          [0, 0, -2.3],
        ],
      },
    },
  },
};

const tree = still(
  [DARK_WOOD, post(0.16, 0.12, 0, 0.7, 6)],
  ["#2f9457", post(0.85, 0.25, 0.6, 1.6, 7)],
  ["#46b26a", post(0.62, 0, 1.35, 2.6, 7)],
);

/** @type {Piece[]} */
const turret = [
  ["#f3e3c0", post(0.42, 0.33, 0, 0.55)],
  [WOOD, post(0.4, 0.4, 0.55, 0.68)],
];

export const MODELS = {
  platformer: {
    robot,
    beetle: beetle("#e2474b"),
    tree,
    island: still(
      ["#78c850", box(1, 0.3, 1, 0, 0.35)],
      ["#a8703f", box(0.985, 0.7, 0.97, 0, -0.15)],
      ["#c9b8a8", post(0.2, 0.66, -2.3, -0.5, 4).rotateY(Math.PI / 4)],
    ),
    raft: still(
      ...[-0.4, -0.2, 0, 0.2, 0.4].map((z) => /** @type {Piece} */ ([WOOD, box(1, 0.6, 0.18, 0, 0.2, z)])),
      ...pair((side) => [DARK_WOOD, box(0.14, 0.6, 1, side * 0.35, -0.2)]),
    ),
    door: still([WOOD, box(0.8, 1, 1)], ...pair((side) => [INK, box(1, 0.07, 1, 0, side * 0.3)]), [
      GOLD,
      box(1.8, 0.12, 0.12, 0, -0.05, 0.33),
    ]),
    coin: still([GOLD, post(0.5, 0.5, -0.07, 0.07, 12).rotateX(Math.PI / 2)], ["#ffe894!", box(0.16, 0.5, 0.2)]),
    key: still(
      [GOLD, new TorusGeometry(0.2, 0.07, 5, 10).translate(0, 0.3, 0)],
      [GOLD, box(0.11, 0.65, 0.11, 0, -0.2)],
      ...[-0.28, -0.47].map((y) => /** @type {Piece} */ ([GOLD, box(0.22, 0.1, 0.11, 0.13, y)])),
    ),
    mushroom: still(
      ["#fff4e0", post(0.2, 0.16, -0.5, 0)],
      ["#f0508a", ball(0.5).scale(1, 0.7, 1).translate(0, 0.15, 0)],
      ...ring(5, () => ["white", ball(0.1, 0.3, 0.38, 0, 0)]),
    ),
    flag: still(
      [STONE, post(0.3, 0.22, 0, 0.2)],
      ["white", post(0.05, 0.04, 0, 2.6, 6)],
      [GOLD, ball(0.1, 0, 2.65, 0, 0)],
    ),
    cloud: still(
      ["#f4f8ff!", ball(1, 0, 0, 0, 0)],
      ["#f4f8ff!", ball(0.7, 1.1, -0.2, 0.1, 0)],
      ["#f4f8ff!", ball(0.6, -1.1, -0.25, 0, 0)],
    ),
  },
  towers: {
    beetle: beetle("white"),
    tree,
    rock: still(["#8a919e", ball(0.42, -0.06, 0.18, 0, 0)], [STONE, ball(0.25, 0.26, 0.1, 0.22, 0)]),
    burrow: still(
      [DARK_WOOD, new TorusGeometry(0.38, 0.16, 5, 9).rotateX(Math.PI / 2)],
      [INK, post(0.38, 0.38, 0, 0.04)],
    ),
    keep: still(
      ["#e8dfcf", box(0.9, 0.9, 0.9, 0, 0.45)],
      [DARK_WOOD, box(0.06, 0.5, 0.36, -0.45, 0.25)],
      ["#e8dfcf", post(0.28, 0.28, 0.9, 1.5)],
      ["#d9484f", post(0.38, 0, 1.5, 2.1)],
      ...ring(4, () => ["#d5cab5", post(0.18, 0.18, 0, 1.1).translate(0.45, 0, 0.45)]),
      ...ring(4, () => ["#d9484f", post(0.24, 0, 1.1, 1.5).translate(0.45, 0, 0.45)]),
    ),
    archer: still(
      ...turret,
      [DARK_WOOD, box(0.14, 0.16, 0.7, 0, 0.8, 0.08)],
      ["#e9a93c", new TorusGeometry(0.36, 0.05, 4, 8, Math.PI).rotateX(Math.PI / 2).translate(0, 0.84, 0.02)],
    ),
    cannon: still(
      ...turret,
      ["#d9484f", ball(0.28, 0, 0.8, -0.04)],
      [INK, post(0.15, 0.18, 0, 0.55).rotateX(1.25).translate(0, 0.82, 0)],
    ),
    frost: still(
      ...turret,
      ["#7fdcff!", new OctahedronGeometry(0.25).scale(1, 1.8, 1).translate(0, 1.1, 0)],
      ...ring(3, () => ["white", post(0.07, 0, 0.68, 0.98, 4).translate(0.28, 0, 0)]),
    ),
  },
};
