// The requests that the adapter serves, and what each must hold.
import { EcsError } from "../core/errors.js";
import { isPlainObject } from "../core/values/data.js";
import {
  type Check,
  isFlag,
  isText,
  listOf,
  misfit,
  optional,
  type Shape,
  wholeIn,
} from "../core/values/json-checks.js";

const number = wholeIn(0);
/** Some editors send null for what they leave out. */
const maybe = (check: Check): Check => optional((value) => value === null || check(value));
const fitting =
  (shape: Shape): Check =>
  (value) =>
    isPlainObject(value) && misfit(value, shape) === undefined;
const TRIGGER = { condition: maybe(isText), hitCondition: maybe(isText), logMessage: maybe(isText) };
const IN_THREAD = { threadId: optional(number) };

const SHAPES = {
  launch: {
    program: isText,
    args: optional(listOf((word) => isText(word) || Number.isFinite(word))),
    cwd: optional(isText),
    stopOnEntry: optional(isFlag),
    noDebug: optional(isFlag),
  },
  configurationDone: {},
  disconnect: {},
  terminate: {},
  setBreakpoints: {
    source: fitting({ path: isText }),
    breakpoints: optional(listOf(fitting({ line: number, ...TRIGGER }))),
    lines: optional(listOf(number)),
  },
  setExceptionBreakpoints: { filters: listOf(isText) },
  setDataBreakpoints: { breakpoints: listOf(fitting({ dataId: isText, ...TRIGGER })) },
  dataBreakpointInfo: { name: isText, variablesReference: optional(number), frameId: optional(number) },
  threads: {},
  stackTrace: { threadId: number, startFrame: optional(number), levels: optional(number) },
  scopes: { frameId: number },
  variables: { variablesReference: number, start: optional(number), count: optional(number) },
  setVariable: { variablesReference: number, name: isText, value: isText },
  evaluate: { expression: isText, frameId: optional(number) },
  exceptionInfo: {},
  pause: {},
  continue: {},
  next: IN_THREAD,
  stepIn: IN_THREAD,
  stepOut: IN_THREAD,
  stepBack: {},
  reverseContinue: {},
} satisfies Record<string, Shape>;

export type Command = keyof typeof SHAPES;

/** Throws an EcsError unless the command is known and has what it needs. Returns its arguments, less any null. */
export function checkedArguments(command: string, given: unknown): object {
  if (!Object.hasOwn(SHAPES, command)) throw new EcsError(`ecs-run's debugger has no request '${command}'`);
  const args = Object.fromEntries(
    Object.entries(isPlainObject(given) ? given : {}).filter(([, value]) => value !== null),
  );
  const wrong = misfit(args, SHAPES[command as Command]);
  if (wrong !== undefined)
    throw new EcsError(`${command} has ${args[wrong] === undefined ? "no" : "a wrong"} '${wrong}'`);
  return args;
}
