import { checkArgument, checkOptions, describeArgument } from "../arguments.js";
import { EcsError } from "../errors.js";
import { isPlainObject } from "../values/data.js";
import type { UntypedSpec } from "./component.js";

const SPEC = {
  fields: "an object",
  signals: "an object",
  methods: "an object",
  requires: "a list",
  computed: "an object",
  formerly: "a string or a list",
  renamed: "an object",
} as const;

const PARAM_KINDS = ["number", "integer", "string", "boolean", "vec3", "entity", "id", "any"];

/** The shape of what `defineComponent` is given. The values of fields are checked as they are added. */
export function checkSpec(name: string, spec: UntypedSpec): void {
  const owner = `component '${name}'`;
  if (!isPlainObject(spec as unknown)) {
    throw new EcsError(`${owner} takes an object such as { fields: { x: 0 } }, got ${describeArgument(spec)}`);
  }
  const { triggers: _triggers, marksEntities: _marksEntities, docs: _docs, ...published } = spec;
  checkOptions(owner, published, SPEC);
  for (const [member, fn] of [...Object.entries(spec.methods ?? {}), ...Object.entries(spec.computed ?? {})]) {
    checkArgument(`${name}.${member}`, fn, "a function");
  }
  for (const [signal, params] of Object.entries(spec.signals ?? {})) {
    checkArgument(`the parameters of ${name}.${signal}`, params, "a list of strings");
    const wrong = params.find((param) => !PARAM_KINDS.some((kind) => param.endsWith(`:${kind}`)));
    if (wrong === undefined) continue;
    throw new EcsError(`${name}.${signal}: write '${wrong}' as "name:kind", with one of ${PARAM_KINDS.join(", ")}`);
  }
}
