import { EcsError, messageOf } from "../../core/errors.js";
import { Halt } from "../tasks/budget.js";
import { LuaError } from "./raising.js";
import { ScriptError } from "./script-error.js";

/** Marks an exception as the host's own, whatever its class, so that it becomes the `cause` of a script's error. */
export class HostFailure extends EcsError {
  constructor(readonly thrown: unknown) {
    super(messageOf(thrown));
  }
}

/** Runs code of the host's. What a script threw beneath it goes on as it is. */
export function inHost<Result>(call: () => Result): Result {
  try {
    return call();
  } catch (thrown) {
    throw thrown instanceof Halt || thrown instanceof LuaError || thrown instanceof ScriptError
      ? thrown
      : new HostFailure(thrown);
  }
}
