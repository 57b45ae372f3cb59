// Writes the definitions that the Lua language server reads. A project's names appear only in comments, on one line.

import { EASING_NAMES } from "../../play/easing.js";
import { AXES, NAMED_KEYS } from "../../play/keys.js";
import { type ApiClass, COMPONENT, GLOBALS, LIBRARIES, type Member, TEST_GLOBALS } from "../../scripting/api/api.js";
import { OBJECTS } from "../../scripting/api/api-objects.js";
import { type Parameter, signatureOf } from "../../scripting/api/signature.js";
import { isLuaName, quoted } from "../../scripting/values/inspect.js";
import type { Checker } from "../check/checker.js";
import { type ComponentClass, componentClasses } from "./components.js";
import { genericsOf, STANDARD_GLOBALS, STANDARD_LIBRARIES } from "./standard.js";

/** Where a project keeps them. */
export const TYPES_FILE = "types/ecs-run.lua";
export const HEADER = "---@meta\n-- Written by `ecs-run types`, which replaces it. Do not edit.\n";

const OPTION_TABLES = `---@alias EntityId string|integer
---@alias Vector vec3|number[]|{ x: number?, y: number?, z: number? }
---@alias Iterator fun(): Entity, any, any, any, any, any, any
---@alias Key string|${NAMED_KEYS.map(quoted).join("|")}
---@alias Axis ${AXES.map(quoted).join("|")}
---@alias Easing ${EASING_NAMES.map(quoted).join("|")}|fun(progress: number): number
---@alias FollowOptions { distance: number?, yaw: number?, pitch: number?, smoothing: number? }
---@alias Shape { mesh: string?, scale: (Vector|number)?, rotation: Vector? }
---@alias Filter { ignore: (Entity|Entity[])?, layers: (string|integer|(string|integer)[])?, with: (string|string[])?, without: (string|string[])?, sensors: boolean? }
---@alias ParentOptions { index: integer?, keepWorld: boolean? }
---@alias SoundOptions { at: Vector?, volume: number?, pitch: number? }

---@class Range
---@field min? number
---@field max? number

---@class ComponentSpec
---@field fields? table<string, any> Each default gives its field's type.
---@field signals? string[]
---@field methods? table<string, function> Each gets the component first.
---@field requires? ComponentName[] Added with their defaults when missing.
---@field formerly? string|string[] Its earlier names.
---@field renamed? table<string, string> For each name that a field had, the one that it has now.

---@class RelationSpec
---@field fields? table<string, any> What each link holds. Each default gives its field's type.
---@field exclusive? boolean A new link replaces the entity's old one.
---@field onTargetDestroyed? "unlink"|"destroy" What becomes of an entity whose target is destroyed.

---@class QuerySpec
---@field [integer] ComponentName Must be there, and is handed to the loop.
---@field with? ComponentName|ComponentName[] Must be there.
---@field without? ComponentName|ComponentName[] Must not be there.
---@field any? ComponentName|ComponentName[] One or more must be there.
---@field linked? table<string, Entity|boolean> By relation: a target, true for anyone, or false for nobody.
---@field added? ComponentName|ComponentName[] One was gained since the last loop.
---@field changed? ComponentName|ComponentName[] One changed since the last loop.
---@field removed? ComponentName|ComponentName[] One was lost since the last loop.

---@class SystemSpec
---@field query? QuerySpec|Query|ComponentName
---@field each? fun(e: Entity, ...: any) Gets the entity, the listed components and dt.
---@field update? fun(dt: number) Runs once in a tick, before each.
---@field init? fun() Runs once, at the start.
---@field dispose? fun() Runs when the system is removed.
---@field priority? number Lower runs first.
---@field before? string|string[] Systems that it must precede.
---@field after? string|string[] Systems that it must follow.
---@field enabled? boolean`;

