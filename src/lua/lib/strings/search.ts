// string.find, match, gmatch and gsub.
import { EcsError } from "../../../core/errors.js";
import type { Args, Results } from "../../args.js";
import { atOnce, callBack } from "../../calls/call.js";
import { returnAll, returnOne } from "../../calls/results.js";
import { Native } from "../../functions.js";
import { find, index } from "../../interpreter/indexing.js";
import { piece } from "../../interpreter/operators.js";
import type { NativeBody } from "../../native.js";
import { basicTypeName, isFunction, isTextual, isTruthy, NIL, Table, type Value } from "../../values.js";
import type { Vm } from "../../vm.js";
import { Matcher } from "./matcher.js";
import { Patterns } from "./pattern.js";
import { StringBuilder } from "./string-builder.js";

const SEARCH_COST = 10;
const QUICK_NEEDLE = 200;

/** A position in a string counted from 1, where a negative one counts from its end. */
export function position(given: number, subject: string): number {
  return given >= 0 ? given : Math.max(subject.length + given + 1, 0);
}

export function searches(vm: Vm): Record<"find" | "gmatch" | "gsub" | "match", NativeBody> {
  const patterns = new Patterns(vm);
  const patternOf = (args: Args) => {
    const source = args.binary(1);
    args.charge(SEARCH_COST + (source.length >> 3));
    return patterns.of(source);
  };
  return {
    find(args) {
      const subject = args.binary(0);
      const pattern = patternOf(args);
      if (pattern.plain || isTruthy(args.at(3)))
        return findPlain(args, subject, pattern.source, startOf(args, subject));
      const matcher = new Matcher(vm, subject, pattern);
      if (!matcher.search(startOf(args, subject))) return NIL;
      const found: Value[] = [matcher.start + 1, matcher.end];
      for (let i = 0; i < matcher.captureCount; i++) found.push(matcher.capture(i));
      return found;
    },
    gmatch(args) {
      const matcher = new Matcher(vm, args.binary(0), patternOf(args), false);
      const next = (): Value => {
        if (!matcher.search(Math.max(matcher.end, 0))) return returnAll(vm, []);
        return matcher.captureCount <= 1 ? returnOne(vm, matcher.capture(0)) : returnAll(vm, matcher.captures());
      };
      return new Native("gmatch", next, patterns);
    },
    gsub(args) {
      const subject = args.binary(0);
      const pattern = patternOf(args);
      return substitute(args, new Matcher(vm, subject, pattern), pattern.anchored);
    },
    match(args) {
      const matcher = new Matcher(vm, args.binary(0), patternOf(args));
      if (!matcher.search(startOf(args, matcher.subject))) return NIL;
      return matcher.captureCount <= 1 ? matcher.capture(0) : matcher.captures();
    },
  };
}

function startOf(args: Args, subject: string): number {
  return Math.max(position(args.integer(2, 1), subject), 1) - 1;
}

/** `indexOf` can take quadratic time for a long needle, so only its start is left to that. */
function findPlain(args: Args, subject: string, needle: string, from: number): Results {
  const head = needle.slice(0, QUICK_NEEDLE);
  for (let next = from; next + needle.length <= subject.length; ) {
    const start = subject.indexOf(head, next);
    args.charge((((start < 0 ? subject.length : start) - next) >> 1) + (needle.length >> 3));
    if (start < 0) break;
    if (head.length === needle.length || subject.startsWith(needle, start)) return [start + 1, start + needle.length];
    next = start + 1;
  }
  return NIL;
}

function substitute(args: Args, matcher: Matcher, anchored: boolean): Results {
  const { subject } = matcher;
  const replacement = args.at(2);
  const template = isTextual(replacement) ? args.binary(2) : undefined;
  if (template === undefined && !(replacement instanceof Table) && !isFunction(replacement))
    args.reject(2, "string/function/table expected");
  const most = args.integer(3, subject.length + 1);
  const result = new StringBuilder(args);
  let count = 0;
  let copied = 0;
  for (; count < most && !(anchored && count > 0) && matcher.search(copied); count++) {
    result.add(subject.slice(copied, matcher.start));
    if (template === undefined) result.add(lookUp(args.vm, replacement, matcher));
    else expand(result, template, matcher);
    copied = matcher.end;
  }
  if (count === 0) return [subject, 0];
  result.add(subject.slice(copied));
  return [result.finish(), count];
}

function expand(result: StringBuilder, template: string, matcher: Matcher): void {
  let from = 0;
  for (let at = template.indexOf("%"); at >= 0; from = at + 2, at = template.indexOf("%", from)) {
    const escaped = template.charAt(at + 1);
    result.add(template.slice(from, at));
    if (escaped === "%") result.add("%");
    else if (escaped === "0") result.add(matcher.subject.slice(matcher.start, matcher.end));
    else if (escaped >= "1" && escaped <= "9") result.add(`${matcher.capture(Number(escaped) - 1)}`);
    else throw new EcsError("invalid use of '%' in replacement string");
  }
  result.add(template.slice(from));
}

/** What the replacement function or table gives for a match. */
function lookUp(vm: Vm, replacement: Value, matcher: Matcher): string {
  let value =
    replacement instanceof Table
      ? find(replacement, matcher.capture(0))
      : callBack(vm, replacement, matcher.captures());
  if (value === undefined) value = atOnce(vm, () => index(vm, replacement, matcher.capture(0)));
  if (!isTruthy(value)) return matcher.subject.slice(matcher.start, matcher.end);
  if (!isTextual(value)) throw new EcsError(`invalid replacement value (a ${basicTypeName(value)})`);
  return piece(vm, value);
}
