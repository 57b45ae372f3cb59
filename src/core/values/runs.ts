// Ascending whole numbers, written short: each item is one number, or the first and last of a run.
import { type Check, listOf, wholeIn } from "./json-checks.js";

export type Runs = readonly (number | readonly [first: number, last: number])[];

const run = (first: number, last: number): Runs[number] => (first === last ? first : [first, last]);

export function toRuns(ascending: ArrayLike<number>): Runs {
  const runs: Runs[number][] = [];
  for (let i = 0; i < ascending.length; i++) {
    const first = ascending[i];
    while (i + 1 < ascending.length && ascending[i + 1] === ascending[i] + 1) i++;
    runs.push(run(first, ascending[i]));
  }
  return runs;
}

/** The numbers from 0 up to the last of `ascending` that it lacks. */
export function gapsIn(ascending: ArrayLike<number>): Runs {
  const runs: Runs[number][] = [];
  for (let i = 0, next = 0; i < ascending.length; next = ascending[i++] + 1) {
    if (ascending[i] > next) runs.push(run(next, ascending[i] - 1));
  }
  return runs;
}

export function boundsOf(item: Runs[number]): readonly [first: number, last: number] {
  return typeof item === "number" ? [item, item] : item;
}

export function countOf(runs: Runs): number {
  return runs.map(boundsOf).reduce((count, [first, last]) => count + last - first + 1, 0);
}

/** Check `countOf` first. */
export function fromRuns(runs: Runs): number[] {
  const numbers: number[] = [];
  for (const [first, last] of runs.map(boundsOf))
    for (let number = first; number <= last; number++) numbers.push(number);
  return numbers;
}

export const isRuns: Check = (value) => {
  if (!listOf((item) => wholeIn(0)(item) || listOf(wholeIn(0), 2)(item))(value)) return false;
  const bounds = (value as Runs).map(boundsOf);
  return bounds.every(([first, last], index) => first <= last && (index === 0 || bounds[index - 1][1] < first));
};
