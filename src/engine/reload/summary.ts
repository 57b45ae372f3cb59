// The line that a reload gives.
import { describeReload } from "../../blueprints/index.js";
import { listed } from "../../core/words.js";
import type { Success } from "./attempt.js";

export function describeSuccess(success: Success): string {
  const { values, others, changes, took, systems, newCode } = success;
  const parts = others.length > 0 ? [listed(others)] : [];
  if (changes.length > 0 || took > 0) parts.push(describeReload(success));
  const sentences = [parts.join(", "), listed(values)].filter(Boolean);
  if (sentences.length > 0) return sentences.join("; ");
  if (systems.length > 0) return listed(systems.map((name) => `system ${name} replaced`));
  return newCode ? "its new code and values are in force" : "no blueprint changed";
}

/** Whether two versions of a Lua file differ in more than comments and spacing, as far as a glance can tell. */
export function differInCode(old: string, now: string): boolean {
  const code = (text: string): string =>
    text.replace(/("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')|--\[\[[\s\S]*?]]|--.*|\s/g, "$1");
  return code(old) !== code(now);
}
