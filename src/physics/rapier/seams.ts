// The geometry of flush boxes. Everything is in the frame of one box, which is centred there.
import type { Box } from "./boxes.js";

/** Faces that are this near to each other, in metres, are flush. */
export const FLUSH = 2e-3;

/** Past this, a box is not cut up for the faces that are only partly covered. */
const MOST_PIECES = 64;

const AXES = [0, 1, 2];

/** A part of a box. */
export interface Piece extends Box {
  /** Which faces have more solid behind them: the low and then the high one of each axis. */
  readonly hidden: readonly boolean[];
}

/** Whether `other` carries on one of the box's faces, past one of its edges. */
export function continues(half: readonly number[], { low, high }: Box): boolean {
  const level = (axis: number): boolean =>
    Math.abs(low[axis] + half[axis]) <= FLUSH || Math.abs(high[axis] - half[axis]) <= FLUSH;
  const shared = (axis: number): number => Math.min(high[axis], half[axis]) - Math.max(low[axis], -half[axis]);
  const beyond = (axis: number): boolean => low[axis] < -half[axis] - 2 * FLUSH || high[axis] > half[axis] + 2 * FLUSH;
  return AXES.some((past) => {
    const [one, other] = [(past + 1) % 3, (past + 2) % 3];
    const meets = shared(past) >= -FLUSH && shared(one) > FLUSH && shared(other) > FLUSH;
    return meets && beyond(past) && (level(one) || level(other));
  });
}

/** Cuts a box into as few pieces as have each face either all covered by `others`, or all bare. */
export function piecesOf(half: readonly number[], others: readonly Box[]): Piece[] {
  const covered = (point: readonly number[]): boolean =>
    others.some(({ low, high }) =>
      AXES.every((axis) => point[axis] >= low[axis] - FLUSH / 2 && point[axis] <= high[axis] + FLUSH / 2),
    );
  const pieces = (cuts: readonly number[][]): Piece[] =>
    cellsOf(cuts).map(({ low, high }) => {
      const hidden = [0, 1, 2, 3, 4, 5].map((face) => {
        const axis = face >> 1;
        const edge = face & 1 ? high[axis] : low[axis];
        const point = AXES.map((along) =>
          along === axis ? edge + (face & 1 ? 1.5 : -1.5) * FLUSH : (low[along] + high[along]) / 2,
        );
        return edge !== (face & 1 ? half[axis] : -half[axis]) || covered(point);
      });
      return { low, high, hidden };
    });

  const all = AXES.map((axis) =>
    cutsAlong(
      half[axis],
      others.flatMap(({ low, high }) => [low[axis], high[axis]]),
    ),
  );
  if (all.every((cuts) => cuts.length === 2)) return pieces(all);
  const count = (cuts: readonly number[][]): number => cuts.reduce((product, along) => product * (along.length - 1), 1);
  // A slab with a row of tiles along an edge has many cuts, of which few part a covered stretch from a bare one.
  const needed = AXES.map((axis) => {
    const slices = all[axis].slice(1).map((high, at) => {
      const cuts = all.map((along, which) => (which === axis ? [all[axis][at], high] : along));
      return rimOf(cuts, axis, half).map(covered).join();
    });
    return all[axis].filter((_, at) => slices[at] !== slices[at - 1]);
  });
  return pieces(count(needed) <= MOST_PIECES ? needed : half.map((reach) => [-reach, reach]));
}

/** A point just outside each cell's face, all round a slice across `axis`. */
function rimOf(cuts: readonly number[][], axis: number, half: readonly number[]): number[][] {
  const points: number[][] = [];
  for (const out of AXES.filter((other) => other !== axis)) {
    const along = 3 - axis - out;
    for (let at = 1; at < cuts[along].length; at++) {
      for (const side of [-1, 1]) {
        const point = [0, 0, 0];
        point[axis] = (cuts[axis][0] + cuts[axis][1]) / 2;
        point[along] = (cuts[along][at - 1] + cuts[along][at]) / 2;
        point[out] = side * (half[out] + 1.5 * FLUSH);
        points.push(point);
      }
    }
  }
  return points;
}

/** In order, from one end of the box to the other, and never two that are flush. */
function cutsAlong(half: number, places: number[]): number[] {
  const cuts = [-half];
  for (const place of places.sort((a, b) => a - b)) {
    if (place > cuts[cuts.length - 1] + 2 * FLUSH && place < half - 2 * FLUSH) cuts.push(place);
  }
  return [...cuts, half];
}

function cellsOf([xs, ys, zs]: readonly number[][]): Box[] {
  const spans = (cuts: readonly number[]): number[][] => cuts.slice(1).map((high, at) => [cuts[at], high]);
  return spans(xs).flatMap((x) =>
    spans(ys).flatMap((y) => spans(zs).map((z) => ({ low: [x[0], y[0], z[0]], high: [x[1], y[1], z[1]] }))),
  );
}
