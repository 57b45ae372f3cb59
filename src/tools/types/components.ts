// Describes each component type as the API's own objects are described.
import type { ComponentType, FieldInfo } from "../../core/schema/component.js";
import { COMPONENT, type Member } from "../../scripting/api/api.js";
import { splitParentheses } from "../../scripting/api/signature.js";
import { toLua } from "../../scripting/values/convert.js";
import { inspect, quoted } from "../../scripting/values/inspect.js";
import type { Checker } from "../check/checker.js";

export interface ComponentClass {
  readonly name: string;
  /** Its name in the editor definitions, before "Component" or "Values". */
  readonly stem: string;
  readonly doc: string;
  readonly members: ReadonlyMap<string, Member>;
  /** The type of each field as a blueprint may give it. */
  readonly inputs: ReadonlyMap<string, string>;
  /** Whether it also takes a bare vector. */
  readonly takesVector: boolean;
}

const LONGEST_DEFAULT = 60;
const PARAMETER_TYPES: Readonly<Record<string, string>> = { id: "EntityId", entity: "Entity" };

export function componentClasses(checker: Checker): ComponentClass[] {
  const { stores } = checker.runtime.world;
  const stems = new Set<string>();
  return stores.names().map((name) => {
    const { type } = stores.get(name);
    const words = name.replace(/(?:^|[^A-Za-z0-9])+([A-Za-z0-9]?)/g, (_, letter) => letter.toUpperCase());
    let stem = /^[A-Z]/.test(words) ? words : `The${words}`;
    while (stems.has(stem)) stem += "_";
    stems.add(stem);
    const required = type.requires.map((one) => (typeof one === "string" ? one : one.name));
    const origin =
      type.docs[""] ?? (type.place?.includes(":") ? `Registered in ${type.place.replace(/:\d+$/, "")}.` : "");
    return {
      name,
      stem,
      doc: `${origin}${required.length > 0 ? ` Requires ${required.join(", ")}.` : ""}`.trim(),
      members: membersOf(checker, type),
      inputs: new Map(type.fields.flatMap((field) => (field.rules.readOnly ? [] : [[field.name, inputType(field)]]))),
      takesVector: type.fields.some((field) => field.parts),
    };
  });
}

function membersOf({ runtime, literals }: Checker, type: ComponentType): Map<string, Member> {
  const members = new Map<string, Member>();
  for (const field of type.fields) {
    if (field.rules.readOnly && field.rules.unlisted) continue;
    const unsaid =
      field.initial === null ||
      field.rules.readOnly ||
      field.parts ||
      field.rules.gaugeOf ||
      field.kind === "entity" ||
      field.rules.luaType === "any";
    const initial = unsaid ? "" : inspect(runtime.vm, toLua(runtime.bridge, field.initial));
    const shown = initial !== "" && initial.length <= LONGEST_DEFAULT && !initial.includes("\n");
    members.set(field.name, [
      fieldType(field),
      `${field.rules.doc ?? ""}${shown ? ` Default: ${initial}.` : ""}`.trim(),
    ]);
  }
  // Scripts cannot declare computed members, and those of the built-in components are vectors.
  for (const name of type.computed.keys()) members.set(name, ["vec3", type.docs[name] ?? ""]);
  for (const [name, method] of type.methods) {
    const script = runtime.bridge.components.scriptMethods.get(method);
    const written = script ? literals.parametersOf(script).filter((one, at) => at > 0 || one === "...") : ["..."];
    const parameters = written.map((one) => (one === "..." ? "...: any" : `${one}?: any`)).join(", ");
    const doc = type.docs[name] ?? "";
    const [inside, after] = splitParentheses(doc);
    const result = type.docs[`${name}()`] ? `: ${type.docs[`${name}()`]}` : "";
    members.set(name, doc.startsWith("(") ? [`(${inside})${result}`, after.trim()] : [`(${parameters}): ...`, doc]);
  }
  for (const [name, { params }] of type.signals) {
    if (Object.hasOwn(COMPONENT.members, name)) continue;
    const parameters = params.map((one) => one.replace(/:(\w+)$/, (_, kind) => `: ${PARAMETER_TYPES[kind] ?? kind}`));
    // A script's signal does not say what it carries.
    const carried = type.place === undefined ? parameters.join(", ") : "...: any";
    members.set(name, [`signal(${carried})`, type.docs[name] ?? ""]);
  }
  return members;
}

function fieldType({ kind, rules }: FieldInfo): string {
  if (kind === "enum") return (rules.options ?? []).map(quoted).join("|");
  if (kind === "entity") return "Entity?";
  return kind === "custom" ? (rules.luaType ?? "any") : kind;
}

function inputType(field: FieldInfo): string {
  if (field.kind !== "vec3") return fieldType(field);
  return field.rules.uniform ? "Vector|number" : "Vector";
}
