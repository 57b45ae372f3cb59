// The line that a reload gives.
import { describeReload } from "../../blueprints/index.js";
import type { Success } from "./attempt.js";

const MOST_SHOWN = 6;

export function listed(items: readonly string[]): string {
  const more = items.length - MOST_SHOWN;
  return [...items.slice(0, MOST_SHOWN), ...(more > 0 ? [`and ${more} more`] : [])].join(", ");
}

export function describeSuccess(success: Success): string {
  const { others, changes, took, systems } = success;
  const parts = others.length > 0 ? [listed(others)] : [];
  if (changes.length > 0 || took > 0) parts.push(describeReload(success));
  if (parts.length > 0) return parts.join(", ");
  // A system may read a changed table or call a changed function, which no comparison of it shows.
  return systems.length > 0 ? listed(systems.map((name) => `system ${name} replaced`)) : "no blueprint changed";
}
