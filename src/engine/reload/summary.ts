// The line that a reload gives.
import { describeReload } from "../../blueprints/index.js";
import { listed } from "../../core/words.js";
import type { Success } from "./attempt.js";

export function describeSuccess(success: Success): string {
  const { others, changes, took, systems } = success;
  const parts = others.length > 0 ? [listed(others)] : [];
  if (changes.length > 0 || took > 0) parts.push(describeReload(success));
  if (parts.length > 0) return parts.join(", ");
  // A system may read a changed table or call a changed function, which no comparison of it shows.
  return systems.length > 0 ? listed(systems.map((name) => `system ${name} replaced`)) : "no blueprint changed";
}
