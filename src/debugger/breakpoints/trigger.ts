// What any breakpoint may have: a condition, a hit count and a log message.
import { EcsError, messageOf } from "../../core/errors.js";
import type { Runtime } from "../../engine/runtime.js";
import type { Frame } from "../../lua/calls/frame.js";
import { isTruthy, NIL, textOf } from "../../lua/values.js";
import type { Vm } from "../../lua/vm.js";
import { Snippet } from "../looking/evaluate.js";
import { preview } from "../looking/preview.js";

export interface TriggerSpec {
  readonly condition?: string;
  readonly hitCondition?: string;
  readonly logMessage?: string;
}

const COMPARISONS: Readonly<Record<string, (hits: number, n: number) => boolean>> = {
  "==": (hits, n) => hits === n,
  ">=": (hits, n) => hits >= n,
  "<=": (hits, n) => hits <= n,
  ">": (hits, n) => hits > n,
  "<": (hits, n) => hits < n,
  "%": (hits, n) => hits % n === 0,
};

function hitTest(text: string): (hits: number) => boolean {
  const [, sign, n] = /^\s*(==?|[<>]=?|%|)\s*(\d+)\s*$/.exec(text) ?? [];
  if (n === undefined) throw new EcsError(`a hit count is written as 5, >= 5 or % 5, got '${text}'`);
  const compare = COMPARISONS[sign] ?? COMPARISONS["=="];
  return (hits) => compare(hits, Number(n));
}

export class Trigger {
  /** How often it was reached with its condition true. */
  hits = 0;
  readonly hitTest: ((hits: number) => boolean) | undefined;
  /** Text, and between each two an expression. */
  readonly message: readonly (string | Snippet)[] | undefined;
  private readonly condition: Snippet | undefined;

  /** Throws an EcsError for a part that cannot be read. */
  constructor(parser: Vm, { condition, hitCondition, logMessage }: TriggerSpec) {
    this.condition = condition?.trim() ? Snippet.expression(parser, condition) : undefined;
    this.hitTest = hitCondition?.trim() ? hitTest(hitCondition) : undefined;
    this.message = logMessage
      ? logMessage
          .split(/\{((?:[^{}]|\{[^{}]*\})+)\}/)
          .map((part, at) => (at % 2 ? Snippet.expression(parser, part) : part))
      : undefined;
  }

  get runsLua(): boolean {
    return this.condition !== undefined || this.message !== undefined;
  }

  /** Counts a hit, and says whether it fires. A condition that fails gives its error. */
  fires(runtime: Runtime, frame: Frame | undefined): boolean | EcsError {
    try {
      if (this.condition && !isTruthy(this.condition.run(runtime, frame)[0] ?? NIL)) return false;
    } catch (error) {
      return new EcsError(`the breakpoint's condition failed: ${messageOf(error)}`);
    }
    this.hits++;
    return this.hitTest?.(this.hits) ?? true;
  }

  logLine(runtime: Runtime, frame: Frame | undefined): string {
    const show = (snippet: Snippet): string => {
      try {
        const [value = NIL] = snippet.run(runtime, frame);
        return typeof value === "string" ? textOf(value) : preview(runtime.vm, value);
      } catch (error) {
        return `{${messageOf(error)}}`;
      }
    };
    return (this.message ?? []).map((part) => (typeof part === "string" ? part : show(part))).join("");
  }
}