const BLUEPRINT_KEYS = `---@class Blueprint
---@field extends? BlueprintName|BlueprintName[] Later ones win.
---@field children? (Blueprint|BlueprintName)[]|false
---@field onSpawn? fun(self: Entity)
---@field onStart? fun(self: Entity) After onSpawn, and again after each load.
---@field formerly? string|string[] Its earlier names.
---@field sig_destroyed? (fun(self: Entity))|false
---@field sig_timer? (fun(self: Entity, name: string))|false
---@field enabled? boolean
---@field id? string
---@field parent? Entity|string Only in a spawn.`;

const OPERATORS = ["add(Vector)", "sub(Vector)", "mul(Vector|number)", "div(Vector|number)", "unm"];

export function luaDefinitions(checker: Checker): string {
  const components = componentClasses(checker);
  const blueprintKeys = components.map(({ name, stem, takesVector }) =>
    fieldLine(name, `${stem}Values|${takesVector ? "Vector|" : ""}boolean`, "", true),
  );
  const blocks = [
    alias(
      "ComponentName",
      components.map(({ name }) => name),
    ),
    alias("BlueprintName", checker.runtime.blueprints.names().sort()),
    OPTION_TABLES,
    [BLUEPRINT_KEYS, ...blueprintKeys].join("\n"),
    ...[...Object.values(OBJECTS), COMPONENT].flatMap((api) => apiBlocks(api, ":", components)),
    ...Object.values(LIBRARIES).flatMap((api) => apiBlocks(api, ".", components)),
    ...components.flatMap(componentBlocks),
    ...Object.entries({ ...GLOBALS, ...TEST_GLOBALS }).map(([name, member]) => globalBlock(name, member)),
    ...Object.entries(STANDARD_GLOBALS).map(([name, member]) => globalBlock(name, member)),
    ...STANDARD_LIBRARIES.flatMap(standardBlocks),
  ];
  return `${HEADER}\n${blocks.join("\n\n")}\n`;
}

/** Any string will do, since a name may be computed; the known ones are offered. */
function alias(name: string, choices: readonly string[]): string {
  return [`---@alias ${name}`, "---| string", ...choices.map((choice) => `---| ${quoted(choice)}`)].join("\n");
}

function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]/gu, " ");
}

function fieldLine(name: string, type: string, doc: string, optional = false): string {
  // These words would be read as the field's visibility.
  const plain = isLuaName(name) && !/^(public|private|protected|package)$/.test(name);
  const written = plain
    ? `${name}${optional ? "?" : ""} ${type}`
    : `[${quoted(name)}] ${type}${optional ? "|nil" : ""}`;
  return `---@field ${written}${doc && ` # ${oneLine(doc)}`}`;
}

function functionType(parameters: readonly Parameter[], results: readonly string[] = []): string {
  const listed = parameters.map(({ name, type }) => `${name}: ${type}`).join(", ");
  return `fun(${listed})${results.length > 0 ? `: ${results.join(", ")}` : ""}`;
}

function declaration(name: string, [type, doc]: Member, overloads: readonly string[] = []): string {
  const signature = signatureOf(type);
  const { parameters = [], results = [] } = signature.sort === "value" ? {} : signature;
  return [
    `---${doc}`,
    ...genericsOf(type),
    ...parameters.map((parameter) => `---@param ${parameter.name} ${parameter.type}`),
    ...results.map((result) => `---@return ${result === "..." ? "any ..." : result}`),
    ...overloads,
    `function ${name}(${parameters.map((parameter) => parameter.name.replace("?", "")).join(", ")}) end`,
  ].join("\n");
}

/** The `@field` lines of a class, and after it a class for each signal that says what it carries. */
function fieldsOf(owner: string, members: Iterable<[string, Member]>): { lines: string[]; signals: string[] } {
  const [lines, signals]: string[][] = [[], []];
  for (const [name, [type, doc]] of members) {
    const signature = signatureOf(type);
    const isSettable = type === "vec3" && /\bCan be set\b/.test(doc);
    if (signature.sort === "value") lines.push(fieldLine(name, isSettable ? settableVector("Vector") : type, doc));
    else if (signature.sort === "function") {
      const parameters = [{ name: "self", type: owner }, ...signature.parameters];
      lines.push(fieldLine(name, functionType(parameters, signature.results), doc));
    } else if (signature.parameters.every((parameter) => parameter.name === "...")) {
      lines.push(fieldLine(name, "Signal", doc));
    } else {
      const connect = `fun(self: Signal, handler: ${functionType(signature.parameters)}): Connection`;
      lines.push(fieldLine(name, `${owner}.${name}`, doc));
      signals.push(`---@class ${owner}.${name}: Signal\n---@field connect ${connect}\n---@field once ${connect}`);
    }
  }
  return { lines, signals };
}

