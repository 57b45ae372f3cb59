import type { EcsError } from "../core/errors.js";
import { type OtherValues, Vetting } from "../engine/tuning/vetting.js";
import type { ScriptProject, Session } from "./session.js";

/**
 * Makes the session's start throw for a wrong `--param` or `--set`: that is a wrong call, and no fault of the script.
 * After a restart it is an error of the script that was just saved.
 */
export function vetStart(session: Session<ScriptProject>, others?: OtherValues): void {
  let misfit: EcsError | undefined;
  session.once("runtime", ({ tuning }) => {
    tuning.onMisfit = (error) => {
      misfit ??= error;
      session.stop();
    };
  });
  session.prependOnceListener("started", (runtime) => {
    runtime.tuning.onMisfit = undefined;
    if (misfit) throw misfit;
    new Vetting(runtime, others).check();
  });
}
