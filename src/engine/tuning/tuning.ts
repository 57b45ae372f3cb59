// What goes into a run from outside, by `--param` and `--set`, and the results that come out of it.
// All three belong to the run and not to its world, so a load or a reload leaves them as they are.
import { blueprintsOf } from "../../blueprints/index.js";
import { type Amendment, amend, amendmentOf } from "../../blueprints/spawning/amendments.js";
import { BlueprintError } from "../../blueprints/types.js";
import { didYouMean, EcsError } from "../../core/errors.js";
import { describeValue } from "../../core/values/data.js";
import { booleanFrom, numberFrom } from "../../core/values/from-text.js";
import { grouped } from "../../core/words.js";
import type { World } from "../../core/world.js";
import type { EngineOptions, Scalar } from "../types.js";

const MOST_RESULTS = 1000;
const LONGEST_NAME = 200;
/** What a spreadsheet's cell holds. */
const LONGEST_RESULT = 32_767;

export class Tuning {
  /** The text that was given for each name. */
  readonly params: ReadonlyMap<string, string>;
  readonly amendments: readonly Amendment[];
  /** Each parameter that was read so far, with its default. */
  readonly defaults = new Map<string, Scalar>();
  readonly results = new Map<string, Scalar>();
  /** Hears of a given value that does not fit, before the script that met it does. */
  onMisfit: ((misfit: EcsError) => void) | undefined = undefined;

  constructor(
    private readonly world: World,
    { params = {}, set = {} }: Pick<EngineOptions, "params" | "set">,
  ) {
    this.params = new Map(Object.entries(params).map(([name, value]) => [name, textOf(`params.${name}`, value)]));
    this.amendments = Object.entries(set).map(([path, value]) => amendmentOf(path, textOf(`set["${path}"]`, value)));
    if (this.amendments.length === 0) return;
    blueprintsOf(world).registry.resolver.afterLayer = (recipe, { owner, container }) => {
      for (const amendment of container ? [] : this.amendments) {
        if (amendment.blueprint === owner) this.fitting(() => amend(world, recipe, amendment));
      }
    };
  }

  param(name: string, fallback: unknown): Scalar {
    checkName("a parameter", name);
    if (!isScalar(fallback)) {
      throw new EcsError(`the default of param '${name}' must be ${SCALARS}, got ${describeValue(fallback)}`);
    }
    this.defaults.set(name, fallback);
    const text = this.params.get(name);
    return text === undefined ? fallback : this.fitting(() => paramValue(name, text, fallback));
  }

  /** `undefined` takes the result back. */
  report(name: string, value: unknown): void {
    checkName("a result", name);
    if (value === undefined) {
      this.results.delete(name);
      return;
    }
    if (!isScalar(value)) throw new EcsError(`the result '${name}' must be ${SCALARS}, got ${describeValue(value)}`);
    if (typeof value === "string" && value.length > LONGEST_RESULT)
      throw new EcsError(`the result '${name}' is too long: the limit is ${grouped(LONGEST_RESULT)} characters`);
    if (this.results.size >= MOST_RESULTS && !this.results.has(name))
      throw new EcsError(`too many results: the limit is ${grouped(MOST_RESULTS)} names`);
    this.results.set(name, value);
  }

  /** Returns the way back to the present results, and to the parameters read so far. */
  checkpoint(): () => void {
    const saved = [this.defaults, this.results].map((map) => [map, [...map]] as const);
    return () => {
      for (const [map, entries] of saved) {
        map.clear();
        for (const [name, value] of entries) map.set(name, value);
      }
    };
  }

  /** For the end of a run: a warning for each given value that had no effect. */
  unused(): string[] {
    const unread = [...this.params.keys()].filter((name) => !this.defaults.has(name));
    const unmet = this.amendments.filter(({ blueprint }) => !blueprintsOf(this.world).has(blueprint));
    return [
      ...unread.map((name) => `--param ${name} was never read${didYouMean(name, this.defaults.keys())}`),
      ...unmet.map(({ path, blueprint }) => `--set ${path} did nothing: ${blueprint} was never registered`),
    ];
  }

  private fitting<Result>(use: () => Result): Result {
    try {
      return use();
    } catch (error) {
      if (error instanceof EcsError && !(error instanceof BlueprintError)) this.onMisfit?.(error);
      throw error;
    }
  }
}

/** `text` in the type of `fallback`. */
export function paramValue(name: string, text: string, fallback: Scalar): Scalar {
  if (typeof fallback === "string") return text;
  const isFlag = typeof fallback === "boolean";
  const value = isFlag ? booleanFrom(text) : numberFrom(text);
  if (typeof value !== "string") return /^-?\d+$/.test(text) && !Number.isSafeInteger(value) ? BigInt(text) : value;
  const several = /,|\.\./.test(text) ? "; ecs-run sweep takes several values" : "";
  const wanted = isFlag ? "true or false" : "a number";
  throw new EcsError(`--param ${name}=${text}: ${name} must be ${wanted}, like its default (${fallback})${several}`);
}

const SCALARS = "a number, a string or a boolean";

export function isScalar(value: unknown): value is Scalar {
  return ["number", "bigint", "string", "boolean"].includes(typeof value);
}

function textOf(label: string, value: unknown): string {
  if (isScalar(value)) return String(value);
  throw new EcsError(`${label} must be ${SCALARS}, got ${describeValue(value)}`);
}

function checkName(what: string, name: unknown): void {
  if (typeof name === "string" && name !== "" && name.length <= LONGEST_NAME) return;
  throw new EcsError(
    `the name of ${what} must be a string of 1 to ${LONGEST_NAME} characters, got ${describeValue(name)}`,
  );
}