function apiBlocks({ type, members }: ApiClass, separator: string, components: readonly ComponentClass[]): string[] {
  // On an entity, a project's component comes before a member of the same name.
  const all = Object.entries(members).filter(
    ([key]) => type !== "Entity" || !components.some(({ name }) => name === key),
  );
  const functions = all.filter(([, [written]]) => written.startsWith("("));
  const { lines, signals } = fieldsOf(
    type,
    all.filter((member) => !functions.includes(member)),
  );
  if (type === "Entity")
    lines.push(...components.map(({ name, stem, doc }) => fieldLine(name, `${stem}Component`, doc)));
  if (type === "Link") lines.push("---@field [string] any # The fields of its relation.");
  if (type === "Query") lines.push("---@field [integer] Entity", "---@operator len: integer");
  if (type === "vec3") lines.push(...OPERATORS.map((operator) => `---@operator ${operator}: vec3`));
  const overloads = components.map(
    ({ name, stem }) =>
      `---@overload fun(self: Entity, type: ${quoted(name)}, values?: ${stem}Values): ${stem}Component`,
  );
  // The global vec3 is the function that makes one.
  const holder = type === "vec3" ? "Vec3" : type;
  return [
    [`---@class ${type}`, ...lines, ...(functions.length > 0 ? [`local ${holder} = {}`] : [])].join("\n"),
    ...functions.map(([name, member]) =>
      declaration(holder + separator + name, member, type === "Entity" && /^(add|set)$/.test(name) ? overloads : []),
    ),
    ...signals,
  ];
}

function standardBlocks({ type, variable, members }: ApiClass): string[] {
  const isFunction = ([, [written]]: [string, Member]): boolean => written.startsWith("(");
  const all = Object.entries(members);
  const { lines } = fieldsOf(
    type,
    all.filter((member) => !isFunction(member)),
  );
  return [
    [`---@class ${type}`, ...lines, `${variable} = {}`].join("\n"),
    ...all.filter(isFunction).map(([name, member]) => declaration(`${variable}.${name}`, member)),
  ];
}

/**
 * A field has one type for reading and writing. `Vector` would make each axis that is read a `number?`, while `table`
 * takes every form of vector and adds nothing to what is read.
 */
function settableVector(input: string): string {
  return input.replace("Vector", "vec3|table");
}

function componentBlocks({ stem, doc, members, inputs }: ComponentClass): string[] {
  const live = Array.from(members, ([name, [type, line]]): [string, Member] => {
    return [name, [type === "vec3" ? settableVector(inputs.get(name) ?? type) : type, line]];
  });
  const { lines, signals } = fieldsOf(`${stem}Component`, live);
  const values = [...members, ...Object.entries(COMPONENT.members)].flatMap(([name, [type, memberDoc]]) => {
    const input = inputs.get(name);
    if (input !== undefined) return fieldLine(name, input, memberDoc, true);
    const signature = signatureOf(type);
    if (signature.sort !== "signal") return [];
    const handler = functionType([{ name: "self", type: "Entity" }, ...signature.parameters]);
    return fieldLine(name, `(${handler})|false`, memberDoc, true);
  });
  return [
    [...(doc ? [`---${oneLine(doc)}`] : []), `---@class ${stem}Component: Component`, ...lines].join("\n"),
    [`---@class ${stem}Values`, ...values].join("\n"),
    ...signals,
  ];
}

function globalBlock(name: string, member: Member): string {
  const [type, doc] = member;
  return type.startsWith("(") ? declaration(name, member) : `---${doc}\n---@type ${type}\n${name} = nil`;
}
