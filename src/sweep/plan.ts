// A run is known by its index alone. Seeds change fastest, then the last `--set`; the first `--param` changes slowest.
import { EcsError } from "../core/errors.js";
import { numberFrom } from "../core/values/from-text.js";
import { grouped } from "../core/words.js";
import type { OtherValues } from "../engine/tuning/vetting.js";
import { ValueList } from "./values.js";

const MOST_RUNS = 10_000_000;

type Texts = Readonly<Record<string, string>>;

/** The flags as they were typed. */
export interface Variations {
  readonly seeds: string;
  readonly params: Texts;
  readonly set: Texts;
}

/** One `--param` or `--set`. */
export interface Axis {
  readonly flag: "param" | "set";
  readonly name: string;
  readonly values: ValueList;
}

/** What tells one run from the others. */
export interface Run {
  readonly seed: number;
  readonly params: Texts;
  readonly set: Texts;
}

export class Plan {
  readonly seeds: ValueList;
  readonly axes: readonly Axis[];
  readonly combinations: number;
  readonly runs: number;

  constructor(readonly variations: Variations) {
    const axesOf = (flag: Axis["flag"], lists: Texts): Axis[] =>
      Object.entries(lists).map(([name, text]) => ({ flag, name, values: new ValueList(`--${flag} ${name}=`, text) }));
    this.seeds = new ValueList("--seeds ", variations.seeds);
    this.axes = [...axesOf("param", variations.params), ...axesOf("set", variations.set)];
    this.combinations = this.axes.reduce((product, { values }) => product * values.count, 1);
    this.runs = this.combinations * this.seeds.count;
    if (!(this.runs <= MOST_RUNS)) throw this.tooMany();
    if (!this.seeds.samples().every((seed) => Number.isSafeInteger(numberFrom(seed))))
      throw new EcsError(`--seeds ${variations.seeds}: seeds are whole numbers, as in 1..50 or 3,7`);
  }

  combinationOf(index: number): number {
    return Math.floor(index / this.seeds.count);
  }

  /** For each axis, which of its values the combination has. */
  choicesIn(combination: number): number[] {
    let stride = this.combinations;
    return this.axes.map(({ values }) => {
      stride /= values.count;
      return Math.floor(combination / stride) % values.count;
    });
  }

  valuesIn(combination: number): string[] {
    return this.choicesIn(combination).map((choice, axis) => this.axes[axis].values.at(choice));
  }

  seedOf(index: number): number {
    return Number(numberFrom(this.seeds.at(index % this.seeds.count)));
  }

  run(index: number): Run {
    const values = this.valuesIn(this.combinationOf(index));
    return { seed: this.seedOf(index), ...this.byFlag((_, axis) => values[axis]) };
  }

  samples(): OtherValues {
    return this.byFlag(({ values }) => values.samples());
  }

  private byFlag<Value>(pick: (axis: Axis, at: number) => Value): Record<"params" | "set", Record<string, Value>> {
    const of = (flag: Axis["flag"]): Record<string, Value> =>
      Object.fromEntries(this.axes.flatMap((axis, at) => (axis.flag === flag ? [[axis.name, pick(axis, at)]] : [])));
    return { params: of("param"), set: of("set") };
  }

  private tooMany(): EcsError {
    const factors = [{ name: "seed", values: this.seeds }, ...this.axes]
      .filter(({ values }) => values.count > 1)
      .map(({ name, values }) => `${grouped(values.count)} of ${name}`);
    return new EcsError(
      `that makes ${grouped(this.runs)} runs (${factors.join(" x ")}), and the limit is ${grouped(MOST_RUNS)}; take fewer seeds or larger steps`,
    );
  }
}
