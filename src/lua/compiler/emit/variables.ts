// Each value gets a variable of its own while code is made, and variables are shared out afterwards. The time that a
// JavaScript engine takes to optimise a function grows with the number of its variables times that of its branches.
import type { Line } from "./emitter.js";

export interface FunctionSource {
  readonly parameters: readonly string[];
  readonly body: Line;
}

const TOKEN = /\bv(\d+)\b|\b(?:for|while) \(|[{}]/g;

interface Span {
  readonly first: number;
  last: number;
}

/**
 * Where each variable is needed. Only loops jump backward, so that is from its first mention to its last, or on to the
 * end of a loop that it was there before.
 */
function spansOf(source: string): Map<string, Span> {
  const spans = new Map<string, Span>();
  const loops: { first: number; depth: number; outsiders: Set<Span> }[] = [];
  let depth = 0;
  for (const { 0: token, index } of source.matchAll(TOKEN)) {
    if (token === "{") depth++;
    else if (token === "}") {
      if (--depth === loops.at(-1)?.depth) for (const span of loops.pop()?.outsiders ?? []) span.last = index;
    } else if (token[0] !== "v") loops.push({ first: index, depth, outsiders: new Set() });
    else {
      const span = spans.get(token) ?? { first: index, last: index };
      spans.set(token, span);
      span.last = index;
      loops.find(({ first }) => span.first < first)?.outsiders.add(span);
    }
  }
  return spans;
}

/** The text of a function, with few variables in the place of v0, v1 and so on. */
export function functionText(functionName: string, { parameters, body }: FunctionSource): string {
  const source = render(body);
  const names = new Map<string, string>();
  const busyUntil: number[] = [];
  for (const [name, { first, last }] of spansOf(source)) {
    const free = busyUntil.findIndex((until) => until < first);
    const index = free < 0 ? busyUntil.length : free;
    busyUntil[index] = last;
    names.set(name, `r${index}`);
  }
  const declaration = busyUntil.length === 0 ? "" : `var ${busyUntil.map((_, index) => `r${index}`)};`;
  return `function ${functionName}(${parameters}) { ${declaration}\n${source.replace(/\bv\d+\b/g, (name) => names.get(name) as string)}\n}`;
}

function render(line: Line): string {
  return typeof line === "string" ? line : line.map(render).join("\n");
}
