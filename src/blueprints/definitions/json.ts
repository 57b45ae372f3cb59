// Blueprints in JSON, which may have comments and trailing commas.
import { createScanner, type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { EcsError } from "../../core/errors.js";
import { LIMITS } from "../../core/limits.js";
import {
  type Data,
  dataEntries,
  describeValue,
  ExactData,
  Foreign,
  isDataTable,
  pathTo,
  WholeFloat,
} from "../../core/values/data.js";
import { Vec3 } from "../../core/values/vec3.js";
import { BlueprintError, type KeyPath, type OnFault } from "../types.js";

export interface JsonBlueprint {
  readonly name: string;
  readonly data: unknown;
  locate(path: KeyPath): string;
}

/** Each level of children is a list and an object, and a table field has levels of its own. */
const DEEPEST = 3 * LIMITS.nesting + 4;

export function readJson(source: string, file: string, onFault: OnFault): JsonBlueprint[] {
  const text = source.replace(/^\uFEFF/, " ");
  const placeAt = placesIn(text, file);
  const fault = (offset: number, message: string): [] => {
    onFault(new BlueprintError(message, placeAt(offset)));
    return [];
  };
  const tooDeep = offsetPastDepth(text);
  if (tooDeep >= 0) return fault(tooDeep, `the JSON is past the nesting limit of ${LIMITS.nesting} levels`);
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  // What follows the first error is mostly its echo.
  if (errors.length > 0) return fault(errors[0].offset, describeSyntaxError(text, errors[0]));
  if (!root) return [];
  if (root.type !== "object") {
    return fault(root.offset, 'expected an object of blueprints by name, such as { "Rat": { "health": {} } }');
  }

  const members = (node: Node): [string, Node][] => {
    const found = new Map<string, Node>();
    for (const property of node.children ?? []) {
      const [key, value] = property.children as Node[];
      const first = found.get(key.value);
      if (first) fault(key.offset, `"${key.value}" is given twice, first at ${placeAt(first.offset)}; remove one`);
      else found.set(key.value, value);
    }
    return [...found];
  };
  let wholeFloats = 0;
  /** `level` is 0 for a blueprint, 1 for a component, 2 for a field, and -1 for a list of children. */
  const read = (node: Node, level: number): unknown => {
    const before = wholeFloats;
    let value: unknown = node.value;
    if (node.type === "array") value = node.children?.map((item) => read(item, level + 1));
    else if (node.type === "object") {
      const inner = (key: string): number => (level === 0 && key === "children" ? -1 : level + 1);
      value = Object.fromEntries(members(node).map(([key, item]) => [key, read(item, inner(key))]));
    } else if (
      level > 2 &&
      Number.isInteger(value) &&
      /[.e]/i.test(text.slice(node.offset, node.offset + node.length))
    ) {
      wholeFloats++;
      return new WholeFloat(value as number);
    }
    return level === 2 && wholeFloats > before ? new ExactData(value as Data) : value;
  };
  return members(root)
    .filter(([name]) => name !== "$schema")
    .map(([name, node]) => ({ name, data: read(node, 0), locate: (path) => placeAt(offsetOf(node, path)) }));
}

/** Of the key at `path`, or of the nearest above it that exists. */
function offsetOf(blueprint: Node, path: KeyPath): number {
  let node = blueprint;
  for (const key of path) {
    const next =
      node.type === "array"
        ? node.children?.[key as number]
        : node.children?.find(({ children }) => children?.[0].value === key)?.children?.[1];
    if (!next) break;
    node = next;
  }
  return node.parent?.type === "property" ? node.parent.offset : node.offset;
}

function placesIn(text: string, file: string): (offset: number) => string {
  let lineEnds: number[] | undefined;
  return (offset) => {
    lineEnds ??= Array.from(text.matchAll(/\r\n|\r|\n/g), ({ index }) => index);
    return `${file}:${lineEnds.findLastIndex((end) => end < offset) + 2}`;
  };
}

/** The parser recurses, so depth is measured first. */
function offsetPastDepth(text: string): number {
  const scanner = createScanner(text, true);
  const open: string[] = [];
  while (scanner.getPosition() < text.length) {
    scanner.scan();
    const offset = scanner.getTokenOffset();
    if (text[offset] === "{" || text[offset] === "[") open.push(text[offset] === "{" ? "}" : "]");
    else if (text[offset] === open.at(-1)) open.pop();
    if (open.length > DEEPEST) return offset;
  }
  return -1;
}

function describeSyntaxError(text: string, { error, offset, length }: ParseError): string {
  const cause = printParseErrorCode(error)
    .replace(/\B[A-Z]/g, " $&")
    .toLowerCase();
  const token = text.slice(offset, offset + Math.min(length, 30));
  const hint = /^['‘’“”]/.test(token) ? '; JSON takes straight double quotes (")' : "";
  return `not valid JSON: ${cause} ${token === "" ? "at the end of the file" : `near '${token}'`}${hint}`;
}

/** Throws, naming the place, for what JSON cannot hold. */
export function writeJson(given: unknown, path: string, indent = ""): string {
  const value = given instanceof Foreign ? given.toData(path) : given;
  if (value instanceof Vec3) return writeJson([value.x, value.y, value.z], path, indent);
  if (value instanceof WholeFloat) return JSON.stringify(value.value).replace(/^-?\d+$/, "$&.0");
  if (value === null || typeof value === "string" || typeof value === "boolean" || Number.isFinite(value)) {
    return JSON.stringify(value);
  }
  const deeper = `${indent}  `;
  const inner = (key: string | number, item: unknown): string =>
    writeJson(item, path === "" ? String(key) : pathTo(path, key), deeper);
  let items: string[];
  if (Array.isArray(value)) items = value.map((item, index) => inner(index + 1, item));
  else if (isDataTable(value) && dataEntries(value).every(([key]) => typeof key === "string")) {
    items = dataEntries(value).map(([key, item]) => `${JSON.stringify(key)}: ${inner(String(key), item)}`);
  } else {
    const what = value instanceof Map ? "a table with mixed keys" : describeValue(value);
    throw new EcsError(`${path} is ${what}, which JSON cannot hold; remove it, or name the blueprints to write`);
  }
  const [open, close] = Array.isArray(value) ? "[]" : "{}";
  const short = items.join(", ");
  if (indent !== "" && short.length <= 80 && !short.includes("\n")) return `${open}${short}${close}`;
  return `${open}\n${items.map((item) => deeper + item).join(",\n")}\n${indent}${close}`;
}
