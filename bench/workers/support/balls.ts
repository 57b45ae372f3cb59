// Balls that bounce on a floor and never come to rest.
import { job } from "./measure.js";

const ROW = 50;
const GAP = 2;

export const FLOOR = { width: 400, y: -0.5 };
export const DIAMETER = job.work === "small-balls" ? 0.2 : 1;
export const FRICTION = 0.5;

export const BALLS = Array.from({ length: job.size }, (_, i) => ({
  x: (i % ROW) * GAP,
  y: 1.5 + (i % 37) * 0.1,
  z: Math.floor(i / ROW) * GAP,
}));
