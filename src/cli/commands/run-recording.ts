import { DEFAULT_EDITION } from "../../core/edition.js";
import { EcsError } from "../../core/errors.js";
import { TICK_RATE, ticksIn } from "../../core/timers.js";
import { isLua } from "../../engine/file-names.js";
import type { Settings } from "../../engine/recording/format.js";
import { samePath } from "../../node/files/paths.js";
import { checkOutput } from "../../node/files/write.js";
import { FingerprintedProject } from "../../node/recording/fingerprints.js";
import { Recorder } from "../../node/recording/recorder.js";
import { Replayer } from "../../node/recording/replayer.js";
import { Session, type SessionOptions } from "../../node/session.js";
import type { RunFlags } from "./run.js";

const RECORDED_FLAGS = ["edition", "seed", "tickRate", "strict", "maxInstructions", "maxEntities"] as const;

export interface RecordedRun {
  readonly session: Session;
  readonly bail: boolean | undefined;
  readonly recorder?: Recorder;
}

/** The session that `options` describe, changed so that it is recorded or is a replay. */
export function recordedRun(script: string, flags: RunFlags, options: SessionOptions): RecordedRun {
  const project = new FingerprintedProject({ script, blueprints: flags.blueprints });
  return flags.replay === undefined ? record(flags, project, options) : replay(flags, project, options);
}

function record(flags: RunFlags, project: FingerprintedProject, options: SessionOptions): RecordedRun {
  const path = flags.record as string;
  if (isLua(path) || samePath(path, project.script))
    throw new EcsError(`--record ${path} would put a recording in the place of a script; name a .jsonl file`);
  for (const other of ["load", "dump"] as const) checkApart(path, "record", flags[other], other);
  checkOutput(path);
  const file = project.settings();
  const { edition = file.edition, tickRate = file.tickRate ?? TICK_RATE.usual, strict = file.strict } = flags;
  const { seed = 1, bail, maxInstructions, maxEntities, param: params, set } = flags;
  const { args = [], saves } = options.engine ?? {};
  const settings = {
    edition,
    seed,
    tickRate,
    strict,
    bail,
    maxInstructions,
    maxEntities,
    args,
    params,
    set,
    load: options.load?.text,
  };
  const recorder = new Recorder(path, settings, project);
  const engine = { ...options.engine, saves: saves && recorder.observe(saves) };
  const session = new Session({ ...options, project, engine });
  recorder.follow(session);
  return { session, bail, recorder };
}

function replay(flags: RunFlags, project: FingerprintedProject, options: SessionOptions): RecordedRun {
  const path = flags.replay as string;
  if (flags.record !== undefined || flags.watch)
    throw new EcsError(`--replay cannot be used with ${flags.watch ? "--watch" : "--record"}`);
  checkApart(path, "replay", flags.dump, "dump");
  const replayer = new Replayer(path);
  // What a recording leaves out had its default then, whatever ecs-run.json says now.
  const { edition = DEFAULT_EDITION, tickRate = TICK_RATE.usual, strict = false } = replayer.settings;
  const recorded = { ...replayer.settings, edition, tickRate, strict };
  checkAgreement(flags, options, recorded);
  const { load, saveVersion: _, runtime: __, release: ___, bail = flags.bail, ...settings } = recorded;
  // The ticks of --seconds were counted at the rate of the project as it is now.
  const asked = flags.seconds ? ticksIn(flags.seconds, settings.tickRate) : options.ticks;
  const session = new Session({
    ...options,
    project,
    engine: { ...options.engine, ...settings, saves: replayer.slots() },
    load: load === undefined ? undefined : { name: `the save in ${path}`, text: load },
    ticks: Math.min(replayer.ticks, asked ?? Infinity),
  });
  replayer.follow(session, project);
  return { session, bail };
}

/** A replay may be given the recorded run's flags again, but no others that would make another world. */
function checkAgreement(flags: RunFlags, { engine, load }: SessionOptions, settings: Settings): void {
  const flag = RECORDED_FLAGS.find((name) => flags[name] !== undefined && flags[name] !== settings[name]);
  const args = engine?.args ?? [];
  let differing = flag && `--${flag.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  const assigned = { "--param": [flags.param, settings.params], "--set": [flags.set, settings.set] };
  for (const [name, [given = {}, recorded = {}]] of Object.entries(assigned)) {
    for (const key of Object.keys(given)) if (given[key] !== recorded[key]) differing = `${name} ${key}`;
  }
  if (load && load.text !== settings.load) differing = "--load";
  if (args.length > 0 && JSON.stringify(args) !== JSON.stringify(settings.args)) differing = "what follows --";
  if (differing)
    throw new EcsError(`${differing} differs from the recorded run; leave it out, as the recording sets it`);
}

function checkApart(path: string, flag: string, otherPath: string | undefined, otherFlag: string): void {
  if (samePath(path, otherPath))
    throw new EcsError(`--${flag} and --${otherFlag} both name ${path}; give each its own file`);
}
