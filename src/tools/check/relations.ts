// The relations that scripts would register if they ran, and the names of relations that they write out.
import { didYouMean, suggest } from "../../core/errors.js";
import { type Call, stringIn } from "../../lua/bytecode/literal-calls.js";
import { text, textOf } from "../../lua/values.js";
import type { Checker } from "./checker.js";
import type { Script } from "./script.js";
import { UnsureNames } from "./unsure-names.js";
import { optionOf } from "./uses.js";

const ENTITY_METHODS = /:(link|getLink|unlink|targets|sources)$/;

export class RelationChecks {
  readonly unsure = new UnsureNames();

  constructor(private readonly checker: Checker) {}

  register(script: Script, call: Call): void {
    const { checker } = this;
    const [first, spec] = call.args;
    if (call.name !== "registerRelation") return;
    this.unsure.addWritten(first, () => checker.textAround(script));
    const name = stringIn(first);
    if (name === undefined || checker.runtime.world.relations.find(name)) return;
    if (script.isProtected(call) || (spec && spec.kind !== "table")) return;
    const args = [text(name), ...(spec ? [checker.literals.component(spec)] : [])];
    for (const error of checker.errorsOf(() => checker.literals.call("registerRelation", args))) {
      checker.noteAtCall(script, call, error);
    }
  }

  checkUse(script: Script, { name: called, args, line }: Call): void {
    const { runtime, faults } = this.checker;
    const { relations } = runtime.world;
    const linked = optionOf(called === "registerSystem" ? optionOf(args[1], "query") : args[0], "linked");
    const keys = /^(query|registerSystem)$/.test(called) && linked?.kind === "table" ? linked.entries : [];
    const isSure = called === "world:relation" || keys.length > 0;
    const names = keys.flatMap(({ key }) => (typeof key === "string" ? textOf(key) : []));
    const first = called === "world:relation" || ENTITY_METHODS.test(called) ? stringIn(args[0]) : undefined;
    for (const name of first === undefined ? names : [first]) {
      if (relations.find(name) || this.unsure.has(name)) continue;
      // A method of that name may be a class's own, so only a near miss counts, and only as a warning.
      const hint = (isSure ? suggest : didYouMean)(name, relations.names());
      const message = `there is no relation '${name}'${hint}`;
      if (isSure || hint) faults.add(script.placeOf(line), message, isSure ? "error" : "warning");
    }
  }
}
