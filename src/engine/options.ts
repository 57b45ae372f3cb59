import { type ArgumentKind, checkArgument, checkOptions, type OptionKinds } from "../core/arguments.js";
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

/** `more` holds the options that only this platform has. */
export function checkEngineOptions(options: EngineOptions, more: Readonly<Record<string, ArgumentKind>> = {}): void {
  checkOptions("createEngine", options, { ...OPTIONS, ...more });
  for (const [path, content] of Object.entries(options.files ?? {})) {
    checkArgument(`the file '${path}'`, content, "text or bytes");
  }
  if (!options.saves) return;
  checkArgument("saves.read", options.saves.read, "a function");
  checkArgument("saves.write", options.saves.write, "a function");
}
