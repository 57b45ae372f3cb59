import { EcsError, suggest } from "../core/errors.js";
import { mathsOf } from "../core/maths/index.js";

/** From the share of the time that has passed to the share of the way. */
export type Easing = (progress: number) => number;

/** Each as it starts slowly. */
const CURVES: Readonly<Record<string, Easing>> = {
  Quad: (t) => t * t,
  Cubic: (t) => t * t * t,
  Sine: (t) => 1 - mathsOf(2).cos((t * Math.PI) / 2),
  Back: (t) => t * t * (2.7 * t - 1.7),
  Bounce: (t) => 1 - fallen(1 - t),
};

/** A ball that is dropped from 0 onto 1, and rises a quarter as high each time. */
function fallen(t: number): number {
  const time = t * 2.75;
  const [top, height] = time < 1 ? [0, 1] : time < 2 ? [1.5, 1 / 4] : time < 2.5 ? [2.25, 1 / 16] : [2.625, 1 / 64];
  return 1 - height + (time - top) * (time - top);
}

function formsOf(start: Easing): Record<string, Easing> {
  return {
    in: start,
    out: (t) => 1 - start(1 - t),
    inOut: (t) => (t < 0.5 ? start(2 * t) / 2 : 1 - start(2 - 2 * t) / 2),
  };
}

const EASINGS = new Map<string, Easing>([
  ["linear", (t) => t],
  ...Object.entries(formsOf(CURVES.Quad)).map(([form, easing]): [string, Easing] => [
    `ease${form[0].toUpperCase()}${form.slice(1)}`,
    easing,
  ]),
  ...Object.entries(CURVES).flatMap(([curve, start]) =>
    Object.entries(formsOf(start)).map(([form, easing]): [string, Easing] => [form + curve, easing]),
  ),
]);

export const EASING_NAMES: readonly string[] = [...EASINGS.keys()];

export function easingNamed(name: string): Easing {
  const easing = EASINGS.get(name);
  if (easing) return easing;
  const hint = suggest(name, EASING_NAMES) || ` (there are: ${EASING_NAMES.join(", ")})`;
  throw new EcsError(`there is no easing '${name}'${hint}`);
}
