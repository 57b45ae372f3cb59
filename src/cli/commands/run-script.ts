import { EcsError } from "../../core/errors.js";
import { LIMITS } from "../../core/limits.js";
import { isLua } from "../../engine/file-names.js";
import { profileOf } from "../../engine/profile.js";
import { DiskProject } from "../../node/disk-project.js";
import { samePath } from "../../node/files/paths.js";
import { readInput } from "../../node/files/read.js";
import { checkOutput, writeOutput } from "../../node/files/write.js";
import { Interrupts } from "../../node/interrupts.js";
import { commandSaves } from "../../node/save-folder.js";
import { runLength, Session, type SessionOptions } from "../../node/session.js";
import { watchSession } from "../../node/watch/watch-session.js";
import type { Terminal } from "../printing/terminal.js";
import { printable } from "../printing/words.js";
import { noteUnusedProjectFile } from "../unused-project-file.js";
import type { RunCall } from "./run.js";
import { RunReport } from "./run-report.js";

/** `prepared` is called once the flags have been found good, and the run starts when it has settled. */
export async function runScript(
  { script, args, flags }: RunCall,
  terminal: Terminal,
  prepared?: (session: Session) => Promise<void>,
): Promise<number> {
  const project = new DiskProject({ script, blueprints: flags.blueprints });
  noteUnusedProjectFile(project, terminal);
  if (flags.dump !== undefined && flags.dump !== "-") checkDump(flags.dump, script);
  const {
    edition,
    tickRate,
    seed,
    strict,
    compile,
    maxInstructions,
    maxEntities,
    load,
    saveDir,
    param: params,
    set,
  } = flags;
  const saves = commandSaves(saveDir);
  const options: SessionOptions = {
    project,
    engine: { edition, tickRate, seed, strict, compile, maxInstructions, maxEntities, args, saves, params, set },
    load: load === undefined ? undefined : readInput(load, LIMITS.saveBytes),
    ...runLength(flags, tickRate ?? project.settings().tickRate),
    realtime: flags.realtime || flags.watch || flags.view,
    watch: flags.watch,
    poll() {
      interrupts.poll();
      report.poll();
    },
  };
  const recorded = (flags.record ?? flags.replay) === undefined ? undefined : await import("./run-recording.js");
  const { session, bail, recorder } = recorded?.recordedRun(script, flags, options) ?? {
    session: new Session(options),
    bail: flags.bail,
  };
  const interrupts = new Interrupts(() => session.stop());
  if ((session.options.engine?.maxInstructions ?? 0) > LIMITS.instructions) interrupts.listenAtOnce();
  const report = new RunReport(session, terminal);
  let stdoutFailed = false;
  terminal.onClosed = (failure) => {
    if (failure) terminal.note(failure.message);
    stdoutFailed = failure !== undefined;
    session.stop();
  };
  if (params || set) (await import("../../node/vetted-start.js")).vetStart(session);
  if (flags.profile) session.on("runtime", profileOf);
  if (flags.watch) watchSession(session);
  if (flags.catchUp) (await import("../../node/history/history.js")).History.of(session).catchUp = true;
  if (bail) session.on("scriptError", () => session.stop());
  await prepared?.(session);
  if (flags.view) await (await import("../view.js")).view(session, flags, terminal, recorder);

  const ending = await session.run();

  report.finish(ending, interrupts.signal !== undefined);
  if (flags.profile) report.printProfile();
  const dumpFailed = flags.dump !== undefined && !dump(flags.dump, session, terminal);
  terminal.flush();
  if (stdoutFailed || recorder?.failed) return 2;
  // Ctrl-C is the usual end of a run that has no other.
  const cutShort = ending === "stopped" && !(session.options.realtime && session.options.ticks === undefined);
  return (cutShort && interrupts.exitStatus) || session.runtime.exitCode || (report.failed || dumpFailed ? 1 : 0);
}

function checkDump(file: string, script: string): void {
  if (isLua(file) || samePath(file, script))
    throw new EcsError(`--dump ${file} would put a save in the place of a script; name a .json file`);
  checkOutput(file);
}

/** Returns false if the world is such that it cannot be saved. */
function dump(file: string, session: Session, terminal: Terminal): boolean {
  let save: string;
  try {
    save = session.save();
  } catch (error) {
    if (!(error instanceof EcsError)) throw error;
    terminal.note(printable(`no dump was written: ${error.message}`));
    return false;
  }
  if (file === "-" || file === "/dev/stdout") {
    terminal.endLine();
    terminal.write(save);
  } else {
    terminal.flush();
    writeOutput(file, save);
  }
  return true;
}
