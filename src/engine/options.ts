import { type ArgumentKind, checkArgument, checkOptions, type OptionKinds } from "../core/arguments.js";
import { withoutHostMembers } from "../core/compat.js";
import { isEdition } from "../core/edition.js";
import { isScalar } from "./tuning/tuning.js";
import type { EngineOptions } from "./types.js";

const OPTIONS: OptionKinds<EngineOptions> = {
  source: "a string",
  file: "a string",
  files: "an object",
  setup: "a function",
  args: "a list of strings",
  params: "an object",
  set: "an object",
  edition: "a number",
  tickRate: "a number",
  seed: "a number",
  maxEntities: "a number",
  maxInstructions: "a number",
  strict: "a boolean",
  compile: "a boolean",
  physics: "a function or false",
  saves: "an object",
  onError: "a function",
  onPrint: "a function",
  onWarning: "a function",
};

const holdsScalars = (value: unknown): boolean =>
  typeof value === "object" && value !== null && Object.values(value).every(isScalar);

/** Returns the options to use. `more` holds those that only this platform has. */
export function checkEngineOptions<Options extends EngineOptions>(
  given: Options,
  more: Readonly<Record<string, ArgumentKind>> = {},
): Options {
  const kinds = { ...OPTIONS, ...more };
  const options = withoutHostMembers(given, kinds, { edition: isEdition, params: holdsScalars, set: holdsScalars });
  checkOptions("createEngine", options, kinds);
  for (const [path, content] of Object.entries(options.files ?? {})) {
    checkArgument(`the file '${path}'`, content, "text or bytes");
  }
  if (options.saves) {
    checkArgument("saves.read", options.saves.read, "a function");
    checkArgument("saves.write", options.saves.write, "a function");
  }
  return options;
}
