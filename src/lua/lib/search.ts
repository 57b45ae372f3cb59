// string.find, match, gmatch and gsub.
import { luaV_gettable, pushobj2s } from "#fengari";
import { EcsError } from "../../core/errors.js";
import type { Args, Results } from "../args.js";
import { callBack, native, popAll } from "../native.js";
import { basicTypeName, binaryOf, integer, isTextual, NIL, type Value } from "../values.js";
import { Matcher, NO_MATCH } from "./pattern.js";
import { StringBuilder } from "./string-builder.js";

const SEARCH_COST = 10;
const QUICK_NEEDLE = 200;

/** A position in a string counted from 1, where a negative one counts from its end. */
export function position(given: number, subject: string): number {
  return given >= 0 ? given : Math.max(subject.length + given + 1, 0);
}

function matcherFor(args: Args): Matcher {
  args.charge(SEARCH_COST);
  return new Matcher(args.thread.l_G, args.binary(0), args.binary(1));
}

/** The first match that starts at `from` or later and does not end at `notEnding`. */
function scan(matcher: Matcher, from: number, anchored: boolean, notEnding = NO_MATCH): [number, number] | undefined {
  const last = anchored ? Math.min(from, matcher.subject.length) : matcher.subject.length;
  let found: [number, number] | undefined;
  for (let start = from; start <= last && !found; start++) {
    const end = matcher.matchAt(start, anchored ? 1 : 0);
    if (end !== NO_MATCH && end !== notEnding) found = [start, end];
  }
  matcher.settle();
  return found;
}

function startOf(args: Args): number {
  return Math.max(position(args.integer(2, 1), args.binary(0)), 1) - 1;
}

/** `indexOf` can take quadratic time for a long needle, so only its start is left to that. */
function findPlain(args: Args, subject: string, needle: string, from: number): Results {
  const head = needle.slice(0, QUICK_NEEDLE);
  for (let next = from; next + needle.length <= subject.length; ) {
    const start = subject.indexOf(head, next);
    args.charge((((start < 0 ? subject.length : start) - next) >> 1) + (needle.length >> 3));
    if (start < 0) break;
    if (subject.startsWith(needle, start)) return [integer(start + 1), integer(start + needle.length)];
    next = start + 1;
  }
  return NIL;
}

export function find(args: Args): Results {
  const [subject, pattern, from] = [args.binary(0), args.binary(1), startOf(args)];
  args.charge(pattern.length >> 3);
  if (!args.at(3).l_isfalse() || !/[\^$*+?.([%-]/.test(pattern)) return findPlain(args, subject, pattern, from);
  const matcher = matcherFor(args);
  const found = scan(matcher, from, pattern.startsWith("^"));
  return found ? [integer(found[0] + 1), integer(found[1]), ...matcher.captures(found[0], found[1], 0)] : NIL;
}

export function match(args: Args): Results {
  const matcher = matcherFor(args);
  const found = scan(matcher, startOf(args), args.binary(1).startsWith("^"));
  return found ? matcher.captures(found[0], found[1]) : NIL;
}

export function gmatch(args: Args): Value {
  const matcher = matcherFor(args);
  let lastEnd = NO_MATCH;
  return native("gmatch", () => {
    const found = scan(matcher, Math.max(lastEnd, 0), false, lastEnd);
    if (!found) return undefined;
    lastEnd = found[1];
    return matcher.captures(found[0], found[1]);
  });
}

export function gsub(args: Args): Results {
  const matcher = matcherFor(args);
  const { subject } = matcher;
  const anchored = args.binary(1).startsWith("^");
  const replacement = args.at(2);
  if (!isTextual(replacement) && !replacement.ttistable() && !replacement.ttisfunction())
    args.reject(2, "string/function/table expected");
  const most = Math.min(args.integer(3, Infinity), anchored ? 1 : Infinity);
  const result = new StringBuilder(args);
  let [count, lastEnd] = [0, NO_MATCH];
  for (; count < most; count++) {
    const found = scan(matcher, Math.max(lastEnd, 0), anchored, lastEnd);
    if (!found) break;
    args.charge(SEARCH_COST);
    result.add(subject.slice(Math.max(lastEnd, 0), found[0]));
    if (isTextual(replacement)) expand(result, binaryOf(replacement), matcher, found[0], found[1]);
    else result.add(lookUp(args, matcher, found[0], found[1]));
    lastEnd = found[1];
  }
  result.add(subject.slice(Math.max(lastEnd, 0)));
  return [result.finish(), integer(count)];
}

function expand(result: StringBuilder, template: string, matcher: Matcher, start: number, end: number): void {
  let from = 0;
  for (let at = template.indexOf("%"); at >= 0; from = at + 2, at = template.indexOf("%", from)) {
    const escaped = template.charAt(at + 1);
    result.add(template.slice(from, at));
    if (escaped === "%") result.add("%");
    else if (escaped === "0") result.add(matcher.subject.slice(start, end));
    else if (escaped >= "1" && escaped <= "9") result.add(binaryOf(matcher.capture(Number(escaped) - 1, start, end)));
    else throw new EcsError("invalid use of '%' in replacement string");
  }
  result.add(template.slice(from));
}

/** What the replacement function or table gives for a match. */
function lookUp(args: Args, matcher: Matcher, start: number, end: number): string {
  const L = args.thread;
  let value: Value;
  if (args.at(2).ttisfunction()) [value] = callBack(L, args.at(2), matcher.captures(start, end));
  else {
    pushobj2s(L, NIL);
    luaV_gettable(L, args.at(2), matcher.capture(0, start, end), L.top - 1);
    [value] = popAll(L, 1);
  }
  if (value.l_isfalse()) return matcher.subject.slice(start, end);
  if (!isTextual(value)) throw new EcsError(`invalid replacement value (a ${basicTypeName(value)})`);
  return binaryOf(value);
}
