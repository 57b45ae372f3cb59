import { messageOf } from "../../core/errors.js";

/** Whether JavaScript's own stack ran out. Engines share no class for that, so it goes by their messages. */
export function isStackOverflow(thrown: unknown): boolean {
  return /^(Maximum call stack size exceeded|too much recursion)/.test(messageOf(thrown));
}
